//! The circuit that compares a mutant with the fault-free core.

use std::fmt::Write;

use orbitgate_constraints::netlist::Netlist;
use orbitgate_hdl::{Port, PortDirection, Rtl};

use crate::surroundings::Surroundings;

/// A flip-flop cell of any width.
#[derive(Clone, Debug)]
pub(super) struct Register {
    cell: String,
    bits: usize,
}

/// The state that the two cores share, where each would otherwise have its own. That is sound if
/// both cores drive it identically.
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
    let (mut wires, mut body, mut differences) = (String::new(), String::new(), Vec::new());
    for port in ports
        .iter()
        .filter(|x| x.direction == PortDirection::Output)
    {
        let name = &port.name;
        let _ = writeln!(wires, "wire [{}:0] {name}, mutant__{name};", port.bits - 1);
        let mask = rtl.description().meaningful_bits(port, "");
        // A RAM is written during a reset too.
        let when = match name.split_once("_WR_") {
            _ if own.contains(port) => "!rst__".into(),
            Some((ram, "ADDR" | "DATA")) => format!("|{ram}_WR_EN"),
            _ => "1".to_owned(),
        };
        differences.push(format!("{when} && |(({name} ^ mutant__{name}) & {mask})"));
    }
    let mut watched = format!("({})", differences.join(") || ("));
    for Register { cell, bits } in &shared.registers {
        let _ = writeln!(
            body,
            "wire [{bits}-1:0] {cell}_D, mutant__{cell}_D; reg [{bits}-1:0] {cell}_Q = 0;
             always @(posedge clk__) {cell}_Q <= {cell}_D;"
        );
        watched = format!("{cell}_D != mutant__{cell}_D, {watched}");
    }
    for (module, prefix) in [("whole__", ""), ("faulty__", "mutant__")] {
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
    let Surroundings { inputs, logic } = Surroundings::new(rtl.description(), ports);
    let top_bit = shared.registers.len();
    format!(
        "module miter__({inputs}, output [{top_bit}:0] differs__);
         {wires}{logic}{body}
         reg broken__ = 0;
         always @(posedge clk__) broken__ <= broken__ | !legal__;
         assign differs__ = !broken__ && legal__ ? {{{watched}}} : 0;
         endmodule\n"
    )
}
