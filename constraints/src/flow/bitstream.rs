//! A top module on a board's pins.

use super::{Flow, PathCell, names::Names};
use crate::{Constraints, Family, FlowError, Module, Shortage, Tool};

/// A design that is placed, routed and packed for a device.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Bitstream {
    /// What a programmer loads.
    pub bytes: Vec<u8>,
    /// The usual extension of its file: `bin` or `bit`.
    pub extension: &'static str,
    /// The logic cells taken.
    pub logic_cells: usize,
    /// The logic cells that the device has.
    pub logic_cells_available: usize,
    /// The highest clock of this very placement, which the caller compares with the board's.
    pub fmax_mhz: f64,
    /// The path that sets `fmax_mhz`.
    pub critical_path: Vec<PathCell>,
}

impl Flow {
    /// Builds `top` on the pins of `constraints`, which must cover its every port.
    /// `packer` is the tool for [`Step::Pack`](crate::Step::Pack).
    #[doc(hidden)]
    pub fn bitstream(
        &self,
        packer: &Tool,
        top: Module<'_>,
        constraints: &Constraints,
    ) -> Result<Result<Bitstream, Shortage>, FlowError> {
        let family = self.device.family();
        let (write_routed, extension) = match family {
            Family::Ice40 => ("--asc", "bin"),
            Family::Ecp5 => ("--textcfg", "bit"),
        };
        let scratch = self.scratch(top.name)?;
        scratch.clear("routed")?;
        scratch.clear("bitstream")?;
        let netlist = self.synthesise(&scratch, top.name, top.verilog)?;
        let (format, pins) = constraints.for_nextpnr(family);
        scratch.write("pins", &pins)?;
        let options = [&format!("--{format}"), "pins", write_routed, "routed"];
        let routed = match self.place(&scratch, 1, &options)? {
            Ok(routed) => routed,
            Err(shortage) => return Ok(Err(shortage)),
        };
        scratch.run(packer, "pack", &["routed", "bitstream"])?;
        Ok(Ok(Bitstream {
            bytes: scratch.read(packer, "bitstream")?,
            extension,
            logic_cells: routed.logic_cells,
            logic_cells_available: routed.logic_cells_available,
            fmax_mhz: routed.fmax_mhz,
            critical_path: routed.critical_path.cells(&Names::of(&netlist)),
        }))
    }
}
