//! The scenarios again, after synthesis.

use orbitgate_cosim::{Source, Subject, Toolchain, soak};
use orbitgate_hdl::Rtl;
use serde_json::json;

use super::{Evidence, yosys};
use crate::Result;

/// Yosys's iCE40 netlist of a core.
pub fn netlist_of(rtl: &Rtl) -> Result<Source> {
    Ok(Source::netlist_of(rtl, yosys()?.ice40_netlist(rtl)?))
}

pub fn gather(tools: &Toolchain, subject: &Subject, seed: u64) -> Result<Evidence> {
    let source = netlist_of(&subject.core().rtl())?;
    let (report, _) = soak(tools, subject, &source, seed, 0, drop)?;
    let failure = report.failure.as_ref().map(ToString::to_string);
    let clean = || format!("{}, on the iCE40's cells", report.extent());
    Ok(Evidence {
        name: "netlist",
        passed: failure.is_none(),
        lines: vec![failure.clone().unwrap_or_else(clean)],
        json: json!({"cycles": report.cycles, "failure": failure}),
    })
}
