//! The YAML file that describes a message.

use std::path::Path;

use orbitgate_golden::beacon::{Built, FieldError, KEYS, Message};
use orbitgate_hdl::yaml::{self, Node, Problem};

use crate::console::note;
use crate::error::Result;
use crate::input;

/// The keys of free text, where a slip would still make a legal message.
pub const NAME_KEYS: [&str; 3] = ["call_sign", "registration", "ship"];
/// The word for a name of only spaces.
pub const NO_NAME: &str = "none";

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Example {
    /// The second generation, C/S T.018
    T018,
    /// The first generation, C/S T.001
    T001,
}

impl Example {
    pub fn text(self) -> &'static str {
        match self {
            Self::T018 => include_str!("../../../presets/messages/t018.yaml"),
            Self::T001 => include_str!("../../../presets/messages/t001.yaml"),
        }
    }
}

/// The message that `path` describes, or that of the T.018 example. It reports each value that is
/// out of its field's range, or invalid.
pub fn load(path: Option<&Path>) -> Result<Built> {
    let built = match path {
        None => parse("example", Example::T018.text().as_bytes())?,
        Some(path) => parse(&input::label(path), &input::read_yaml(path)?)?,
    };
    for remark in &built.remarks {
        note(format_args!("note: {remark}"));
    }
    for warning in &built.warnings {
        note(format_args!("warning: {warning}"));
    }
    Ok(built)
}

pub fn parse(label: &str, bytes: &[u8]) -> Result<Built> {
    Ok(yaml::read(label, bytes, read)?)
}

fn read(root: &Node) -> std::result::Result<Built, Problem> {
    root.check_version()?;
    if let Some(cores) = root.peek("cores")? {
        return Err(cores
            .problem("this is a design, and a message's description is needed here")
            .help("`orbitgate beacon example` prints one"));
    }
    let keys = [KEYS, &["version"]].concat();
    let fields = root.fields(&keys)?;
    let mut description = Vec::new();
    for &key in KEYS {
        if let Some(value) = fields.get(key) {
            let is_name = NAME_KEYS.contains(&key);
            description.push((key, if is_name { name(value)? } else { value.text()? }));
        }
    }
    Message::build(&description).map_err(
        |FieldError {
             key, problem, help, ..
         }| {
            // The message lists the legal words in backquotes, after the key.
            let words = problem.split('`').skip(3).step_by(2);
            let given = description.iter().find(|(name, _)| *name == key);
            let meant = given.and_then(|(_, text)| yaml::closest(text, words));
            let help = help.or(meant.map(|word| format!("did you mean `{word}`?")));
            let problem = fields.get(&key).unwrap_or(root).problem(problem);
            help.into_iter().fold(problem, Problem::help)
        },
    )
}

/// `NONE` and `NULL` in capitals are names like any other, as `beacon decode` prints them.
fn name(node: &Node) -> std::result::Result<&str, Problem> {
    match node.text()? {
        NO_NAME | "None" => Ok(""),
        "" | "null" | "Null" => Err(node.problem("this gives no name").help(format!(
            "write the name, or `{NO_NAME}` to send a blank one, or leave the key out"
        ))),
        name => Ok(name),
    }
}
