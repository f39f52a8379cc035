//! Nothing reads another clock domain, except through a synchroniser or a dual-clock RAM.
//!
//! A register's output belongs to its clock, and a memory's to its read clock. A port of the top
//! module belongs to the domain that it declares, or else to the one that uses it, along with the
//! rest of its interface; `NAME_rst` belongs to `NAME_clock`. A synchroniser may read any input.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::ops::Range;

use super::domains::{Sampler, samplers};
use crate::PortDirection;
use crate::ir::error::{Origin, Result};
use crate::ir::expr::{Expr, Node};
use crate::ir::flat::{Driver, Flat, NetId, ScopeId};
use crate::ir::module::{Crossing, Module, NetKind, Role};
use crate::ir::statement::Assignment;

/// A clock input of the top module.
type Clock = NetId;

pub fn check_crossings(top: &mut Module) -> Result {
    let flat = Flat::of(top);
    let samplers = samplers(&flat);
    let clocked = samplers.iter();
    let clocked = Vec::from_iter(clocked.filter_map(|x| Some((x, flat.clock(x.scope, x.clock)?))));
    let drivers = clocked.iter().filter(|(each, _)| each.drives);
    let mut check = Check {
        flat: &flat,
        samplers: &samplers,
        clocks: drivers.map(|(each, clock)| (each.net, *clock)).collect(),
        claims: HashMap::new(),
        loaders: HashMap::new(),
    };
    let is_clock = |net: &&crate::ir::module::Net| net.is_port() && net.role == Role::Clock;
    let is_marked = |each: &Sampler| check.marked(each.net).is_some();
    if top.nets.iter().filter(is_clock).count() < 2 && !samplers.iter().any(is_marked) {
        return Ok(());
    }
    check.claim_resets(top);
    check.claim_declared(top);
    for (sampler, clock) in clocked {
        check.sampler(sampler, clock)?;
    }
    check.outputs(top)
}

struct Check<'a> {
    flat: &'a Flat<'a>,
    samplers: &'a [Sampler<'a>],
    /// The domain of each register and memory output.
    clocks: HashMap<NetId, Clock>,
    /// The domain of each of the top module's ports or interfaces, and what put it there.
    claims: HashMap<&'a str, (Clock, &'a Origin)>,
    /// The first register found to load each bit of a net through wires alone.
    loaders: HashMap<(NetId, usize), NetId>,
}

/// What reaches an expression.
#[derive(Default)]
struct Inputs {
    /// The bits of registers, memories and inputs that reach it through wires alone.
    wired: Vec<(NetId, Range<usize>)>,
    /// The nets that its logic reads.
    gated: Vec<NetId>,
}

/// The port's interface, or else the port itself.
fn group(port: &str) -> &str {
    port.rsplit_once('.').map_or(port, |(group, _)| group)
}

