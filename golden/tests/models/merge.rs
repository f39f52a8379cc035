//! The merge: numbering, each step of repair, the risk, and input of any kind.

use fastrand::Rng;
use orbitgate_golden::checksum::Algorithm::Sum8;
use orbitgate_golden::crc::{self, Parameters};
use orbitgate_golden::merge::{
    Algorithm, Check, Counter, Field, Layout, Merged, Merger, Options, Report, Searches, Status,
};

use crate::stations::{Flight, RECORD_BYTES, Transmitter};
use crate::support::random_bytes;

const CRC16: Algorithm = Algorithm::Crc(Parameters::CCSDS);
const SUM8: Algorithm = Algorithm::Checksum(Sum8);

/// Places in a record, and the bits that are wrong there.
type Flips<'a> = &'a [(usize, u8)];
type Records = Vec<Vec<u8>>;

fn merge(layout: &Layout, stations: &[Records]) -> (Vec<Merged>, Report) {
    let recordings: Vec<_> = stations.iter().map(|records| records.concat()).collect();
    let recordings = recordings.iter().map(Vec::as_slice);
    let mut merger = Merger::new(layout, Options::default(), recordings).unwrap();
    (
        merger.by_ref().map(Result::unwrap).collect(),
        merger.report(),
    )
}

/// The merge must be `truth`, apart from the time.
#[track_caller]
fn expect(layout: &Layout, stations: &[Records], truth: &[Vec<u8>]) -> Report {
    let (merged, report) = merge(layout, stations);
    let wrong = merged
        .iter()
        .zip(truth)
        .position(|(a, b)| a.record[8..] != b[8..]);
    assert_eq!((merged.len(), wrong), (truth.len(), None), "{report:?}");
    report
}

fn flight(algorithm: Algorithm, numbers: std::ops::Range<u64>) -> (Layout, Records) {
    let mut transmitter = Transmitter::new(algorithm);
    let records = numbers.map(|number| transmitter.record(number)).collect();
    (transmitter.layout, records)
}

fn with_clock_ahead(records: &[Vec<u8>], ticks: u64) -> Records {
    let shift = |record: &Vec<u8>| {
        let time = u64::from_be_bytes(*record.first_chunk().unwrap()) + ticks;
        [&time.to_be_bytes(), &record[8..]].concat()
    };
    records.iter().map(shift).collect()
}

/// The status of frame 250 when each station's copy has these bits flipped in these bytes.
fn status_after(algorithm: Algorithm, damage: &[Flips]) -> Status {
    let (layout, truth) = flight(algorithm, 0..500);
    let mut stations = vec![truth.clone(); damage.len()];
    for (station, flips) in stations.iter_mut().zip(damage) {
        flips
            .iter()
            .for_each(|&(place, bits)| station[250][place] ^= bits);
    }
    let (merged, _) = merge(&layout, &stations);
    let Merged { record, status, .. } = &merged[250];
    assert_eq!(*record == truth[250], *status != Status::Bad, "{status}");
    let passes = Transmitter::new(algorithm).seal(record) == *record;
    assert_eq!(passes, *status != Status::Bad);
    *status
}

