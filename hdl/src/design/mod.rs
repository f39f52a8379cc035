//! The design file: named cores and their parameters.

mod examples;
mod name;
mod own;
mod schema;
mod sweep;
#[cfg(test)]
mod tests;

use std::collections::HashMap;

use crate::backend::syntax::is_directive;
use crate::blocks::Circuit;
use crate::cores::CoreKind;
use crate::keys::{Parameter, VERSION, key, keys};
use crate::verilog::Hardware;
use crate::yaml::{self, Entry, FileError, Node, Problem};
use crate::{Description, Rtl};
pub use schema::Cores;

const MAX_CORES: usize = 1024;
/// A key that marks each other kind of file, its name, and the command that reads it.
const OTHER_FILES: [(&str, &str, &str); 4] = [
    ("passes", "a scenario", "mission"),
    ("record_bytes", "a layout of records", "merge"),
    ("standard", "a message's description", "beacon encode"),
    ("groups", "a schedule", "schedule"),
];

keys! {
    KEYS {
        VERSION;
        /// Each core, under the name of its Verilog module.
        CORES: Design = key("cores", &Cores).if_missing("each core's name, with its keys below it");
    }
}

/// One or more cores, each with legal parameters and a name of its own.
///
/// ```
/// # use orbitgate_hdl::Design;
/// let design = Design::parse("fecf.yaml", b"cores: {fecf: {type: crc, width: 32}}")?;
/// assert_eq!(design.cores()[0].name(), "fecf");
/// # Ok::<(), orbitgate_hdl::FileError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Design {
    cores: Vec<Core>,
}

impl Design {
    /// A JSON Schema of the design file, for editors.
    // `ci/regenerate` writes the file, so that this can be a constant.
    pub const SCHEMA: &str = include_str!("schema.json");

    /// Reads the contents of a design file. `file_name` only labels errors.
    pub fn parse(file_name: &str, bytes: &[u8]) -> Result<Self, FileError> {
        yaml::read(file_name, bytes, Self::read)
    }

    /// The cores, in the order of the file. There is at least one.
    pub fn cores(&self) -> &[Core] {
        &self.cores
    }

    /// The core of that name.
    pub fn core(&self, name: &str) -> Option<&Core> {
        self.cores.iter().find(|core| core.name == name)
    }

    fn read(root: &Node) -> Result<Self, Problem> {
        root.check_version()?;
        for (key, kind, command) in OTHER_FILES {
            if let Some(value) = root.peek(key)? {
                let problem = value.problem(format!("this is {kind}, and a design is needed here"));
                return Err(problem.help(format!("it is for `orbitgate {command}`")));
            }
        }
        KEYS.open(root)?.value(&CORES)
    }

    /// Reads what stands under `cores`, for a file that holds a design among other things.
    #[doc(hidden)]
    pub fn of_cores(cores: &Node) -> Result<Self, Problem> {
        let entries = cores.entries()?;
        if !(1..=MAX_CORES).contains(&entries.len()) {
            let count = entries.len();
            return Err(cores.problem(format!("expected 1 to {MAX_CORES} cores, found {count}")));
        }
        check_distinct(entries)?;
        let cores = entries.iter().map(Core::read).collect::<Result<_, _>>()?;
        Ok(Self { cores })
    }
}

/// Each core gets a folder, and some file systems ignore case.
fn check_distinct(cores: &[Entry]) -> Result<(), Problem> {
    let mut seen = HashMap::new();
    for Entry { key, .. } in cores {
        if let Some(first) = seen.insert(key.text()?.to_ascii_lowercase(), key) {
            let (this, other, line) = (key.describe(), first.describe(), first.line());
            return Err(key
                .problem(format!(
                    "{this} differs from {other} on line {line} only in letter case"
                ))
                .help("rename one: they would share a folder on Windows and macOS"));
        }
    }
    Ok(())
}

/// One core of a design.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Core {
    name: String,
    kind: CoreKind,
    parameters: Vec<Parameter>,
}

