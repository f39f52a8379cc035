//! The vectors of a core that turns frames into frames.

use fastrand::Rng;
use orbitgate_hdl::description::{Qualifier, Stream};

use super::{MOST_MEASURED_BEATS, Part, Sink, Source, Table, Vectors};
use crate::agents::{ANY_FRAME, RawBeat};
use crate::stream::{Reference, Traffic, random_bytes};

/// Frames are added until they take this many clocks, which Icarus plays in about a second.
const CLOCKS: u64 = 8000;
/// Long frames leave room for two corner cases, unless they pass this.
const MOST_CLOCKS: u64 = 60_000;
/// Enough for a whole T.018 burst at its default sample rate.
const MOST_BURST_BEATS: usize = 160_000;

pub(crate) fn vectors(core: &mut Reference, random: &mut Rng) -> Vectors {
    let description = core.description.clone();
    let (Some(input), Some(output)) = (description.inputs().next(), description.outputs().next())
    else {
        unreachable!("a stream core has a stream in and a stream out")
    };
    // A beacon's second message is of another kind, so its bursts make no even period.
    let ((traffic, goes_on), ordinary) = match core.interface.is_beacon {
        true => (bursts(core, random), 1),
        false => ((frames(core, random), core.interface.reframes), 3),
    };
    // For each count of frames, the beats that they take and the beats that they give.
    let beats = |frames: usize| {
        let next = traffic.frames.get(frames);
        let whole = next.map_or(traffic.expected.len(), |x| x.output_start / output.lanes());
        // A packed frame may end in a beat that the next one fills.
        let is_open = whole > 0 && traffic.expected.get(whole - 1).is_some_and(|x| !x.last);
        let ends_next = traffic.expected.get(whole).is_some_and(|beat| beat.last);
        let taken = traffic.frames[frames - 1].input_beats.end;
        (taken, whole + usize::from(is_open && ends_next))
    };
    let mut counts = (2..=ordinary).rev().map(beats);
    let last = counts.find(|&(_, given)| given <= MOST_MEASURED_BEATS);
    let (first, last) = last.map_or_else(Default::default, |last| (beats(1), last));

    let read_with_input = Qualifier::FirstBeat(input.name.clone());
    let user = match description.qualified(read_with_input).next() {
        Some(mode) => (mode.name.clone(), mode.bits),
        None => (input.port("tuser"), input.user_bits),
    };
    let errors = traffic.frames.iter().map(|x| x.frame_errors);
    let source = Source {
        stream: input.name.clone(),
        beats: table(input, user, &traffic.input),
        ordinary: first.0..last.0,
        errors: errors.sum(),
        never_pauses: false,
    };
    let user = (output.port("tuser"), output.user_bits);
    let sink = Sink {
        stream: output.name.clone(),
        beats: table(output, user, &traffic.expected),
        ordinary: first.1..last.1,
        goes_on,
    };
    let vectors = Vectors::new([Part::Source(source), Part::Sink(sink)]);
    let hold = |vectors: Vectors, (port, value): &(String, u128)| {
        vectors.holding(port, value.to_le_bytes())
    };
    core.held.iter().fold(vectors, hold)
}

/// Three ordinary frames, on which a datasheet's figures are measured, and then corner cases.
fn frames(core: &mut Reference, random: &mut Rng) -> Traffic {
    let (interface, lengths) = (core.interface, core.lengths);
    let usual = match lengths.is_open {
        true => lengths.near(256_usize.next_multiple_of(interface.input_lanes)),
        false => lengths.longest,
    };
    let mut frames = vec![match interface.reframes {
        true => core.ordinary_frame(usual, random),
        false => counting(usual),
    }];
    frames.extend([(); 2].map(|()| core.ordinary_frame(usual, random)));

    let cases = core.cases(random).into_iter();
    let mut corners = Vec::from_iter(cases.flat_map(|case| case.frames.into_iter().take(2)));
    let short = (1..=2 * interface.input_lanes + 4).map(|bytes| lengths.near(bytes));
    corners.extend(short.map(|bytes| core.random_frame(bytes, random)));
    let mut clocks = Traffic::new(core, &frames).clocks;
    for frame in corners {
        let alone = Traffic::new(core, &[&frame]);
        let limit = if frames.len() < 5 {
            MOST_CLOCKS
        } else {
            CLOCKS
        };
        if clocks + alone.clocks <= limit && !alone.expected.contains(&ANY_FRAME) {
            clocks += alone.clocks;
            frames.push(frame);
        }
    }
    let is_bad = |index: usize| interface.takes_bad_frames && index % 2 == 1 && index > 2;
    Traffic::with_flags(core, &frames, is_bad)
        .with_empty_last_beats(|index| interface.takes_empty_last_beats && index % 4 == 3)
}

/// A burst, a message of the wrong length, and a self-test burst, as far as they are affordable.
/// Also says whether they were cut short.
fn bursts(core: &mut Reference, random: &mut Rng) -> (Traffic, bool) {
    let lengths = core.lengths;
    let mut messages = vec![counting(lengths.longest)];
    let mut traffic = Traffic::new(core, &messages);
    let most = MOST_BURST_BEATS.min(traffic.expected.len() + CLOCKS as usize);
    if traffic.expected.len() < most {
        messages.extend([3, lengths.near(1)].map(|bytes| random_bytes(bytes, random)));
        messages.retain(|message| core.admits(message));
        traffic = Traffic::with_flags(core, &messages, |index| index == 2);
    }
    let is_cut = traffic.expected.len() > most;
    traffic.expected.truncate(most);
    (traffic, is_cut)
}

fn counting(bytes: usize) -> Vec<u8> {
    (1..=bytes).map(|count| count as u8).collect()
}

/// `user` is the column of each beat's flag.
fn table(stream: &Stream, user: (String, usize), beats: &[RawBeat]) -> Table {
    let columns = [
        (stream.port("tdata"), stream.data_bits),
        (stream.port("tkeep"), stream.keep_bits),
        (stream.port("tlast"), 1),
        user,
    ];
    let row = |x: &RawBeat| [x.data(), x.keep.into(), x.last.into(), x.user.into()];
    Table::new(columns, beats.iter().map(row))
}
