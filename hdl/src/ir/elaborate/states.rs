//! No state machine has a trap: every code of its register reads as one of its states.

use super::local;
use super::names::state_constant;
use super::scope::Scope;
use crate::ir::expr::{Expr, Op};
use crate::ir::module::{Module, NetKind, Paragraph};
use crate::ir::statement::{targets, transform};

/// Puts a wire behind each of `scope`'s state registers that has more codes than states.
///
/// Every reader sees the wire, so tests, outputs and holds all agree on what such a code means.
pub fn cover_unused_codes(
    module: &mut Module,
    logic: &mut [Paragraph],
    scope: &Scope,
    prefix: &str,
) {
    for register in scope.children.iter().filter(|child| child.is_register()) {
        let (Some(first), Some(last)) = (register.states.first(), register.states.last()) else {
            continue;
        };
        let [state, code] = ["q", "code"].map(|end| format!("{prefix}{}${end}", register.name));
        let loads = |each: &&mut Paragraph| targets(&each.clocked).contains(&state.as_str());
        let paragraph = logic.iter_mut().find(loads).filter(|_| !last.1.all());
        let net = module.nets.iter_mut().find(|net| net.name == state);
        let (Some(paragraph), Some(net)) = (paragraph, net) else {
            continue;
        };
        net.name.clone_from(&code);
        let stored = Expr::net(&code, net.bits);
        let wire = local(state.clone(), net.bits, NetKind::Wire, net.origin.clone());
        module.nets.push(wire);

        let rename = |name: &str| Some(if name == state { &code } else { name }.to_owned());
        paragraph.clocked = transform(&paragraph.clocked, &rename, &mut Expr::clone);
        let [first, last] = [first, last].map(|(name, code)| state_constant(prefix, name, code));
        let is_unused = Expr::binary(Op::Gt, stored.clone(), last);
        (paragraph.wires).insert(0, (state, Expr::mux(is_unused, first, stored)));
    }
}
