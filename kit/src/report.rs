//! One core's verification, from its scenarios to the verdict.

use std::path::{Path, PathBuf};
use std::{fmt, fs, io};

use orbitgate_cosim::{Failure, Source, Subject, Toolchain};

use crate::{Checks, Error, Evidence, Found, Result};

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
    /// What the [`Checks`] asked for.
    pub evidence: Vec<Evidence>,
    extent: String,
}

pub(crate) fn verify(subject: &Subject, checks: &Checks) -> Result<Report> {
    let (name, mut notes) = (subject.core().name(), subject.blind_spots()?);
    let source = Source::from(&subject.core().rtl());
    let Found {
        report,
        seed,
        evidence,
    } = checks.run(&Toolchain::find()?, subject, &source, drop)?;
    notes.extend(report.slow.iter().map(
        |Failure {
             summary,
             actual,
             expected,
             ..
         }| { format!("{summary}: {actual}, where a beat every clock gives {expected}") },
    ));
    let path = checks.waveforms.join(format!("{name}-seed-{seed}.vcd"));
    let saved = |text: String| match save(&path, &text) {
        Ok(()) => Ok(path.clone()),
        Err(cause) => Err(format!("cannot write {}: {cause}", path.display())),
    };
    let report = Report {
        name: name.into(),
        scenarios: report.scenarios,
        cycles: report.cycles,
        extent: report.extent(),
        seed,
        failure: report.failure,
        waveform: report.waveform.map(|waveform| waveform.and_then(saved)),
        notes,
        evidence,
    };
    match report.passed() {
        true => Ok(report),
        false => Err(Error::Failed(report.into())),
    }
}

/// The file appears whole or not at all.
fn save(path: &Path, text: &str) -> io::Result<()> {
    let folder = path.parent().unwrap_or(Path::new("."));
    fs::create_dir_all(folder)?;
    let draft = path.with_extension(format!("{}.part", std::process::id()));
    let saved = fs::write(&draft, text).and_then(|()| fs::rename(&draft, path));
    saved.inspect_err(|_| drop(fs::remove_file(&draft)))
}

impl Report {
    fn passed(&self) -> bool {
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