#[test]
fn each_step_repairs_what_it_is_for() {
    let burst = |start: usize| {
        (start..start + 12)
            .map(|place| (place, 0xB7))
            .collect::<Vec<_>>()
    };
    let cases: [(Status, &[Flips]); 14] = [
        (Status::Received, &[&[(60, 1)], &[(9, 0xFF)]]),
        (Status::Fixed, &[&[(12, 0x55), (16, 1), (18, 2), (20, 4)]]),
        (Status::Delayed, &[&[(30, 0xFF), (20, 4)]]),
        (Status::Delayed, &[&[(45, 0xFF)]]),
        (
            Status::Voted,
            &[&[(60, 1)], &[(60, 2)], &[(139, 1), (70, 9)]],
        ),
        (
            Status::Voted,
            &[&[(60, 1)], &[(60, 1), (61, 1)], &[(80, 1)], &[(90, 1)]],
        ),
        (
            Status::Voted,
            &[&[(60, 1)], &[(60, 1), (70, 1)], &[(90, 0xFF)]],
        ),
        (Status::Combined, &[&[(60, 0xFF)], &[(138, 0x0F)]]),
        (Status::Combined, &[&burst(55), &burst(100)]),
        (Status::Solved, &[&[(60, 1)], &[(60, 8)]]),
        (Status::Solved, &[&[(60, 0x13)], &[(60, 0x11)]]),
        (Status::Solved, &[&[(60, 1), (70, 4)], &[(60, 2), (90, 8)]]),
        (Status::Bad, &[&[(60, 1)]]),
        (Status::Bad, &[&[(60, 1), (70, 1)], &[(60, 1), (80, 1)]]),
    ];
    for (status, damage) in cases {
        assert_eq!(status_after(CRC16, damage), status, "{damage:?}");
    }
}

#[test]
fn a_sum_is_trusted_only_as_far_as_it_deserves() {
    // Some value of the differing byte always makes an 8-bit sum come right.
    assert_eq!(
        status_after(SUM8, &[&[(60, 0x13), (70, 1)], &[(60, 0x11), (70, 1)]]),
        Status::Bad
    );
    assert_eq!(
        status_after(SUM8, &[&[(60, 1)], &[(70, 2)], &[(80, 4)]]),
        Status::Voted
    );
    assert_eq!(
        status_after(SUM8, &[&[(60, 0xFF)], &[(70, 0x3C)]]),
        Status::Combined
    );
    // Two errors cancel in the first copy, and the others outvote it.
    let damage: [&[_]; 3] = [&[(60, 0x80), (61, 0x80)], &[(70, 2)], &[(80, 4)]];
    assert_eq!(status_after(SUM8, &damage), Status::Disputed);
}

#[test]
fn an_embedded_check_catches_what_the_sum_misses() {
    let mut transmitter = Transmitter::new(SUM8);
    let mut layout = transmitter.layout.clone();
    layout.embedded_check = Some(Check {
        algorithm: CRC16,
        from: 55,
        offset: 70,
    });
    let mut record = transmitter.record(0);
    let embedded = crc::append(Parameters::CCSDS, &record[55..70]);
    record[55..72].copy_from_slice(&embedded);
    let truth = vec![transmitter.seal(&record)];
    let mut cancelling = truth.clone();
    (cancelling[0][60], cancelling[0][61]) = (truth[0][60] ^ 0x80, truth[0][61] ^ 0x80);
    let report = expect(&layout, &[cancelling, truth.clone()], &truth);
    assert_eq!(report.stations[0].good, 0);
}

#[test]
fn gaps_duplicates_clocks_and_a_cut_off_record_leave_one_record_for_each_frame() {
    let (layout, truth) = flight(CRC16, 0xFFFF_FF00..0x1_0000_0200);
    let early = [
        &truth[..300],
        &truth[290..320],
        &truth[319..320],
        &truth[500..600],
    ]
    .concat();
    let mut late = with_clock_ahead(&[&truth[280..400], &truth[450..]].concat(), 1 << 40);
    late.swap(30, 60);
    late.push(truth[0][..77].to_vec());
    let report = expect(
        &layout,
        &[late, Vec::new(), early],
        &[&truth[..400], &truth[450..]].concat(),
    );
    assert_eq!((report.missing, report.stations[0].cut_off_bytes), (50, 77));
    assert_eq!(report.stations[2].duplicates, 11);
    assert_eq!(report.stations[2].clock_offset, Some(-(1 << 40)));
}

#[test]
fn corrupt_counters_are_mended_with_a_clock_or_without() {
    let mut rng = Rng::with_seed(1);
    for timed in [true, false] {
        let (mut layout, mut truth) = flight(CRC16, 5000..8000);
        layout.time = layout.time.filter(|_| timed);
        truth.retain(|_| rng.u8(..30) > 0);
        let mut heard = truth.clone();
        for (index, record) in heard.iter_mut().enumerate() {
            if index < 2 || index + 1 == truth.len() || rng.u8(..8) == 0 {
                record[rng.usize(11..15)] ^= 1 << rng.u8(..8);
            }
        }
        expect(&layout, &[heard], &truth);
    }
}

