//! Figures against their targets, and against the record.

use crate::benchmark::Benchmark;
use crate::figures::Figures;

/// Any change to a core moves its placement, and with it Fmax, by up to about this share.
const PLACEMENT_NOISE: f64 = 0.10;
/// Another release of Yosys maps the same Verilog differently, by up to about this share.
const MAPPING_NOISE: f64 = 0.10;

/// One of a row's targets, such as "≤ 330 LUTs".
pub struct Goal {
    pub wording: String,
    /// By how much it is missed, in its own unit.
    pub miss: Option<f64>,
}

pub fn goals(row: &Benchmark, figures: &Figures) -> Vec<Goal> {
    let goal = |wording, gap: f64| Goal {
        wording,
        miss: (gap > 0.0).then_some(gap),
    };
    let at_least =
        |limit: usize, unit, value: f64| goal(format!("≥ {limit} {unit}"), limit as f64 - value);
    let target = &row.target;
    let goals = [
        target.luts.map(|limit| {
            goal(
                format!("≤ {limit} LUTs"),
                figures.luts as f64 - limit as f64,
            )
        }),
        target
            .mhz
            .map(|limit| at_least(limit, "MHz", figures.fmax_mhz)),
        target
            .mbps
            .map(|limit| at_least(limit, "Mbit/s", figures.output_mbps.unwrap_or(0.0))),
        row.board.map(|board| {
            let reached = figures
                .self_test
                .as_ref()
                .map_or(0.0, |built| built.fmax_mhz);
            goal(
                format!("self-test fits, ≥ {} MHz", board.clock()),
                board.clock().mhz() - reached,
            )
        }),
    ];
    goals.into_iter().flatten().collect()
}

/// Says so if `luts`, as `yosys` counted them, are more than the record allows.
pub fn growth(recorded: &Figures, luts: usize, yosys: &str) -> Option<String> {
    let allowance = if yosys == recorded.yosys {
        0.0
    } else {
        MAPPING_NOISE
    };
    (luts as f64 > recorded.luts as f64 * (1.0 + allowance)).then(|| {
        format!(
            "grew from {} LUTs ({}) to {luts} ({yosys})",
            recorded.luts, recorded.yosys
        )
    })
}

/// Every way in which `now` is worse than `recorded`.
pub fn regressions(row: &Benchmark, recorded: &Figures, now: &Figures) -> Vec<String> {
    let slower = (now.fmax_mhz < recorded.fmax_mhz * (1.0 - PLACEMENT_NOISE))
        .then(|| format!("slowed from {} MHz to {}", recorded.fmax_mhz, now.fmax_mhz));
    let more_rams = (now.rams > recorded.rams)
        .then(|| format!("grew from {} RAMs to {}", recorded.rams, now.rams));
    let lost = (goals(row, recorded).into_iter().zip(goals(row, now)))
        .filter(|(then, now)| then.miss.is_none() && now.miss.is_some())
        .map(|(goal, _)| format!("no longer meets {}", goal.wording));
    let worse = [growth(recorded, now.luts, &now.yosys), more_rams, slower];
    worse.into_iter().flatten().chain(lost).collect()
}
