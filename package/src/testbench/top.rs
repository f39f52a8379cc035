//! The testbench's top module, as it is put together.
//!
//! Its own names have two underscores in a row, which keeps them apart from the core's ports.

use std::collections::HashSet;
use std::fmt::Display;

use orbitgate_cosim::vectors::Table;
use orbitgate_hdl::description::Domain;
use orbitgate_hdl::{Description, PortDirection, Rtl};

use super::sheet::{Row, Sheet, row_bits};
use crate::{CREDIT, instance};

const INDENT: &str = "    ";
/// The room for a name in a module's messages.
const MOST_NAME_BYTES: usize = 128;

/// A file of `modules`: its name and its text.
pub type Module = (&'static str, &'static str);

macro_rules! module {
    ($name:literal) => {
        ($name, include_str!(concat!("modules/", $name, ".v")))
    };
}
pub(super) use module;

/// Ports of an instance, each with the Verilog that it is connected to.
pub type Connections = Vec<(&'static str, String)>;

pub struct Top<'a> {
    rtl: &'a Rtl,
    pub description: &'a Description,
    pub stimulus: Sheet<'a>,
    pub expected: Sheet<'a>,
    body: String,
    modules: Vec<Module>,
    /// The core's inputs that have a driver.
    pub driven: HashSet<String>,
    /// Counters, of which one changes with each step of the test.
    pub progress: Vec<String>,
    /// A round is over when all of these hold.
    pub done: Vec<String>,
    /// Streams wait until this holds.
    pub configured: String,
    /// The clocks without progress that count as a hang.
    pub patience: usize,
    pub rounds: usize,
    /// All clocks have the same edges.
    pub is_synchronous: bool,
}

impl<'a> Top<'a> {
    pub fn new(rtl: &'a Rtl) -> Self {
        Self {
            rtl,
            description: rtl.description(),
            stimulus: Sheet::default(),
            expected: Sheet::default(),
            body: String::new(),
            modules: vec![module!("run")],
            driven: HashSet::from_iter(instance::clock_ports(rtl)),
            progress: vec!["32'd0".into()],
            done: Vec::new(),
            configured: "1'b1".into(),
            patience: 2000,
            rounds: 1,
            is_synchronous: false,
        }
    }

    pub fn line(&mut self, text: impl Display) {
        self.body += &format!("{INDENT}{text}\n");
    }

    /// Starts a paragraph.
    pub fn comment(&mut self, text: impl Display) {
        self.body += &format!("\n{INDENT}// {text}\n");
    }

    /// Drives an input, if the core has it.
    pub fn drive(&mut self, port: &str, value: impl FnOnce(usize) -> String) {
        if let Some(port) = self.rtl.port(port) {
            self.line(format!("assign {} = {};", port.name, value(port.bits)));
            self.driven.insert(port.name.clone());
        }
    }

    /// A port, or what stands for it if the core has none.
    pub fn port_or(&self, port: String, absent: &str) -> String {
        self.rtl.port(&port).map_or(absent.into(), |_| port)
    }