#[test]
fn the_clock_numbers_records_that_are_all_noise() {
    let (layout, truth) = flight(CRC16, 0..900);
    let (mut rng, mut heard) = (Rng::with_seed(2), truth.clone());
    for run in [0..40, 300..700, 880..900] {
        (heard[run].iter_mut()).for_each(|record| rng.fill(&mut record[8..]));
    }
    let heard: Records = heard.into_iter().filter(|_| rng.u8(..9) > 0).collect();
    let time = |record: &Vec<u8>| u64::from_be_bytes(*record.first_chunk().unwrap());
    let (merged, _) = merge(&layout, std::slice::from_ref(&heard));
    let counters = merged.iter().map(|merged| merged.counter);
    assert!(counters.eq(heard.iter().map(|record| time(record) / 1000)));
}

#[test]
fn a_long_stretch_of_noise_before_the_signal_displaces_nothing() {
    let mut rng = Rng::with_seed(6);
    for algorithm in [CRC16, SUM8] {
        let (layout, truth) = flight(algorithm, 0..3000);
        let mut late = truth.clone();
        (late[..2000].iter_mut()).for_each(|record| rng.fill(&mut record[8..]));
        let report = expect(&layout, &[late, truth[..2500].to_vec()], &truth);
        assert!(report.stations[0].leading_noise > 1500);
    }
}

#[test]
fn a_counter_that_starts_again_keeps_the_order_of_arrival() {
    let (layout, mut truth) = flight(CRC16, 90_000..90_500);
    truth.extend(with_clock_ahead(&flight(CRC16, 0..500).1, 90_500_000));
    expect(
        &layout,
        &[truth[..700].to_vec(), truth[300..].to_vec()],
        &truth,
    );
}

#[test]
fn a_short_counter_is_aligned_by_what_the_frames_hold() {
    let (mut layout, truth) = flight(CRC16, 0..6000);
    layout.counter = Counter::Single(Field::new(14, 1));
    let first = [&truth[..1500], &truth[2400..4000]].concat();
    let second = with_clock_ahead(&[&truth[700..3000], &truth[3512..5000]].concat(), 1 << 30);
    // Without a clock, a gap of whole wraps leaves no trace.
    let untimed = [&truth[700..3000], &truth[3513..5000]].concat();
    let third = truth[4444..].to_vec();
    expect(&layout, &[third.clone(), second, first.clone()], &truth);
    layout.time = None;
    expect(
        &layout,
        &[first.clone(), untimed.clone(), third.clone()],
        &truth,
    );
    expect(&layout, &[untimed, first, third], &truth);
}

#[test]
fn stations_that_share_no_frame_are_put_in_order_by_their_clocks() {
    let (mut layout, truth) = flight(CRC16, 0..3000);
    layout.counter = Counter::Single(Field::new(14, 1));
    let stations = [truth[2000..].to_vec(), truth[..900].to_vec()];
    let report = expect(
        &layout,
        &stations,
        &[&truth[..900], &truth[2000..]].concat(),
    );
    assert_eq!(report.frames(), 1900);
}

#[test]
fn major_and_minor_counters_count_as_one() {
    let mut transmitter = Transmitter::new(CRC16);
    let mut layout = Layout::new(
        RECORD_BYTES,
        transmitter.layout.counter,
        transmitter.layout.check,
    );
    let (major, minor) = (
        Field::new(11, 2).little_endian(),
        Field::new(13, 1).with_mask(0x3E),
    );
    layout.counter = Counter::Split {
        major,
        minor,
        first: 1,
        count: 25,
    };
    let record = |number: u64| {
        let mut record = transmitter.record(number);
        record[11..13].copy_from_slice(&((number / 25) as u16).to_le_bytes());
        record[13] = 0x81 + (number % 25 + 1) as u8 * 2;
        transmitter.seal(&record)
    };
    let truth: Records = (25 * 65_530..25 * 65_540).map(record).collect();
    let mut damaged = truth[100..].to_vec();
    damaged[75][13] ^= 0x3C;
    let report = expect(&layout, &[damaged, truth[..120].to_vec()], &truth);
    assert_eq!((report.missing, report.count(Status::Fixed)), (0, 1));
}

