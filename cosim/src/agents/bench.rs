//! The clocks and resets of a powered-up core, to which agents attach.

use std::fmt::{Debug, Display};
use std::pin::Pin;
use std::rc::Rc;

use orbitgate_hdl::{Description, Port};

use super::Clocking;
use crate::sim::bridge::{self, Breach, Clock, NO_PORT, Scheduler, Shared, Violation};
use crate::{Failure, Fault, Simulation};

/// What a step of a scenario gives, unless the core fails in it.
pub(crate) type Checked<T = ()> = Result<T, Box<Failure>>;

/// A handle: its clones run the same clocks. With several clocks, a cycle is one of the slowest.
#[derive(Clone)]
pub(crate) struct Bench {
    scheduler: Shared<Scheduler>,
    ports: Rc<[Port]>,
    pub description: Rc<Description>,
}

impl Bench {
    /// For a model whose ports have been checked against `description`. It is not yet reset, and
    /// inputs that no agent drives stay as they are. All agents draw their noise from `seed`.
    pub fn new(
        simulation: &Simulation,
        description: impl Into<Rc<Description>>,
        clocking: Clocking,
        seed: u64,
    ) -> Self {
        let (model, description) = (simulation.model, description.into());
        let port = |name: String| model.port_index(&name).expect("its ports were checked");
        let clocks = description.clocks.iter().zip(clocking.periods_and_phases());
        let clocks = Vec::from_iter(clocks.map(|(domain, (period, phase))| Clock {
            clk: port(domain.clk()),
            rst: port(domain.rst()),
            period,
            phase,
        }));
        let instance = simulation.instance.0.clone();
        Self {
            scheduler: Shared(bridge::scheduler(instance, &clocks, seed)),
            ports: model.ports().into(),
            description,
        }
    }

    /// The cycles since power-up.
    pub fn cycle(&self) -> u64 {
        self.scheduler.cycle()
    }

    /// The cycle in which the latest reset began.
    pub fn reset_cycle(&self) -> u64 {
        self.scheduler.reset_cycle()
    }

    /// The cycle in which a beat last moved on any stream, or else that of the reset.
    pub fn last_transfer(&self) -> u64 {
        self.scheduler.last_transfer()
    }

    /// Resets every clock's logic and agents.
    pub fn reset(&mut self) -> Checked {
        self.reset_where(|_| true)
    }

    /// Resets the clocks whose names are `chosen`: for one cycle, or for four if there are several.
    pub fn reset_where(&mut self, chosen: impl Fn(&str) -> bool) -> Checked {
        let clocks = self.description.clocks.iter().rev();
        let bits = clocks.fold(0, |bits, clock| bits << 1 | u64::from(chosen(&clock.name)));
        let ran = self.scheduler.pin_mut().reset(bits);
        self.outcome(ran)
    }

    /// Holds an input of up to 128 bits at `value`.
    pub fn set(&mut self, input: &str, value: u128) {
        let port = self.port(input);
        self.scheduler
            .pin_mut()
            .set(port, value as u64, (value >> 64) as u64);
    }

    /// Runs until `end_cycle`, until an agent has done what it was asked, or until no beat has moved
    /// for more than `patience` cycles.
    pub fn run(&mut self, end_cycle: u64, patience: u64) -> Checked {
        let ran = self.scheduler.pin_mut().run(end_cycle, patience);
        self.outcome(ran)
    }

    /// Runs for exactly `cycles`.
    pub fn wait(&mut self, cycles: u64) -> Checked {
        let end = self.cycle() + cycles;
        while self.cycle() < end {
            self.run(end, u64::MAX)?;
        }
        Ok(())
    }

    /// Fails, in the latest cycle, unless `what` is as expected.
    pub fn expect<T: PartialEq + Debug>(&self, what: impl Display, due: T, actual: T) -> Checked {
        if due == actual {
            return Ok(());
        }
        let (due, actual) = (format!("{due:?}"), format!("{actual:?}"));
        Err(self.failure(Fault::Mismatch, format!("wrong {what}"), due, actual))
    }

    /// Fails if something has taken more than `limit` clocks.
    pub fn expect_within(&self, what: &str, limit: u64, clocks: u64) -> Checked {
        if clocks <= limit {
            return Ok(());
        }
        let [limit, clocks] = [limit, clocks].map(|count| format!("{count} clocks"));
        let summary = format!("{what} is late");
        Err(self.failure(Fault::Hang, summary, format!("at most {limit}"), clocks))
    }

    /// A failure in the latest cycle.
    pub fn failure(
        &self,
        fault: Fault,
        summary: impl Into<String>,
        expected: impl ToString,
        actual: impl ToString,
    ) -> Box<Failure> {
        let cycle = self.cycle().saturating_sub(1);
        Box::new(Failure {
            reset_cycle: self.reset_cycle(),
            ..Failure::at(cycle, fault, summary, expected, actual)
        })
    }

    fn outcome(&self, ran: Result<Violation, cxx::Exception>) -> Checked {
        let broken = ran.map_err(|cause| {
            let failure = Failure::stopped(self.cycle(), cause.what());
            let reset_cycle = self.reset_cycle();
            Failure {
                reset_cycle,
                ..failure
            }
        })?;
        let fault = match broken.breach {
            Breach::None => return Ok(()),
            Breach::StreamRule => Fault::StreamRule,
            Breach::BusRule => Fault::BusRule,
            Breach::Hang => Fault::Hang,
            _ => Fault::Throughput,
        };
        let failure = self.failure(fault, broken.summary, broken.expected, broken.actual);
        Err(failure.in_cycle(broken.cycle))
    }

    /// A port's index in the model, or [`NO_PORT`] for a signal that its interface leaves out.
    pub(super) fn port(&self, name: &str) -> usize {
        let found = self.ports.iter().position(|port| port.name == name);
        found.unwrap_or(NO_PORT)
    }

    /// Calls an agent's constructor with the scheduler and the index of the clock of that name.
    pub(super) fn attach<T>(
        &mut self,
        clock: &str,
        agent: impl FnOnce(Pin<&mut Scheduler>, usize) -> T,
    ) -> T {
        let index = self.description.clocks.iter().position(|x| x.name == clock);
        let index = index.expect("an interface's clock is in its description");
        agent(self.scheduler.pin_mut(), index)
    }
}