    /// The domain of a port.
    pub fn domain_of(&self, port: &str) -> &'a Domain {
        let signal = self.description.signal(port);
        self.description
            .domain(signal.as_ref().map_or("", |x| &x.clock))
    }

    /// Puts a table in the stimulus, and gives a wire that holds its row `index`.
    pub fn offer(&mut self, owner: &str, table: &'a Table, index: &str) -> Row<'a> {
        let low = self.stimulus.bits();
        self.stimulus.0.push(table);
        let row = format!("testbench.stimulus[{index}]");
        self.row(format!("{owner}__offer"), table, &row, low)
    }

    /// The same for the expected values.
    pub fn due(&mut self, owner: &str, table: &'a Table, index: &str) -> Row<'a> {
        let low = self.expected.bits();
        self.expected.0.push(table);
        let row = format!("testbench.expected[{index}]");
        self.row(format!("{owner}__due"), table, &row, low)
    }

    fn row(&mut self, wire: String, table: &'a Table, row: &str, low: usize) -> Row<'a> {
        self.line(match row_bits(table) {
            0 => format!("wire [3:0] {wire} = 0;"),
            bits => format!("wire [{}:0] {wire} = {row}[{low} +: {bits}];", bits - 1),
        });
        Row { wire, table }
    }

    /// Drives each input that has a column, and zeroes it unless `gate` holds.
    pub fn drive_columns(&mut self, row: &Row, gate: Option<&str>) {
        for (name, _) in &row.table.columns {
            self.drive(name, |bits| match (gate, row.field(name, bits)) {
                (Some(gate), field) => format!("{gate} ? {field} : {bits}'d0"),
                (None, field) => field,
            });
        }
    }

    /// The outputs in the form of a row, that row, and the bits of it that count in this clock.
    pub fn comparison(&self, due: &Row) -> (usize, Connections) {
        let (mut found, mut checked) = (Vec::new(), Vec::new());
        for (name, bits) in due.table.columns.iter().rev() {
            let port = self.rtl.port(name);
            let padding = bits.next_multiple_of(4) - port.map_or(0, |_| *bits);
            for parts in [&mut found, &mut checked] {
                parts.extend((padding > 0).then(|| format!("{padding}'d0")));
            }
            if let Some(port) = port {
                let mut mask = self.description.meaningful_bits(port, "");
                let defined = Table::defined(name);
                if due.table.columns.iter().any(|(name, _)| *name == defined) {
                    mask += &format!(" & {{{bits}{{{}}}}}", due.field(&defined, 1));
                }
                found.push(name.clone());
                checked.push(mask);
            }
        }
        let joined = |parts: Vec<String>| match parts.is_empty() {
            true => "4'd0".into(),
            false => format!("{{{}}}", parts.join(", ")),
        };
        let connections = vec![
            ("found", joined(found)),
            ("due", due.wire.clone()),
            ("checked", joined(checked)),
        ];
        (row_bits(due.table).max(4), connections)
    }

    /// Adds an instance called `OWNER__MODULE`, whose messages are about `subject`.
    pub fn add(
        &mut self,
        module: Module,
        [owner, subject]: [&str; 2],
        domain: &Domain,
        parameters: &[(&str, usize)],
        connections: Connections,
    ) {
        if !self.modules.contains(&module) {
            self.modules.push(module);
        }
        let subject = &subject[..subject.floor_char_boundary(MOST_NAME_BYTES)];
        let clock = vec![("clk", domain.clk()), ("rst", domain.rst())];
        let (name, instance) = (("NAME", subject), format!("{owner}__{}", module.0));
        let connections = [clock, connections].concat();
        self.body += &self.instance(module, &instance, name, parameters, &connections);
    }

    fn instance(
        &self,
        (module, _): Module,
        instance: &str,
        (key, name): (&str, &str),
        parameters: &[(&str, usize)],
        connections: &Connections,
    ) -> String {
        let top = self.rtl.top();
        let parameter = |(name, value): &(_, _)| format!(", .{name}({value})");
        let parameters = String::from_iter(parameters.iter().map(parameter));
        let connection = |(port, value): &(_, _)| format!("{INDENT}{INDENT}.{port}({value})");
        let connections = Vec::from_iter(connections.iter().map(connection)).join(",\n");
        format!(
            "{INDENT}{top}_tb__{module} #(.{key}(\"{name}\"){parameters}) {instance} (\n\
             {connections}\n{INDENT});\n"
        )
    }

    /// Gives its constant value to each input that has no driver.
    pub fn hold(&mut self, held: &[(String, Vec<u8>)]) {
        let inputs = self.rtl.ports().iter();
        let inputs = inputs.filter(|port| port.direction == PortDirection::Input);
        let still = Vec::from_iter(inputs.filter(|port| !self.driven.contains(&port.name)));
        if !still.is_empty() {
            self.comment("These inputs never change.");
        }
        for port in still {
            let held = held.iter().find(|(name, _)| *name == port.name);
            let bytes = held.map_or(&[0][..], |(_, bytes)| bytes).iter().rev();
            let digits: String = bytes.map(|byte| format!("{byte:02x}")).collect();
            let digits = &digits[digits.len().saturating_sub(port.bits.div_ceil(4))..];
            self.drive(&port.name, |bits| format!("{bits}'h{digits}"));
        }
    }

    /// Half of each clock's period. Fixed rates keep their ratios, and no two others are alike.
    fn half_periods(&self) -> Vec<u64> {
        let clocks = &self.description.clocks;
        if clocks.len() == 1 || self.is_synchronous {
            return vec![5; clocks.len()];
        }
        let fastest = clocks.iter().filter_map(|domain| domain.hertz).max();
        let half = |(domain, index): (&Domain, u64)| match domain.hertz.zip(fastest) {
            Some((hertz, fastest)) => 500 * fastest as u64 / hertz.max(1) as u64,
            None => 510 + 227 * index,
        };
        clocks.iter().zip(0..).map(half).collect()
    }

    /// The clocks, the resets, and the instance that runs the test in the slowest clock.
    fn run(&self) -> String {
        let clocks = Vec::from_iter(self.description.clocks.iter().zip(self.half_periods()));
        let mut text = format!("{INDENT}wire all__rst;\n");
        for (domain, half) in &clocks {
            let (clk, rst) = (domain.clk(), domain.rst());
            text += &format!(
                "{INDENT}reg {clk} = 0;\n{INDENT}always #{half} {clk} = !{clk};\n\
                 {INDENT}wire {rst} = all__rst;\n"
            );
        }
        let slowest = clocks.iter().max_by_key(|(_, half)| half);
        let parameters = [
            ("STIMULUS_ROWS", self.stimulus.rows()),
            ("STIMULUS_BITS", self.stimulus.bits().max(4)),
            ("EXPECTED_ROWS", self.expected.rows()),
            ("EXPECTED_BITS", self.expected.bits().max(4)),
            ("ROUNDS", self.rounds),
            ("RESET_CLOCKS", self.description.reset_clocks()),
            ("PATIENCE", self.patience),
        ];
        let done = match self.done.is_empty() {
            true => "1'b1".into(),
            false => self.done.join(" && "),
        };
        let connections = vec![
            ("clk", slowest.map(|x| x.0.clk()).unwrap_or_default()),
            ("rst", "all__rst".into()),
            ("progress", self.progress.join(" + ")),
            ("configured", self.configured.clone()),
            ("done", done),
        ];
        let name = ("CORE", self.rtl.top());
        text + &self.instance(module!("run"), "testbench", name, &parameters, &connections)
    }

    pub fn verilog(&self) -> String {
        let top = self.rtl.top();
        let named =
            |(_, text): &Module| format!("\n{}", text.replace("CORE_tb", &format!("{top}_tb")));
        format!(
            "// A self-checking testbench for {top}. It ends with PASS, or with FAIL and an error status.\n\
             // {CREDIT}. Run it in this folder, or add +vectors=FOLDER:\n//\n\
             //   iverilog -o {top}.vvp {top}_tb.v {top}.v && vvp {top}.vvp\n\
             //   (or) verilator --binary {top}_tb.v {top}.v && obj_dir/V{top}_tb\n\n\
             // Any timescale suits it.\n\
             /* verilator lint_save */\n/* verilator lint_off TIMESCALEMOD */\n\
             `default_nettype none\n\nmodule {top}_tb;\n{}\n{}\n{}{}endmodule\n{}\n\
             `default_nettype wire\n/* verilator lint_restore */\n",
            instance::wires(self.rtl, INDENT),
            self.run(),
            instance::instance(self.rtl, INDENT),
            self.body,
            String::from_iter(self.modules.iter().map(named)),
        )
    }
}
