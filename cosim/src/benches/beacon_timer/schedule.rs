//! Bursts must come within the standards' windows. Time is counted in pulses of `bit_strobe`,
//! whose rate the other scenario checks, and `fast_forward` makes hours of them affordable.

use orbitgate_golden::beacon_timer::{Window, cancellation_window, look_uniform};

use super::{SEED_BITS, Timer};
use crate::agents::Checked;
use crate::scenario::Played;
use crate::{Failure, Fault};

/// An hour of T.001, and nearly three of T.018.
const LONG_RUN: u64 = 1_500_000;
/// More than any wait, in seconds.
const LONGEST_WAIT: u64 = 130;

/// What a timer did from the start of a schedule.
#[derive(Default)]
struct Log {
    /// The cycle of each burst, and the bit times before it.
    bursts: Vec<(u64, u64)>,
    bit_times: u64,
}

impl Log {
    fn intervals(&self) -> impl Iterator<Item = u64> {
        let times = self.bursts.iter().map(|&(_, time)| time);
        times
            .clone()
            .zip([0].into_iter().chain(times))
            .map(|(time, before)| time - before)
    }

    fn covered(&self) -> Played {
        Ok(vec![("bursts", self.bursts.len() as u64)])
    }
}

impl Timer<'_> {
    fn bit_times(&self, seconds: u64) -> u64 {
        seconds * self.golden().bit_rate() as u64
    }

    fn fail(&self, summary: &str, due: impl ToString, actual: impl ToString) -> Box<Failure> {
        self.bench.failure(Fault::Mismatch, summary, due, actual)
    }

    /// Resets it in one clock, and then changes the seed, which must no longer matter.
    fn start(&mut self, seed: u64) -> Checked {
        self.bench.set("active", 1);
        self.bench.set("fast_forward", 1);
        self.bench.set("seed", seed.into());
        self.bench.reset()?;
        let other = self.any_seed();
        self.quiet(&[("seed", other)], 1, "just after a reset")
    }

    fn any_seed(&mut self) -> u64 {
        self.random.u64(..1 << SEED_BITS)
    }

    fn record(&mut self, inputs: &[(&str, u64)], cycles: u64, log: &mut Log) -> Checked {
        let highs = self.run(inputs, cycles, &["burst", "bit_strobe"])?;
        let time =
            |cycle| log.bit_times + highs[1].partition_point(|&strobe| strobe < cycle) as u64;
        let bursts: Vec<_> = highs[0].iter().map(|&cycle| (cycle, time(cycle))).collect();
        log.bursts.extend(bursts);
        log.bit_times += highs[1].len() as u64;
        Ok(())
    }

    /// Neither `burst` nor `cancelling` may be high.
    fn quiet(&mut self, inputs: &[(&str, u64)], cycles: u64, when: &str) -> Checked {
        let names = &["burst", "cancelling"][..1 + usize::from(self.core.beacon().can_cancel())];
        for (name, highs) in names.iter().zip(self.run(inputs, cycles, names)?) {
            if let Some(&cycle) = highs.first() {
                let summary = format!("{name} is high {when}");
                return Err(Failure::at(cycle, Fault::Mismatch, summary, "low", "high").into());
            }
        }
        Ok(())
    }

    /// Checks each wait, with the clock at both ends of its tolerance, and that none is overdue.
    /// It gives the random ones as shares of their windows.
    fn judge(&self, log: &Log, window: impl Fn(usize) -> Option<Window>) -> Checked<Vec<f64>> {
        let seconds = |bit_times: u64| bit_times as f64 / self.bit_times(1) as f64;
        let error = self.core.clock_ppm() as f64 / 1e6;
        let wanted = |window: Option<Window>| match window {
            Some(window) => format!("a wait of {} to {} s", window.earliest, window.latest),
            None => "no more bursts".into(),
        };
        let mut shares = Vec::new();
        for (index, wait) in log.intervals().map(seconds).enumerate() {
            let window = window(index + 1);
            let holds = |window: &Window| {
                [-error, error]
                    .iter()
                    .all(|e| window.holds(wait / (1.0 + e)))
            };
            let Some(window) = window.filter(holds) else {
                let (cycle, summary) = (
                    log.bursts[index].0,
                    format!("burst {} is out of time", index + 1),
                );
                let actual = format!("a wait of {wait:.3} s");
                return Err(
                    Failure::at(cycle, Fault::Mismatch, summary, wanted(window), actual).into(),
                );
            };
            shares.extend(window.random.then(|| window.share(wait)));
        }
        let silence = seconds(log.bit_times - log.bursts.last().map_or(0, |&(_, time)| time));
        match window(log.bursts.len() + 1) {
            Some(next) if silence > next.latest => {
                let summary = format!("burst {} is missing", log.bursts.len() + 1);
                Err(self.fail(
                    &summary,
                    wanted(Some(next)),
                    format!("none in {silence:.3} s"),
                ))
            }
            _ => Ok(shares),
        }
    }

    /// Checks each run of waits that the standard judges, with the clock at both ends of its
    /// tolerance, and counts them.
    fn judge_spread(&self, log: &Log) -> Checked<usize> {
        let (error, mut runs) = (self.core.clock_ppm() as f64 / 1e6, 0);
        for rate in [1.0 - error, 1.0 + error].map(|speed| speed * self.bit_times(1) as f64) {
            let waits = Vec::from_iter(log.intervals().map(|wait| wait as f64 / rate));
            runs = self.golden().check_spread(&waits).map_err(|miss| {
                let (first, last) = miss.bursts.into_inner();
                let summary = format!("the waits of bursts {first} to {last} lack the spread");
                let cycle = log.bursts[last - 1].0;
                Failure::at(cycle, Fault::Mismatch, summary, miss.expected, miss.actual)
            })?;
        }
        Ok(runs)
    }

    /// Within the windows there is room for many faults, so each wait must be the very one expected.
    fn compare(&self, log: &Log, expected: impl Iterator<Item = u64>) -> Checked {
        let mut waits = log.intervals().zip(expected).enumerate();
        let Some((index, (actual, expected))) = waits.find(|(_, (a, b))| a != b) else {
            return Ok(());
        };
        let summary = format!("burst {} has the wrong wait", index + 1);
        let [expected, actual] = [expected, actual].map(|wait| format!("{wait} bit times"));
        Err(Failure::at(
            log.bursts[index].0,
            Fault::Mismatch,
            summary,
            expected,
            actual,
        )
        .into())
    }

    fn compare_with_seed(&self, log: &Log, seed: u64) -> Checked {
        self.compare(log, self.golden().waits(seed as u32, self.core.clock_ppm()))
    }

    /// Runs a schedule that has just started, and judges it.
    fn distress(&mut self, inputs: &[(&str, u64)], cycles: u64) -> Checked<(Log, Vec<f64>)> {
        let mut log = Log::default();
        self.record(inputs, cycles, &mut log)?;
        if log.bit_times + 1 < cycles {
            let actual = format!("{} pulses in {cycles} clocks", log.bit_times);
            return Err(self.fail("fast_forward is slow", "bit_strobe in every clock", actual));
        }
        let shares = self.judge(&log, |burst| Some(self.golden().window(burst)))?;
        Ok((log, shares))
    }
}

