//! Packet extraction from frames that are whole, lost or damaged.

use std::ops::Range;

use fastrand::Rng;
use orbitgate_golden::frame::{Extractor, Frame, Pointer, TmFrame};
use orbitgate_golden::packet::Packet;

use crate::support::random_bytes;

/// Packets end to end, to be cut into frames.
struct Channel {
    stream: Vec<u8>,
    packets: Vec<Range<usize>>,
    data_bytes: usize,
}

impl Channel {
    fn random(rng: &mut Rng) -> Self {
        let data_bytes = rng.usize(1..40);
        let (mut stream, mut packets) = (Vec::new(), Vec::new());
        for count in 0..40 {
            let length = rng.usize(1..=[4, 100][usize::from(count % 3 == 0)]);
            let (start, data) = (stream.len(), random_bytes(rng, length));
            stream.extend(Packet::telemetry(9, count, &data).to_bytes().unwrap());
            packets.push(start..stream.len());
        }
        Self {
            stream,
            packets,
            data_bytes,
        }
    }

    fn frames(&self) -> usize {
        self.stream.len() / self.data_bytes
    }

    fn frame(&self, channel: u8, index: usize) -> TmFrame<'_> {
        let span = index * self.data_bytes..(index + 1) * self.data_bytes;
        let mut starts = self.packets.iter().map(|packet| packet.start);
        let first = starts.find(|start| span.contains(start));
        TmFrame {
            spacecraft: 1,
            channel,
            master_count: 0,
            count: (index + 250) as u8,
            pointer: Some(first.map_or(Pointer::NoHeader, |at| Pointer::At(at - span.start))),
            secondary_header: &[],
            data: &self.stream[span],
            ocf: None,
        }
    }

    /// The packets all of whose frames are `received`.
    fn survivors(&self, received: impl Fn(usize) -> bool) -> Vec<Vec<u8>> {
        let whole = |packet: &&Range<usize>| {
            (packet.start / self.data_bytes..=(packet.end - 1) / self.data_bytes)
                .all(|frame| frame < self.frames() && received(frame))
        };
        let bytes = |packet: &Range<usize>| self.stream[packet.clone()].to_vec();
        self.packets.iter().filter(whole).map(bytes).collect()
    }
}

#[test]
fn exactly_the_packets_that_no_lost_frame_touched_come_out() {
    let mut rng = Rng::with_seed(2);
    for round in 0..200 {
        let channels = [Channel::random(&mut rng), Channel::random(&mut rng)];
        let received: Vec<bool> = (0..5000).map(|_| rng.usize(..20) >= round % 4).collect();
        let mut extractor = Extractor::default();
        let mut packets = [Vec::new(), Vec::new()];
        for index in (0..received.len()).filter(|&index| received[index]) {
            for (id, channel) in channels.iter().enumerate() {
                if index < channel.frames() {
                    packets[id].extend(extractor.push(&Frame::Tm(channel.frame(id as u8, index))));
                }
            }
        }
        let mut gaps = 0;
        for (channel, packets) in channels.iter().zip(packets) {
            assert_eq!(packets, channel.survivors(|index| received[index]));
            let seen: Vec<_> = (0..channel.frames()).filter(|&i| received[i]).collect();
            gaps += seen[seen.len() - 1] - seen[0] + 1 - seen.len();
        }
        assert_eq!(extractor.tally().lost_frames, gaps as u64);
    }
}

fn frame(count: u8, pointer: Pointer, data: &[u8]) -> Frame<'_> {
    Frame::Tm(TmFrame {
        spacecraft: 1,
        channel: 0,
        master_count: count,
        count,
        pointer: Some(pointer),
        secondary_header: &[],
        data,
        ocf: None,
    })
}

const START: [u8; 8] = [0, 9, 0xC0, 0, 0, 3, 1, 2];
const SHORTEST: [u8; 7] = [0, 9, 0xC0, 1, 0, 0, 5];

#[test]
fn an_idle_frame_may_come_inside_a_packet() {
    let mut extractor = Extractor::default();
    extractor.push(&frame(0, Pointer::At(0), &START));
    extractor.push(&frame(1, Pointer::Idle, &[0x55; 8]));
    let packets = extractor.push(&frame(2, Pointer::NoHeader, &[3, 4]));
    assert_eq!(packets, [[&START[..], &[3, 4]].concat()]);
    assert_eq!(extractor.tally().idle_frames, 1);
}

/// As when exactly 256 TM frames are lost.
#[test]
fn a_pointer_that_contradicts_a_length_wins() {
    for before in [0, 1, 3] {
        let mut extractor = Extractor::default();
        extractor.push(&frame(0, Pointer::At(0), &START));
        let data = [&vec![7; before][..], &SHORTEST].concat();
        let packets = extractor.push(&frame(1, Pointer::At(before), &data));
        assert_eq!(packets, [SHORTEST]);
        let tally = extractor.tally();
        assert_eq!(tally.broken_packets, 1);
        assert_eq!(tally.dropped_bytes, 8 + before as u64);
    }
}

#[test]
fn encapsulation_packets_are_stepped_over_wherever_they_are_cut() {
    let stream = [
        &[0xE0][..],
        &SHORTEST,
        &[0xFD, 5, 1, 2, 3],
        &[0xE1, 2],
        &[0xEA, 0, 0, 6, 1, 2],
        &SHORTEST,
        &[0xFF, 0, 0, 0, 0, 0, 0, 9, 1],
        &SHORTEST,
    ];
    let lengths = stream.iter().map(|packet| packet.len());
    let starts = Vec::from_iter(lengths.scan(0, |end, n| Some(std::mem::replace(end, *end + n))));
    for data_bytes in 1..50 {
        let (mut extractor, mut packets) = (Extractor::default(), Vec::new());
        for (count, data) in stream.concat().chunks(data_bytes).enumerate() {
            let mut offsets = starts
                .iter()
                .filter_map(|at| at.checked_sub(count * data_bytes));
            let pointer = offsets.next().filter(|&offset| offset < data.len());
            let pointer = pointer.map_or(Pointer::NoHeader, Pointer::At);
            packets.extend(extractor.push(&frame(count as u8, pointer, data)));
        }
        let tally = extractor.tally();
        assert_eq!(packets, [SHORTEST; 3]);
        assert_eq!((tally.encapsulation_packets, tally.contradictions), (3, 0));
    }
}

#[test]
fn a_stuck_count_leaves_the_master_count_to_show_a_loss() {
    let channel = Channel::random(&mut Rng::with_seed(3));
    let received = |index| index % 9 != 8;
    let (mut extractor, mut packets) = (Extractor::default(), Vec::new());
    for index in (0..channel.frames()).filter(|&index| received(index)) {
        let mut frame = channel.frame(2, index);
        (frame.master_count, frame.count) = (index as u8, 0);
        packets.extend(extractor.push(&Frame::Tm(frame)));
    }
    assert_eq!(packets, channel.survivors(received));
    assert_eq!(extractor.stuck_channels(), [2].into());
}

#[test]
fn a_foreign_header_costs_only_the_rest_of_its_frame() {
    let mut extractor = Extractor::default();
    let data = [SHORTEST, [0xA0; 7], SHORTEST].concat();
    assert_eq!(extractor.push(&frame(0, Pointer::At(0), &data)), [SHORTEST]);
    let packets = extractor.push(&frame(1, Pointer::At(14), &data));
    assert_eq!(packets, [SHORTEST]);
    assert_eq!(extractor.tally().broken_packets, 1);
}
