//! What a netlist is made of.

use std::collections::BTreeMap;

use serde::Serialize;

use crate::netlist::Netlist;

/// What a core takes when it is synthesised by itself.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Area {
    /// LUT4 cells.
    pub luts: usize,
    /// Flip-flops.
    pub flip_flops: usize,
    /// Block RAMs.
    pub rams: usize,
    /// `SB_CARRY` cells, which sit beside a LUT, or `CCU2C` cells, which each take the place of two
    /// LUTs that `luts` does not count.
    pub carry_cells: usize,
    /// The ECP5's 16 x 4 distributed RAMs, which each take the place of six LUTs that `luts` does
    /// not count.
    pub lut_rams: usize,
    /// Every type of cell, by Yosys's name.
    pub cells: BTreeMap<String, usize>,
}

impl Area {
    pub(super) fn of(netlist: &Netlist) -> Self {
        let mut area = Self::default();
        for cell in netlist.cells.values() {
            *area.cells.entry(cell.kind.clone()).or_default() += 1;
            match cell.kind.as_str() {
                "SB_LUT4" | "LUT4" => area.luts += 1,
                "SB_CARRY" | "CCU2C" => area.carry_cells += 1,
                "TRELLIS_DPR16X4" => area.lut_rams += 1,
                "DP16KD" | "PDPW16KD" | "SB_SPRAM256KA" => area.rams += 1,
                kind if kind.starts_with("SB_RAM40_4K") => area.rams += 1,
                _ if cell.is_flip_flop() => area.flip_flops += 1,
                _ => {}
            }
        }
        area
    }
}
