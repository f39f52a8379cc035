//! Synthesis with Yosys's plain scripts.

use super::Flow;
use crate::netlist::{Netlist, UNKEEP};
use crate::{FlowError, scratch::Scratch};

/// The file in which Yosys leaves its netlist for nextpnr.
pub(super) const NETLIST: &str = "netlist.json";

impl Flow {
    pub(super) fn synthesise(
        &self,
        scratch: &Scratch,
        top: &str,
        verilog: &str,
    ) -> Result<Netlist, FlowError> {
        let (yosys, family) = (&self.yosys, self.device.family().id());
        scratch.write("design.v", verilog)?;
        // Kept modules are flattened last, when nothing can merge them, so that their cells count.
        // A recent Yosys leaves a `$scopeinfo` for each instance, which an older nextpnr tries to place.
        let script = format!(
            "read_verilog design.v; synth_{family} -top {top}; {UNKEEP}; flatten; \
             delete t:$scopeinfo; write_json {NETLIST}"
        );
        scratch.clear(NETLIST)?;
        scratch.run(yosys, "yosys", &["-p", &script])?;
        Netlist::read(scratch, yosys, NETLIST, top)
    }
}