#[test]
fn the_presets_merge_a_master_channel_or_one_virtual_channel() {
    let mut rng = Rng::with_seed(3);
    let mut frames = |header: fn(u32) -> [u8; 5]| -> Records {
        let frame = |n| [&header(n)[..], &random_bytes(&mut rng, 53)].concat();
        (0..900)
            .map(frame)
            .map(|f| crc::append(Parameters::CCSDS, &f))
            .collect()
    };
    let tm = frames(|n| [0x12, 0x31 | (n % 2 * 6) as u8, n as u8, (n / 2) as u8, 0]);
    let aos = frames(|n| {
        [
            0x52,
            0x80 | (n % 2 * 3) as u8,
            9,
            (n / 512) as u8,
            (n / 2) as u8,
        ]
    });
    for (layout, frames, step) in [
        (Layout::tm(60, true, None), &tm, 1),
        (Layout::tm(60, true, Some(3)), &tm, 2),
        (Layout::aos(60, true, 3), &aos, 2),
        (Layout::aos(60, false, 3), &aos, 2),
    ] {
        let wanted: Records = frames
            .iter()
            .skip(step - 1)
            .step_by(step)
            .cloned()
            .collect();
        expect(
            &layout,
            &[frames[600..].to_vec(), frames[..700].to_vec()],
            &wanted,
        );
    }
}

#[test]
fn the_sync_word_finds_the_records_again_after_lost_bytes() {
    let (layout, truth) = flight(CRC16, 0..50);
    let mut heard = truth.clone();
    heard[0].drain(..33);
    heard[20].drain(..5);
    let report = expect(&layout, &[heard], &[&truth[1..20], &truth[21..]].concat());
    assert_eq!(report.stations[0].skipped_bytes, 107 + 135);
}

#[test]
fn repairs_stay_within_the_risk_and_beat_the_published_steps() {
    for (algorithm, shared_faults, least, lead) in
        [(CRC16, 0.0, 300, 20), (SUM8, 0.0, 50, 0), (SUM8, 0.3, 0, 0)]
    {
        let flight = Flight {
            algorithm,
            frames: 12_000,
            noise: 10.0,
            shared_faults,
        };
        let [published, all] = [Searches::Published, Searches::All].map(|searches| {
            let mut options = Options::default();
            (options.searches, options.risk) = (searches, 0.01);
            flight.score(options, flight.recordings())
        });
        assert!(
            all.report.repaired() >= (published.report.repaired() + lead).max(least),
            "{all:?}"
        );
        assert!(100 * all.wrong_repairs <= all.report.repaired(), "{all:?}");
        assert_eq!(all.misplaced, 0, "{flight:?}: {all:?}");
        assert!(all.wrong_received <= published.wrong_received);
    }
}

#[test]
fn a_frame_that_fails_only_its_embedded_check_is_made_to_fail_its_own() {
    let (mut layout, truth) = flight(CRC16, 0..1);
    layout.embedded_check = Some(Check {
        algorithm: CRC16,
        from: 55,
        offset: 70,
    });
    let (merged, _) = merge(&layout, std::slice::from_ref(&truth));
    let (record, status) = (&merged[0].record, merged[0].status);
    assert_eq!((&record[..138], status), (&truth[0][..138], Status::Bad));
    assert_eq!(record[138..], [!truth[0][138], !truth[0][139]]);
}

