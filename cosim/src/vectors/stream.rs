//! The vectors of a core that turns frames into frames.

use fastrand::Rng;
use orbitgate_golden::Model;
use orbitgate_hdl::Port;

use super::{Protocol, Table, Vectors};
use crate::agents::{ANY_FRAME, RawBeat};
use crate::stream::{Lengths, StreamCore, Traffic, random_bytes};

/// Frames are added until they take this many clocks, which Icarus plays in about a second.
const CLOCKS: u64 = 8000;
/// Long frames leave room for two corner cases, unless they pass this.
const MOST_CLOCKS: u64 = 60_000;
/// Enough for a whole T.018 burst at its default sample rate.
const MOST_BURST_BEATS: usize = 160_000;

pub(crate) fn vectors(
    core: &dyn StreamCore,
    ports: &[Port],
    golden: &mut dyn Model,
    random: &mut Rng,
) -> Vectors {
    let interface = core.interface();
    let (traffic, endless) = match interface.is_beacon {
        true => bursts(core, golden, random),
        false => (frames(core, golden, random), false),
    };
    let errors = traffic.frames.iter().filter(|x| x.pulses_frame_error);
    let input = ["s_axis_tdata", "s_axis_tkeep", "s_axis_tlast", "self_test"];
    let output = [
        "m_axis_tdata",
        "m_axis_tkeep",
        "m_axis_tlast",
        "m_axis_tuser",
    ];
    Vectors {
        protocol: Protocol::Stream {
            endless,
            free_running: false,
            pulses: errors.count(),
        },
        stimulus: table(ports, input, &traffic.input),
        expected: table(ports, output, &traffic.expected),
        held: Vec::new(),
    }
}

/// Three ordinary frames, on which a datasheet's figures are measured, and then corner cases.
fn frames(core: &dyn StreamCore, golden: &mut dyn Model, random: &mut Rng) -> Traffic {
    let (interface, lengths) = (core.interface(), core.lengths());
    let usual = match lengths {
        Lengths::Any { .. } => 256_usize.next_multiple_of(interface.input_lanes),
        _ => lengths.longest(),
    };
    let mut frames = vec![counting(usual)];
    frames.extend([(); 2].map(|()| random_bytes(usual, random)));

    let cases = core.cases(random).into_iter();
    let mut corners = Vec::from_iter(cases.flat_map(|case| case.frames.into_iter().take(2)));
    let short = (1..=2 * interface.input_lanes + 4).map(|bytes| lengths.near(bytes));
    corners.extend(short.map(|bytes| core.random_frame(bytes, random)));
    let mut clocks = Traffic::new(&interface, golden, &frames).clocks;
    for frame in corners {
        let alone = Traffic::new(&interface, golden, &[&frame]);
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
    Traffic::new(&interface, golden, &frames)
        .with_empty_last_beats(|index| interface.takes_empty_last_beats && index % 4 == 3)
}

/// A burst, a message of the wrong length, and a self-test burst, as far as they are affordable.
/// Also says whether they were cut short.
fn bursts(core: &dyn StreamCore, golden: &mut dyn Model, random: &mut Rng) -> (Traffic, bool) {
    let (interface, lengths) = (core.interface(), core.lengths());
    let mut messages = vec![counting(lengths.longest())];
    let mut traffic = Traffic::new(&interface, golden, &messages);
    let most = MOST_BURST_BEATS.min(traffic.expected.len() + CLOCKS as usize);
    if traffic.expected.len() < most {
        messages.extend([3, lengths.near(1)].map(|bytes| random_bytes(bytes, random)));
        traffic = Traffic::with_modes(&interface, golden, &messages, |index| index == 2);
    }
    let is_cut = traffic.expected.len() > most;
    traffic.expected.truncate(most);
    (traffic, is_cut)
}

fn counting(bytes: usize) -> Vec<u8> {
    (1..=bytes).map(|count| count as u8).collect()
}

/// `names` are the ports of a beat's data, keep, last and user.
fn table(ports: &[Port], names: [&'static str; 4], beats: &[RawBeat]) -> Table {
    let bits = |name| ports.iter().find(|x| x.name == name).map_or(0, |x| x.bits);
    let row = |x: &RawBeat| [x.data(), x.keep.into(), x.last.into(), x.user.into()];
    Table::new(names.map(|name| (name, bits(name))), beats.iter().map(row))
}
