//! From a rust-hdl block to the IR.
//!
//! 1. `scope` copies the hierarchy out of the block.
//! 2. `lower` unrolls loops and folds parameters, with `names` and `values` for the expressions.
//! 3. `dataflow` gives each wire one expression, and each register its clocked statements.
//! 4. `states` gives a meaning to the unused codes of each state register.
//! 5. This file merges untitled blocks into their parent's module.

mod dataflow;
mod labels;
mod lower;
mod names;
mod scope;
mod states;
mod values;

use rust_hdl_core::prelude::{AtomKind, Block};

use super::error::{BlockError, Origin, Result};
use super::expr::Expr;
use super::module::{
    Connection, Instance, Memory, Module, ModuleKind, Net, NetKind, Paragraph, Register, Role,
};
use crate::PortDirection;
use scope::{Field, Parameter, Primitive, Scope};

/// The title of a block that has only ports, and stands for a module in other Verilog.
pub(crate) const GIVEN: &str = "given";

#[derive(Clone, Copy)]
pub struct Options<'a> {
    /// The module for which a block titled [`GIVEN`] stands.
    pub given: Option<&'a str>,
    /// Whether to refuse what has a meaning but is seldom meant, such as a value cut to fit.
    pub is_strict: bool,
}

impl Options<'_> {
    fn doubt(self, error: impl FnOnce() -> BlockError) -> Result {
        if self.is_strict { Err(error()) } else { Ok(()) }
    }
}

/// The module `name`, which is `block`.
pub fn elaborate(name: &str, block: &dyn Block, options: Options) -> Result<Module> {
    Ok(Module {
        name: name.into(),
        ..module(&Scope::of(name, block)?, options)?
    })
}

fn module(scope: &Scope, options: Options) -> Result<Module> {
    let (title, purpose) = scope.title.clone().unwrap_or_default();
    let (name, kind) = match (options.given, scope.primitive) {
        (Some(given), _) if title == GIVEN => (given.into(), ModuleKind::External),
        (_, Some(Primitive::Memory)) => (title, ModuleKind::Memory(memory(scope))),
        _ => (title, ModuleKind::Logic),
    };
    let mut module = Module {
        name,
        purpose,
        origin: scope.origin.clone(),
        is_kept: scope.is_kept,
        domains: scope.domains.clone(),
        kind,
        ..Module::default()
    };
    module.paragraphs = merge(&mut module, scope, "", options)?;
    Ok(module)
}

fn memory(scope: &Scope) -> Memory {
    let clock = |own: &str| Expr::net(scope.port(own).map_or("clock", |port| &port.name), 1);
    let contents = Vec::from_iter(scope.words().cloned());
    let words = scope.constants.iter().find_map(|(_, value)| match value {
        Parameter::Integer(words) => Some(*words),
        _ => None,
    });
    Memory {
        words: words.unwrap_or(contents.len()),
        read_clock: clock("read_clock"),
        write_clock: contents.is_empty().then(|| clock("write_clock")),
        contents,
    }
}

/// Declares `scope`'s nets under `prefix`, and returns its logic with its children's.
fn merge(
    module: &mut Module,
    scope: &Scope,
    prefix: &str,
    options: Options,
) -> Result<Vec<Paragraph>> {
    for field in &scope.signals {
        let kind = match field.kind {
            kind if prefix.is_empty() && kind.is_parameter() => NetKind::Port(direction(kind)),
            _ => NetKind::Wire,
        };
        declare(module, net(scope, prefix, field, kind));
    }
    for (name, parameter) in &scope.constants {
        if let Parameter::Named(word) = parameter {
            let (kind, origin) = (NetKind::Constant(word.clone()), scope.origin.signal(name));
            let name = format!("{prefix}{name}");
            declare(module, local(name, word.bits(), kind, origin));
        }
    }
    let mut merged = Vec::new();
    for child in &scope.children {
        let path = format!("{prefix}{}$", child.name);
        if child.is_register() {
            declare_register(module, scope, child, &path);
        } else if child.title.is_some() {
            instantiate(module, child, &path, options)?;
        } else {
            merged.push((merge(module, child, &path, options)?, path));
        }
    }
    let statements = lower::lower(scope, prefix, options)?;
    let (mut logic, steps) = dataflow::paragraphs(&statements, scope, prefix)?;
    module.nets.extend(steps);
    states::cover_unused_codes(module, &mut logic, scope, prefix);
    // In reverse, so that children who share a place stay in the order of their fields.
    for (child, path) in merged.into_iter().rev() {
        place(&mut logic, child, &path);
    }
    Ok(logic)
}

fn net(scope: &Scope, prefix: &str, field: &Field, kind: NetKind) -> Net {
    Net {
        name: format!("{prefix}{}", field.name),
        bits: field.bits,
        kind,
        role: field.role(),
        origin: scope.origin.signal(&field.name),
    }
}

fn local(name: String, bits: usize, kind: NetKind, origin: Origin) -> Net {
    Net {
        name,
        bits,
        kind,
        role: Role::Local,
        origin,
    }
}

fn declare(module: &mut Module, net: Net) {
    if net.bits > 0 {
        module.nets.push(net);
    }
}

fn declare_register(module: &mut Module, parent: &Scope, register: &Scope, path: &str) {
    let (clock, origin) = (format!("{path}clock"), parent.origin.signal(&register.name));
    let kind = NetKind::Register(Register {
        clock: Expr::net(&clock, 1),
        power_up: register.words().next().cloned(),
        crossing: register.crossing,
        is_state: !register.states.is_empty(),
    });
    let bits = register.port("q").map_or(0, |port| port.bits);
    declare(
        module,
        local(format!("{path}q"), bits, kind, origin.clone()),
    );
    module.nets.push(Net {
        role: Role::Clock,
        ..local(clock, 1, NetKind::Wire, origin)
    });
}

fn instantiate(parent: &mut Module, scope: &Scope, path: &str, options: Options) -> Result {
    let mut connections = Vec::new();
    for port in scope.ports().filter(|port| port.bits > 0) {
        let net = net(scope, path, port, NetKind::Wire);
        connections.push(Connection {
            port: port.name.clone(),
            direction: direction(port.kind),
            value: Expr::net(&net.name, port.bits),
        });
        parent.nets.push(net);
    }
    parent.instances.push(Instance {
        name: path.trim_end_matches('$').into(),
        module: module(scope, options)?,
        connections,
    });
    Ok(())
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
