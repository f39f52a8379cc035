//! What may be asked beyond a pass, and whether each finding is good enough.

mod coverage;
mod icarus;
mod mutation;
mod netlist;
mod proofs;

use std::path::PathBuf;
use std::time::{Duration, Instant};

use orbitgate_constraints::Toolbox;
use orbitgate_cosim::{Report, Source, Subject, Toolchain, soak};
use orbitgate_formal::Yosys;

use crate::{Evidence, Result};
pub use netlist::netlist_of;

const PROGRESS_PERIOD: Duration = Duration::from_secs(10);

/// How far verification goes. The default is every scenario with seed 1, and no more.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Checks {
    /// Fixes the random frames, stalls, power-up states and faults.
    pub seed: u64,
    /// Repeats the scenarios with further seeds until so many cycles have run.
    pub cycles: u64,
    /// Plays the scenarios on Yosys's iCE40 netlist too.
    pub netlist: bool,
    /// Measures line and toggle coverage, and fails if a corner case is never hit.
    pub coverage: bool,
    /// Replays the stimulus in Icarus Verilog, and fails on an output that is X, Z or different.
    pub icarus: bool,
    /// Proves the rules of each interface, with Yosys and z3.
    pub prove: bool,
    /// Plants so many faults, and fails if under 95% of the harmful ones are caught.
    pub faults: usize,
    /// The folder for the waveform of a failure: `build/waveforms`, by default.
    pub waveforms: PathBuf,
}

/// What was learned of a core that could be checked.
pub struct Found {
    /// That of all the seeds.
    pub report: Report,
    /// The seed of its last run.
    pub seed: u64,
    /// None, unless the scenarios passed.
    pub evidence: Vec<Evidence>,
}

impl Default for Checks {
    fn default() -> Self {
        Self {
            seed: 1,
            cycles: 0,
            netlist: false,
            coverage: false,
            icarus: false,
            prove: false,
            faults: 0,
            waveforms: "build/waveforms".into(),
        }
    }
}

impl Checks {
    /// The netlist, coverage, Icarus, proofs and `faults` planted faults.
    pub fn with_evidence(faults: usize) -> Self {
        Self {
            netlist: true,
            coverage: true,
            icarus: true,
            prove: true,
            faults,
            ..Self::default()
        }
    }

    /// Plays the scenarios on `source`, and then gathers evidence. `progress` hears of the long steps.
    #[doc(hidden)]
    pub fn run(
        &self,
        tools: &Toolchain,
        subject: &Subject,
        source: &Source,
        progress: impl Fn(String),
    ) -> Result<Found> {
        let (mut said, name, cycles) = (Instant::now(), subject.core().name(), self.cycles);
        let tell = |done| {
            if said.elapsed() >= PROGRESS_PERIOD {
                said = Instant::now();
                progress(format!("{name}: {done} of {cycles} cycles"));
            }
        };
        let (report, seed) = soak(tools, subject, source, self.seed, cycles, tell)?;
        let evidence = match report.failure {
            None => self.gather(tools, subject, source, progress)?,
            Some(_) => Vec::new(),
        };
        Ok(Found {
            report,
            seed,
            evidence,
        })
    }

    fn gather(
        &self,
        tools: &Toolchain,
        subject: &Subject,
        source: &Source,
        progress: impl Fn(String),
    ) -> Result<Vec<Evidence>> {
        let (mut found, seed) = (Vec::new(), self.seed);
        if self.netlist {
            found.push(netlist::gather(tools, subject, seed)?);
        }
        if self.coverage {
            found.push(coverage::gather(tools, subject, source, seed)?);
        }
        if self.icarus {
            found.push(icarus::gather(tools, subject, source, seed)?);
        }
        if self.prove {
            found.push(proofs::gather(subject)?);
        }
        if self.faults > 0 {
            found.push(mutation::gather(
                tools,
                subject,
                self.faults,
                seed,
                progress,
            )?);
        }
        Ok(found)
    }
}

fn yosys() -> Result<Yosys> {
    Ok(Yosys::find(&Toolbox::from_environment())?)
}

/// Rounded down, so that only everything is 100%.
fn percent(part: usize, whole: usize) -> String {
    let tenths = (1000 * part).checked_div(whole).unwrap_or(1000);
    format!("{}.{}%", tenths / 10, tenths % 10)
}