pub(super) fn hours(timer: &mut Timer) -> Played {
    let seed = timer.any_seed();
    timer.start(seed)?;
    let (log, shares) = timer.distress(&[], LONG_RUN)?;
    if !look_uniform(&shares) {
        let first: Vec<_> = shares
            .iter()
            .take(8)
            .map(|share| format!("{share:.2}"))
            .collect();
        let actual = format!("shares of the window that start {}", first.join(", "));
        return Err(timer
            .fail("the waits are not random", "an even spread", actual)
            .into());
    }
    let runs = timer.judge_spread(&log)? as u64;
    timer.compare_with_seed(&log, seed)?;
    let mut covered = log.covered()?;
    covered.extend((runs > 0).then_some(("runs with the required spread", runs)));
    Ok(covered)
}

/// Time passes with `bit_strobe`, and not with the clock.
pub(super) fn pauses(timer: &mut Timer) -> Played {
    timer.start(0)?;
    let mut log = Log::default();
    for round in 0..timer.bit_times(LONGEST_WAIT) / 8 {
        let cycles = timer.random.u64(1..32);
        timer.record(&[("fast_forward", round % 2)], cycles, &mut log)?;
    }
    timer.judge(&log, |burst| Some(timer.golden().window(burst)))?;
    timer.compare_with_seed(&log, 0)?;
    log.covered()
}

