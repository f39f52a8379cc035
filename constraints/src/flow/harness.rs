//! The registers that surround a core while it is timed.
//!
//! With a register on every port, Fmax counts the paths through the core's ports and none through
//! a pin. One clock drives all of the core's, so a crossing gets the one period that its constraint
//! allows.

use orbitgate_hdl::PortDirection::{self, Input, Output};
use serde::Serialize;

use crate::Module;

/// The core's instance name, with which its signals begin in the netlist.
pub(super) const INSTANCE: &str = "core";

/// How the port registers reach the device's pins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum PortAccess {
    /// Each has a pin, which the placer chooses.
    Pins,
    /// The package has too few pins, so shift chains fill and read them.
    ShiftChain,
}

pub(super) struct Harness {
    pub name: String,
    pub verilog: String,
    pub access: PortAccess,
}

impl Harness {
    pub fn around(core: Module<'_>, pins: usize) -> Self {
        let (inputs, outputs) = (core.data_bits(Input), core.data_bits(Output));
        let access = if inputs + outputs < pins {
            PortAccess::Pins
        } else {
            PortAccess::ShiftChain
        };
        let [i, o] = [inputs, outputs].map(|bits| format!("[{}:0]", bits.max(1) - 1));
        let (ports, pin_logic) = match access {
            PortAccess::Pins => (
                format!("input wire {i} ins, output wire {o} outs"),
                "assign outs = out_q;".to_owned(),
            ),
            // The enable keeps Yosys from merging a port register with the next link of its chain.
            PortAccess::ShiftChain => (
                "input wire shift, input wire serial_in, output wire serial_out".to_owned(),
                format!(
                    "reg {i} ins;
  reg {o} outs;
  always @(posedge clk) if (shift) ins <= {{ins, serial_in}};
  always @(posedge clk) outs <= shift ? outs >> 1 : out_q;
  assign serial_out = outs[0];"
                ),
            ),
        };
        let clocks = core.clocks().map(|port| format!(".{}(clk)", port.name));
        let connections: Vec<String> = clocks
            .chain(slices(core, Input, "in_q"))
            .chain(slices(core, Output, "out_d"))
            .collect();
        let name = format!("{}__timed", core.name);
        let verilog = format!(
            "module {name} (input wire clk, {ports});
  reg {i} in_q;
  wire {o} out_d;
  reg {o} out_q;
  {pin_logic}
  always @(posedge clk) in_q <= ins;
  always @(posedge clk) out_q <= out_d;
  {} {INSTANCE} ({});
endmodule
",
            core.name,
            connections.join(", ")
        );
        Self {
            name,
            verilog,
            access,
        }
    }
}

/// Connects the ports of one direction to successive bits of `bus`.
fn slices(core: Module<'_>, direction: PortDirection, bus: &str) -> impl Iterator<Item = String> {
    core.data_ports(direction).scan(0, move |next, port| {
        let low = std::mem::replace(next, *next + port.bits);
        Some(format!(".{}({bus}[{low} +: {}])", port.name, port.bits))
    })
}
