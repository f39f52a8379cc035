//! What the nets and cells of a placed design are called in the Verilog.

use std::collections::HashMap;

use super::harness::INSTANCE;
use crate::netlist::{Bit, Cell, Netlist};

/// Turns nextpnr's names for nets and cells back into the Verilog's.
pub(super) struct Names<'a> {
    netlist: &'a Netlist,
    nets: HashMap<String, &'a Bit>,
    declared: HashMap<&'a Bit, String>,
}

impl<'a> Names<'a> {
    pub fn of(netlist: &'a Netlist) -> Self {
        let mut names = Self {
            netlist,
            nets: HashMap::new(),
            declared: HashMap::new(),
        };
        for (wire_name, wire) in &netlist.netnames {
            for (bit, name) in wire.named_bits(wire_name) {
                if wire.attributes.hdlname.is_some() && matches!(bit, Bit::Net(_)) {
                    // Of a net's many names, the one nearest the top says the most.
                    let rank = |name: &str| (name.matches('.').count(), name.len());
                    let inside = inside_core(&name);
                    let best = names
                        .declared
                        .entry(bit)
                        .or_insert_with(|| inside.to_owned());
                    if rank(inside) < rank(best) {
                        inside.clone_into(best);
                    }
                }
                names.nets.insert(name, bit);
            }
        }
        names
    }

    /// The signal on a net. One that synthesis made up is shown as a function of its named inputs.
    pub fn signal(&self, net: &str) -> Option<String> {
        let bit = self.bit(net)?;
        self.declared.get(bit).cloned().or_else(|| {
            let driver = self.cells().find(|cell| cell.outputs().any(|b| b == bit))?;
            let nets = driver.inputs().filter(|bit| matches!(bit, Bit::Net(_)));
            let inputs: Vec<_> = nets
                .map(|bit| self.declared.get(bit).map_or("_", |n| n))
                .collect();
            let is_gate = driver.connections.len() <= 5 && !driver.is_flip_flop();
            (is_gate && inputs.iter().any(|&name| name != "_"))
                .then(|| format!("f({})", inputs.join(", ")))
        })
    }

    /// How many cells read a net.
    pub fn fanout(&self, net: &str) -> Option<usize> {
        let bit = self.bit(net)?;
        Some(
            self.cells()
                .filter(|cell| cell.inputs().any(|b| b == bit))
                .count(),
        )
    }

    /// The register or memory that a placed cell holds.
    pub fn storage(&self, placed: &str) -> String {
        let packed = ["_DFFLC", "_LC", "_RAM"]
            .iter()
            .find_map(|end| placed.strip_suffix(end));
        let name = packed.unwrap_or(placed);
        let register = self.netlist.cells.get(name).and_then(|cell| {
            // An iCE40 logic cell is named after its LUT, whose only reader is the flip-flop.
            let flip_flop = match cell.connections.get("O") {
                Some(out) => self
                    .cells()
                    .find(|cell| cell.connections.get("D") == Some(out))?,
                None => cell,
            };
            self.declared
                .get(flip_flop.connections.get("Q")?.first()?)
                .cloned()
        });
        register.unwrap_or_else(|| {
            let end = ["_SB_", "_TRELLIS_", "$"]
                .iter()
                .filter_map(|made_up| name.find(made_up))
                .min();
            inside_core(&name[..end.unwrap_or(name.len())]).to_owned()
        })
    }

    fn cells(&self) -> impl Iterator<Item = &Cell> {
        self.netlist.cells.values()
    }

    fn bit(&self, net: &str) -> Option<&Bit> {
        // nextpnr keeps a net's name in front of what it adds, as in `enable_$glb_ce`.
        let plain = net.split_once("_$glb_").map_or(net, |(plain, _)| plain);
        self.nets.get(plain).copied()
    }
}

fn inside_core(name: &str) -> &str {
    name.strip_prefix(INSTANCE)
        .and_then(|rest| rest.strip_prefix('.'))
        .unwrap_or(name)
}
