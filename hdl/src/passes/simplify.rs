//! Leaves only what a person would have written: no aliases and no dead logic.

use std::collections::{HashMap, HashSet};

use crate::PortDirection;
use crate::ir::error::Result;
use crate::ir::expr::{Expr, Node};
use crate::ir::module::{Module, Net, NetKind, Role};
use crate::ir::statement::{expressions, select};

pub fn simplify(top: &mut Module) -> Result {
    top.each_module(&mut |module| {
        // Each round shortens every chain of aliases. Only a loop, refused later, lasts longer.
        for _ in 0..module.nets.len() + usize::BITS as usize {
            if !(inline_aliases(module) | look_through_concatenations(module)) {
                break;
            }
        }
        remove_dead_logic(module);
        drive_ports_directly(module);
        name_sliced_values(module);
        Ok(())
    })
}

fn is_port(module: &Module, name: &str) -> bool {
    (module.nets.iter()).any(|net| net.name == name && net.is_port())
}

fn replace_nets(module: &mut Module, values: &HashMap<String, Expr>) {
    let value = |name: &str| values.get(name).cloned();
    module.transform(&str::to_owned, &mut |expr| expr.substitute(&value));
}

/// Replaces wires that only rename, slice or repeat another. Returns whether there were any.
fn inline_aliases(module: &mut Module) -> bool {
    let mut aliases = HashMap::new();
    let mut first_with_value = HashMap::new();
    for (name, value) in module.wires().filter(|(name, _)| !is_port(module, name)) {
        let first = *first_with_value.entry(value).or_insert(name);
        if value.is_plain() {
            aliases.insert(name.clone(), value.clone());
        } else if first != name {
            aliases.insert(name.clone(), Expr::net(first, value.bits));
        }
    }
    // An alias of an alias waits for the next round.
    let waiting: HashSet<String> = aliases.keys().cloned().collect();
    aliases.retain(|_, value| !value.nets().iter().any(|net| waiting.contains(net)));
    replace_nets(module, &aliases);
    for paragraph in &mut module.paragraphs {
        paragraph
            .wires
            .retain(|(name, _)| !aliases.contains_key(name));
    }
    !aliases.is_empty()
}

/// Where bits are read from a wire that only passes them on, reads them at their source.
/// Returns whether there were any.
fn look_through_concatenations(module: &mut Module) -> bool {
    let is_concatenation = |(_, value): &&(String, Expr)| value.parts().len() > 1;
    let wires: HashMap<_, _> = module.wires().filter(is_concatenation).cloned().collect();
    let source = |expr: &Expr| match &*expr.node {
        Node::Slice(of, low) => Some(wires.get(of.as_net()?)?.slice(*low, expr.bits)),
        _ => None,
    };
    let mut found = false;
    let mut shorten = |expr: Expr| {
        let source = source(&expr).filter(|source| source.parts().iter().all(Expr::is_plain));
        found |= source.is_some();
        source.unwrap_or(expr)
    };
    module.transform(&str::to_owned, &mut |expr| expr.rewrite(&mut shorten));
    found
}

fn remove_dead_logic(module: &mut Module) {
    let mut reads: HashMap<&str, Vec<Expr>> = HashMap::new();
    reads.extend((module.wires()).map(|(name, value)| (name.as_str(), vec![value.clone()])));
    reads.extend((module.registers()).map(|(net, x)| (net.name.as_str(), vec![x.clock.clone()])));
    for each in module.assignments() {
        let own = reads.entry(each.target).or_default();
        own.extend(each.conditions.into_iter().chain([each.value.clone()]));
    }
    let mut pending: Vec<String> = module.ports().into_iter().map(|port| port.name).collect();
    let connections = module.instances.iter().flat_map(|each| &each.connections);
    pending.extend(connections.flat_map(|connection| connection.value.nets()));
    let mut live = HashSet::new();
    while let Some(name) = pending.pop() {
        pending.extend(
            reads
                .remove(name.as_str())
                .iter()
                .flatten()
                .flat_map(Expr::nets),
        );
        live.insert(name);
    }
    module.nets.retain(|net| live.contains(&net.name));
    for paragraph in &mut module.paragraphs {
        paragraph.wires.retain(|(name, _)| live.contains(name));
        paragraph.clocked = select(&paragraph.clocked, |name| live.contains(name));
    }
}

/// Where an output port only repeats a wire, the port takes the wire's place.
fn drive_ports_directly(module: &mut Module) {
    // A wire that nothing drives stays, for the error to name.
    let outputs = module
        .connections(PortDirection::Output)
        .filter_map(Expr::as_net);
    let driven: HashSet<_> = module
        .wires()
        .map(|(name, _)| name.as_str())
        .chain(outputs)
        .collect();
    let is_wire = |name: &str| driven.contains(name) && !is_port(module, name);
    let mut ports = HashMap::new();
    for (name, value) in module.wires().filter(|(name, _)| is_port(module, name)) {
        if let Some(wire) = value.as_net().filter(|wire| is_wire(wire)) {
            ports.insert(wire.to_owned(), Expr::net(name, value.bits));
        }
    }
    let port = |wire: &str| ports.get(wire).and_then(Expr::as_net);
    module.nets.retain(|net| !ports.contains_key(&net.name));
    for paragraph in &mut module.paragraphs {
        (paragraph.wires).retain(|(name, value)| value.as_net().and_then(port) != Some(name));
        for (name, _) in &mut paragraph.wires {
            if let Some(port) = port(name) {
                *name = port.into();
            }
        }
    }
    replace_nets(module, &ports);
}

/// Verilog-2005 cannot slice an expression, so one that is sliced gets a wire.
fn name_sliced_values(module: &mut Module) {
    let mut values: Vec<Expr> = Vec::new();
    let name = |index: usize| format!("term#{index}");
    let mut hoist = |expr: Expr| match &*expr.node {
        Node::Slice(of, low) if of.as_net().is_none() && expr.as_lookup().is_none() => {
            let index = values.iter().position(|known| known == of);
            let index = index.unwrap_or_else(|| {
                values.push(of.clone());
                values.len() - 1
            });
            Expr::net(&name(index), of.bits).slice(*low, expr.bits)
        }
        _ => expr,
    };
    module.transform(&str::to_owned, &mut |expr| expr.rewrite(&mut hoist));
    for (index, value) in values.into_iter().enumerate().rev() {
        let name = name(index);
        let reads = |expr: &Expr| expr.nets().contains(&name);
        let first_reader = module.paragraphs.iter().position(|each| {
            each.wires.iter().any(|(_, value)| reads(value))
                || expressions(&each.clocked).into_iter().any(reads)
        });
        module.nets.push(Net {
            name: name.clone(),
            bits: value.bits,
            kind: NetKind::Wire,
            role: Role::Local,
            origin: module.origin.clone(),
        });
        let wires = &mut module.paragraphs[first_reader.unwrap_or(0)].wires;
        let at = wires.iter().position(|(_, value)| reads(value));
        wires.insert(at.unwrap_or(wires.len()), (name, value));
    }
}
