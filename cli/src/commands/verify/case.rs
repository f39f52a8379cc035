//! What became of one core.

use std::fmt;
use std::path::PathBuf;
use std::time::Duration;

use orbitgate_cosim::{Failure, Report};
use orbitgate_hdl::Core;
use orbitgate_kit::{Evidence, Found};

use super::Args;
use crate::error::{Error, Result};
use crate::output;

pub struct Case<'a> {
    pub core: &'a Core,
    /// No design file gives its parameters, so the report does.
    swept: bool,
    pub outcome: Outcome,
    pub evidence: Vec<Evidence>,
    pub scenarios: usize,
    pub frames: usize,
    pub counts: Vec<(&'static str, u64)>,
    pub cycles: u64,
    pub time: Duration,
    extent: String,
}

pub enum Outcome {
    Passed {
        /// How a user's own Verilog falls short of the generated core.
        notes: Vec<String>,
    },
    Failed {
        failure: Failure,
        /// The file, or why there is none.
        waveform: std::result::Result<PathBuf, String>,
        reproduce: String,
    },
    NotChecked(Error),
}

impl<'a> Case<'a> {
    /// Also saves the waveform of a failure.
    pub fn new(args: &Args, core: &'a Core, found: Result<Found>, time: Duration) -> Self {
        let (report, seed, evidence) = match found {
            Ok(found) => (Ok(found.report), found.seed, found.evidence),
            Err(error) => (Err(error), args.seed, Vec::new()),
        };
        let (scenarios, frames, cycles) = report.as_ref().map_or((0, 0, 0), |report| {
            (report.scenarios, report.frames, report.cycles)
        });
        let counts = report
            .as_ref()
            .map_or(Vec::new(), |report| report.counts.clone());
        let extent = report.as_ref().map(Report::extent).unwrap_or_default();
        let outcome = match report {
            Err(error) => Outcome::NotChecked(error),
            Ok(Report {
                failure: None,
                slow,
                empty_beat,
                ..
            }) => Outcome::Passed {
                notes: slow
                    .iter()
                    .map(slowness)
                    .chain(empty_beat.iter().map(misreading))
                    .collect(),
            },
            Ok(Report {
                failure: Some(failure),
                waveform,
                ..
            }) => Outcome::Failed {
                failure,
                waveform: waveform
                    .unwrap_or_else(|| Err("it was not recorded".into()))
                    .and_then(|text| {
                        save(args, core, seed, &text).map_err(|error| error.to_string())
                    }),
                reproduce: args.command_for(core, seed),
            },
        };
        Self {
            core,
            swept: args.sweep,
            outcome,
            evidence,
            scenarios,
            frames,
            counts,
            cycles,
            time,
            extent,
        }
    }

    /// Whether the scenarios passed, and all the evidence that was asked for stands.
    pub fn passed(&self) -> bool {
        matches!(self.outcome, Outcome::Passed { .. }) && self.lacking().is_none()
    }

    /// The first evidence that falls short.
    pub fn lacking(&self) -> Option<&Evidence> {
        self.evidence.iter().find(|evidence| !evidence.passed)
    }

    pub fn core_type(&self) -> &'static str {
        self.core.kind().core_type().name()
    }
}

fn save(args: &Args, core: &Core, seed: u64, waveform: &str) -> Result<PathBuf> {
    let path = args
        .waveforms
        .join(format!("{}-seed-{seed}.vcd", core.name()));
    output::create_folder(&args.waveforms)?;
    output::write(&path, waveform)?;
    output::publish()?;
    Ok(path)
}

impl fmt::Display for Case<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write_outcome(f)?;
        if self.swept {
            let keys = self.core.parameters().into_iter();
            let keys: Vec<_> = keys.map(|(key, value)| format!("{key}: {value}")).collect();
            write!(f, "\n  core:      {{{}}}", keys.join(", "))?;
        }
        Ok(())
    }
}

impl Case<'_> {
    fn write_outcome(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (name, seconds) = (self.core.name(), self.time.as_secs_f64());
        match &self.outcome {
            Outcome::Passed { notes } => {
                let verdict = if self.passed() { "PASS" } else { "FAIL" };
                write!(f, "{verdict}  {name}: {} in {seconds:.1} s", self.extent)?;
                notes
                    .iter()
                    .try_for_each(|note| write!(f, "\n  note:      {note}"))?;
                self.evidence.iter().try_for_each(|x| write!(f, "\n{x}"))
            }
            Outcome::Failed {
                failure,
                waveform,
                reproduce,
            } => {
                writeln!(f, "FAIL  {name}: {failure}")?;
                match waveform {
                    Ok(path) => writeln!(
                        f,
                        "  waveform:  {}, at {} ns",
                        path.display(),
                        failure.nanoseconds()
                    )?,
                    Err(reason) => writeln!(f, "  waveform:  none: {reason}")?,
                }
                write!(f, "  reproduce: {reproduce}")
            }
            Outcome::NotChecked(error) => {
                let message = error.to_string();
                write!(
                    f,
                    "ERROR {name}: {}",
                    message
                        .lines()
                        .next()
                        .unwrap_or_default()
                        .trim_end_matches(':')
                )
            }
        }
    }
}

fn slowness(slow: &Failure) -> String {
    format!(
        "{}: {}, where the generated core sends {}",
        slow.summary, slow.actual, slow.expected
    )
}

fn misreading(failure: &Failure) -> String {
    format!(
        "{} when a frame ends in a beat with `tkeep` = 0, which the generated core takes",
        failure.summary
    )
}
