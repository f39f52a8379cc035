//! Many faults in one netlist, each behind its own value of a select input.

mod equivalence;
mod miter;
mod sites;

use std::fmt;

use orbitgate_constraints::netlist::{Netlist, UNKEEP};
use orbitgate_constraints::{FlowError, Scratch};
use orbitgate_hdl::Rtl;

use crate::Yosys;
pub use equivalence::Effect;
use miter::Shared;
use sites::{Site, sites};

const SELECT_BITS: usize = 16;
/// Yosys's name for each kind of fault, and ours.
const MODES: [(&str, &str); 3] = [
    ("inv", "inverted"),
    ("const0", "stuck at 0"),
    ("const1", "stuck at 1"),
];

/// One bit at one cell of the netlist, inverted or stuck.
#[derive(Clone, Debug)]
pub struct PlantedFault {
    /// The value of the select input that switches it on.
    number: usize,
    site: Site,
    mode: (&'static str, &'static str),
}

impl PlantedFault {
    /// The cell's line in the core's Verilog, if Yosys has kept it.
    pub fn line(&self) -> Option<usize> {
        self.site.line
    }

    fn command(&self, top: &str) -> String {
        let Site {
            cell, port, bit, ..
        } = &self.site;
        let mode = self.mode.0;
        format!("mutate -mode {mode} -module {top} -cell {cell} -port {port} -portbit {bit}")
    }
}

impl fmt::Display for PlantedFault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Site {
            kind,
            port,
            bit,
            net,
            line,
            ..
        } = &self.site;
        write!(f, "{}.{port}[{bit}]", kind.trim_start_matches('$'))?;
        net.iter().try_for_each(|net| write!(f, " ({net})"))?;
        line.iter()
            .try_for_each(|line| write!(f, " in line {line}"))?;
        write!(f, " {}", self.mode.1)
    }
}

/// A core's netlist with faults in it.
pub struct Mutants<'a> {
    yosys: &'a Yosys,
    rtl: &'a Rtl,
    /// Holds `core.il`, the netlist without faults.
    scratch: Scratch,
    state: Shared,
    faults: Vec<PlantedFault>,
    verilog: String,
}

impl<'a> Mutants<'a> {
    /// The added input. At 0 the core is whole, and at `n` it has the `n`-th fault.
    pub const SELECT: &'static str = "planted_fault";

    /// Draws `count` of all the core's possible faults, each as likely as any other, or takes all
    /// if there are fewer; never more than 65,535. The same seed gives the same faults.
    pub fn plant(
        yosys: &'a Yosys,
        rtl: &'a Rtl,
        count: usize,
        seed: u64,
    ) -> Result<Self, FlowError> {
        let (scratch, top) = (Scratch::new()?, rtl.top());
        scratch.write("core.v", rtl.verilog())?;
        let prepare = format!(
            "read_verilog core.v; {UNKEEP}; prep -flatten -top {top}; opt -full; wreduce; opt -full
             rename -enumerate -pattern cell__% c:*; write_rtlil core.il; write_json core.json"
        );
        yosys.run(&scratch, "prepare", &prepare)?;
        let netlist = Netlist::read(&scratch, &yosys.tool, "core.json", top)?;

        let sites = sites(&netlist, rtl.verilog());
        let mut possible: Vec<_> = sites
            .iter()
            .flat_map(|site| MODES.map(|mode| (site, mode)))
            .collect();
        fastrand::Rng::with_seed(seed).shuffle(&mut possible);
        let faults: Vec<_> = (1..1 << SELECT_BITS)
            .zip(possible)
            .map(|(number, (site, mode))| PlantedFault {
                number,
                site: site.clone(),
                mode,
            })
            .take(count)
            .collect();

        let select = Self::SELECT;
        let commands: String = faults
            .iter()
            .map(|fault| {
                format!(
                    "{} -ctrl {select} {SELECT_BITS} {}\n",
                    fault.command(top),
                    fault.number
                )
            })
            .collect();
        let script = format!(
            "read_rtlil core.il\n{commands}splitnets -driver; opt_clean -purge
             write_verilog -noattr mutants.v"
        );
        yosys.run(&scratch, "plant", &script)?;
        let verilog = yosys.read_text(&scratch, "mutants.v")?;
        Ok(Self {
            yosys,
            rtl,
            scratch,
            state: Shared::everything_in(&netlist),
            faults,
            verilog,
        })
    }

    /// The faults, in the order of their select values.
    pub fn faults(&self) -> &[PlantedFault] {
        &self.faults
    }

    /// The netlist, with the core's name and ports and [`Self::SELECT`].
    pub fn verilog(&self) -> &str {
        &self.verilog
    }
}
