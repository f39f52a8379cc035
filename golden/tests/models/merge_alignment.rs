//! The merge of TM frames, whose 8-bit count does not say which copies are of one frame.

use std::ops::Range;

use orbitgate_golden::crc::{self, Parameters};
use orbitgate_golden::merge::{Layout, Merged, Merger, Options, Status};

use crate::stations::{three_damaged_copies, tm_frames};

type Frames = Vec<Vec<u8>>;

fn merge(stations: &[Frames], fecf: bool) -> Vec<Merged> {
    let layout = Layout::tm(stations[0][0].len(), fecf, None);
    let files: Vec<_> = stations.iter().map(|frames| frames.concat()).collect();
    let merger = Merger::new(&layout, Options::default(), files.iter().map(Vec::as_slice));
    merger.unwrap().map(Result::unwrap).collect()
}

fn heard(sent: &[Vec<u8>], stretches: &[Range<usize>]) -> Frames {
    let indices = stretches.iter().cloned().flatten();
    indices.map(|index| sent[index].clone()).collect()
}

/// With the files in either order, the merge must be `truth`, with this many guesses.
#[track_caller]
fn expect(mut stations: Vec<Frames>, truth: &[Vec<u8>], guesses: usize) {
    for fecf in [true, false] {
        for _ in 0..2 {
            let merged = merge(&stations, fecf);
            assert!(merged.iter().map(|frame| &frame.record).eq(truth));
            assert_eq!(merged.iter().filter(|f| f.order_guessed).count(), guesses);
            stations.reverse();
        }
    }
}

#[test]
fn a_fade_of_any_length_is_filled_by_a_station_that_overlaps_it() {
    let sent: Frames = tm_frames(32).take(4400).collect();
    for fade in (236..276).chain([1, 511, 512, 513, 1024, 4000]) {
        let sent = &sent[..fade + 400];
        let faded = heard(sent, &[0..100, 100 + fade..sent.len()]);
        for other in [0..sent.len(), 99..101 + fade] {
            expect(vec![faded.clone(), sent[other].to_vec()], sent, 0);
        }
    }
}

#[test]
fn a_hand_over_is_certain_with_one_frame_in_common_and_a_guess_with_none() {
    let sent: Frames = tm_frames(32).take(1500).collect();
    let stations = |views: [Range<usize>; 3]| views.map(|view| sent[view].to_vec()).to_vec();
    expect(stations([0..601, 1000..1500, 600..1001]), &sent, 0);
    expect(stations([0..600, 1000..1500, 600..1001]), &sent, 1);
    expect(stations([0..600, 1000..1500, 600..1000]), &sent, 2);
}

#[test]
fn a_repeat_is_dropped_however_far_back_it_goes() {
    let sent: Frames = tm_frames(32).take(1500).collect();
    for back in [1, 16, 17, 100, 255, 257, 1000] {
        expect(vec![heard(&sent, &[0..1000, 1000 - back..1500])], &sent, 0);
    }
    // Exactly one wrap leaves no break, so the frames may really have been sent again.
    let twice = heard(&sent, &[0..1000, 744..1500]);
    expect(vec![twice.clone()], &twice, 256);
}

#[test]
fn frames_that_are_the_same_in_every_wrap_are_all_kept() {
    let idle = |n: usize| {
        crc::append(
            Parameters::CCSDS,
            &[0x12, 0x3E, n as u8, 0, 0x1F, 0xFE, 0x55],
        )
    };
    let pattern = |n: usize| crc::append(Parameters::CCSDS, &[n as u8; 16]);
    for sent in [
        (0..1000).map(idle).collect::<Frames>(),
        (0..1000).map(pattern).collect(),
    ] {
        for fade in [10, 255, 256, 257] {
            let faded = heard(&sent, &[0..100, 100 + fade..1000]);
            let merged = merge(&[faded, sent.clone()], true);
            assert!(merged.iter().map(|frame| &frame.record).eq(&sent), "{fade}");
        }
    }
}

