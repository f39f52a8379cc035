//! The beacon cores against their models, and their samples against the standards and a receiver.

use std::f64::consts::TAU;

use fastrand::Rng;
use orbitgate_cosim::{Engine, Fault, PowerUp, Source, send_burst, verify};
use orbitgate_golden::beacon::{Message, Reception, Report, Sample, SampleBits};
use orbitgate_golden::beacon_timer::Schedule;
use orbitgate_golden::{beacon_t001, beacon_t018};

use crate::support::{TOOLS, assert_all_pass, core, edited};

const T018_SAMPLES: &str = "type: beacon_t018, output: samples";
const T001_SAMPLES: &str = "type: beacon_t001, output: samples";
const T001_TIMER: &str = "type: beacon_timer, beacon: t001, clock_hz: 800";
/// The worked example of T.018, and a self-test of the same beacon without its parity.
const T018_MESSAGES: [&str; 2] = [
    "0039823D32618658622811F0000000000003FFF004030680258492A4FC57A49",
    "8039823D32618658622811F0000000000003FFF004030680258",
];
const T001_MESSAGES: [&str; 2] = [
    "FFFE2F56E6804002202009655250",
    "FFFED09B8E5DB5997FDFFCA4807783E0F66C",
];

fn message(hex: &str) -> Message {
    Report::of_hex(hex).unwrap().message.unwrap()
}

fn rtl_samples(keys: &str, message: &Message) -> Vec<Sample> {
    let core = core(keys);
    let model = TOOLS.build(&Source::from(&core.rtl())).unwrap();
    let (input, self_test) = (message.core_input(), message.is_self_test());
    let bytes = send_burst(&core, Engine::Rtl(&model), &input, self_test).unwrap();
    SampleBits::new(16).unwrap().read(&bytes)
}

/// The burst at some phase, between two silences, under white noise of this power.
fn channel(burst: &[Sample], delay: usize, noise: f64, random: &mut Rng) -> Vec<Sample> {
    let turn = Sample::at_phase(TAU * random.f64());
    let mut samples = vec![Sample::default(); delay + burst.len() + 9000];
    for (place, &sample) in samples[delay..].iter_mut().zip(burst) {
        *place = sample * turn;
    }
    for sample in &mut samples {
        let size = (-noise * (1.0 - random.f64()).ln()).sqrt();
        *sample = *sample + Sample::at_phase(TAU * random.f64()) * Sample::new(size, 0.0);
    }
    samples
}

/// Each message must come back from its burst at this Eb/N0, and none from noise or from a tone.
fn assert_received(
    keys: &str,
    messages: [&str; 2],
    (samples_per_bit, decibels): (f64, f64),
    slack: usize,
    demodulate: impl Fn(&[Sample]) -> Option<Reception>,
) {
    let mut random = Rng::with_seed(1);
    let noise = samples_per_bit / 10f64.powf(decibels / 10.0);
    for message in messages.map(message) {
        let delay = random.usize(..30_000);
        let burst = rtl_samples(keys, &message);
        let reception = demodulate(&channel(&burst, delay, noise, &mut random)).unwrap();
        assert!(
            reception.delay.abs_diff(delay) <= slack,
            "{} for {delay}",
            reception.delay
        );
        assert_eq!(Report::of_reception(&reception).message, Some(message));
    }
    for (level, noise) in [(0.0, 0.0), (0.0, 1.0), (1.0, 0.0), (1.0, 1.0)] {
        let tone = vec![Sample::new(level, 0.0); (300.0 * samples_per_bit) as usize];
        assert_eq!(
            demodulate(&channel(&tone, 0, noise, &mut random)),
            None,
            "{level}, {noise}"
        );
    }
    assert_eq!(demodulate(&[]), None);
}

#[test]
fn each_core_matches_its_model() {
    let designs = [
        "type: lfsr, preset: t018_self_test_q, width: 44",
        "type: bch_encoder, code: t001_bch1",
        "type: beacon_t018",
        T001_SAMPLES,
        "type: beacon_timer, beacon: t018, clock_hz: 12 MHz, sample_rate: 153600",
    ];
    assert_all_pass(&designs, 1);
}

