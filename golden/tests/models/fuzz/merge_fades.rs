//! Passes of TM frames, whose 8-bit counts wrap unseen in fades and hand-overs.

use std::collections::HashMap;

use fastrand::Rng;
use orbitgate_golden::crc::{self, Parameters};
use orbitgate_golden::merge::{Field, Layout, Merged, Merger, Options, Status};

use super::{one_in, pick};
use crate::support::random_bytes;

fuzz!(every_good_frame_appears_once, 120, 2000);

const FRAME_BYTES: usize = 32;
const TIME_BYTES: usize = 4;
const IDLE_CHANNEL: u8 = 7;

type Frame = [u8; FRAME_BYTES];

fn channel_of(frame: &Frame) -> u8 {
    frame[1] >> 1 & 7
}

/// Frames of up to three virtual channels, and perhaps idle frames that all hold the same.
fn transmit(fecf: bool, rng: &mut Rng) -> Vec<Frame> {
    let (channels, idle_counts, dull) = (rng.u8(1..=3), rng.bool(), one_in(rng, 4));
    let (idle_rarity, longest_idle) = pick(rng, &[(0, 0), (0, 0), (3, 1), (30, 40), (400, 700)]);
    let (mut counts, first, mut idle) = ([(); 8].map(|()| rng.u8(..)), rng.u16(..256), 0);
    let frames = pick(rng, &[500, 500, 1500, 1500, 1500, 6000]);
    let frame = |number: u16| {
        if idle == 0 && idle_rarity > 0 && one_in(rng, idle_rarity) {
            idle = rng.usize(1..=longest_idle);
        }
        let (channel, data) = match (idle, dull) {
            (0, false) => (rng.u8(..channels), random_bytes(rng, 26)),
            (0, true) => (
                rng.u8(..channels),
                [&number.to_be_bytes()[..], &[0; 24]].concat(),
            ),
            _ => (IDLE_CHANNEL, vec![0x55; 26]),
        };
        let count = &mut counts[usize::from(channel)];
        *count = count.wrapping_add(u8::from(idle == 0 || idle_counts));
        idle = idle.saturating_sub(1);
        let header = [0x12, 0x30 | channel << 1, number as u8, *count, 0x18, 0];
        let mut frame = [&header[..], &data].concat();
        if fecf {
            frame = crc::append(Parameters::CCSDS, &frame[..FRAME_BYTES - 2]);
        }
        frame.try_into().unwrap()
    };
    (first..first + frames).map(frame).collect()
}

fn fade(rng: &mut Rng) -> usize {
    match rng.u8(..5) {
        0 => pick(rng, &[255, 256, 257, 512]),
        1 => 256 * rng.usize(1..4) + rng.usize(..40) - 20,
        2 => rng.usize(1..20),
        3 => rng.usize(1..600),
        _ => rng.usize(1000..4000),
    }
}

/// For each station, the indices of the frames that it hears.
fn listen(frames: usize, rng: &mut Rng) -> Vec<Vec<usize>> {
    let (count, hands_over, mut end) = (rng.usize(1..=4), rng.bool(), 0_usize);
    let station = |index: usize| {
        let view = if hands_over {
            let start = pick(rng, &[end, end, end + 1, end + 256]);
            let start = start.saturating_sub(pick(rng, &[0, 0, 1, 10, 300]));
            end = frames * (index + 1) / count;
            start..end
        } else {
            let margins = [(); 2].map(|()| rng.usize(..frames / 2) * rng.usize(..2));
            margins[0]..frames - margins[1]
        };
        let mut heard: Vec<_> = view.collect();
        for _ in 0..pick(rng, &[0, 1, 1, 2, 5]) {
            let start = rng.usize(..frames);
            let fade = start..start + fade(rng);
            heard.retain(|index| !fade.contains(index));
        }
        if one_in(rng, 4) {
            heard.retain(|_| !one_in(rng, 20));
        }
        if one_in(rng, 8) {
            let end = rng.usize(..=heard.len());
            let again = end.saturating_sub(pick(rng, &[1, 3, 16, 100, 250, 300]))..end;
            heard.splice(end..end, heard[again].to_vec());
        }
        heard
    };
    let mut stations: Vec<_> = (0..count).map(station).collect();
    if one_in(rng, 4) {
        stations[0] = (0..frames).collect();
    }
    stations
}

#[derive(Clone)]
struct Station {
    /// Each frame as it came, with its index among those sent.
    copies: Vec<(usize, Frame)>,
    clock_offset: u32,
}