impl Core {
    /// The name of its top module: a Verilog identifier of ASCII letters, digits and `_`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its type and parameters.
    pub fn kind(&self) -> &CoreKind {
        &self.kind
    }

    /// Its keys and their values as YAML, `type` first and defaults included, except those of
    /// `order: g1_first`, `issue: 4` and `bus: wishbone`. Read back, they give the same core.
    pub fn parameters(&self) -> Vec<(&'static str, String)> {
        self.parameters.clone()
    }

    /// What is legal in it but seldom meant, each with its remedy.
    pub fn warnings(&self) -> Vec<String> {
        self.kind
            .spec()
            .warnings()
            .into_iter()
            .map(String::from)
            .collect()
    }

    /// Its clocks, streams, buses and other ports.
    pub fn description(&self) -> Description {
        self.kind.description()
    }

    /// Its Verilog. The same core always gives the same bytes.
    pub fn rtl(&self) -> Rtl {
        self.hardware().rtl().described(self.description())
    }

    /// The modules of that Verilog.
    #[doc(hidden)]
    pub fn hardware(&self) -> Hardware {
        let circuit = self.circuit();
        let built = Hardware::of_core(&self.name, self.header(&circuit), &circuit, false);
        built.unwrap_or_else(|error| panic!("{error}"))
    }

    /// What it does, in one line.
    #[doc(hidden)]
    pub fn summary(&self) -> &str {
        match &self.kind {
            CoreKind::Own(own) => &own.0.summary,
            kind => kind.core_type().summary(),
        }
    }

    /// A design file that holds this core alone, with its defaults written out.
    pub fn design_text(&self) -> String {
        if let CoreKind::Own(own) = &self.kind {
            let text = format!("There is no design file. It was made from {}", own.0.origin);
            return text.lines().map(|line| format!("# {line}\n")).collect();
        }
        let line = |(key, value): &Parameter| format!("    {key}: {value}\n");
        let parameters: String = self.parameters.iter().map(line).collect();
        let name = &self.name;
        // The text goes into a Verilog comment, where the quotes must be YAML's.
        let quote = if is_directive(name) { "'" } else { "" };
        format!("cores:\n  {quote}{name}{quote}:\n{parameters}")
    }

    /// Its circuit, for rust-hdl's simulator or for use inside a larger block.
    #[doc(hidden)]
    pub fn circuit(&self) -> Circuit {
        self.kind.spec().circuit()
    }

    /// What it was generated from, to end a sentence.
    fn origin(&self) -> String {
        match &self.kind {
            CoreKind::Own(own) => own.0.origin.clone(),
            _ => format!("this design:\n\n{}", indented(&self.design_text())),
        }
    }

    fn header(&self, circuit: &Circuit) -> String {
        let resets = match self.description().reset_clocks() {
            1 => "rst is synchronous and active high, and one clock of it is enough.",
            _ => {
                "Resets are synchronous and active high, and last four cycles of the slowest clock."
            }
        };
        let streams = match circuit {
            Circuit::Other(_) => "",
            _ => {
                " Streams are AXI4-Stream. The first byte is tdata[7:0], and its top bit is sent first."
            }
        };
        format!(
            "{}.\n\nGenerated by Orbitgate {} from {}\n{resets}{streams}",
            self.summary(),
            env!("CARGO_PKG_VERSION"),
            self.origin(),
        )
    }

    fn read(entry: &Entry) -> Result<Self, Problem> {
        if entry.key.is("type") && entry.value.text().is_ok() {
            return Err(entry
                .key
                .problem("this core has no name")
                .help("put a name such as `my_core:` on the line above, and indent its keys"));
        }
        let (name, (kind, keys)) = (name::read(&entry.key)?, CoreKind::read(&entry.value)?);
        name::check_ports(&entry.key, &kind)?;
        Ok(Self {
            name,
            kind,
            parameters: keys.echo(),
        })
    }
}

fn indented(text: &str) -> String {
    text.lines().map(|line| format!("  {line}\n")).collect()
}
