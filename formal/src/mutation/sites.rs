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
pub(super) fn sites(netlist: &Netlist) -> Vec<Site> {
    let inputs = netlist.cells.values().flat_map(Cell::inputs);
    let ports = netlist.ports.values().flat_map(|port| &port.bits);
    let (read, names) = (HashSet::<_>::from_iter(inputs.chain(ports)), names(netlist));
    let mut sites = Vec::new();
    for (name, cell) in &netlist.cells {
        let connections = cell.connections.iter();
        for (port, bits) in connections.filter(|(port, _)| !port.ends_with("CLK")) {
            let is_live =
                |(_, bit): &(usize, &Bit)| matches!(bit, Bit::Net(_)) && read.contains(bit);
            let live = bits.iter().enumerate().filter(is_live);
            sites.extend(live.map(|(index, bit)| Site {
                cell: name.clone(),
                kind: cell.kind.clone(),
                port: port.clone(),
                bit: index,
                net: names.get(bit).cloned().or_else(|| neighbour(cell, &names)),
                line: line(cell),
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
    let named = named.filter(|_| line(cell).is_none());
    named.map(|name| format!("from {name}"))
}

/// Sub-modules follow their instances in the file, so the last line is the cell's own.
fn line(cell: &Cell) -> Option<usize> {
    let places = cell.attributes.src.as_ref()?.split('|');
    let lines = places.filter_map(|place| place.split([':', '.']).nth(2)?.parse().ok());
    lines.max().filter(|&line| line > 0)
}
