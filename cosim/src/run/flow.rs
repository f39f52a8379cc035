//! What both Verilated engines ask of their bench.

use orbitgate_hdl::Description;

use crate::agents::{Clocking, RawBeat, Stalls};
use crate::stream::{Limits, PATIENCE, StreamBench};
use crate::{Error, Failure, Fault, Model, PowerUp, Result};

impl StreamBench {
    /// A core that has been reset, between a source and a sink that never pause.
    pub(super) fn flowing(model: &Model, core: Description) -> Result<Self> {
        model.expect_ports(&core.ports())?;
        let stalls = Stalls {
            probe_ready: false,
            ..Stalls::NONE.1
        };
        let simulation = model.power_up(PowerUp::Random(0))?;
        let mut bench = Self::new(&simulation, &core.into(), Clocking::ALIKE, &stalls, 0);
        bench.reset().map_err(|failure| bench.failed(*failure))?;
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
        advanced.map_err(|failure| self.failed(*failure))?;
        match self.is_idle(PATIENCE) {
            true => Err(self.stopped("the core hangs")),
            false => Ok(()),
        }
    }

    fn failed(&self, failure: Failure) -> Error {
        self.stopped(match failure.fault {
            Fault::Stopped => failure.actual,
            _ => failure.summary,
        })
    }

    pub(super) fn stopped(&self, reason: impl Into<String>) -> Error {
        Error::Stopped {
            cycle: self.cycle(),
            reason: reason.into(),
        }
    }
}
