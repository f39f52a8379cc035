//! Which clock each register and memory port runs on.

use crate::ir::error::{Origin, Result};
use crate::ir::expr::Expr;
use crate::ir::flat::{Driver, Flat, FlatNet, NetId, ScopeId};
use crate::ir::module::{Memory, Module};

/// Whatever samples its inputs at a clock's edge.
pub struct Sampler<'a> {
    /// The register, or the memory's output.
    pub net: NetId,
    pub clock: &'a Expr,
    pub scope: ScopeId,
    /// The nets that it reads.
    pub reads: Vec<NetId>,
    /// Whether `net` changes with this clock, as it does not with a RAM's write port.
    pub drives: bool,
    pub origin: &'a Origin,
}

/// Every register and memory port.
pub fn samplers<'a>(flat: &Flat<'a>) -> Vec<Sampler<'a>> {
    let mut samplers = Vec::new();
    for (id, FlatNet { net, scope, driver }) in flat.nets.iter().enumerate() {
        let sampler = |clock, reads, drives, origin| Sampler {
            net: id,
            clock,
            scope: *scope,
            reads,
            drives,
            origin,
        };
        match driver {
            Driver::Register(register, next) => {
                let inputs = next
                    .iter()
                    .flat_map(|x| x.conditions.iter().chain([x.value]));
                let reads = inputs.flat_map(|expr| flat.reads(*scope, expr)).collect();
                samplers.push(sampler(&register.clock, reads, true, &net.origin));
            }
            Driver::Memory(memory) => {
                let read = (&memory.read_clock, &Memory::READ[..], true);
                let write = (memory.write_clock.as_ref()).map(|x| (x, &Memory::WRITE[..], false));
                for (clock, ports, drives) in [read].into_iter().chain(write) {
                    for port in ports.iter().map(|port| flat.find(*scope, port)) {
                        let origin = &flat.nets[port].net.origin;
                        samplers.push(sampler(clock, vec![port], drives, origin));
                    }
                }
            }
            Driver::Outside | Driver::Logic(_) => {}
        }
    }
    samplers
}

/// Every clock is an input of the top module, with nothing but wires on the way.
pub fn check_clocks(top: &mut Module) -> Result {
    let flat = Flat::of(top);
    let is_gated = |each: &Sampler| flat.clock(each.scope, each.clock).is_none();
    samplers(&flat)
        .into_iter()
        .find(is_gated)
        .map_or(Ok(()), |each| {
            Err(each.origin.error(
                "its clock is gated, inverted or made by logic",
                "clock it straight from an input, and put the condition on its next value",
            ))
        })
}