#[test]
fn a_second_generation_burst_survives_noise_and_delay() {
    let rate = beacon_t018::SampleRate::new(153_600).unwrap();
    let demodulate = |samples: &[Sample]| beacon_t018::demodulate(samples, rate);
    assert_received(T018_SAMPLES, T018_MESSAGES, (512.0, 6.0), 1, demodulate);
}

#[test]
fn a_first_generation_burst_survives_noise_and_delay() {
    let rate = beacon_t001::SampleRate::new(48_000).unwrap();
    let demodulate = |samples: &[Sample]| beacon_t001::demodulate(samples, rate);
    assert_received(T001_SAMPLES, T001_MESSAGES, (120.0, 9.0), 10, demodulate);
}

#[test]
fn q_is_half_a_chip_late_and_the_envelope_is_constant() {
    let samples = rtl_samples(T018_SAMPLES, &message(T018_MESSAGES[0]));
    assert_eq!(samples.len(), 4 * 38_400 + 2);
    let chips = |start: usize, part: fn(&Sample) -> f64| {
        let chips = samples[start..].chunks(4).take(64);
        chips.fold(0u64, |word, chip| {
            assert!(
                chip.iter()
                    .all(|sample| part(sample) * part(&chip[0]) > 0.0)
            );
            word << 1 | u64::from(part(&chip[0]) < 0.0)
        })
    };
    // T.018, Table 2.2.
    assert_eq!(chips(0, |sample| sample.i), 0x8000_0108_4212_84A1);
    assert_eq!(chips(2, |sample| sample.q), 0x3F83_58BA_D030_F231);
    let mut both = samples[2..4 * 38_400].iter();
    assert!(both.all(|sample| (sample.i.hypot(sample.q) - 1.0).abs() < 1e-4));
}

/// T.001, 2.2.3 and 2.3.6: 160 ms of carrier, 1.1 rad, and edges within the tighter limits of an ELT(DT).
fn assert_first_generation_waveform(samples: &[Sample], rate: usize) {
    let phases: Vec<f64> = samples
        .iter()
        .map(|sample| sample.q.atan2(sample.i))
        .collect();
    let half = rate / 800;
    assert_eq!(phases.len(), (128 + 224) * half);
    assert!(phases[..128 * half].iter().all(|&phase| phase == 0.0));
    assert!(phases[129 * half - 1] > 0.0);
    for start in (128 * half..phases.len()).step_by(half) {
        let (from, to) = (phases[start - 1], phases[start + half - 1]);
        assert!((to.abs() - 1.1).abs() < 0.001, "{to}");
        let crossing = |share: f64| {
            let progress = |index: usize| (phases[index] - from) / (to - from);
            let after = (start..).find(|&index| progress(index) >= share).unwrap();
            after as f64 - (progress(after) - share) / (progress(after) - progress(after - 1))
        };
        if (to - from).abs() > 1.0 {
            let rise = (crossing(0.9) - crossing(0.1)) / rate as f64;
            assert!((50e-6..=150e-6).contains(&rise), "{rise} s at {rate} Hz");
        }
    }
}

#[test]
fn first_generation_edges_are_within_the_rise_time_at_every_rate() {
    let message = message(T001_MESSAGES[0]);
    assert_first_generation_waveform(&rtl_samples(T001_SAMPLES, &message), 48_000);
    // Rounding an edge to whole samples matters most at the low rates.
    for rate in (16_000..=40_000).step_by(800).chain([384_000]) {
        let core = core(&format!("{T001_SAMPLES}, sample_rate: {rate}"));
        let bytes = send_burst(&core, Engine::Golden, &message.core_input(), false).unwrap();
        assert_first_generation_waveform(&SampleBits::new(16).unwrap().read(&bytes), rate);
    }
}

