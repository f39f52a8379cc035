//! The area and Fmax of a core.

use std::{num::NonZeroUsize, panic, thread};

use serde::Serialize;

use super::{Area, Flow, PathCell, PortAccess, harness::Harness, names::Names, nextpnr::Routed};
use crate::{FlowError, Module, Shortage, scratch::Scratch};

/// Every core is placed for the same clock, so that figures compare.
const PLACED_FOR_MHZ: &str = "100";

/// The figures of one core on one device.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Measurement {
    /// The core's own cells.
    pub area: Area,
    /// The core on the device, or why it does not fit.
    pub placement: Result<Placement, Shortage>,
}

/// A core that was placed and routed with a register on each of its ports.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Placement {
    /// The logic cells taken, with those of the port registers.
    pub logic_cells: usize,
    /// The logic cells that the device has.
    pub logic_cells_available: usize,
    /// How the port registers reach the pins.
    pub port_access: PortAccess,
    /// The median over the seeds. Of an even number it is the lower of the middle two.
    pub fmax_mhz: f64,
    /// The Fmax of seed 1, seed 2 and so on.
    pub seed_fmax_mhz: Vec<f64>,
    /// The path that sets `fmax_mhz`.
    pub critical_path: Vec<PathCell>,
}

impl Flow {
    /// The number of seeds behind every published figure.
    pub const DEFAULT_SEEDS: NonZeroUsize = NonZeroUsize::new(3).unwrap();

    /// Counts a core's cells, and places it with seeds 1 to `seeds`.
    pub fn measure(&self, core: Module<'_>, seeds: NonZeroUsize) -> Result<Measurement, FlowError> {
        thread::scope(|scope| {
            let area = scope.spawn(|| self.area(core));
            let placement = self.time(core, seeds);
            Ok(Measurement {
                area: join(area)?,
                placement: placement?,
            })
        })
    }

    fn time(
        &self,
        core: Module<'_>,
        seeds: NonZeroUsize,
    ) -> Result<Result<Placement, Shortage>, FlowError> {
        let harness = Harness::around(core, self.device.pins().len());
        let scratch = self.scratch(&harness.name)?;
        let verilog = format!("{}\n{}", core.verilog, harness.verilog);
        let netlist = self.synthesise(&scratch, &harness.name, &verilog)?;
        let mut runs = match self.place_each(&scratch, seeds)? {
            Ok(runs) => runs,
            Err(shortage) => return Ok(Err(shortage)),
        };
        let seed_fmax_mhz = runs.iter().map(|run| run.fmax_mhz).collect();
        runs.sort_by(|a, b| a.fmax_mhz.total_cmp(&b.fmax_mhz));
        let median = &runs[(runs.len() - 1) / 2];
        Ok(Ok(Placement {
            logic_cells: median.logic_cells,
            logic_cells_available: median.logic_cells_available,
            port_access: harness.access,
            fmax_mhz: median.fmax_mhz,
            seed_fmax_mhz,
            critical_path: median.critical_path.cells(&Names::of(&netlist)),
        }))
    }

    fn place_each(
        &self,
        scratch: &Scratch,
        seeds: NonZeroUsize,
    ) -> Result<Result<Vec<Routed>, Shortage>, FlowError> {
        let processors = thread::available_parallelism().unwrap_or(NonZeroUsize::MIN);
        let seeds: Vec<_> = (1..=seeds.get()).collect();
        let mut runs = Vec::new();
        for batch in seeds.chunks(processors.max(Self::DEFAULT_SEEDS).get()) {
            let place = |seed| self.place(scratch, seed, &["--freq", PLACED_FOR_MHZ]);
            runs.extend(thread::scope(|scope| {
                let threads: Vec<_> = batch
                    .iter()
                    .map(|&seed| scope.spawn(move || place(seed)))
                    .collect();
                threads.into_iter().map(join).collect::<Result<Vec<_>, _>>()
            })?);
            if runs.iter().any(Result::is_err) {
                break;
            }
        }
        Ok(runs.into_iter().collect())
    }
}

fn join<T>(thread: thread::ScopedJoinHandle<'_, T>) -> T {
    thread
        .join()
        .unwrap_or_else(|payload| panic::resume_unwind(payload))
}