#[test]
fn a_good_frame_whose_minor_count_is_out_of_range_stays_as_it_came() {
    let (major, minor) = (Field::new(0, 1), Field::new(1, 1));
    let mut layout = Layout::tm(12, true, None);
    layout.counter = Counter::Split {
        major,
        minor,
        first: 1,
        count: 4,
    };
    let frame = |minor| crc::append(Parameters::CCSDS, &[7, minor, 0, 0, 0, 0, 0, 0, 0, minor]);
    let frames: Records = (0..4).map(frame).collect();
    let (merged, _) = merge(&layout, std::slice::from_ref(&frames));
    assert!(merged.iter().map(|frame| &frame.record).eq(&frames));
}

#[test]
fn a_repair_cannot_change_a_counter_that_shares_its_byte_with_the_damage() {
    let mut layout = Layout::tm(12, true, None);
    layout.counter = Counter::Single(Field::new(0, 1).with_mask(0x3F));
    let frame = |count| crc::append(Parameters::CCSDS, &[count; 10]);
    let stations = [0x40, 0xC0].map(|wrong_bits| {
        let mut frames: Records = (0..20).map(frame).collect();
        frames[5] = frame(37);
        frames[5][0] ^= wrong_bits;
        frames
    });
    let (merged, _) = merge(&layout, &stations);
    assert!(merged.iter().map(|frame| frame.record[0] & 0x3F).eq(0..20));
}

#[test]
fn a_short_clock_times_a_gap_in_which_it_wraps() {
    let mut layout = Layout::new(3, Counter::Single(Field::new(2, 1)), None);
    layout.time = Some(Field::new(0, 2));
    let record = |n: u16| [&n.wrapping_mul(100).to_be_bytes()[..], &[n as u8]].concat();
    let (_, report) = merge(&layout, &[(0..500).chain(800..900).map(record).collect()]);
    assert_eq!((report.frames(), report.missing), (600, 300));
}

#[test]
fn a_record_too_long_to_hold_is_refused() {
    let key = |bytes| {
        Layout::tm(bytes, true, None)
            .validate()
            .err()
            .map(|error| error.key)
    };
    assert_eq!([65_535, usize::MAX].map(key), [None, Some("record_bytes")]);
}

#[test]
fn any_layout_is_refused_or_works() {
    let (mut rng, mut accepted) = (Rng::with_seed(5), 0);
    for _ in 0..3000 {
        let mut field = || {
            let field = Field::new(
                rng.choice([0, 1, 3, 9, 20, usize::MAX]).unwrap(),
                rng.usize(..10),
            );
            if rng.u8(..4) == 0 {
                field.with_mask(rng.u64(..16) << rng.u8(..12))
            } else {
                field
            }
        };
        let (major, minor, time) = (field(), field(), field());
        let split = Counter::Split {
            major,
            minor,
            first: rng.u64(..2),
            count: rng.u64(..5),
        };
        let counter = rng.choice([Counter::Single(major), split]).unwrap();
        let check = Check {
            algorithm: SUM8,
            from: rng.usize(..20),
            offset: rng.usize(..30),
        };
        let mut layout = Layout::new(rng.usize(..40), counter, rng.bool().then_some(check));
        layout.time = rng.bool().then_some(time);
        if layout.validate().is_ok() {
            let stations = [(); 3].map(|()| vec![random_bytes(&mut rng, 400)]);
            assert!(!merge(&layout, &stations).0.is_empty());
            accepted += 1;
        }
    }
    assert!((100..2000).contains(&accepted), "{accepted}");
}

#[test]
fn with_no_check_and_no_time_a_lone_frame_keeps_its_counter() {
    let mut rng = Rng::with_seed(8);
    for one_in in [2, 10, 60] {
        let heard = (0..20_000_u32).filter(|count| count % 1000 < 20 || rng.u8(..one_in) == 0);
        let frame = |count: u32| [&[0x40, 0x01], &count.to_be_bytes()[1..], &[7; 5][..]].concat();
        let frames: Records = heard.map(frame).collect();
        let (merged, _) = merge(&Layout::aos(10, false, 1), std::slice::from_ref(&frames));
        assert!(merged.iter().map(|frame| &frame.record).eq(&frames));
    }
}
