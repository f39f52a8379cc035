//! The first chips in real time, and the first burst in fast forward.

use super::{Probe, clocks};

const CHIPS: usize = 3;
/// No first wait is a minute long, and no bit rate is above 400 Hz.
const MOST_BIT_TIMES: u64 = 60 * 400;

const PORTS: [(&str, &str); 4] = [
    ("sample_strobe", ""),
    ("chip_strobe", ""),
    ("q_strobe", ""),
    ("bit_strobe", ""),
];

pub fn measure(probe: &mut Probe, clock_hz: usize) -> Result<(), String> {
    probe.watch("The first strobes after a reset.", &PORTS);
    let mut chips = Vec::new();
    while chips.len() < CHIPS {
        probe.core.settle();
        if probe.is_high("chip_strobe") {
            chips.push(probe.cycle());
        }
        if probe.is_high("chip_strobe") || probe.is_high("q_strobe") {
            probe.mark();
        }
        if probe.cycle() > clock_hz as u64 {
            return Err("chip_strobe is missing".into());
        }
        probe.tick();
    }
    let how = "From the reset to the first `chip_strobe`";
    probe.report("Start", clocks(chips[0] + 1), how);
    let how = "Between the first two. Others may differ by a clock, which keeps the rate exact.";
    probe.report("Period of `chip_strobe`", clocks(chips[1] - chips[0]), how);

    probe.core.set("active", true);
    probe.core.set("fast_forward", true);
    probe.reset();
    let mut bit_times = 0;
    for _ in 0..MOST_BIT_TIMES {
        probe.core.settle();
        if probe.is_high("burst") {
            let how = "From the reset to the first `burst`, with the testbench's seed";
            probe.report("Latency", format!("{bit_times} bit times"), how);
            return Ok(());
        }
        bit_times += probe.core.get("bit_strobe");
        probe.core.tick();
    }
    Err("burst is missing".into())
}
