//! What is done to the IR between elaboration and the back end.

mod crossings;
mod domains;
pub mod keywords;
mod names;
mod simplify;
mod wiring;

use std::collections::HashSet;

use crate::ir::error::Result;
use crate::ir::expr::Expr;
use crate::ir::module::Module;

/// It is given the top module, and changes or checks the whole hierarchy.
type Pass = fn(&mut Module) -> Result;

/// Each relies on those before it. Logic that is redundant on purpose must be added after
/// "simplify", which would merge it, and before "legalise names".
const PASSES: [(&str, Pass); 6] = [
    ("simplify", simplify::simplify),
    ("check drivers", wiring::check_drivers),
    ("check loops", wiring::check_loops),
    ("check clocks", domains::check_clocks),
    ("check crossings", crossings::check_crossings),
    ("legalise names", names::legalise_names),
];

pub fn run(top: &mut Module) -> Result {
    for (name, pass) in PASSES {
        pass(top)?;
        debug_assert_eq!(undeclared(top), None, "after the pass \"{name}\"");
    }
    Ok(())
}

/// A net that is read but not declared, which only a fault in a pass can leave.
fn undeclared(module: &Module) -> Option<String> {
    let declared: HashSet<_> = module.nets.iter().map(|net| &net.name).collect();
    let mut read = module.expressions().flat_map(Expr::nets);
    let inside = || module.instances.iter().find_map(|x| undeclared(&x.module));
    read.find(|net| !declared.contains(net)).or_else(inside)
}
