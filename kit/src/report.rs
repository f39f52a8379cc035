//! What verification found, and how it is printed.

use std::fmt;
use std::path::PathBuf;

use orbitgate_cosim::Failure;
use serde_json::Value;

/// What verification found. It displays as `orbitgate verify` prints it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    /// The core's name.
    pub name: String,
    /// The scenarios that were run. The first failure ends the run.
    pub scenarios: usize,
    /// The cycles that were simulated.
    pub cycles: u64,
    /// The seed of the last run, which repeats any failure.
    pub seed: u64,
    /// The first thing that the core did wrong.
    pub failure: Option<Failure>,
    /// For a failure, the VCD file of the cycles around it, or why there is none.
    pub waveform: Option<Result<PathBuf, String>>,
    /// What does not fail the core: a port that no model checks, or less than a beat every clock.
    pub notes: Vec<String>,
    /// What the [`Checks`](crate::Checks) asked for.
    pub evidence: Vec<Evidence>,
    pub(crate) extent: String,
}

/// What one of the [`Checks`](crate::Checks) found. It displays as in the report of `orbitgate verify`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Evidence {
    /// `netlist`, `coverage`, `icarus`, `proofs` or `mutation`.
    pub name: &'static str,
    /// Whether it is good enough.
    pub passed: bool,
    /// A summary, then details.
    pub lines: Vec<String>,
    /// What `orbitgate verify --json` has under its name. Its `to_string` is JSON.
    pub json: Value,
}

impl fmt::Display for Evidence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = self.lines.join("\n").replace('\n', "\n             ");
        write!(f, "  {:11}{text}", format!("{}:", self.name))
    }
}

impl Report {
    pub(crate) fn passed(&self) -> bool {
        self.failure.is_none() && self.evidence.iter().all(|evidence| evidence.passed)
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let verdict = if self.passed() { "PASS" } else { "FAIL" };
        write!(f, "{verdict}  {}: ", self.name)?;
        let Some(failure) = &self.failure else {
            f.write_str(&self.extent)?;
            (self.notes.iter()).try_for_each(|note| write!(f, "\n  note:      {note}"))?;
            return self.evidence.iter().try_for_each(|x| write!(f, "\n{x}"));
        };
        write!(f, "{failure}\n  seed:      {}", self.seed)?;
        match &self.waveform {
            Some(Ok(path)) => write!(
                f,
                "\n  waveform:  {}, at {} ns",
                path.display(),
                failure.nanoseconds()
            ),
            Some(Err(reason)) => write!(f, "\n  waveform:  none: {reason}"),
            None => Ok(()),
        }
    }
}