impl Station {
    /// About one frame in `rarity` is damaged, or none if that is 0.
    fn new(sent: &[Frame], heard: &[usize], rarity: usize, rng: &mut Rng) -> Self {
        let copy = |&index: &usize| {
            let mut frame = sent[index];
            if rarity > 0 && one_in(rng, rarity) {
                // The CRC catches any three wrong bits.
                for _ in 0..rng.usize(1..=3) {
                    frame[rng.usize(..FRAME_BYTES)] ^= 1 << rng.u8(..8);
                }
            }
            (index, frame)
        };
        Self {
            copies: heard.iter().map(copy).collect(),
            clock_offset: pick(rng, &[0, 0, 70, 1 << 30]),
        }
    }

    fn file(&self, layout: &Layout) -> Vec<u8> {
        let mut file = Vec::new();
        for (index, frame) in &self.copies {
            file.extend(frame);
            let time = 100 * *index as u32 + self.clock_offset;
            file.extend(layout.time.iter().flat_map(|_| time.to_be_bytes()));
        }
        file
    }
}

/// Each merged frame with its status, and whether its place is a guess.
fn merge(layout: &Layout, stations: &[Station]) -> Vec<(Frame, Status, bool)> {
    let files: Vec<_> = stations.iter().map(|s| s.file(layout)).collect();
    let merger = Merger::new(layout, Options::default(), files.iter().map(Vec::as_slice));
    let outcome = |m: Merged| (*m.record.first_chunk().unwrap(), m.status, m.order_guessed);
    merger.unwrap().map(Result::unwrap).map(outcome).collect()
}

/// Every order of `items`.
fn orders<T: Clone>(items: &[T]) -> Vec<Vec<T>> {
    let Some((last, rest)) = items.split_last() else {
        return vec![Vec::new()];
    };
    let insertions = |order: Vec<T>| {
        let at = move |i| [&order[..i], std::slice::from_ref(last), &order[i..]].concat();
        (0..items.len()).map(at)
    };
    orders(rest).into_iter().flat_map(insertions).collect()
}

fn is_subsequence(part: &[Frame], whole: &[Frame]) -> bool {
    let mut whole = whole.iter();
    part.iter().all(|frame| whole.any(|other| other == frame))
}

fn every_good_frame_appears_once(rng: &mut Rng) -> bool {
    let (fecf, rarity) = pick(rng, &[(false, 0), (true, 0), (true, 30), (true, 3)]);
    let sent = transmit(fecf, rng);
    let stations: Vec<_> = (listen(sent.len(), rng).iter())
        .map(|heard| Station::new(&sent, heard, rarity, rng))
        .collect();
    let channel = one_in(rng, 4).then_some(0);
    let mut layout = Layout::tm(FRAME_BYTES, fecf, channel);
    if one_in(rng, 4) {
        layout.record_bytes += TIME_BYTES;
        layout.time = Some(Field::new(FRAME_BYTES, TIME_BYTES));
    }
    let merged = merge(&layout, &stations);

    let mut times: HashMap<_, _> = sent.iter().map(|frame| (frame, 0)).collect();
    // A repair may be wrong within its risk, which has a test of its own.
    let is_believed = |(frame, status, _): &&(Frame, Status, bool)| match status.is_repair() {
        true => times.contains_key(frame),
        false => *status != Status::Bad,
    };
    let believed: Vec<_> = merged.iter().filter(is_believed).map(|m| m.0).collect();
    for frame in &believed {
        let times = times.get_mut(frame).expect("a frame was made up");
        *times += 1;
        // Idle frames can be the same to the last bit.
        assert!(
            *times == 1 || channel_of(frame) == IDLE_CHANNEL,
            "a frame was doubled"
        );
    }

    let is_selected = |frame: &Frame| channel.is_none_or(|own| own == channel_of(frame));
    let selected: Vec<_> = sent.iter().copied().filter(is_selected).collect();
    let guessed = merged.iter().any(|frame| frame.2);
    // Idle frames that a station repeats look just like those of a later wrap.
    let repeats = (stations.iter()).any(|own| !own.copies.is_sorted_by(|a, b| a.0 < b.0));
    let telling = |frames: &[Frame]| -> Vec<Frame> {
        let tells = |frame: &Frame| !repeats || channel_of(frame) != IDLE_CHANNEL;
        frames.iter().copied().filter(tells).collect()
    };
    for station in &stations {
        let good =
            (station.copies.iter()).filter(|(i, frame)| *frame == sent[*i] && is_selected(frame));
        let good: Vec<_> = good.map(|copy| copy.1).collect();
        assert!(
            good.iter().all(|frame| times[frame] > 0),
            "a frame was lost"
        );
        if good == selected {
            assert!(
                telling(&believed) == telling(&selected),
                "one station heard everything"
            );
            assert!(!guessed || repeats, "there was nothing to guess");
        }
    }
    assert!(
        guessed || is_subsequence(&telling(&believed), &selected),
        "a wrong order was not called a guess"
    );
    for order in orders(&stations) {
        assert!(
            merge(&layout, &order) == merged,
            "the order of the files matters"
        );
    }
    !guessed
}
