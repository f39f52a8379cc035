//! Verifies a core that is not a stream, with the bench that its type brings.

use fastrand::Rng;
use orbitgate_hdl::Port;

use super::suite::Trial;
use super::{Failure, Fault};
use crate::vectors::Vectors;
use crate::{Error, PowerUp, Result, Simulation};

/// A core with ports and a protocol of its own.
pub(crate) trait OwnBench {
    /// Every port, `clk` and `rst` included.
    fn ports(&self) -> Vec<Port>;

    /// What to play, the simplest first. The same seed gives the same scenarios.
    fn scenarios(&self, seed: u64) -> Vec<Scenario<'_>>;

    /// A short run and the golden model's answers, for the testbench in its package.
    fn vectors(&self, random: &mut Rng) -> Vectors;
}

/// A simulation of its own, from power-up.
pub(crate) struct Scenario<'a> {
    name: String,
    power_up: PowerUp,
    play: Box<dyn Fn(&mut Simulation) -> Played + 'a>,
}

/// What a scenario that passed has covered, such as `("upsets", 200)`. Reports add these up.
pub(crate) type Played = Result<Vec<(&'static str, u64)>, Halt>;

/// Why a scenario ended early. `?` makes one of a [`Failure`] or an [`Error`].
#[derive(Debug)]
pub(crate) enum Halt {
    Failed(Box<Failure>),
    Broke(Error),
}

impl From<Failure> for Halt {
    fn from(failure: Failure) -> Self {
        Self::Failed(Box::new(failure))
    }
}

impl From<Error> for Halt {
    fn from(error: Error) -> Self {
        match error {
            Error::Stopped { cycle, reason } => {
                let summary = "the simulation stopped";
                Failure::at(cycle, Fault::Stopped, summary, "it runs on", reason).into()
            }
            error => Self::Broke(error),
        }
    }
}

impl<'a> Scenario<'a> {
    /// `play` must do the same each time: it is called again for the waveform of a failure.
    pub fn new(
        name: impl Into<String>,
        power_up: PowerUp,
        play: impl Fn(&mut Simulation) -> Played + 'a,
    ) -> Self {
        Self {
            name: name.into(),
            power_up,
            play: Box::new(play),
        }
    }
}

impl<'a> From<Scenario<'a>> for Trial<'a> {
    fn from(
        Scenario {
            name,
            power_up,
            play,
        }: Scenario<'a>,
    ) -> Self {
        Self {
            name: name.clone(),
            power_up,
            play: Box::new(move |model, power_up, traced, report| {
                let mut simulation = model.power_up(power_up)?;
                simulation.trace(traced);
                let played = play(&mut simulation);
                report.cycles += simulation.cycle();
                match played {
                    Ok(counts) => {
                        report.add_counts(counts);
                        Ok(None)
                    }
                    Err(Halt::Failed(mut failure)) => {
                        failure.scenario.clone_from(&name);
                        Ok(Some((*failure, simulation.waveform())))
                    }
                    Err(Halt::Broke(error)) => Err(error),
                }
            }),
        }
    }
}
