//! The options that ask for more than a pass, and what each one finds.

mod coverage;
mod icarus;
mod mutation;
mod proofs;

use std::fmt;

use orbitgate_constraints::Toolbox;
use orbitgate_cosim::{Source, Toolchain};
use orbitgate_formal::Yosys;
use orbitgate_hdl::Core;
use serde_json::Value;

use crate::error::Result;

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

/// What one option found for one core.
pub struct Evidence {
    /// Its key in JSON, and its label in text.
    pub name: &'static str,
    pub passed: bool,
    /// A summary, then details.
    pub lines: Vec<String>,
    pub json: Value,
}

impl EvidenceArgs {
    /// The generated core, or its netlist.
    pub fn source(&self, core: &Core) -> Result<Source> {
        let rtl = core.rtl();
        if !self.netlist {
            return Ok(Source::from(&rtl));
        }
        Ok(Source::netlist_of(&rtl, yosys()?.ice40_netlist(&rtl)?))
    }

    /// For a core that has passed.
    pub fn gather(
        &self,
        tools: &Toolchain,
        core: &Core,
        source: &Source,
        seed: u64,
    ) -> Result<Vec<Evidence>> {
        let mut found = Vec::new();
        if self.coverage {
            found.push(coverage::gather(tools, core, source, seed)?);
        }
        if self.icarus {
            found.push(icarus::gather(tools, core, source, seed)?);
        }
        if self.prove {
            found.push(proofs::gather(core)?);
        }
        if let Some(faults) = self.mutate {
            found.push(mutation::gather(tools, core, faults.into(), seed)?);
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

impl fmt::Display for Evidence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = self.lines.join("\n").replace('\n', "\n             ");
        write!(f, "  {:11}{text}", format!("{}:", self.name))
    }
}
