//! Every net that is needed has a driver, and none depends on itself.

use std::collections::HashSet;

use crate::PortDirection::{Input, Output};
use crate::ir::error::{BlockError, Result};
use crate::ir::expr::Expr;
use crate::ir::flat::Flat;
use crate::ir::module::{Module, ModuleKind, Net, NetKind, Role};

pub fn check_drivers(top: &mut Module) -> Result {
    top.each_module(&mut |module| {
        if !matches!(module.kind, ModuleKind::Logic) {
            return Ok(());
        }
        let mut driven: HashSet<_> = module.wires().map(|(name, _)| name.as_str()).collect();
        driven.extend(module.connections(Output).filter_map(Expr::as_net));
        driven.extend(module.assignments().map(|each| each.target));
        let is_undriven = |net: &&Net| {
            !matches!(net.kind, NetKind::Port(Input) | NetKind::Constant(_))
                && !driven.contains(net.name.as_str())
        };
        let first = module.nets.iter().find(is_undriven);
        first.map_or(Ok(()), |net| Err(undriven(net)))
    })
}

fn undriven(net: &Net) -> BlockError {
    let (cause, help) = match (&net.kind, net.role) {
        (NetKind::Register(_), _) => (
            "the register is read, but never given a value",
            "assign its next value, or make it a `Literal`",
        ),
        (_, Role::Clock) => (
            "no clock reaches it",
            "assign each of the child's clocks and resets in the parent's `update`",
        ),
        (_, Role::Input) => (
            "nothing drives this input",
            "assign it in the parent's `update`, if only to a constant, or `connect` its stream",
        ),
        (_, Role::Output) => (
            "nothing drives this output",
            "assign it in `update`, or `connect` its stream",
        ),
        (_, Role::Local) => (
            "it is read, but nothing drives it",
            "assign it before it is read",
        ),
    };
    net.origin.error(cause, help)
}

/// A loop from some bits of a net to others counts, because Verilator cannot order it either.
pub fn check_loops(top: &mut Module) -> Result {
    let flat = Flat::of(top);
    let Err(nets) = flat.in_order() else {
        return Ok(());
    };
    let mut path = Vec::from_iter(nets.iter().rev().map(|&net| &flat.nets[net].net.origin));
    path.dedup();
    let first = path.iter().position(|origin| origin.signal.is_some());
    path.rotate_left(first.unwrap_or(0));
    let names = path.iter().chain(&path[..1]).filter(|x| x.signal.is_some());
    let names = Vec::from_iter(names.map(ToString::to_string)).join(" -> ");
    Err(path[0].error(
        format!("it is in a combinational loop: {names}"),
        "put a register in the loop, such as a `SkidBuffer` on a stream; if bits of a bus feed \
         other bits of it, split the bus",
    ))
}
