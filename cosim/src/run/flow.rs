//! What both Verilated engines ask of their bench.

use crate::sim::bridge::{Limits, RawBeat, Stalls};
use crate::stream::{Bench, Interface, PATIENCE};
use crate::{Error, Model, PowerUp, Result};

impl Bench {
    /// A core that has been reset, between a source and a sink that never pause. Its ports have
    /// been checked.
    pub(super) fn flowing(model: &Model, interface: &Interface) -> Result<Self> {
        let stalls = Stalls {
            probe_ready: false,
            ..Stalls::NONE.1
        };
        let mut bench = Self::new(model, interface, PowerUp::Random(0), &stalls, 0)?;
        bench.reset().map_err(|reason| bench.stopped(reason))?;
        Ok(bench)
    }

    /// Simulates until `input` is taken if there is any, `beats` have come, or `end_cycle`. A
    /// broken rule or a hang is an error.
    pub(super) fn flow(&mut self, input: &[RawBeat], beats: usize, end_cycle: u64) -> Result<()> {
        let limits = Limits {
            end_cycle,
            patience: PATIENCE,
            until_input_ends: !input.is_empty(),
            ..Limits::default()
        };
        let advanced = self.advance(input, beats, &limits);
        advanced.map_err(|reason| self.stopped(reason))?;
        match self.violation() {
            Some(violation) => Err(self.stopped(violation.rule.breach())),
            None if self.is_idle(PATIENCE) => Err(self.stopped("the core hangs")),
            None => Ok(()),
        }
    }

    pub(super) fn stopped(&self, reason: impl Into<String>) -> Error {
        Error::Stopped {
            cycle: self.cycle(),
            reason: reason.into(),
        }
    }
}
