//! The ports that belong to no stream or bus: values in each clock, and pulses.

use orbitgate_cosim::vectors::{Cycles, Intervals, Part, Vectors};

use super::{MOST_FAST_FORWARD_CLOCKS, Probe, clocks, ratio};

/// The diagram shows the first cycles, and then a few in which an output first changes.
const FIRST_MARKS: usize = 6;
const CHANGES_OF_EACH: usize = 2;
const MOST_LATER_MARKS: usize = 6;
const STROBE_PULSES: usize = 3;

/// Plays every row.
pub fn cycles(probe: &mut Probe, cycles: &Cycles) -> Result<(), String> {
    let Cycles {
        inputs, outputs, ..
    } = cycles;
    let columns = Vec::from_iter(inputs.columns.iter().chain(&outputs.columns).map(|x| &x.0));
    let ports = probe.description.ports().into_iter().map(|port| port.name);
    let ports = Vec::from_iter(ports.filter(|port| columns.contains(&port)));
    probe.begin("The start of the testbench's run.", &ports, &[]);
    // The rows answer for a memory.
    probe
        .memories
        .retain(|(bus, _)| !columns.contains(&&bus.port("ack")));

    let (mut changes, mut later_marks) = (vec![0; outputs.columns.len()], 0);
    for (row, values) in outputs.rows.iter().enumerate() {
        probe.offer(inputs, row);
        probe.core.settle();
        probe.expect_row(outputs, row)?;
        let mut is_news = false;
        for (column, changes) in changes.iter_mut().enumerate() {
            if row > 0 && values[column] != outputs.rows[row - 1][column] {
                *changes += 1;
                is_news |= *changes <= CHANGES_OF_EACH;
            }
        }
        if row < FIRST_MARKS || (is_news && later_marks < MOST_LATER_MARKS) {
            later_marks += usize::from(row >= FIRST_MARKS);
            probe.mark();
        }
        probe.tick();
    }

    // The core has just been seen to do what the rows say, so they give its figures.
    let mut pace = None;
    for [name, from, to] in &cycles.latencies {
        let given = Vec::from_iter(inputs.rows_with(from));
        let answered = Vec::from_iter(outputs.rows_with(to));
        let run = given.chunk_by(|a, b| a + 1 == *b).next().unwrap_or(&[]);
        let Some(answers @ [first, .., last]) = answered.get(..run.len()) else {
            return Err(format!("{to} does not answer two words back to back"));
        };
        let how = format!("From `{from}` to `{to}`");
        probe.report(name, clocks((first - run[0]) as u64), how);
        pace = Some(ratio(
            answers.len() as u64 - 1,
            (last - first) as u64,
            "word",
        ));
    }
    if let Some(pace) = pace {
        probe.report("Throughput", pace + " a clock", "With words back to back");
    }
    Ok(())
}

/// Runs in real time for a few pulses of the first strobe.
pub fn strobes(probe: &mut Probe, vectors: &Vectors) -> Result<(), String> {
    let strobes = Vec::from_iter(vectors.parts.iter().filter_map(|part| match part {
        Part::Strobe { port, hertz } => Some((port, hertz)),
        _ => None,
    }));
    let Some(&(first, rate)) = strobes.first() else {
        return Ok(());
    };
    let ports = probe.description.ports().into_iter().map(|port| port.name);
    let ports = Vec::from_iter(ports.filter(|port| strobes.iter().any(|x| x.0 == port)));
    probe.begin("The first strobes after a reset.", &ports, &[]);
    let fastest = probe
        .description
        .clocks
        .iter()
        .filter_map(|x| x.hertz)
        .max();
    let mut pulses = Vec::new();
    while pulses.len() < STROBE_PULSES {
        probe.core.settle();
        if probe.is_high(first) {
            pulses.push(probe.cycle());
        }
        if strobes.iter().any(|x| x.1 == rate && probe.is_high(x.0)) {
            probe.mark();
        }
        if probe.cycle() > (fastest.unwrap_or(0) / rate * (STROBE_PULSES + 1) + 100) as u64 {
            return Err(format!("{first} is missing"));
        }
        probe.tick();
    }
    let how = format!("From the reset to the first `{first}`");
    probe.report("Start", clocks(pulses[0] + 1), how);
    let how = "Between the first two. Others may differ by a clock, which keeps the rate exact.";
    probe.report(
        &format!("Period of `{first}`"),
        clocks(pulses[1] - pulses[0]),
        how,
    );
    Ok(())
}

/// Runs in fast forward until the first pulse.
pub fn intervals(probe: &mut Probe, intervals: &Intervals) -> Result<(), String> {
    let Intervals {
        pulse,
        unit,
        counts,
        ..
    } = intervals;
    let ports = [unit.clone(), pulse.clone()];
    probe.begin(
        "The first pulse, in fast forward.",
        &ports,
        &[&intervals.fast_forward],
    );
    let Some((name, due)) = counts.row(0).next() else {
        return Ok(());
    };
    let mut units = 0;
    for _ in 0..MOST_FAST_FORWARD_CLOCKS {
        probe.core.settle();
        probe.expect(pulse, 1, (units == due).into())?;
        if units == due {
            probe.mark();
            probe.tick();
            let how = format!("From the reset to the first `{pulse}`, with the testbench's inputs");
            probe.report(
                "Latency",
                format!("{units} {}", name.replace('_', " ")),
                how,
            );
            return Ok(());
        }
        units += probe.core.get(unit);
        probe.tick();
    }
    Err(format!("{pulse} is missing"))
}
