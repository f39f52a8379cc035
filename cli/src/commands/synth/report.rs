//! What `synth` found. The field names are those of its JSON.

use std::path::Path;

use orbitgate_constraints::{
    Area, Bitstream, Board, Clock, Flow, Measurement, Placement, Shortage, output_bits_per_clock,
};
use orbitgate_hdl::Core;
use orbitgate_hdl::self_test::Plan;
use serde::Serialize;

use super::target::Target;
use crate::error::{Error, Result};

#[derive(Serialize)]
pub struct Report {
    passed: bool,
    device: String,
    pub part: String,
    board: Option<String>,
    pub tools: Tools,
    clock_mhz: Option<Clock>,
    cores: Vec<CoreReport>,
}

#[derive(Serialize)]
pub struct Tools {
    pub yosys: String,
    pub nextpnr: String,
}

#[derive(Serialize)]
pub struct CoreReport {
    pub name: String,
    #[serde(rename = "type")]
    pub core_type: &'static str,
    /// Why the core fails, each as the rest of a sentence that starts with its name.
    pub failures: Vec<String>,
    #[serde(flatten)]
    pub area: Area,
    fits: bool,
    shortage: Option<Shortage>,
    pub output_bits_per_clock: Option<f64>,
    pub output_mbps: Option<f64>,
    #[serde(flatten)]
    pub placement: Option<Placement>,
    pub self_test: Option<SelfTestReport>,
}

#[derive(Serialize)]
pub struct SelfTestReport {
    pub bitstream: String,
    pub logic_cells: usize,
    pub logic_cells_available: usize,
    pub clock_mhz: Clock,
    pub fmax_mhz: f64,
    pub frames: usize,
    pub frame_bytes: usize,
    pub signature: String,
}

impl Report {
    pub fn new(target: &Target, flow: &Flow, clock: Option<Clock>) -> Self {
        let device = target.device();
        Self {
            passed: true,
            device: device.id().to_owned(),
            part: device.to_string(),
            board: target.board().map(|board| board.id().to_owned()),
            tools: Tools {
                yosys: flow.yosys().label(),
                nextpnr: flow.nextpnr().label(),
            },
            clock_mhz: clock,
            cores: Vec::new(),
        }
    }

    pub fn add(&mut self, core: CoreReport) {
        self.passed &= core.failures.is_empty();
        self.cores.push(core);
    }

    pub fn verdict(&self) -> Result {
        if self.passed {
            return Ok(());
        }
        let failures = self.cores.iter().flat_map(|core| {
            core.failures
                .iter()
                .map(|failure| format!("{} {failure}", core.name))
        });
        Err(Error::CheckFailed(
            failures.collect::<Vec<_>>().join("\n       "),
        ))
    }
}

impl CoreReport {
    pub fn new(core: &Core, measured: Measurement, clock: Option<Clock>) -> Self {
        let bits = output_bits_per_clock(core.kind());
        let placed = measured.placement.as_ref().ok();
        Self {
            name: core.name().to_owned(),
            core_type: core.kind().core_type().name(),
            failures: Vec::from_iter(measured.miss(clock).map(|miss| miss.to_string())),
            area: measured.area,
            fits: measured.placement.is_ok(),
            shortage: measured.placement.as_ref().err().cloned(),
            output_bits_per_clock: bits,
            output_mbps: placed.zip(bits).map(|(placed, bits)| placed.mbps(bits)),
            placement: measured.placement.ok(),
            self_test: None,
        }
    }
}

impl SelfTestReport {
    pub fn new(board: &Board, plan: &Plan, built: &Bitstream, path: &Path) -> Self {
        Self {
            bitstream: path.display().to_string(),
            logic_cells: built.logic_cells,
            logic_cells_available: built.logic_cells_available,
            clock_mhz: board.clock(),
            fmax_mhz: built.fmax_mhz,
            frames: plan.frames,
            frame_bytes: plan.frame_bytes,
            signature: format!("{:08X}", plan.signature),
        }
    }
}

pub fn json(report: &impl Serialize) -> String {
    serde_json::to_string_pretty(report).expect("a report has only text for keys")
}
