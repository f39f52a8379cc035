//! The options that ask for more than a pass.

use orbitgate_kit::Checks;

use crate::error::Error;

#[derive(clap::Args)]
#[command(next_help_heading = "More evidence")]
pub struct EvidenceArgs {
    /// Check Yosys's iCE40 netlist of each core in place of its Verilog
    #[arg(long, conflicts_with_all = ["rtl", "coverage", "icarus"])]
    pub netlist: bool,

    /// Report line and toggle coverage, and fail if a corner case is never hit
    #[arg(long)]
    coverage: bool,

    /// Replay the stimulus in Icarus Verilog, and fail on an output that is X, Z or different
    #[arg(long)]
    icarus: bool,

    /// Prove the AXI4-Stream rules, SECDED and the safety of scrubbing, with Yosys and z3
    #[arg(long, conflicts_with = "rtl")]
    prove: bool,

    /// Plant N faults in each core with Yosys; fail if under 95% of the harmful ones are caught
    #[arg(
        long,
        value_name = "N",
        conflicts_with = "rtl",
        value_parser = clap::value_parser!(u16).range(1..=10_000)
    )]
    mutate: Option<u16>,
}

impl EvidenceArgs {
    /// Without the netlist, which here takes the place of the Verilog.
    pub fn checks(&self, seed: u64, cycles: u64) -> Checks {
        let mut checks = Checks::default();
        checks.seed = seed;
        checks.cycles = cycles;
        checks.coverage = self.coverage;
        checks.icarus = self.icarus;
        checks.prove = self.prove;
        checks.faults = self.mutate.unwrap_or(0).into();
        checks
    }
}

impl From<orbitgate_kit::Error> for Error {
    fn from(error: orbitgate_kit::Error) -> Self {
        match error {
            orbitgate_kit::Error::Simulation(error) => error.into(),
            orbitgate_kit::Error::Flow(error) => error.into(),
            error => Self::BadInput(error.to_string()),
        }
    }
}
