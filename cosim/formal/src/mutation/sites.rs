//! The places in a netlist where a fault can sit.

use std::collections::{HashMap, HashSet};

use orbitgate_constraints::netlist::{Bit, Cell, Netlist};

/// One bit of one port of a cell.
#[derive(Clone, Debug)]
pub(super) struct Site {
    pub cell: String,
    pub kind: String,
    pub port: String,
    pub bit: usize,
    /// The net's name in the Verilog, or else that of one near it.
    pub net: Option<String>,
    pub line: Option<usize>,
}

/// Every bit of every cell but constants, clocks, and outputs that nothing reads.
pub(super) fn sites(netlist: &Netlist, verilog: &str) -> Vec<Site> {
    let lines = Vec::from_iter(verilog.lines());
    let inputs = netlist.cells.values().flat_map(Cell::inputs);
    let ports = netlist.ports.values().flat_map(|port| &port.bits);
    let (read, names) = (HashSet::<_>::from_iter(inputs.chain(ports)), names(netlist));
    let mut sites = Vec::new();
    for (name, cell) in &netlist.cells {
        let (connections, line) = (cell.connections.iter(), line(cell, &lines));
        let neighbour = neighbour(cell, &names).filter(|_| line.is_none());
        for (port, bits) in connections.filter(|(port, _)| !port.ends_with("CLK")) {
            let is_live =
                |(_, bit): &(usize, &Bit)| matches!(bit, Bit::Net(_)) && read.contains(bit);
            let live = bits.iter().enumerate().filter(is_live);
            sites.extend(live.map(|(index, bit)| Site {
                cell: name.clone(),
                kind: cell.kind.clone(),
                port: port.clone(),
                bit: index,
                net: names.get(bit).or(neighbour.as_ref()).cloned(),
                line,
            }));
        }
    }
    sites
}

/// The shortest name of each net.
fn names(netlist: &Netlist) -> HashMap<&Bit, String> {
    let mut wires = Vec::from_iter(&netlist.netnames);
    wires.retain(|(name, _)| !name.contains('$'));
    wires.sort_by_key(|(name, _)| std::cmp::Reverse(name.len()));
    wires
        .into_iter()
        .flat_map(|(name, wire)| wire.named_bits(name))
        .collect()
}

/// For a cell that Yosys made up, which has no line either.
fn neighbour(cell: &Cell, names: &HashMap<&Bit, String>) -> Option<String> {
    let named = cell.inputs().find_map(|bit| names.get(bit));
    named.map(|name| format!("from {name}"))
}

/// Yosys lists the cell's own place among those of the instances that it was in.
fn line(cell: &Cell, verilog: &[&str]) -> Option<usize> {
    let places = cell.attributes.src.as_ref()?.split('|');
    let lines = places.filter_map(|place| place.split([':', '.']).nth(2)?.parse().ok());
    let is_instance = |text: &str| text.contains(" u_") && text.ends_with(" (");
    lines
        .filter(|&line: &usize| {
            verilog
                .get(line.wrapping_sub(1))
                .is_some_and(|x| !is_instance(x))
        })
        .max()
}

#[cfg(test)]
mod tests {
    use orbitgate_constraints::Toolbox;
    use orbitgate_hdl::Design;

    use crate::{Mutants, Yosys};

    #[test]
    fn a_fault_has_its_own_line_though_its_module_comes_before_the_instance() {
        let design = b"cores: {dut: {type: turbo_encoder, frame_bytes: 223, rate: 1/2}}";
        let rtl = Design::parse("d.yaml", design).unwrap().cores()[0].rtl();
        let yosys = Yosys::find(&Toolbox::from_environment()).unwrap();
        let mutants = Mutants::plant(&yosys, &rtl, 200, 1).unwrap();
        let lines = Vec::from_iter(rtl.verilog().lines());
        let mut placed = mutants.faults().iter().filter_map(|fault| fault.line());
        assert!(placed.any(|line| lines[line - 1].contains("following_c")));
    }
}
