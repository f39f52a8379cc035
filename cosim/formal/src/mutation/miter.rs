//! The circuit that compares a faulty core with the whole one.

use std::fmt::Write;

use orbitgate_constraints::netlist::Netlist;
use orbitgate_hdl::{Port, PortDirection, Rtl};

use crate::input_rules::input_rules;

/// A flip-flop cell of any width.
#[derive(Clone, Debug)]
pub(super) struct Register {
    cell: String,
    bits: usize,
}

/// The state that the two cores share, where each would otherwise have its own. That proves as
/// much, if both always ask the same of it.
#[derive(Clone, Debug, Default)]
pub(super) struct Shared {
    /// These take the place of the RAMs, which may then answer anything.
    pub ram_ports: Vec<Port>,
    pub registers: Vec<Register>,
}

impl Shared {
    pub fn everything_in(netlist: &Netlist) -> Self {
        let mut shared = Self::default();
        for (name, cell) in &netlist.cells {
            if cell.kind.contains("dff") {
                shared.registers.push(Register {
                    cell: name.clone(),
                    bits: cell.connections["Q"].len(),
                });
            } else if cell.kind == "$mem_v2" {
                let ports = cell.connections.iter().map(|(port, bits)| Port {
                    name: format!("{name}_{port}"),
                    direction: match port.as_str() {
                        "RD_DATA" => PortDirection::Input,
                        _ => PortDirection::Output,
                    },
                    bits: bits.len(),
                });
                shared.ram_ports.extend(ports.filter(|port| port.bits > 0));
            }
        }
        shared
    }

    /// The Yosys commands that turn it into ports of each core.
    pub fn expose(&self) -> String {
        let mut script = String::from("dffunmap\n");
        if !self.registers.is_empty() {
            let cells = self.registers.iter().map(|x| format!(" c:{}", x.cell));
            let _ = writeln!(script, "expose -evert -sep _{}", String::from_iter(cells));
        }
        script
            + match self.ram_ports[..] {
                [] => "memory_map",
                _ => "expose -evert -sep _ t:$mem_v2",
            }
    }
}

/// The module `miter__`. While the inputs have been legal, bit 0 of its output rises if the cores
/// differ at a port, and bit `n` if they would put different values in the `n`-th shared register.
pub(super) fn miter(rtl: &Rtl, shared: &Shared) -> String {
    let own = rtl.ports();
    let ports = &[own, &shared.ram_ports].concat();
    let has = |name: &str| ports.iter().any(|port| port.name == name);
    let (mut inputs, mut body, mut differences) = (String::new(), String::new(), Vec::new());
    let comparing = if has("rst") { "!rst" } else { "started" };
    for port in ports.iter().filter(|port| port.name != "clk") {
        let (name, range) = (&port.name, format!("[{}:0]", port.bits - 1));
        if port.direction == PortDirection::Input {
            let first = if name == "rst" { " | !started" } else { "" };
            let _ = write!(inputs, ", input {range} any_{name}");
            let _ = writeln!(body, "wire {range} {name} = any_{name}{first};");
        } else {
            let _ = writeln!(body, "wire {range} {name}, faulty_{name};");
            let mask = rtl.description().meaningful_bits(port, "");
            // A RAM is written during a reset too.
            let when = match name.split_once("_WR_") {
                _ if own.contains(port) => comparing.into(),
                Some((ram, "ADDR" | "DATA")) => format!("|{ram}_WR_EN"),
                _ => "1".to_owned(),
            };
            differences.push(format!("{when} && |(({name} ^ faulty_{name}) & {mask})"));
        }
    }
    let mut watched = format!("({})", differences.join(") || ("));
    for Register { cell, bits } in &shared.registers {
        let _ = writeln!(
            body,
            "wire [{bits}-1:0] {cell}_D, faulty_{cell}_D; reg [{bits}-1:0] {cell}_Q = 0;
             always @(posedge clk) {cell}_Q <= {cell}_D;"
        );
        watched = format!("{cell}_D != faulty_{cell}_D, {watched}");
    }
    for (module, prefix) in [("whole__", ""), ("faulty__", "faulty_")] {
        let of_port = |port: &Port| match port.direction {
            PortDirection::Input => format!(".{0}({0})", port.name),
            _ => format!(".{0}({prefix}{0})", port.name),
        };
        let of_register = |x: &Register| format!(".{0}_Q({0}_Q), .{0}_D({prefix}{0}_D)", x.cell);
        let connections =
            (ports.iter().map(of_port)).chain(shared.registers.iter().map(of_register));
        let connections = Vec::from_iter(connections).join(", ");
        let _ = writeln!(body, "{module} {module}core({connections});");
    }
    let (rules, legal) = input_rules(
        ports,
        rtl.description().inputs().any(|x| x.takes_empty_last_beats),
    );
    let top_bit = shared.registers.len();
    format!(
        "module miter__(input clk{inputs}, output [{top_bit}:0] differs);
         reg started = 0, broken = 0;
         {body}{rules}
         always @(posedge clk) begin started <= 1; broken <= broken | !({legal}); end
         assign differs = !broken && ({legal}) ? {{{watched}}} : 0;
         endmodule\n"
    )
}
