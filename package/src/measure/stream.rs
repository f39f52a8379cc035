//! The first frames of a stream core's vectors.

use orbitgate_cosim::vectors::{Table, Vectors};

use super::{Probe, clocks, ratio};

/// If two frames have more beats than this, only the start of the first is played.
const MOST_BEATS: usize = 30_000;
const OPENING_BEATS: usize = 1000;
const PATIENCE: u64 = 20_000;

const PORTS: [(&str, &str); 13] = [
    ("s_axis_tvalid", ""),
    ("s_axis_tready", ""),
    ("s_axis_tdata", "s_axis_tvalid"),
    ("s_axis_tkeep", "s_axis_tvalid"),
    ("s_axis_tdest", "s_axis_tvalid"),
    ("s_axis_tlast", "s_axis_tvalid"),
    ("frame_start", ""),
    ("m_axis_tvalid", ""),
    ("m_axis_tready", ""),
    ("m_axis_tdata", "m_axis_tvalid"),
    ("m_axis_tkeep", "m_axis_tvalid"),
    ("m_axis_tlast", "m_axis_tvalid"),
    ("m_axis_tuser", "m_axis_tvalid"),
];

pub fn measure(probe: &mut Probe, vectors: &Vectors, free_running: bool) -> Result<(), String> {
    let (stimulus, expected) = (&vectors.stimulus, &vectors.expected);
    // A beacon's second message is of another kind, so its bursts make no even period.
    let is_beacon = probe.rtl.port("self_test").is_some();
    let ends = frame_ends(expected).take_while(|&end| end < MOST_BEATS && !is_beacon);
    let ends = Vec::from_iter(ends.take(3));
    let (from, to) = match ends[..] {
        [first, .., last] => (first, last),
        _ => (0, expected.rows.len().min(OPENING_BEATS) - 1),
    };
    let [taken, given] = play(probe, vectors, to + 1)?;

    let mut span = given[to] - given[from];
    let frames = ends.len().saturating_sub(1);
    if free_running {
        let how = "From the reset to the first beat out";
        probe.report("Start", clocks(given[0] + 1), how);
    } else {
        let how = "From the first beat in to the first beat out";
        probe.report("Latency", clocks(given[0] - taken[0]), how);
        // Packed symbols can end a frame a beat early, which the input's pace shows up.
        if let [first, .., last] = Vec::from_iter(frame_ends(stimulus).take(frames + 1))[..] {
            span = span.max(taken[last] - taken[first]);
        }
    }
    let bytes = |table: &Table, row| {
        let keep = table.row(row).find(|(port, _)| port.ends_with("tkeep"));
        keep.map(|(_, keep)| u64::from(keep.count_ones()))
    };
    let whole_beat = expected.columns[0].1 as u64;
    let bits =
        (from + 1..=to).map(|row| bytes(expected, row).map_or(whole_beat, |bytes| 8 * bytes));
    let rate = ratio(bits.sum(), span, "bit") + " a clock";
    if frames == 0 {
        probe.report(
            "Throughput out",
            rate,
            format!("Over the first {} beats", to + 1),
        );
        return Ok(());
    }
    probe.report("Throughput out", rate, "With frames back to back");
    if let Some(end) = frame_ends(stimulus).next().filter(|_| !free_running) {
        let length: u64 = (0..=end).map(|row| bytes(stimulus, row).unwrap_or(1)).sum();
        let rate = ratio(8 * length * frames as u64, span, "bit") + " a clock";
        probe.report(
            "Throughput in",
            rate,
            format!("With frames of {length} bytes"),
        );
    }
    let period = ratio(span, frames as u64, "clock");
    probe.report(
        "Frame period",
        period,
        "From the end of one frame to the end of the next",
    );
    Ok(())
}

/// Runs until so many `beats` are out. Gives the cycle of each beat in, and of each beat out.
fn play(probe: &mut Probe, vectors: &Vectors, beats: usize) -> Result<[Vec<u64>; 2], String> {
    let (stimulus, expected) = (&vectors.stimulus, &vectors.expected);
    probe.watch("The start of the testbench's run at full rate.", &PORTS);
    probe.core.set("m_axis_tready", true);
    let firsts = |table| [Some(0), frame_ends(table).next()];
    let [marked_in, marked_out] = [stimulus, expected].map(firsts);
    let (mut taken, mut given) = (Vec::new(), Vec::new());
    while given.len() < beats {
        probe.offer(stimulus, taken.len());
        let is_offered = taken.len() < stimulus.rows.len();
        probe.core.set("s_axis_tvalid", is_offered);
        probe.core.settle();
        if is_offered && probe.is_high("s_axis_tready") {
            if marked_in.contains(&Some(taken.len())) {
                probe.mark();
            }
            taken.push(probe.cycle());
        }
        if probe.is_high("m_axis_tvalid") {
            if marked_out.contains(&Some(given.len())) {
                probe.mark();
            }
            for (port, due) in expected.row(given.len()) {
                probe.expect(port, filled_lanes(probe, port), due)?;
            }
            given.push(probe.cycle());
        }
        if probe.cycle() > given.last().unwrap_or(&0) + PATIENCE {
            return Err(format!("it hangs after {} beats", given.len()));
        }
        probe.tick();
    }
    Ok([taken, given])
}

fn filled_lanes(probe: &Probe, port: &str) -> u128 {
    match probe.core.get("m_axis_tkeep") {
        keep @ 1.. if port == "m_axis_tdata" => u128::MAX >> (128 - 8 * keep.count_ones()),
        _ => u128::MAX,
    }
}

/// The rows with `tlast` high.
fn frame_ends(beats: &Table) -> impl Iterator<Item = usize> {
    let is_last = |(port, value): (&str, u128)| port.ends_with("tlast") && value == 1;
    (0..beats.rows.len()).filter(move |&row| beats.row(row).any(is_last))
}
