//! What was measured, and its record in `measured.json`.

use std::collections::BTreeMap;
use std::fs;

use orbitgate_constraints::{Constraints, Flow, Step, Toolbox, output_bits_per_clock};
use serde::{Deserialize, Serialize};

use crate::benchmark::Benchmark;
use crate::{Result, Worse, checkout};

const FILE: &str = "constraints/performance/measured.json";

/// Each row's figures, by its name.
pub type Record = BTreeMap<String, Figures>;

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Figures {
    pub luts: usize,
    pub carry_cells: usize,
    pub lut_rams: usize,
    pub flip_flops: usize,
    pub rams: usize,
    pub fmax_mhz: f64,
    pub output_mbps: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub self_test: Option<SelfTest>,
    pub yosys: String,
    pub nextpnr: String,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct SelfTest {
    pub logic_cells: usize,
    pub logic_cells_available: usize,
    pub fmax_mhz: f64,
}

pub fn load() -> Result<Record> {
    Ok(serde_json::from_slice(&fs::read(checkout(FILE))?)?)
}

pub fn save(record: &Record) -> Result {
    Ok(fs::write(
        checkout(FILE),
        serde_json::to_string_pretty(record)? + "\n",
    )?)
}

pub fn measure(row: &Benchmark) -> Result<Figures> {
    let toolbox = Toolbox::from_environment();
    let flow = Flow::new(&toolbox, &row.device)?;
    let no_room = |shortage| Worse(format!("{} does not fit: {shortage}", row.id));
    let measured = flow.measure((&row.core.rtl()).into(), Flow::DEFAULT_SEEDS)?;
    let (area, placed) = (measured.area, measured.placement.map_err(no_room)?);
    let mut self_test = None;
    if let Some(board) = row.board {
        let top = orbitgate_cosim::SelfTest::new(&row.core, &board.panel())?.rtl;
        let packer = toolbox.find(Step::Pack, row.device.family())?;
        let built = flow
            .bitstream(&packer, (&top).into(), &Constraints::for_board(board))?
            .map_err(no_room)?;
        self_test = Some(SelfTest {
            logic_cells: built.logic_cells,
            logic_cells_available: built.logic_cells_available,
            fmax_mhz: built.fmax_mhz,
        });
    }
    Ok(Figures {
        luts: area.luts,
        carry_cells: area.carry_cells,
        lut_rams: area.lut_rams,
        flip_flops: area.flip_flops,
        rams: area.rams,
        fmax_mhz: placed.fmax_mhz,
        output_mbps: output_bits_per_clock(row.core.kind())
            .map(|bits| (bits * placed.fmax_mhz).floor()),
        self_test,
        yosys: flow.yosys().label(),
        nextpnr: flow.nextpnr().label(),
    })
}