#[test]
fn bad_copies_of_different_frames_are_not_voted_on() {
    // Two copies of frame 20 would outvote one of frame 276 wherever they agree.
    let sent: Frames = tm_frames(32).take(300).collect();
    let station = |index: usize, place: usize| {
        let mut frames = sent[..40].to_vec();
        frames[20].clone_from(&sent[index]);
        frames[20][place] ^= sent[20][place] ^ sent[276][place];
        frames
    };
    let merged = merge(&[station(20, 10), station(20, 20), station(276, 15)], true);
    let sends = |place: usize| sent[20][place] != sent[276][place];
    assert!([10, 15, 20].into_iter().all(sends));
    assert_eq!(
        (&merged[20].record, merged[20].status),
        (&sent[20], Status::Combined)
    );
    let merged = merge(&[station(20, 10), station(276, 20), station(276, 20)], true);
    assert!(!merged.iter().any(|frame| frame.status.is_repair()));
}

#[test]
fn damage_that_passes_the_check_is_disputed_and_no_frame_of_its_own() {
    let sent: Frames = tm_frames(32).take(600).collect();
    let mut damaged = sent.clone();
    // The CRC's own polynomial.
    for (byte, bits) in damaged[300][10..].iter_mut().zip([0x01, 0x10, 0x21]) {
        *byte ^= bits;
    }
    let merged = merge(&[damaged, sent.clone()], true);
    assert_eq!((merged.len(), merged[300].status), (600, Status::Disputed));
}

/// A TM frame that holds nothing but its index.
fn numbered(index: u16) -> Vec<u8> {
    let [high, low] = index.to_be_bytes();
    let mut frame = vec![0x02, 0xA0, low, low, 0x18, 0x00, high, low];
    frame.resize(30, 0);
    crc::append(Parameters::CCSDS, &frame)
}

#[test]
fn a_frame_that_a_guess_misplaces_is_not_also_repaired_in_its_place() {
    let sent: Frames = (0..400).map(numbered).collect();
    let damaged = |byte: usize| {
        let mut frames = sent.clone();
        frames[300][byte] ^= 1;
        frames
    };
    let mut stray = sent[..100].to_vec();
    stray[44] = numbered(300);
    let merged = merge(&[stray, damaged(10), damaged(20)], true);
    let once = |frame: &Vec<u8>| merged.iter().filter(|x| x.record == *frame).count() == 1;
    assert!(sent.iter().all(once));
}

#[test]
fn good_frames_with_one_count_are_both_kept_though_they_differ_in_one_bit_of_data() {
    let sent: Frames = (0..100).map(numbered).collect();
    let mut stray = sent.clone();
    stray[44] = numbered(300);
    let merged = merge(&[stray, sent.clone()], true);
    let once = |frame: &Vec<u8>| merged.iter().filter(|x| x.record == *frame).count() == 1;
    assert!(sent.iter().chain([&numbered(300)]).all(once));
    assert!(merged.iter().any(|frame| frame.order_guessed));
}

#[test]
fn a_recording_too_long_for_memory_comes_back_from_its_temporary_file() {
    let sent: Frames = tm_frames(2000).take(5000).collect();
    let stations = [[0..2500, 2756..5000], [2400..2800, 2700..2900]];
    let merged = merge(&stations.map(|stretches| heard(&sent, &stretches)), true);
    assert!(merged.iter().map(|frame| &frame.record).eq(&sent));
}

#[test]
fn three_copies_with_up_to_eight_wrong_bits_each_repair_99_frames_in_100() {
    const FRAMES: u64 = 10_000;
    for bytes in [32, 140] {
        let score = three_damaged_copies(FRAMES as usize, bytes, Options::default());
        let right = score.report.repaired() - score.wrong_repairs;
        assert!(100 * right >= 99 * FRAMES, "{score:?}");
        assert!(1000 * score.wrong_repairs <= right, "{score:?}");
        assert_eq!(score.misplaced, 0);
    }
}