#[test]
fn a_scaled_clock_gives_an_hour_of_schedule_in_real_seconds() {
    let model = TOOLS.build(&Source::from(&core(T001_TIMER).rtl())).unwrap();
    let mut simulation = model.power_up(PowerUp::Random(1)).unwrap();
    let start: [(&str, &[u64]); 3] = [("rst", &[1, 0]), ("active", &[1]), ("seed", &[573])];
    simulation.run(Some("clk"), 2, &start, &[]).unwrap();
    let burst = simulation
        .run::<u64>(Some("clk"), 3600 * 800, &[], &["burst"])
        .unwrap();
    let times: Vec<_> = (0..)
        .zip(&burst[0])
        .filter(|(_, high)| **high == 1)
        .collect();
    let waits = times
        .windows(2)
        .map(|pair| f64::from(pair[1].0 - pair[0].0) / 800.0);
    let mut waits: Vec<_> = waits.collect();
    waits.sort_by(f64::total_cmp);
    let (least, most) = (waits[0], waits[waits.len() - 1]);
    assert!(waits.len() >= 68, "{waits:?}");
    assert!(
        (47.5..48.0).contains(&least) && (52.0..=52.5).contains(&most),
        "{waits:?}"
    );
}

/// The RTL's waits have the required spread, and are the model's, for consecutive serial numbers
/// and for as many other seeds.
fn assert_spread(seeds: u32) {
    let kinds = [
        ("t018", Schedule::T018, 115, 2),
        ("t018_two_way", Schedule::T018TwoWay, 175, 2),
        ("t018_elt_dt", Schedule::T018EltDt, 115, 1),
        ("t001_elt_dt", Schedule::T001EltDt, 82, 23),
    ];
    for (kind, schedule, bursts, runs) in kinds {
        let core = core(&format!(
            "type: beacon_timer, beacon: {kind}, clock_hz: 76800"
        ));
        let model = TOOLS.build(&Source::from(&core.rtl())).unwrap();
        let mut random = Rng::with_seed(1);
        for seed in (0..seeds / 2).flat_map(|serial| [serial, random.u32(..1 << 30)]) {
            let expected = Vec::from_iter(schedule.waits(seed, 10).take(bursts));
            let mut simulation = model.power_up(PowerUp::Random(seed.into())).unwrap();
            let start: [(&str, &[u64]); 4] = [
                ("rst", &[1, 0]),
                ("active", &[1]),
                ("fast_forward", &[1]),
                ("seed", &[seed.into()]),
            ];
            simulation.run(Some("clk"), 2, &start, &[]).unwrap();
            let cycles = expected.iter().sum::<u64>() as usize + 100;
            let burst = simulation.run::<u64>(Some("clk"), cycles, &[], &["burst"]);
            let times = (0..).zip(&burst.as_ref().unwrap()[0]);
            let times = Vec::from_iter(times.filter_map(|(at, &high)| (high == 1).then_some(at)));
            // The first wait has no burst to start from.
            let later = times.windows(2).map(|pair: &[u64]| pair[1] - pair[0]);
            let waits = Vec::from_iter([expected[0]].into_iter().chain(later));
            let rate = schedule.bit_rate() as f64;
            let seconds = Vec::from_iter(waits.iter().map(|&wait| wait as f64 / rate));
            assert_eq!(schedule.check_spread(&seconds), Ok(runs), "{kind}, {seed}");
            assert_eq!(waits, expected, "{kind}, {seed}");
        }
    }
}

#[test]
fn timers_keep_the_spread_with_a_few_seeds() {
    assert_spread(2);
}

#[test]
#[ignore = "long"]
fn timers_keep_the_spread_with_hundreds_of_seeds() {
    assert_spread(200);
}

#[track_caller]
fn assert_found(keys: &str, edit: (&str, &str), fault: Fault, summary: &str) {
    let core = core(keys);
    let report = verify(&TOOLS, &core, &edited(core.rtl().verilog(), &[edit]), 1).unwrap();
    let failure = report.failure.expect("the fault went unseen");
    assert_eq!(
        (failure.fault, &*failure.summary),
        (fault, summary),
        "{failure}"
    );
}

