//! A scenario, and the ways in which it can end.

mod failure;

use crate::{Error, PowerUp, Result, Simulation};
pub use failure::{Failure, Fault};

/// A simulation of its own, from power-up.
pub(crate) struct Scenario<'a> {
    pub name: String,
    pub power_up: PowerUp,
    pub play: Box<dyn Fn(&mut Simulation) -> Played + 'a>,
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

impl From<Box<Failure>> for Halt {
    fn from(failure: Box<Failure>) -> Self {
        Self::Failed(failure)
    }
}

impl From<Error> for Halt {
    fn from(error: Error) -> Self {
        match error {
            Error::Stopped { cycle, reason } => Failure::stopped(cycle, reason).into(),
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
