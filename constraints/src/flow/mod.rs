//! From Verilog to figures and bitstreams.

mod area;
mod bitstream;
mod critical_path;
mod harness;
mod measure;
mod names;
mod nextpnr;
mod yosys;

pub use area::Area;
pub use bitstream::Bitstream;
pub use critical_path::{CellKind, PathCell};
pub use harness::PortAccess;
pub use measure::{Measurement, Placement};

use std::path::PathBuf;

use crate::{Device, FlowError, Module, Step, Tool, Toolbox, scratch::Scratch};

/// Yosys and nextpnr, ready to work for one device.
#[derive(Clone, Debug)]
pub struct Flow {
    device: Device,
    yosys: Tool,
    nextpnr: Tool,
    kept_in: Option<PathBuf>,
}

impl Flow {
    /// Finds the tools that the device needs.
    pub fn new(toolbox: &Toolbox, device: &Device) -> Result<Self, FlowError> {
        // A missing nextpnr is reported at once, not after YoWASP has compiled its Yosys.
        let nextpnr = toolbox.find(Step::Place, device.family())?;
        let yosys = toolbox.find(Step::Synthesise, device.family())?;
        Ok(Self {
            device: device.clone(),
            yosys,
            nextpnr,
            kept_in: None,
        })
    }

    /// Leaves the tools' inputs, netlists and logs below `folder`, in a folder for each top module.
    #[must_use]
    pub fn keeping_work_in(self, folder: impl Into<PathBuf>) -> Self {
        Self {
            kept_in: Some(folder.into()),
            ..self
        }
    }

    /// The Yosys in use.
    pub fn yosys(&self) -> &Tool {
        &self.yosys
    }

    /// The nextpnr in use.
    pub fn nextpnr(&self) -> &Tool {
        &self.nextpnr
    }

    /// Synthesises a core by itself and counts its cells.
    pub fn area(&self, core: Module<'_>) -> Result<Area, FlowError> {
        let netlist = self.synthesise(&self.scratch(core.name)?, core.name, core.verilog)?;
        Ok(Area::of(&netlist))
    }

    fn scratch(&self, top: &str) -> Result<Scratch, FlowError> {
        match &self.kept_in {
            Some(folder) => Scratch::kept(folder.join(top)),
            None => Scratch::new(),
        }
    }
}
