//! Every strobe must stay within one clock of an exact grid, and in step with the others.

use super::{Timer, strobes};
use crate::agents::Checked;
use crate::scenario::Played;
use crate::{Failure, Fault};

/// Over this many cycles, an error of 4 ppm in a rate adds up to a whole clock.
const LEAST_CYCLES: u64 = 250_000;

pub(super) fn check(timer: &mut Timer) -> Played {
    let (golden, clock) = (timer.golden(), timer.core.clock_hz() as u64);
    let has_q = timer.core.beacon().is_second_generation();
    let present = strobes(timer.core).map(|(name, rate)| Some((name, rate?)));
    let (names, rates): (Vec<_>, Vec<_>) = present.into_iter().flatten().unzip();
    let cycles = LEAST_CYCLES.max(3 * clock / golden.bit_rate() as u64);
    timer.bench.set("fast_forward", 1);
    timer.bench.reset()?;
    let start = timer.bench.cycle();
    let highs = timer.run(&[("fast_forward", 0)], cycles, &names)?;

    for ((name, &rate), highs) in names.iter().zip(&rates).zip(&highs) {
        on_grid(name, highs, rate as u64, clock, cycles)?;
    }
    let (bits, chips) = (&highs[0], &highs[1]);
    among("bit_strobe", bits, "chip_strobe", chips)?;
    among("the first chip_strobe", &chips[..1], "bit_strobe", bits)?;
    let mut halves = chips.clone();
    if has_q {
        half_a_chip_late(chips, &highs[2], clock as f64 / golden.chip_rate() as f64)?;
        halves.extend(&highs[2]);
    }
    if timer.core.sample_rate().is_some() {
        among(
            "a chip's strobe",
            &halves,
            "sample_strobe",
            &highs[highs.len() - 1],
        )?;
    }
    for (name, highs) in names.iter().zip(&highs) {
        stopped_by_reset(timer, name, highs[1] - start)?;
    }
    restarted_by_reset(timer, chips[0] - start)?;
    Ok(vec![(
        "strobes",
        highs.iter().map(|highs| highs.len() as u64).sum(),
    )])
}

/// A reset just before a pulse that is `due` so many clocks after the last reset.
fn stopped_by_reset(timer: &mut Timer, name: &'static str, due: u64) -> Checked {
    timer.bench.reset()?;
    timer.bench.wait(due - 1)?;
    timer.bench.reset()?;
    match timer.run(&[], 1, &[name])?[0].first() {
        None => Ok(()),
        Some(&cycle) => {
            let summary = format!("{name} is high just after a reset");
            wrong(cycle, summary, "low".into(), "high".into())
        }
    }
}

/// Whenever a reset comes, the first chip is `due` the same number of clocks after it.
fn restarted_by_reset(timer: &mut Timer, due: u64) -> Checked {
    for phase in 1..=8 {
        timer.bench.reset()?;
        let cycle = timer.bench.cycle() + due;
        let chips = timer.run(&[], due + phase, &["chip_strobe"])?;
        if chips[0].first() != Some(&cycle) {
            let summary = "a reset does not restart chip_strobe".into();
            let expected = format!("its first pulse after {due} clocks, as before");
            return wrong(cycle, summary, expected, "another delay".into());
        }
    }
    Ok(())
}

fn wrong(cycle: u64, summary: String, expected: String, actual: String) -> Checked {
    Err(Failure::at(cycle, Fault::Mismatch, summary, expected, actual).into())
}

fn on_grid(name: &str, highs: &[u64], rate: u64, clock: u64, cycles: u64) -> Checked {
    let expected = || {
        format!(
            "a pulse every {:.3} clocks, each within one of its place",
            clock as f64 / rate as f64
        )
    };
    // How late each pulse is, in units of a clock over the rate.
    let (mut earliest, mut latest) = (i128::MAX, i128::MIN);
    for (index, &cycle) in highs.iter().enumerate() {
        let lateness = i128::from(cycle) * i128::from(rate) - index as i128 * i128::from(clock);
        (earliest, latest) = (earliest.min(lateness), latest.max(lateness));
        if latest - earliest >= rate.into() {
            let actual = format!(
                "pulse {index} comes {} clocks after the first",
                cycle - highs[0]
            );
            return wrong(cycle, format!("{name} is off its rate"), expected(), actual);
        }
    }
    let longest_gap = clock.div_ceil(rate) + 4;
    match (highs.first(), highs.last()) {
        (Some(&first), Some(&last)) if first.max(cycles - last) <= longest_gap => Ok(()),
        _ => {
            let actual = format!("{} pulses in {cycles} clocks", highs.len());
            wrong(cycles, format!("{name} is missing"), expected(), actual)
        }
    }
}

fn among(name: &str, pulses: &[u64], other: &str, others: &[u64]) -> Checked {
    match pulses
        .iter()
        .find(|cycle| others.binary_search(cycle).is_err())
    {
        None => Ok(()),
        Some(&cycle) => {
            let summary = format!("{name} is out of step");
            wrong(
                cycle,
                summary,
                format!("{other} high with it"),
                format!("{other} low"),
            )
        }
    }
}

/// C/S T.018, 2.3.3 allows 1 % of a chip.
fn half_a_chip_late(chips: &[u64], late: &[u64], period: f64) -> Checked {
    for (&i, &q) in chips.iter().zip(late) {
        let offset = (q as f64 - i as f64) / period;
        if (offset - 0.5).abs() > 0.01 {
            let [expected, actual] =
                [0.5, offset].map(|x| format!("{x:.3} of a chip after chip_strobe"));
            return wrong(q, "q_strobe is out of place".into(), expected, actual);
        }
    }
    Ok(())
}
