//! Verilog that declares a core's signals and instantiates it.

use orbitgate_hdl::{Port, PortDirection, Rtl};

use crate::CREDIT;

/// To paste into a module of the user's.
pub fn template(rtl: &Rtl) -> String {
    let (top, mut clocks) = (rtl.top(), clock_ports(rtl));
    let (last, others) = (clocks.pop().unwrap_or_default(), clocks.join(", "));
    let (wires, instance) = (wires(rtl, ""), instance(rtl, ""));
    format!(
        "// An instance of {top}, to paste into a module that has {others} and {last}.\n\
         // {CREDIT}.\n\n{wires}\n{instance}"
    )
}

/// Each clock, followed by its reset.
pub fn clock_ports(rtl: &Rtl) -> Vec<String> {
    let clocks = rtl.description().clocks.iter();
    clocks.flat_map(|x| [x.clk(), x.rst()]).collect()
}

/// A wire for each port but the clocks and resets.
pub fn wires(rtl: &Rtl, indent: &str) -> String {
    let widest = rtl.ports().iter().map(|port| range(port.bits).len()).max();
    let (column, declared) = (widest.unwrap_or(0), clock_ports(rtl));
    let ports = rtl.ports().iter();
    ports
        .filter(|port| !declared.contains(&port.name))
        .map(|port| format!("{indent}wire {:column$}{};\n", range(port.bits), port.name))
        .collect()
}

pub fn direction(port: &Port) -> &'static str {
    match port.direction {
        PortDirection::Input => "in",
        PortDirection::Output => "out",
    }
}

/// It connects each port to the signal of the same name.
pub fn instance(rtl: &Rtl, indent: &str) -> String {
    let (top, ports) = (rtl.top(), rtl.ports());
    let column = ports.iter().map(|port| port.name.len()).max().unwrap_or(0);
    let mut text = format!("{indent}{top} u_{top} (\n");
    for (port, count) in ports.iter().zip(1..) {
        let (name, comma) = (&port.name, if count < ports.len() { "," } else { "" });
        let direction = direction(port);
        let (signal, room) = (format!("({name}){comma}"), column + 3);
        text += &format!("{indent}    .{name:column$} {signal:room$} // {direction}\n");
    }
    text + indent + ");\n"
}

/// `[7:0] `, or nothing for one bit.
fn range(bits: usize) -> String {
    match bits {
        1 => String::new(),
        _ => format!("[{}:0] ", bits - 1),
    }
}
