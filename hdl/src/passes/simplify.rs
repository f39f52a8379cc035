//! Leaves only what a person would have written: no aliases, no dead logic, plain names.

use std::collections::{HashMap, HashSet};

use crate::PortDirection;
use crate::design::keywords::is_keyword;
use crate::ir::expr::{Expr, Node};
use crate::ir::module::{Module, Net, NetKind};
use crate::ir::statement::{expressions, select, targets};

/// `top` names the file's top module, which no name inside it may hide.
pub fn tidy(module: &mut Module, top: &str) {
    while inline_aliases(module) | look_through_concatenations(module) {}
    remove_dead_logic(module);
    drive_ports_directly(module);
    name_sliced_values(module);
    if module.ram_words.is_none() {
        check_drivers(module);
    }
    give_names(module, top);
}

fn is_port(module: &Module, name: &str) -> bool {
    let port = |net: &Net| net.name == name && matches!(net.kind, NetKind::Port(_));
    module.nets.iter().any(port)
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
    let wires: HashMap<_, _> = module.wires().cloned().collect();
    let mut pending: Vec<String> = module.ports().into_iter().map(|port| port.name).collect();
    let connections = module.instances.iter().flat_map(|each| &each.connections);
    pending.extend(connections.flat_map(|connection| connection.value.nets()));
    let mut live = HashSet::new();
    while let Some(name) = pending.pop() {
        if !live.insert(name.clone()) {
            continue;
        }
        if let Some(value) = wires.get(&name) {
            pending.extend(value.nets());
            continue;
        }
        for paragraph in &module.paragraphs {
            let own = select(&paragraph.clocked, |target| target == name);
            pending.extend(expressions(&own).into_iter().flat_map(Expr::nets));
        }
    }
    module.nets.retain(|net| live.contains(&net.name));
    for paragraph in &mut module.paragraphs {
        paragraph.wires.retain(|(name, _)| live.contains(name));
        paragraph.clocked = select(&paragraph.clocked, |name| live.contains(name));
    }
}

/// Where an output port only repeats a wire, the port takes the wire's place.
fn drive_ports_directly(module: &mut Module) {
    let is_wire = |name: &str| {
        let wire = |net: &Net| net.name == name && net.kind == NetKind::Wire;
        module.nets.iter().any(wire)
    };
    let mut ports = HashMap::new();
    for (name, value) in module.wires() {
        if let Some(wire) = value.as_net().filter(|wire| is_wire(wire)) {
            ports.insert(wire.to_owned(), Expr::net(name, value.bits));
        }
    }
    module.nets.retain(|net| !ports.contains_key(&net.name));
    replace_nets(module, &ports);
    for paragraph in &mut module.paragraphs {
        paragraph
            .wires
            .retain(|(name, value)| value.as_net() != Some(name));
        for (name, _) in &mut paragraph.wires {
            if let Some(port) = ports.get(name).and_then(Expr::as_net) {
                *name = port.into();
            }
        }
    }
}

/// Verilog-2005 cannot slice an expression, so one that is sliced gets a wire.
fn name_sliced_values(module: &mut Module) {
    let mut values: Vec<Expr> = Vec::new();
    let name = |index: usize| format!("term${index}");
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
        });
        let wires = &mut module.paragraphs[first_reader.unwrap_or(0)].wires;
        let at = wires.iter().position(|(_, value)| reads(value));
        wires.insert(at.unwrap_or(wires.len()), (name, value));
    }
}

fn check_drivers(module: &Module) {
    let mut driven: Vec<&str> = module.wires().map(|(name, _)| name.as_str()).collect();
    driven.extend(
        module
            .connections(PortDirection::Output)
            .filter_map(Expr::as_net),
    );
    for paragraph in &module.paragraphs {
        driven.extend(HashSet::<&str>::from_iter(targets(&paragraph.clocked)));
    }
    for net in &module.nets {
        let drivers = driven.iter().filter(|name| **name == net.name).count();
        let expected = usize::from(net.kind != NetKind::Port(PortDirection::Input));
        assert!(drivers == expected, "{} has {drivers} drivers", net.name);
    }
    for name in module.expressions().flat_map(Expr::nets) {
        let declared = module.nets.iter().any(|net| net.name == name);
        assert!(
            declared,
            "{name} is a register's input, which cannot be read"
        );
    }
}

/// A register or a linear map stands for its output, a chain adds nothing to the names of its
/// stages, and the clock is `clk`.
pub fn plain(name: &str) -> String {
    let name = name.strip_prefix("chain$").unwrap_or(name);
    let name = name
        .strip_suffix("$q")
        .or(name.strip_suffix("$result"))
        .unwrap_or(name);
    match name {
        "clock" => "clk".into(),
        _ => name
            .replace("$s_axis$", "$in$")
            .replace("$m_axis$", "$")
            .replace('$', "_"),
    }
}

fn give_names(module: &mut Module, top: &str) {
    let mut taken = HashSet::from([top.to_owned(), "unused".to_owned()]);
    let mut names = HashMap::new();
    let mut give = |path: &str, wish: String, is_port: bool| {
        let entry = names.entry(path.to_owned()).or_insert_with(|| {
            let mut name = wish;
            while !taken.insert(name.clone()) && !is_port || is_keyword(&name) {
                name += "_i";
            }
            name
        });
        entry.clone()
    };
    for net in &module.nets {
        give(
            &net.name,
            plain(&net.name),
            matches!(net.kind, NetKind::Port(_)),
        );
    }
    for expr in module.expressions() {
        expr.visit_leaves(&mut |leaf, _| {
            if let Node::Constant(_, Some(name)) = &*leaf.node {
                give(name, plain(name).to_uppercase(), false);
            }
        });
    }
    for instance in &mut module.instances {
        instance.name = give(
            &instance.name,
            format!("u_{}", plain(&instance.name)),
            false,
        );
        for connection in &mut instance.connections {
            connection.port = plain(&connection.port);
        }
    }
    let mut rename = |leaf: Expr| match &*leaf.node {
        Node::Net(name) => Expr::net(&names[name], leaf.bits),
        Node::Constant(value, Some(name)) => Expr::new(
            leaf.bits,
            Node::Constant(value.clone(), Some(names[name].clone())),
        ),
        _ => leaf,
    };
    module.transform(&|name| names[name].clone(), &mut |expr| {
        expr.map_leaves(&mut rename)
    });
}
