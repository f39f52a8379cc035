//! Runs Yosys on a generated core.

use orbitgate_constraints::netlist::UNKEEP;
use orbitgate_constraints::{Family, FlowError, Scratch, Step, Tool, Toolbox};
use orbitgate_hdl::Rtl;

/// Yosys, and where to find the solvers that go with it.
#[derive(Clone, Debug)]
pub struct Yosys {
    pub(crate) tool: Tool,
    pub(crate) toolbox: Toolbox,
}

impl Yosys {
    /// The Yosys that `synth` uses for the iCE40.
    pub fn find(toolbox: &Toolbox) -> Result<Self, FlowError> {
        Ok(Self {
            tool: toolbox.find(Step::Synthesise, Family::Ice40)?,
            toolbox: toolbox.clone(),
        })
    }

    /// The core after `synth_ice40`, with each cell replaced by Yosys's model of it, so that the
    /// text stands alone. Flip-flops and RAMs power up at 0, as on the device.
    pub fn ice40_netlist(&self, rtl: &Rtl) -> Result<String, FlowError> {
        let (scratch, top) = (Scratch::new()?, rtl.top());
        scratch.write("core.v", rtl.verilog())?;
        let script = format!(
            "read_verilog core.v; synth_ice40 -top {top}; {UNKEEP}; delete =A:blackbox =A:whitebox
             read_verilog -defer -DNO_ICE40_DEFAULT_ASSIGNMENTS +/ice40/cells_sim.v
             hierarchy -top {top}; proc; flatten -wb; opt_expr; opt_clean; memory_collect
             setundef -zero; splitnets; opt_clean -purge; write_verilog -noattr netlist.v"
        );
        self.run(&scratch, "netlist", &script)?;
        self.read_text(&scratch, "netlist.v")
    }

    /// A program that is installed with Yosys.
    pub(crate) fn companion(&self, native: &'static str) -> Result<Tool, FlowError> {
        let mend = "it comes with Yosys: run `ci/setup`, or `sudo apt install yosys`";
        let found = self.toolbox.others(native).next();
        found.ok_or(FlowError::missing(native, mend))
    }

    /// `job` names the script and its log, so it differs between runs in one folder.
    pub(crate) fn run(&self, scratch: &Scratch, job: &str, script: &str) -> Result<(), FlowError> {
        let file = format!("{job}.ys");
        scratch.write(&file, script)?;
        scratch.run(&self.tool, job, &["-q", "-s", &file]).map(drop)
    }

    pub(crate) fn read_text(&self, scratch: &Scratch, file: &str) -> Result<String, FlowError> {
        Ok(String::from_utf8_lossy(&scratch.read(&self.tool, file)?).into_owned())
    }
}
