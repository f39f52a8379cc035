//! Losses and repeats, as the counts of TM and AOS frames show them.

use fastrand::Rng;
use orbitgate_golden::frame::Continuity;

use crate::support::random_bytes;

/// Frames with data of their own, which take the channels in random order.
fn sent(is_tm: bool, channels: u8, frames: usize, rng: &mut Rng) -> Vec<Vec<u8>> {
    let mut counts = [0xFF_FF80_u32; 8];
    let frame = |master: usize| {
        let channel = rng.u8(..channels);
        counts[usize::from(channel)] += 1;
        let [_, high, middle, low] = counts[usize::from(channel)].to_be_bytes();
        let header = match is_tm {
            true => [0x02, 0xA0 | channel << 1, master as u8, low, 0x18, 0],
            false => [0x4A, 0x80 | channel, high, middle, low, 0],
        };
        [&header[..], &random_bytes(rng, 12)].concat()
    };
    (0..frames).map(frame).collect()
}

/// The missing frames, the repeated ones and the restarts.
fn gaps<'a>(frames: impl IntoIterator<Item = &'a Vec<u8>>) -> Option<[u64; 3]> {
    let mut continuity = Continuity::default();
    frames.into_iter().for_each(|frame| continuity.push(frame));
    (continuity.gaps()).map(|gaps| [gaps.missing, continuity.repeated(), gaps.restarts])
}

#[test]
fn each_loss_and_each_repeat_is_counted_once() {
    let mut rng = Rng::with_seed(1);
    for round in 0..200 {
        let frames = sent(round % 2 == 0, rng.u8(1..4), 600, &mut rng);
        let (mut continuity, mut missing, mut repeated) = (Continuity::default(), 0, 0);
        for (index, frame) in frames.iter().enumerate() {
            // A loss before a channel's first frame or after its last does not show in AOS.
            let fate = if (60..540).contains(&index) {
                rng.u8(..20)
            } else {
                u8::MAX
            };
            match fate {
                0 => missing += 1,
                1 => continuity.push_bad(),
                _ => continuity.push(frame),
            }
            if fate == 2 {
                continuity.push(frame);
                repeated += 1;
            }
        }
        let gaps = continuity.gaps().unwrap();
        assert_eq!(
            (gaps.missing, continuity.repeated()),
            (missing, repeated),
            "round {round}"
        );
    }
}

#[test]
fn a_stretch_that_comes_again_is_no_loss_whatever_its_length() {
    let mut rng = Rng::with_seed(2);
    for (is_tm, channels) in [(true, 1), (true, 3), (false, 1), (false, 3)] {
        let frames = sent(is_tm, channels, 1000, &mut rng);
        for length in [1, 2, 127, 128, 200, 255, 257, 300, 700] {
            let received = frames[..800].iter().chain(&frames[800 - length..]);
            assert_eq!(
                gaps(received),
                Some([0, length as u64, 0]),
                "{is_tm} {channels}"
            );
        }
    }
}

#[test]
fn fill_that_recurs_when_the_count_wraps_is_no_repeat() {
    let mut frames = sent(true, 1, 900, &mut Rng::with_seed(3));
    frames.iter_mut().for_each(|frame| frame[6..].fill(0x55));
    frames.drain(400..410);
    assert_eq!(gaps(&frames), Some([10, 0, 0]));
}

#[test]
fn the_beat_of_the_stream_tells_how_often_a_count_wrapped() {
    let frames = sent(true, 2, 700, &mut Rng::with_seed(4));
    for lost in [200, 255, 256, 600] {
        let mut continuity = Continuity::default();
        frames[..20].iter().for_each(|frame| continuity.push(frame));
        continuity.skip(lost as u64);
        frames[20 + lost..]
            .iter()
            .for_each(|frame| continuity.push(frame));
        assert_eq!(continuity.gaps().unwrap().missing, lost as u64);
    }
}

#[test]
fn a_reset_a_damaged_count_and_an_exchange_are_no_loss() {
    let mut rng = Rng::with_seed(5);
    let [mut frames, after_reset] = [(); 2].map(|()| sent(false, 1, 40, &mut rng));
    frames[10][2] ^= 0x10;
    frames.swap(20, 21);
    assert_eq!(gaps(frames.iter().chain(&after_reset)), Some([0, 0, 1]));
}

#[test]
fn other_data_has_no_counts() {
    let mut rng = Rng::with_seed(6);
    for start in [
        &[][..],
        &[0x4A, 0x80],
        &[0x02, 0xA0],
        &[0x02, 0xA0, 0, 0],
        &[0xC0],
    ] {
        let frame = |_| [start, &random_bytes(&mut rng, 20)].concat();
        assert_eq!(
            gaps(&Vec::from_iter((0..100).map(frame))),
            None,
            "{start:?}"
        );
    }
}
