//! Compares a core's Verilog with its golden model.

mod bursts;
mod judge;
mod own_bench;
mod plan;
mod play;
mod suite;

use orbitgate_hdl::cores::MassMemory;
use orbitgate_hdl::{Core, CoreKind};

use crate::benches::mass_memory::campaign;
use crate::{Failure, Fault, Model, Result, Source, Subject, Toolchain};
pub(crate) use suite::Suite;

/// What [`verify()`] or a [`StreamCheck`](crate::StreamCheck) found.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Report {
    /// The scenarios that were run. The first failure ends the run.
    pub scenarios: usize,
    /// The frames that those scenarios hold.
    pub frames: usize,
    /// For a core that is not a stream, what they hold in place of frames: each name and number.
    pub counts: Vec<(&'static str, u64)>,
    /// The cycles that were simulated.
    pub cycles: u64,
    /// `None` if the core passed.
    pub failure: Option<Failure>,
    /// For a failure, the cycles around it as the text of a VCD file, or why there is none.
    pub waveform: Option<Result<String, String>>,
    /// How your own stream module falls short of a beat every clock. That does not fail it, unless
    /// it is a `framer` or a `transmitter`, whose link may never starve.
    pub slow: Option<Failure>,
    /// How your own module differs from the generated core when a frame ends in a beat with no
    /// bytes. That does not fail it: many sources never send one.
    pub empty_beat: Option<Failure>,
}

/// Checks that `source` behaves as the golden model of `core` does. The same seed gives the same run.
///
/// A core that is wrong gives a [`Report::failure`], and one that cannot be checked an error.
///
/// ```
/// use orbitgate_cosim::{Source, Toolchain, verify};
/// use orbitgate_hdl::Design;
///
/// let design = Design::parse("design.yaml", b"cores: {fecf: {type: crc}}")?;
/// let tools = Toolchain::find()?;
/// for core in design.cores() {
///     let report = verify(&tools, core, &Source::from(&core.rtl()), 1)?;
///     assert_eq!(report.failure, None);
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn verify(tools: &Toolchain, core: &Core, source: &Source, seed: u64) -> Result<Report> {
    Suite::new(&core.into(), seed)?.verify(tools, source)
}

/// Repeats [`verify`] with the seeds from `seed` up, until `cycles` have been simulated or one
/// fails. Gives the totals and the last seed. `progress` hears of the cycles so far.
pub fn soak(
    tools: &Toolchain,
    subject: &Subject,
    source: &Source,
    mut seed: u64,
    cycles: u64,
    mut progress: impl FnMut(u64),
) -> Result<(Report, u64)> {
    let (model, mut total) = (tools.build(source)?, Report::default());
    loop {
        let suite = Suite::new(subject, seed)?;
        let mut report = suite.play_traced(tools, source, &model)?;
        report.scenarios += total.scenarios;
        report.frames += total.frames;
        report.cycles += total.cycles;
        report.add_counts(total.counts);
        total = report;
        if total.failure.is_some() || total.cycles >= cycles {
            return Ok((total, seed));
        }
        progress(total.cycles);
        seed = seed.wrapping_add(1);
    }
}

/// The campaign of [`verify()`] alone, with at least this many upsets.
pub fn upset_campaign(
    tools: &Toolchain,
    core: &MassMemory,
    source: &Source,
    upsets: u64,
    seed: u64,
) -> Result<Report> {
    let description = CoreKind::MassMemory(*core).description();
    Suite::of(&description, campaign::scenarios(*core, upsets, seed)).verify(tools, source)
}

impl Report {
    /// What was run, in a few words.
    #[doc(hidden)]
    pub fn extent(&self) -> String {
        let frames = (self.frames > 0).then_some(("frames", self.frames as u64));
        let counts = frames.iter().chain(&self.counts);
        let counts = String::from_iter(counts.map(|(name, count)| format!("{count} {name}, ")));
        format!(
            "{} scenarios, {counts}{} cycles",
            self.scenarios, self.cycles
        )
    }

    fn add_counts(&mut self, counts: Vec<(&'static str, u64)>) {
        for (name, count) in counts {
            match self.counts.iter_mut().find(|(known, _)| *known == name) {
                Some((_, total)) => *total += count,
                None => self.counts.push((name, count)),
            }
        }
    }
}

impl Suite<'_> {
    pub(crate) fn verify(&self, tools: &Toolchain, source: &Source) -> Result<Report> {
        self.play_traced(tools, source, &tools.build(source)?)
    }

    /// Plays it on the model of `source`. A failure is played again in a traced one.
    fn play_traced(&self, tools: &Toolchain, source: &Source, model: &Model) -> Result<Report> {
        let (mut report, failed) = self.play(model, |_, _| Ok(()))?;
        let Some(trial) = failed else {
            return Ok(report);
        };
        let traced = tools.build_traced(source);
        report.waveform = Some(
            match traced.and_then(|model| suite::replay(trial, &model)) {
                Ok(Some((failure, waveform))) => {
                    report.failure = Some(failure);
                    Ok(waveform)
                }
                Ok(None) => Err("the failure did not recur in the traced model".into()),
                Err(error) => Err(error.to_string()),
            },
        );
        Ok(report)
    }
}
