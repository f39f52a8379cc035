//! One run of placement and routing.

use std::collections::HashMap;

use serde::Deserialize;

use super::{Flow, critical_path::ReportedPath, yosys::NETLIST};
use crate::{FlowError, Shortage, scratch::Scratch};

const LOGIC_CELLS: [&str; 2] = ["ICESTORM_LC", "TRELLIS_COMB"];

/// What nextpnr says when cells or wires find no place although there are enough of them.
const OUT_OF_ROOM: [&str; 6] = [
    "Unable to find legal placement",
    "Unable to place cell",
    "failed to place",
    "Failed to expand region",
    "Failed to find a route",
    "Failed to route",
];
/// The resources that share tiles and wires, and so can run out before the last one is used.
const FABRIC: [&str; 3] = ["logic cells", "flip-flops", "LUT RAMs"];
/// Below this share of the fabric, a want of room does not explain an error.
const NEARLY_FULL: f64 = 0.75;

pub(super) struct Routed {
    pub fmax_mhz: f64,
    pub logic_cells: usize,
    pub logic_cells_available: usize,
    pub critical_path: ReportedPath,
}

#[derive(Deserialize)]
struct Report {
    fmax: HashMap<String, Clock>,
    utilization: HashMap<String, Usage>,
    critical_paths: Vec<ReportedPath>,
}

#[derive(Deserialize)]
struct Clock {
    achieved: f64,
}

#[derive(Deserialize)]
struct Usage {
    used: usize,
    available: usize,
}

impl Flow {
    /// Places and routes the netlist that Yosys left in `scratch`.
    pub(super) fn place(
        &self,
        scratch: &Scratch,
        seed: usize,
        options: &[&str],
    ) -> Result<Result<Routed, Shortage>, FlowError> {
        let nextpnr = &self.nextpnr;
        let job = format!("seed{seed}");
        let (report, seed) = (format!("{job}.json"), seed.to_string());
        let device_options = self.device.nextpnr_options();
        let mut arguments: Vec<_> = device_options.iter().map(String::as_str).collect();
        arguments.extend(["--json", NETLIST, "--report", &report, "--seed", &seed]);
        arguments.push("--timing-allow-fail");
        arguments.extend(options);

        scratch.clear(&report)?;
        let outcome = scratch.attempt(nextpnr, &job, &arguments)?;
        if !outcome.status.success()
            && let Some(shortage) = shortage(&outcome.log)
        {
            return Ok(Err(shortage));
        }
        outcome.into_log(nextpnr)?;
        let routed = scratch.read_json::<Report>(nextpnr, &report)?.into_routed();
        routed
            .map(Ok)
            .ok_or_else(|| nextpnr.broke("reported no path between two registers"))
    }
}

impl Report {
    fn into_routed(self) -> Option<Routed> {
        let logic = LOGIC_CELLS
            .iter()
            .find_map(|name| self.utilization.get(*name))?;
        let fmax = self
            .fmax
            .values()
            .map(|clock| clock.achieved)
            .min_by(f64::total_cmp)?;
        Some(Routed {
            fmax_mhz: (fmax * 100.0).round() / 100.0,
            logic_cells: logic.used,
            logic_cells_available: logic.available,
            critical_path: self
                .critical_paths
                .into_iter()
                .find(ReportedPath::is_between_registers)?,
        })
    }
}

/// Why a run failed, if it was for want of room. A failed run writes no report, so this reads the
/// table of utilisation in its log.
fn shortage(log: &str) -> Option<Shortage> {
    let fullness = |row: &Shortage| row.needed as f64 / row.available.max(1) as f64;
    let table = log.split_once("Device utilisation:")?.1.lines().skip(1);
    let mut rows: Vec<_> = table.map_while(utilisation_row).collect();
    // No device has Yosys's own cells, however large it is.
    rows.retain(|row| !row.resource.starts_with('$'));
    if rows.iter().any(|row| row.needed > row.available) {
        rows.retain(|row| row.needed > row.available);
    } else if log.lines().any(is_out_of_room) {
        rows.retain(|row| FABRIC.contains(&&*row.resource) && fullness(row) >= NEARLY_FULL);
    } else {
        return None;
    }
    rows.into_iter()
        .max_by(|a, b| fullness(a).total_cmp(&fullness(b)))
}

/// Whether a line is an error that a nearly full fabric explains. One about another type of cell is not.
fn is_out_of_room(line: &str) -> bool {
    let is_fabric = |kind| FABRIC.contains(&resource(kind));
    let cell_type = line
        .split_once("type '")
        .and_then(|(_, rest)| rest.split('\'').next());
    line.starts_with("ERROR:")
        && OUT_OF_ROOM.iter().any(|phrase| line.contains(phrase))
        && cell_type.is_none_or(is_fabric)
}

fn resource(cell_type: &str) -> &str {
    match cell_type {
        name if LOGIC_CELLS.contains(&name) => "logic cells",
        "ICESTORM_RAM" | "DP16KD" => "block RAMs",
        "TRELLIS_FF" => "flip-flops",
        "TRELLIS_RAMW" => "LUT RAMs",
        "SB_IO" | "TRELLIS_IO" => "pins",
        other => other,
    }
}

/// Reads a line such as `Info:    ICESTORM_LC:  6001/ 5280   113%`.
fn utilisation_row(line: &str) -> Option<Shortage> {
    let (name, counts) = line.strip_prefix("Info:")?.split_once(':')?;
    let (needed, rest) = counts.split_once('/')?;
    Some(Shortage {
        resource: resource(name.trim()).to_owned(),
        needed: needed.trim().parse().ok()?,
        available: rest.split_whitespace().next()?.parse().ok()?,
    })
}

#[cfg(test)]
mod tests {
    use super::shortage;

    fn failed_run(logic_cells: usize, error: &str) -> Option<String> {
        let log = format!(
            "Info: Device utilisation:\nInfo: \t ICESTORM_LC: {logic_cells}/ 5280 9%\n\
             Info: \t ICESTORM_RAM: 30/ 30 100%\nInfo: \t SB_GB: 8/ 8 100%\n\nERROR: {error}\n"
        );
        shortage(&log).map(|shortage| shortage.to_string())
    }

    #[test]
    fn only_a_want_of_room_is_a_shortage() {
        assert_eq!(
            failed_run(6001, "anything").unwrap(),
            "it needs 6001 logic cells and the device has 5280: 721 too many"
        );
        assert_eq!(
            failed_run(5270, "Unable to find legal placement for all cells").unwrap(),
            "it needs 5270 logic cells and the device has 5280, which leaves the placer too little room"
        );
        let no_site = |kind| {
            format!("Unable to place cell 'a', no BELs remaining to implement cell type '{kind}'")
        };
        assert!(failed_run(5270, &no_site("ICESTORM_LC")).is_some());
        for (logic_cells, error) in [
            (5270, "assertion failed"),
            (5270, &no_site("$scopeinfo")),
            (5270, &no_site("SB_GB")),
            (114, "Unable to find legal placement for cell 'a'"),
            (114, "Failed to route arc 0.1 of net 'a'"),
        ] {
            assert_eq!(failed_run(logic_cells, error), None, "{error}");
        }
    }
}