/// A reset starts the schedule again, and so does `active`.
pub(super) fn restarts(timer: &mut Timer) -> Played {
    let cycles = timer.bit_times(60);
    timer.start(1)?;
    let (first, _) = timer.distress(&[], cycles)?;
    timer.start(2)?;
    let (second, _) = timer.distress(&[], cycles)?;
    timer.run(&[("active", 0)], 1, &[])?;
    timer.quiet(&[], cycles, "while active is low")?;
    let (third, _) = timer.distress(&[("active", 1)], cycles)?;
    Ok(vec![(
        "bursts",
        [first, second, third]
            .iter()
            .map(|log| log.bursts.len() as u64)
            .sum(),
    )])
}

/// Two beacons that start together must drift apart.
pub(super) fn seeds(timer: &mut Timer) -> Played {
    let seed = timer.any_seed();
    let neighbour = seed ^ 1 << timer.random.usize(..SEED_BITS);
    let mut waits = |seed| -> Checked<Vec<u64>> {
        timer.start(seed)?;
        let cycles = timer.bit_times(450);
        let (log, _) = timer.distress(&[], cycles)?;
        timer.compare_with_seed(&log, seed)?;
        Ok(log.intervals().collect())
    };
    // Every bit of the seed then takes both values.
    waits(!seed % (1 << SEED_BITS))?;
    let (first, other) = (waits(seed)?, waits(neighbour)?);
    if first == other {
        return Err(timer
            .fail(
                "two seeds give one schedule",
                "different waits",
                format!("{first:?}"),
            )
            .into());
    }
    Ok(vec![("bursts", (first.len() + other.len()) as u64)])
}

/// Numbers on either side of the greatest that fits, which chance would take days to draw.
pub(super) fn edges(timer: &mut Timer) -> Played {
    let (golden, clock_ppm) = (timer.golden(), timer.core.clock_ppm());
    let fixed = (1..).take_while(|&burst| !golden.window(burst).random);
    let (bursts, mut total) = (fixed.count() + 1, 0);
    let excesses = (0..5).flat_map(|bit| [1 << bit, 1 - (1 << bit)]);
    for seed in excesses.flat_map(|excess| golden.seeds_at_the_edge(clock_ppm, excess)) {
        timer.start(seed.into())?;
        let cycles = golden.waits(seed, clock_ppm).take(bursts).sum::<u64>() + 100;
        let (log, _) = timer.distress(&[], cycles)?;
        if log.bursts.len() < bursts {
            let summary = format!("burst {bursts} is late");
            return Err(timer
                .fail(&summary, "the model's wait", "a longer one")
                .into());
        }
        timer.compare_with_seed(&log, seed.into())?;
        total += bursts as u64;
    }
    Ok(vec![("bursts", total)])
}

/// `cancel` may be a pulse or a level, and may come in any phase.
pub(super) fn cancellation(timer: &mut Timer) -> Played {
    timer.start(3)?;
    for (level, seconds) in [(0, 1), (1, 20), (0, 400)] {
        let cycles = timer.bit_times(seconds) + timer.random.u64(..1000);
        timer.distress(&[("active", 1), ("cancel", 0)], cycles)?;
        timer.run(&[("cancel", 1)], 1, &[])?;
        let mut log = Log::default();
        timer.record(
            &[("cancel", level)],
            timer.bit_times(3 * LONGEST_WAIT),
            &mut log,
        )?;
        timer.judge(&log, cancellation_window)?;
        let rate = timer.bit_times(1) as f64;
        let waits = (1..).map_while(cancellation_window);
        timer.compare(&log, waits.map(|window| (window.chosen() * rate) as u64))?;
        if timer.run(&[("active", 0)], 1, &["cancelling"])?[0].is_empty() {
            return Err(timer
                .fail("cancelling is low after cancel", "high", "low")
                .into());
        }
        timer.quiet(&[], 2, "while active is low")?;
    }
    Ok(vec![("cancellations", 3)])
}