#[test]
fn a_mode_that_is_read_too_late_is_found() {
    let edit = ("if (!(|count)) begin", "if (count == 4'd1) begin");
    assert_found("type: beacon_t001", edit, Fault::Mismatch, "wrong data");
}

#[test]
#[ignore = "long"]
fn faults_in_each_core_are_found() {
    let timer = "type: beacon_timer, beacon: t018, clock_hz: 12 MHz";
    let mismatches = [
        (
            "type: lfsr, preset: t018_normal_i",
            ("rst || restart", "rst || (restart && m_axis_tready)"),
            "wrong m_axis_tdata",
        ),
        (
            "type: bch_encoder, code: t018",
            ("carry <= 6'd0;", ""),
            "wrong data",
        ),
        (
            "type: beacon_t018",
            ("place == 8'h7d", "place == 8'h7e"),
            "wrong data",
        ),
        (
            T018_SAMPLES,
            ("has_q <= !in_tail;", "has_q <= 1'b1;"),
            "wrong data",
        ),
        (
            timer,
            ("REFILL = 11'd621", "REFILL = 11'd622"),
            "bit_strobe is off its rate",
        ),
        (timer, ("6'd58", "6'd57"), "burst 65 is out of time"),
        (
            timer,
            ("assign extra = sum;", "assign extra = {2'd0, sum[8:0]};"),
            "the waits are not random",
        ),
        (
            timer,
            ("sum <= start + {3'd0, offset};", "sum <= start | 11'd32;"),
            "the waits of bursts 7 to 65 lack the spread",
        ),
        (
            timer,
            ("{1'b1, seed}", "31'd12345"),
            "burst 7 has the wrong wait",
        ),
        (
            timer,
            (" && !(phase == SILENCE)", ""),
            "burst 11 is out of time",
        ),
    ];
    for (keys, edit, summary) in mismatches {
        assert_found(keys, edit, Fault::Mismatch, summary);
    }
    let edit = ("!overrun && ", "");
    assert_found("type: beacon_t001", edit, Fault::Mismatch, "wrong data");
}

/// The wiring of `docs/cores/beacon_timer.md`, from an uneven clock.
#[test]
#[ignore = "long"]
fn a_timer_paces_a_baseband_through_a_burst_of_one_second() {
    let timer = "type: beacon_timer, beacon: t018, clock_hz: 4 MHz, sample_rate: 153600";
    let renamed = |keys, name| core(keys).rtl().verilog().replace("dut", name);
    let verilog = [
        include_str!("fixtures/whole_beacon.v").to_owned(),
        renamed(timer, "timer"),
        renamed(T018_SAMPLES, "baseband"),
    ];
    let model = TOOLS
        .build(&Source::new("whole_beacon", verilog.concat()))
        .unwrap();
    let mut simulation = model.power_up(PowerUp::Random(1)).unwrap();
    simulation
        .run::<u64>(Some("clk"), 2, &[("rst", &[1, 0])], &[])
        .unwrap();
    let (mut bytes, mut clocks) = (Vec::new(), 0);
    for _ in 0..35 {
        let outputs = simulation.run::<u64>(Some("clk"), 400_000, &[], &["on_air", "fresh", "dac"]);
        let [on_air, fresh, dac] = &outputs.unwrap()[..] else {
            unreachable!()
        };
        clocks += on_air.iter().sum::<u64>();
        let samples = dac.iter().zip(fresh).filter(|(_, fresh)| **fresh == 1);
        bytes.extend(samples.flat_map(|(&sample, _)| (sample as u32).to_le_bytes()));
    }
    assert!(clocks.abs_diff(4_000_000) < 4000, "{clocks}");
    let input = message(T018_MESSAGES[0]).core_input();
    assert!(bytes == send_burst(&core(T018_SAMPLES), Engine::Golden, &input, false).unwrap());
}
