//! The top module of a core: its block, or its parts end to end.

use super::elaborate::{Options, elaborate};
use super::error::{Origin, Result};
use super::expr::Expr;
use super::module::{Connection, Instance, Module, Net, NetKind, Paragraph, Role};
use crate::PortDirection::{Input, Output};
use crate::blocks::Circuit;

/// The module `name`, with a reset for each clock and at least one of each.
pub fn module(name: &str, circuit: &Circuit, options: Options) -> Result<Module> {
    let mut module = match circuit {
        Circuit::Stream(block) => elaborate(name, &**block, options)?,
        Circuit::Other(block) => elaborate(name, &**block, options)?,
        Circuit::Parts(parts) => chain(name, parts, options)?,
    };
    add_clock_and_resets(&mut module);
    Ok(module)
}

/// Benches, constraints and packages can then treat every core alike.
fn add_clock_and_resets(module: &mut Module) {
    let input = |name: String, role| Net {
        origin: module.origin.signal(&name),
        name,
        bits: 1,
        kind: NetKind::Port(Input),
        role,
    };
    let is_clock = |net: &Net| net.is_port() && net.role == Role::Clock;
    if !module.nets.iter().any(is_clock) {
        module.nets.insert(0, input("clock".into(), Role::Clock));
    }
    for index in (0..module.nets.len()).rev() {
        let net = &module.nets[index];
        let domain = net.name.strip_suffix("clock").filter(|_| is_clock(net));
        if let Some(reset) = domain.map(|domain| format!("{domain}rst"))
            && module.nets.iter().all(|net| net.name != reset)
        {
            module.nets.insert(index + 1, input(reset, Role::Input));
        }
    }
}

fn chain(name: &str, parts: &[(String, String, Circuit)], options: Options) -> Result<Module> {
    let mut top = Module {
        name: name.into(),
        origin: Origin {
            block: name.into(),
            ..Origin::default()
        },
        ..Module::default()
    };
    let (mut wires, mut assignments) = (Vec::new(), Vec::new());
    for (index, (part, purpose, circuit)) in parts.iter().enumerate() {
        let (before, after) = (index.checked_sub(1), parts.get(index + 1));
        let mut module = self::module(part, circuit, options)?;
        module.purpose.clone_from(purpose);
        let mut connections = Vec::new();
        for port in &module.nets {
            let NetKind::Port(direction) = port.kind else {
                continue;
            };
            let (wire, net) = (format!("{part}${}", port.name), |x: &str| {
                Expr::net(x, port.bits)
            });
            let (neighbour, outer) = match port.name.split_once('$') {
                Some(("s_axis", signal)) => {
                    let neighbour = before.map(|x| format!("{}$m_axis${signal}", parts[x].0));
                    (neighbour, port.name.clone())
                }
                Some(("m_axis", signal)) => {
                    let neighbour = after.map(|x| format!("{}$s_axis${signal}", x.0));
                    (neighbour, port.name.clone())
                }
                None if ["clock", "rst"].contains(&&*port.name) => (None, port.name.clone()),
                _ => (None, wire.replace('$', "_")),
            };
            if neighbour.is_none() && top.nets.iter().all(|net| net.name != outer) {
                top.nets.push(Net {
                    name: outer.clone(),
                    origin: top.origin.signal(&outer),
                    ..port.clone()
                });
            }
            assignments.extend(match (direction, neighbour) {
                (Input, from) => Some((wire.clone(), net(&from.unwrap_or(outer)))),
                (Output, None) => Some((outer, net(&wire))),
                (Output, Some(_)) => None,
            });
            connections.push(Connection {
                port: port.name.clone(),
                direction,
                value: net(&wire),
            });
            wires.push(Net {
                name: wire,
                kind: NetKind::Wire,
                ..port.clone()
            });
        }
        top.instances.push(Instance {
            name: part.clone(),
            module,
            connections,
        });
    }
    let place = |net: &Net| {
        let starts = ["clock", "rst", "s_axis$", "m_axis$"].into_iter();
        starts
            .take_while(|x| net.name.split_inclusive('$').next() != Some(x))
            .count()
    };
    top.nets.sort_by_key(place);
    top.nets.extend(wires);
    top.paragraphs.push(Paragraph {
        wires: assignments,
        ..Paragraph::default()
    });
    Ok(top)
}
