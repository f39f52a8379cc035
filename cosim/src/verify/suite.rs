//! A core's scenarios, whatever its ports, and how they are played on a model.

use std::ops::Range;

use orbitgate_hdl::{Description, Port};

use super::play::AFTERMATH;
use super::{Failure, Report, plan};
use crate::benches::Bench;
use crate::stream::Reference;
use crate::{Model, PowerUp, Result, Subject};

/// A waveform starts this many cycles before its failure.
const LEAD_UP: u64 = 300;
/// How many power-up states are tried to make a traced model fail too.
const REPLAYS: u64 = 64;

/// One simulation, from power-up. It does the same each time that it is played.
pub(crate) struct Trial<'a> {
    pub name: String,
    /// The state that it starts from, unless a replay needs another.
    pub power_up: PowerUp,
    pub play: Box<Play<'a>>,
}

/// Plays from a state, traces a range of cycles, and adds what it covers to the report. A failure
/// comes with the waveform of those cycles.
type Play<'a> =
    dyn Fn(&Model, PowerUp, Range<u64>, &mut Report) -> Result<Option<(Failure, String)>> + 'a;

/// Every scenario of a core, the simplest first.
pub(crate) struct Suite<'a> {
    ports: Vec<Port>,
    trials: Vec<Trial<'a>>,
}

impl<'a> Suite<'a> {
    pub fn new(subject: &'a Subject, seed: u64) -> Result<Self> {
        match subject.bench()? {
            Bench::Own(bench) => Ok(Self::of(
                &subject.core().description(),
                bench.scenarios(seed),
            )),
            Bench::Stream(reference) => Self::of_stream(reference, seed),
        }
    }

    pub fn of_stream(mut reference: Reference, seed: u64) -> Result<Self> {
        let scenarios = plan::plan(&mut reference, seed);
        reference.check()?;
        Ok(Self::of(&reference.description, scenarios))
    }

    pub fn of(description: &Description, trials: Vec<impl Into<Trial<'a>>>) -> Self {
        let trials = trials.into_iter().map(Into::into).collect();
        let ports = description.ports();
        Self { ports, trials }
    }

    /// Plays up to the first failure, and gives the trial that found it. `after` is called for each
    /// trial that passes, with its cycles.
    pub fn play(
        &self,
        model: &Model,
        mut after: impl FnMut(&Trial, u64) -> Result<()>,
    ) -> Result<(Report, Option<&Trial<'a>>)> {
        model.expect_ports(&self.ports)?;
        let mut report = Report::default();
        for trial in &self.trials {
            let start = report.cycles;
            report.scenarios += 1;
            match (trial.play)(model, trial.power_up, 0..0, &mut report)? {
                None => after(trial, report.cycles - start)?,
                Some((failure, _)) => {
                    report.failure = Some(failure);
                    return Ok((report, Some(trial)));
                }
            }
        }
        Ok((report, None))
    }
}

/// The trial's failure in a traced model, and the waveform around it.
///
/// A traced model keeps more signals, so a seed may power it up in another state. If the fault
/// depends on that state, other seeds are tried.
pub(super) fn replay(trial: &Trial, traced: &Model) -> Result<Option<(Failure, String)>> {
    let others = (1..REPLAYS).map(PowerUp::Random);
    for power_up in [trial.power_up].into_iter().chain(others) {
        let play = |cycles| (trial.play)(traced, power_up, cycles, &mut Report::default());
        if let Some((Failure { cycle, .. }, _)) = play(0..0)? {
            return play(cycle.saturating_sub(LEAD_UP)..cycle + AFTERMATH);
        }
    }
    Ok(None)
}
