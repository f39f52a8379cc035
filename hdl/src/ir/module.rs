//! One Verilog module: a titled block, with its untitled blocks merged in.

use std::collections::HashMap;

use rust_hdl_core::prelude::AtomKind;

use super::elaborate::dataflow::{Paragraph, Roles, paragraphs};
use super::elaborate::lower::lower;
use super::elaborate::scope::{Parameter, Scope};
use super::expr::Expr;
use super::statement::{expressions, transform};
use crate::{Port, PortDirection};

#[derive(Debug, Default, PartialEq)]
pub struct Module {
    pub purpose: String,
    /// Ports first, in the order of the Rust fields.
    pub nets: Vec<Net>,
    pub paragraphs: Vec<Paragraph>,
    pub instances: Vec<Instance>,
    /// The depth, if the module is a RAM. It then has nothing else but ports.
    pub ram_words: Option<usize>,
}

#[derive(Debug, PartialEq)]
pub struct Net {
    pub name: String,
    pub bits: usize,
    pub kind: NetKind,
}

#[derive(Debug, PartialEq)]
pub enum NetKind {
    Port(PortDirection),
    Wire,
    /// With its power-up value, if it has one.
    Register(Option<Expr>),
}

#[derive(Debug, PartialEq)]
pub struct Instance {
    pub module: String,
    pub name: String,
    pub connections: Vec<Connection>,
}

#[derive(Debug, PartialEq)]
pub struct Connection {
    pub port: String,
    pub direction: PortDirection,
    pub value: Expr,
}

/// Gives the module's name for a titled block, from its title.
pub type Namer<'a> = dyn FnMut(&str, &Scope) -> String + 'a;

impl Module {
    pub fn of(scope: &Scope, namer: &mut Namer) -> Self {
        let mut module = Self {
            purpose: scope.title.clone().unwrap_or_default().1,
            ..Self::default()
        };
        module.paragraphs = module.merge(scope, "", namer);
        module.ram_words = match scope.constants[..] {
            [(_, Parameter::Integer(words))] if scope.is_ram => Some(words),
            _ => None,
        };
        module
    }

    pub fn ports(&self) -> Vec<Port> {
        let port = |net: &Net| match net.kind {
            NetKind::Port(direction) => Some(Port {
                name: net.name.clone(),
                direction,
                bits: net.bits,
            }),
            _ => None,
        };
        self.nets.iter().filter_map(port).collect()
    }

    pub fn wires(&self) -> impl Iterator<Item = &(String, Expr)> {
        self.paragraphs.iter().flat_map(|each| &each.wires)
    }

    pub fn connections(&self, direction: PortDirection) -> impl Iterator<Item = &Expr> {
        let all = self.instances.iter().flat_map(|each| &each.connections);
        let chosen = all.filter(move |connection| connection.direction == direction);
        chosen.map(|connection| &connection.value)
    }

    /// Everything that the module computes.
    pub fn expressions(&self) -> impl Iterator<Item = &Expr> {
        let clocked = self
            .paragraphs
            .iter()
            .flat_map(|each| expressions(&each.clocked));
        let wires = self.wires().map(|(_, value)| value);
        wires
            .chain(clocked)
            .chain(self.connections(PortDirection::Input))
    }

    /// Changes every expression, and renames every net where it is declared or assigned.
    pub fn transform(
        &mut self,
        rename: &impl Fn(&str) -> String,
        change: &mut impl FnMut(&Expr) -> Expr,
    ) {
        for net in &mut self.nets {
            net.name = rename(&net.name);
        }
        for paragraph in &mut self.paragraphs {
            for (name, value) in &mut paragraph.wires {
                (*name, *value) = (rename(name), change(value));
            }
            paragraph.clocked = transform(&paragraph.clocked, &|name| Some(rename(name)), change);
        }
        for connection in self.instances.iter_mut().flat_map(|x| &mut x.connections) {
            connection.value = change(&connection.value);
        }
    }

    /// Declares `scope`'s nets under `prefix`, and returns its logic with its children's.
    fn merge(&mut self, scope: &Scope, prefix: &str, namer: &mut Namer) -> Vec<Paragraph> {
        let mut roles = Roles {
            registers: HashMap::new(),
            variables: Vec::new(),
        };
        for field in &scope.signals {
            let name = format!("{prefix}{}", field.name);
            if field.kind != AtomKind::InputParameter {
                roles.variables.push(name.clone());
            }
            let kind = match field.kind {
                kind if prefix.is_empty() && kind.is_parameter() => NetKind::Port(direction(kind)),
                _ => NetKind::Wire,
            };
            self.declare(name, field.bits, kind);
        }
        let mut merged = Vec::new();
        for child in &scope.children {
            let path = format!("{prefix}{}$", child.name);
            if child.is_register {
                self.declare_register(child, &path);
                roles
                    .registers
                    .insert(format!("{path}d"), format!("{path}q"));
            } else if let Some((title, _)) = &child.title {
                self.instantiate(namer(title, child), child, &path);
            } else {
                merged.push((self.merge(child, &path, namer), path));
            }
        }
        let mut logic = paragraphs(&lower(scope, prefix), &roles);
        // In reverse, so that children who share a place stay in the order of their fields.
        for (child, path) in merged.into_iter().rev() {
            place(&mut logic, child, &path);
        }
        logic
    }

    fn declare(&mut self, name: String, bits: usize, kind: NetKind) {
        if bits > 0 {
            self.nets.push(Net { name, bits, kind });
        }
    }

    fn declare_register(&mut self, register: &Scope, path: &str) {
        let power_up = register
            .constants
            .iter()
            // A state register's constants are its enum's variants, and no power-up value.
            .filter(|(name, _)| name.starts_with("power_up"))
            .find_map(|(_, value)| match value {
                Parameter::Word(word) => Some(Expr::constant(word)),
                Parameter::Integer(_) => None,
            });
        let output = register.ports().find(|port| port.name == "q");
        let bits = output.expect("a register has an output").bits;
        self.declare(format!("{path}q"), bits, NetKind::Register(power_up));
    }

    fn instantiate(&mut self, module: String, scope: &Scope, path: &str) {
        let mut connections = Vec::new();
        for port in scope.ports().filter(|port| port.bits > 0) {
            let net = format!("{path}{}", port.name);
            connections.push(Connection {
                port: port.name.clone(),
                direction: direction(port.kind),
                value: Expr::net(&net, port.bits),
            });
            self.declare(net, port.bits, NetKind::Wire);
        }
        self.instances.push(Instance {
            module,
            name: path.trim_end_matches('$').into(),
            connections,
        });
    }
}

fn direction(kind: AtomKind) -> PortDirection {
    match kind {
        AtomKind::InputParameter => PortDirection::Input,
        _ => PortDirection::Output,
    }
}

/// Puts a child's logic after the last paragraph that drives it; its uncommented opening joins
/// that paragraph.
fn place(logic: &mut Vec<Paragraph>, mut child: Vec<Paragraph>, path: &str) {
    let drives = |each: &Paragraph| each.wires.iter().any(|(name, _)| name.starts_with(path));
    let Some(at) = logic.iter().rposition(drives) else {
        return logic.extend(child);
    };
    if child.first().is_some_and(|first| first.comment.is_none()) {
        let opening = child.remove(0);
        let wires = &mut logic[at].wires;
        let last_input = wires.iter().rposition(|(name, _)| name.starts_with(path));
        let after = last_input.map_or(0, |index| index + 1);
        wires.splice(after..after, opening.wires);
        logic[at].clocked.extend(opening.clocked);
    }
    logic.splice(at + 1..at + 1, child);
}
