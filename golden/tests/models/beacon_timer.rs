//! The timer's waits, as a test house and another beacon would see them.

use fastrand::Rng;
use orbitgate_golden::beacon_timer::{Schedule, look_uniform};

/// Each schedule, its worst clock, its fixed waits, and the random ones that the tests take.
const SCHEDULES: [(Schedule, usize, usize, usize); 6] = [
    (Schedule::T018, 15, 6, 109),
    (Schedule::T018TwoWay, 15, 6, 169),
    (Schedule::T018EltDt, 15, 42, 120),
    (Schedule::T001, 10_000, 0, 60),
    (Schedule::T001Elt, 10_000, 1, 60),
    (Schedule::T001EltDt, 1000, 42, 80),
];

fn seconds(schedule: Schedule, seed: u32, clock_ppm: usize, count: usize) -> Vec<f64> {
    let waits = schedule.waits(seed, clock_ppm).take(count);
    Vec::from_iter(waits.map(|wait| wait as f64 / schedule.bit_rate() as f64))
}

fn shares(schedule: Schedule, seed: u32, fixed: usize, count: usize) -> Vec<f64> {
    let waits = (1..).zip(seconds(schedule, seed, 10, fixed + count));
    let shares = waits.map(|(burst, wait)| schedule.window(burst).share(wait));
    shares.skip(fixed).collect()
}

/// Serial numbers from 0, as a production line gives them, and as many seeds of any kind.
fn seeds(count: u32) -> Vec<u32> {
    let mut random = Rng::with_seed(1);
    let any = (0..count / 2).map(|_| random.u32(..1 << 30));
    (0..count / 2).chain(any).collect()
}

fn assert_spread(count: u32) {
    for (schedule, worst_ppm, fixed, random) in SCHEDULES {
        for (seed, ppm) in (seeds(count).into_iter()).zip([worst_ppm, 10, 0].into_iter().cycle()) {
            let waits = seconds(schedule, seed, ppm, fixed + random);
            for error in [-1e-6, 1e-6].map(|sign| sign * ppm as f64) {
                let waits = Vec::from_iter(waits.iter().map(|wait| wait / (1.0 + error)));
                let case = format!("{schedule:?}, seed {seed}, {ppm} ppm");
                let holds = |(burst, &wait)| schedule.window(burst).holds(wait);
                assert!((1..).zip(&waits).all(holds), "{case}");
                let runs = match schedule {
                    Schedule::T018 | Schedule::T018TwoWay => 2,
                    Schedule::T018EltDt => 1,
                    Schedule::T001EltDt => random - 17,
                    _ => 0,
                };
                assert_eq!(schedule.check_spread(&waits), Ok(runs), "{case}");
            }
            // `verify` asks this of a run of up to 350 waits, so no seed may fail it.
            let count = if schedule == Schedule::T018EltDt {
                350
            } else {
                130
            };
            let shares = shares(schedule, seed, fixed, count);
            assert!(look_uniform(&shares), "{schedule:?}, seed {seed}");
        }
    }
}

#[test]
fn a_sample_of_seeds_keeps_the_windows_and_the_spread() {
    assert_spread(40);
}

#[test]
#[ignore = "long"]
fn thousands_of_seeds_keep_the_windows_and_the_spread() {
    assert_spread(4000);
}

#[test]
fn a_run_without_the_spread_is_refused() {
    let expected = |run: &[f64]| {
        let waits = [&[0.0; 42], run].concat();
        let outcome = Schedule::T001EltDt.check_spread(&waits);
        outcome.map_err(|error| (error.bursts, error.expected))
    };
    let refused = |bursts, text: &str| Err((bursts, text.to_owned()));
    assert_eq!(expected(&[27.1, 29.9].repeat(10)), Ok(3));
    assert_eq!(
        expected(&[27.21, 29.9].repeat(9)),
        refused(43..=60, "a shortest of at most 27.2 s")
    );
    assert_eq!(
        expected(&[&[29.9], &[27.1, 29.79].repeat(9)[..]].concat()),
        refused(44..=61, "a longest of at least 29.8 s")
    );
    assert_eq!(
        expected(&[&[27.0, 30.0], &[27.85, 29.15].repeat(8)[..]].concat()),
        refused(43..=60, "a standard deviation above 0.8 s")
    );
}

fn correlation(a: &[f64], b: &[f64]) -> f64 {
    let mean = |values: &[f64]| values.iter().sum::<f64>() / values.len() as f64;
    let product = |a: &[f64], b: &[f64]| {
        let products = Vec::from_iter(a.iter().zip(b).map(|(a, b)| a * b));
        mean(&products) - mean(a) * mean(b)
    };
    product(a, b) / (product(a, a) * product(b, b)).sqrt()
}

#[test]
fn waits_are_flat_and_unrelated_from_one_beacon_to_the_next() {
    for (schedule, _, fixed, _) in SCHEDULES {
        let beacons =
            Vec::from_iter((seeds(120).into_iter()).map(|seed| shares(schedule, seed, fixed, 59)));
        let mut tenths = [0; 10];
        for share in beacons.concat() {
            tenths[(share * 10.0) as usize] += 1;
        }
        let is_flat = |&count: &i32| (count - 708).abs() < 100;
        assert!(tenths.iter().all(is_flat), "{schedule:?}: {tenths:?}");
        for burst in 0..59 {
            let across = Vec::from_iter(beacons.iter().map(|shares| shares[burst]));
            assert!(look_uniform(&across), "{schedule:?}, wait {burst}");
        }

        // Independent draws would give a mean of 0 and a root mean square of 0.13.
        let pairs = (0..beacons.len()).flat_map(|a| (0..a).map(move |b| (a, b)));
        let all = Vec::from_iter(pairs.map(|(a, b)| correlation(&beacons[a], &beacons[b])));
        let mean = all.iter().sum::<f64>() / all.len() as f64;
        let rms = (all.iter().map(|r| r * r).sum::<f64>() / all.len() as f64).sqrt();
        println!("{schedule:?}: {tenths:?}, correlation {mean:.3}, rms {rms:.3}");
        assert!(
            mean.abs() < 0.01 && rms < 0.16,
            "{schedule:?}: {mean}, {rms}"
        );
    }
}

#[test]
fn a_g_switch_elt_sends_within_15_s_and_then_as_any_other() {
    let waits = seconds(Schedule::T001Elt, 573, 10, 5);
    assert_eq!((waits[0], Schedule::T001Elt.window(1).latest), (2.0, 15.0));
    assert!(waits[1..].iter().all(|wait| (47.5..=52.5).contains(wait)));
}

#[test]
fn only_independent_uniform_intervals_look_uniform() {
    let mut random = Rng::with_seed(4);
    let shares: Vec<f64> = (0..300).map(|_| random.f64()).collect();
    assert!(look_uniform(&shares));
    assert!(!look_uniform(&Vec::from_iter(
        shares.iter().map(|share| share * 0.7)
    )));
    assert!(!look_uniform(&Vec::from_iter(
        (0..300).map(|step| (f64::from(step) * 0.618).fract())
    )));
}

#[test]
fn a_timer_takes_only_thirty_bits_of_its_seed() {
    let waits = |seed| Vec::from_iter(Schedule::T001.waits(seed, 0).take(4));
    for seed in [1, 2, 0x1234_5678] {
        assert_eq!(waits(seed | 0b11 << 30), waits(seed));
    }
}