impl<'a> Check<'a> {
    fn origin(&self, net: NetId) -> &'a Origin {
        &self.flat.nets[net].net.origin
    }

    /// A top-level port as its own block calls it.
    fn port(&self, net: NetId) -> &'a str {
        self.origin(net).signal.as_deref().unwrap_or_default()
    }

    fn marked(&self, net: NetId) -> Option<(Crossing, &'a [Assignment<'a>])> {
        match &self.flat.nets[net].driver {
            Driver::Register(register, next) => Some((register.crossing?, next)),
            _ => None,
        }
    }

    /// The registers, memories and inputs that reach `nets` through logic.
    fn sources(&self, mut nets: Vec<NetId>) -> BTreeSet<NetId> {
        let mut found = BTreeSet::new();
        while let Some(net) = nets.pop() {
            if found.insert(net) {
                nets.extend(self.flat.fan_in(net));
            }
        }
        found.retain(|&net| !matches!(self.flat.nets[net].driver, Driver::Logic(_)));
        found
    }

    /// Adds what reaches `expr`.
    fn split(&self, scope: ScopeId, expr: &Expr, Inputs { wired, gated }: &mut Inputs) {
        let mut pending = vec![(scope, expr.clone())];
        while let Some((scope, expr)) = pending.pop() {
            for part in expr.parts() {
                let (whole, low) = match &*part.node {
                    Node::Slice(of, low) => (of, *low),
                    _ => (part, 0),
                };
                let Some(net) = whole.as_net().map(|name| self.flat.find(scope, name)) else {
                    gated.extend(self.flat.reads(scope, part));
                    continue;
                };
                let next = &self.flat.nets[net];
                match &next.driver {
                    Driver::Logic(value) => pending.push((next.scope, value.slice(low, part.bits))),
                    _ => wired.push((net, low..low + part.bits)),
                }
            }
        }
    }

    /// What a register loads through wires alone, and all that reaches it through logic.
    fn inputs(&self, sampler: &Sampler) -> (Vec<(NetId, Range<usize>)>, BTreeSet<NetId>) {
        let Driver::Register(_, next) = &self.flat.nets[sampler.net].driver else {
            return (Vec::new(), self.sources(sampler.reads.clone()));
        };
        let mut inputs = Inputs::default();
        for each in next {
            self.split(sampler.scope, each.value, &mut inputs);
            inputs.gated.extend(self.enables(sampler.scope, each));
        }
        (inputs.wired, self.sources(inputs.gated))
    }

    fn enables(&self, scope: ScopeId, assignment: &Assignment) -> Vec<NetId> {
        let conditions = assignment.conditions.iter();
        conditions.flat_map(|x| self.flat.reads(scope, x)).collect()
    }

    fn sampler(&mut self, sampler: &'a Sampler, clock: Clock) -> Result {
        let (wired, gated) = self.inputs(sampler);
        if let Some(&stage) = gated.iter().find(|&&net| self.is_first_stage(net)) {
            return Err(self.metastable(stage, sampler.origin));
        }
        for (stage, bits) in wired.iter().cloned() {
            // Two copies of a metastable bit may settle differently.
            for bit in bits {
                let loader = *self.loaders.entry((stage, bit)).or_insert(sampler.net);
                if loader != sampler.net && self.is_first_stage(stage) {
                    return Err(self.metastable(stage, sampler.origin));
                }
            }
        }
        let Some((crossing, next)) = self.marked(sampler.net) else {
            let mut all = wired.into_iter().map(|(net, _)| net).chain(gated);
            return all.try_for_each(|source| self.read(source, clock, sampler.origin));
        };
        for each in next {
            let mut inputs = Inputs::default();
            self.split(sampler.scope, each.value, &mut inputs);
            let Inputs { wired, gated } = inputs;
            if let Some(&source) = self.sources(gated).first() {
                let source = self.origin(source);
                return Err(sampler.origin.error(
                    format!("{source} reaches it through logic, which may glitch"),
                    "register the result in its own domain first; to reset this one, use an `if`",
                ));
            }
            let enables = self.enables(sampler.scope, each);
            if crossing == Crossing::Capturing {
                let wired = wired.iter().map(|(net, _)| net);
                let mut foreign = wired.filter(|x| self.clocks.get(x) != Some(&clock));
                foreign.try_for_each(|&x| self.handshake(sampler, clock, x, enables.clone()))?;
            }
        }
        (gated.into_iter()).try_for_each(|source| self.read(source, clock, sampler.origin))
    }

    /// The domains that a synchroniser's first stage reads, with `None` for an input.
    fn synchronises(&self, net: NetId) -> Vec<Option<Clock>> {
        let Some((Crossing::Synchronising, next)) = self.marked(net) else {
            return Vec::new();
        };
        let mut inputs = Inputs::default();
        for each in next {
            self.split(self.flat.nets[net].scope, each.value, &mut inputs);
        }
        let domains = inputs.wired.iter().map(|x| self.clocks.get(&x.0).copied());
        let own = self.clocks.get(&net).copied();
        domains.filter(|domain| *domain != own).collect()
    }

    fn is_first_stage(&self, net: NetId) -> bool {
        !self.synchronises(net).is_empty()
    }

    fn metastable(&self, stage: NetId, reader: &Origin) -> crate::BlockError {
        self.origin(stage).error(
            format!("a synchroniser's first stage may be metastable, but {reader} uses it"),
            "copy it into a second register, and use that",
        )
    }

    /// What enables a capture must have heard from the domain of `data`, if only clocks ago.
    fn handshake(
        &self,
        register: &Sampler,
        clock: Clock,
        data: NetId,
        mut nets: Vec<NetId>,
    ) -> Result {
        let (domain, mut seen) = (self.clocks.get(&data).copied(), HashSet::new());
        while !nets.is_empty() {
            let mut sources = self.sources(std::mem::take(&mut nets));
            sources.retain(|net| self.clocks.get(net) == Some(&clock) && seen.insert(*net));
            if sources
                .iter()
                .any(|&x| self.synchronises(x).contains(&domain))
            {
                return Ok(());
            }
            let earlier = self.samplers.iter().filter(|x| sources.contains(&x.net));
            nets.extend(earlier.flat_map(|each| &each.reads));
        }
        let data = self.origin(data);
        Err(register.origin.error(
            format!("it captures {data} without waiting for a synchroniser from that domain"),
            "load it under an `if` on a synchronised request, during which the data holds still",
        ))
    }

    /// `reader`, in the domain of `clock`, uses `source`.
    fn read(&mut self, source: NetId, clock: Clock, reader: &'a Origin) -> Result {
        match self.clocks.get(&source) {
            Some(&other) if other != clock => {
                let (source, own, other) =
                    (self.origin(source), self.port(clock), self.port(other));
                Err(reader.error(
                    format!(
                        "an unsynchronised clock crossing: it is in the domain of `{own}`, and \
                         reads {source} from that of `{other}`"
                    ),
                    "pass it through a `Synchroniser`, a `PulseSynchroniser`, a \
                     `WordSynchroniser` or a `DualClockFifo`",
                ))
            }
            Some(_) => Ok(()),
            None => self.claim(source, clock, reader),
        }
    }

    fn claim(&mut self, port: NetId, clock: Clock, user: &'a Origin) -> Result {
        let group = group(self.port(port));
        let (first, reason) = *self.claims.entry(group).or_insert((clock, user));
        if first == clock {
            return Ok(());
        }
        let (first, second) = (self.port(first), self.port(clock));
        Err(self.origin(port).error(
            format!(
                "an unsynchronised clock crossing: {reason} puts `{group}` in the domain of \
                 `{first}`, and {user} in that of `{second}`"
            ),
            "use a port in the domain of its `#[clock(NAME)]`, and synchronise it into the other; \
             each has its own reset",
        ))
    }

    fn claim_resets(&mut self, top: &Module) {
        for clock in (0..top.nets.len()).filter(|&net| top.nets[net].role == Role::Clock) {
            let reset = self
                .port(clock)
                .strip_suffix("clock")
                .map(|x| format!("{x}rst"));
            let mut ports = (0..top.nets.len()).filter(|&net| top.nets[net].is_port());
            if let Some(port) = ports.find(|&net| Some(self.port(net)) == reset.as_deref()) {
                self.claims
                    .insert(self.port(port), (clock, self.origin(clock)));
            }
        }
    }

    fn claim_declared(&mut self, top: &Module) {
        let ports = Vec::from_iter((0..top.nets.len()).filter(|&net| top.nets[net].is_port()));
        for (field, clock) in &top.domains {
            let Some(&clock) = ports.iter().find(|&&net| self.port(net) == clock) else {
                continue;
            };
            for &port in &ports {
                let name = self.port(port);
                if name.split(['.', '[']).next() == Some(field) {
                    self.claims.insert(group(name), (clock, self.origin(clock)));
                }
            }
        }
    }

    /// Logic on the way to an output mixes no domains either.
    fn outputs(&mut self, top: &Module) -> Result {
        let is_output = |net: &NetId| top.nets[*net].kind == NetKind::Port(PortDirection::Output);
        for output in (0..top.nets.len()).filter(is_output) {
            let (sources, origin) = (self.sources(vec![output]), self.origin(output));
            if let Some(&stage) = sources.iter().find(|&&net| self.is_first_stage(net)) {
                return Err(self.metastable(stage, origin));
            }
            let domain = |net: &NetId| {
                let group = group(self.port(*net));
                let claimed = || self.claims.get(group).map(|(clock, _)| *clock);
                Some((self.clocks.get(net).copied().or_else(claimed)?, *net))
            };
            if let Some((clock, first)) = sources.iter().find_map(domain) {
                self.claim(output, clock, self.origin(first))?;
                (sources.iter()).try_for_each(|&source| self.read(source, clock, origin))?;
            }
        }
        Ok(())
    }
}
