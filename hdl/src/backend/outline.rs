//! The top module's blocks, and where their data comes from.

use std::collections::{BTreeSet, HashMap, HashSet};

use crate::PortDirection::{Input, Output};
use crate::ir::expr::Expr;
use crate::ir::module::Module;
use crate::ir::statement::expressions;

/// An instance in the top module, or that module's own registers and their logic.
#[derive(Debug, Default)]
pub struct Unit {
    /// The instance's name, or the module's.
    pub name: String,
    /// The comment above its module.
    pub purpose: String,
    /// The units that feed it, by their place in the outline.
    pub sources: BTreeSet<usize>,
    /// The core's inputs that it reads.
    pub inputs: BTreeSet<String>,
    /// The core's outputs that it drives.
    pub outputs: BTreeSet<String>,
}

impl Unit {
    /// Those of a top module. Clock, reset and back-pressure reach nearly all, and are left out.
    pub(crate) fn all_in(top: &Module) -> Vec<Unit> {
        let unit = |name: &str, module: &Module| Unit {
            name: name.into(),
            purpose: module.purpose.clone(),
            ..Unit::default()
        };
        // For each unit the nets that it reads, and for each net the unit that drives it.
        let (mut units, mut reads, mut drivers) = (Vec::new(), Vec::new(), HashMap::new());
        let clocked = top.paragraphs.iter().flat_map(|x| expressions(&x.clocked));
        let own_reads: Vec<_> = clocked.flat_map(Expr::nets).collect();
        if !own_reads.is_empty() || top.instances.is_empty() {
            drivers.extend(top.registers().map(|(net, _)| (net.name.clone(), 0)));
            units.push(unit(&top.name, top));
            reads.push(own_reads);
        }
        for instance in &top.instances {
            let nets = |direction| {
                let connections = instance.connections.iter();
                // An input such as a timer's `active` may reach a unit as its reset.
                let counts = |port: &str| port == "rst" || is_data(port);
                let data = connections.filter(|x| x.direction == direction && counts(&x.port));
                Vec::from_iter(data.flat_map(|connection| connection.value.nets()))
            };
            drivers.extend(nets(Output).into_iter().map(|net| (net, units.len())));
            units.push(unit(&instance.name, &instance.module));
            reads.push(nets(Input));
        }

        let ports = top.ports();
        let data_ports = |direction| {
            let chosen = ports.iter().filter(move |port| port.direction == direction);
            chosen.map(|port| &port.name).filter(|name| is_data(name))
        };
        for (index, reads) in reads.into_iter().enumerate() {
            let (unit, nets) = (&mut units[index], through_wires(top, reads));
            let sources = nets.iter().filter_map(|net| drivers.get(net).copied());
            unit.sources = sources.filter(|&source| source != index).collect();
            let inputs = data_ports(Input).filter(|&name| nets.contains(name));
            unit.inputs = inputs.cloned().collect();
        }
        for name in data_ports(Output) {
            let nets = through_wires(top, vec![name.clone()]);
            for &driver in nets.iter().filter_map(|net| drivers.get(net)) {
                units[driver].outputs.insert(name.clone());
            }
        }
        units
    }
}

fn is_data(port: &str) -> bool {
    !matches!(port, "clk" | "rst" | "room_next")
        && !["_clk", "_rst", "ready", "stall"]
            .iter()
            .any(|end| port.ends_with(end))
}

/// These nets, and all that reach them within a clock and within the module.
fn through_wires(module: &Module, mut nets: Vec<String>) -> HashSet<String> {
    let wires: HashMap<_, _> = module.wires().map(|(name, value)| (name, value)).collect();
    let mut found = HashSet::new();
    while let Some(net) = nets.pop() {
        if found.insert(net.clone()) {
            nets.extend(wires.get(&net).into_iter().flat_map(|value| value.nets()));
        }
    }
    found
}
