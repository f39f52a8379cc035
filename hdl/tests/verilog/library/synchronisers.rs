//! What enters a synchroniser leaves it once.

use std::collections::VecDeque;

use fastrand::Rng;
use orbitgate_hdl::blocks::prelude::*;
use orbitgate_hdl::verilog::Hardware;

use super::clocks::{Clocks, PERIODS};
use super::{hardware, is_high, linted};

#[test]
fn a_level_arrives_two_clocks_later() {
    let mut simulator = hardware(&Synchroniser::new(3)).simulator();
    let (mut random, mut stages) = (Rng::with_seed(1), [0; 2]);
    for _ in 0..200 {
        let (source, rst) = (random.u128(..8), random.u8(..10) == 0);
        simulator.set("source", source);
        simulator.set("rst", rst);
        simulator.settle();
        assert_eq!(simulator.get("result"), stages[1]);
        simulator.tick();
        stages = if rst { [0; 2] } else { [source, stages[0]] };
    }
}

/// The pulses sent, those of them that met `s_ready`, and those received. `sends` is given the time
/// since the last.
fn pulses(periods: [usize; 2], resets: bool, sends: impl Fn(usize) -> bool) -> [usize; 3] {
    let mut simulator = hardware(&PulseSynchroniser::new()).simulator();
    let mut random = Rng::with_seed(2);
    let mut clocks = Clocks::new(periods, &mut random);
    let ([mut sent, mut distinct, mut received], mut last) = ([0; 3], 0);
    while clocks.now < 1030 * clocks.slowest() {
        let rose = clocks.approach(&mut simulator);
        if rose[0] && is_high(&simulator, "s_pulse") {
            sent += 1;
            distinct += usize::from(is_high(&simulator, "s_ready"));
        }
        received += usize::from(rose[1] && is_high(&simulator, "m_pulse"));
        assert!(received <= distinct, "{periods:?}");
        clocks.tick(&mut simulator);
        let is_running = clocks.now < 1000 * clocks.slowest();
        if resets && is_running {
            clocks.disturb(rose, &mut random);
        }
        if rose[0] {
            let pulse = is_running && !clocks.in_reset()[0] && sends(clocks.now - last);
            simulator.set("s_pulse", pulse);
            last = if pulse { clocks.now } else { last };
        }
    }
    [sent, distinct, received]
}

#[test]
fn pulses_merge_only_while_one_waits() {
    for periods in PERIODS {
        let gap = 6 * (periods[0] + periods[1]);
        let [sent, _, received] = pulses(periods, false, |since| since >= gap);
        assert!(sent > 50 && received == sent, "{periods:?}");
        let [sent, distinct, received] = pulses(periods, false, |_| true);
        assert!(distinct < sent && received == distinct, "{periods:?}");
    }
}

#[test]
fn a_reset_of_one_side_makes_no_pulse() {
    for periods in PERIODS {
        assert_eq!(pulses(periods, true, |_| false), [0; 3]);
        let gap = 12 * (periods[0] + periods[1]);
        assert!(pulses(periods, true, |since| since >= gap)[2] > 10);
    }
}

#[test]
fn words_arrive_whole_once_and_in_order() {
    let synchroniser = hardware(&WordSynchroniser::new(16));
    for (periods, resets) in PERIODS.into_iter().flat_map(|x| [(x, false), (x, true)]) {
        let (mut simulator, mut random) = (synchroniser.simulator(), Rng::with_seed(3));
        let mut clocks = Clocks::new(periods, &mut random);
        // Each word on its way, and whether a reset may have dropped it.
        let mut queue = VecDeque::<(u128, bool)>::new();
        let (mut word, mut latest, mut received, mut taken_at) = (0, 0, 0, None);
        while clocks.now < 2030 * clocks.slowest() {
            let rose = clocks.approach(&mut simulator);
            let [s_rst, m_rst] = clocks.in_reset();
            if rose[1] && is_high(&simulator, "m_valid") {
                latest = simulator.get("m_data");
                while queue.pop_front_if(|x| x.1 && x.0 != latest).is_some() {}
                assert_eq!(queue.pop_front().map(|x| x.0), Some(latest), "{periods:?}");
                received += 1;
            }
            if rose[1] {
                assert_eq!(simulator.get("m_data"), latest);
                latest = if m_rst { 0 } else { latest };
            }
            let is_ready = rose[0] && is_high(&simulator, "s_ready");
            if let Some(then) = taken_at.take_if(|_| is_ready && !resets && received > 1) {
                assert!(clocks.now - then <= 6 * (periods[0] + periods[1]));
            }
            if is_ready && is_high(&simulator, "s_valid") {
                queue.push_back((word, false));
                taken_at = Some(clocks.now);
            }
            queue.iter_mut().for_each(|each| each.1 |= s_rst);
            clocks.tick(&mut simulator);
            let is_running = clocks.now < 2000 * clocks.slowest();
            if rose[0] {
                word += 1;
                simulator.set("s_data", word);
                simulator.set("s_valid", is_running && random.bool());
            }
            if resets && is_running {
                clocks.disturb(rose, &mut random);
            }
        }
        assert!(received > 80 && queue.iter().all(|x| x.1), "{periods:?}");
    }
}

#[test]
fn synchronisers_lint_clean_and_mark_both_stages() {
    let (level, word) = (Synchroniser::new(4), WordSynchroniser::new(9));
    for block in [&level as &dyn Block, &PulseSynchroniser::new(), &word] {
        assert_eq!(linted(block).matches("async_reg").count(), 2);
    }
}

#[test]
fn a_synchroniser_of_no_bits_is_refused() {
    let (level, word) = (Synchroniser::new(0), WordSynchroniser::new(0));
    for block in [&level as &dyn Block, &word] {
        let error = Hardware::try_new("top", "", block).err().unwrap();
        assert_eq!(error.cause(), "it synchronises no bits");
    }
}
