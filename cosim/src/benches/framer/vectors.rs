//! Traffic whose frames do not depend on the sink's pace, so that it can be written down.

use fastrand::Rng;
use orbitgate_golden::framer::Status;
use orbitgate_golden::packet;

use super::Link;
use super::packets::Offer;
use crate::stream::random_bytes;
use crate::vectors::{Part, Sink, Source, Table, Vectors};

/// The idle frame that follows a reset, the frames of the packets, and an idle frame again.
pub(super) fn vectors(link: Link, random: &mut Rng) -> Vectors {
    let (core, mut golden) = (link.core, link.golden());
    let status = Status::new(
        random_bytes(core.extra_bytes(), random),
        random.u32(..).to_be_bytes(),
    );
    let offers = offers(link, random);
    let mut frames = vec![golden.next_frame(&status)];
    for offer in &offers {
        golden.packet(offer.channel, &offer.bytes);
    }
    while golden.next_channel().is_some() {
        frames.push(golden.next_frame(&status));
    }
    frames.push(golden.next_frame(&status));

    let beats = offers.iter().flat_map(|Offer { channel, bytes }| {
        let beat = |(&byte, count)| {
            [
                byte as u128,
                u128::from(count == bytes.len()),
                *channel as _,
            ]
        };
        bytes.iter().zip(1..).map(beat)
    });
    let input = [
        ("s_axis_tdata", 8),
        ("s_axis_tlast", 1),
        ("s_axis_tdest", core.tdest_bits()),
    ];
    let output = [
        ("m_axis_tdata", link.description().streams[1].data_bits),
        ("m_axis_tlast", 1),
    ];
    let symbols = link.symbols(&frames).into_iter();
    let source = Source {
        stream: "s_axis".into(),
        beats: Table::new(input, beats),
        errors: 1,
        never_pauses: true,
        ..Source::default()
    };
    let symbols = Table::new(output, symbols.map(|x| [x.data(), x.last.into()]));
    Vectors::new([
        Part::Source(source),
        Part::Sink(Sink::endless("m_axis", symbols)),
    ])
    .holding(link.extra_port(), status.extra.iter().rev().copied())
    .holding("ocf", status.ocf.iter().rev().copied())
}

/// A whole frame for each channel in turn, so that none can time out or overtake. The last channel
/// then gets a short packet, and one that spans frames and has a byte too many.
fn offers(link: Link, random: &mut Rng) -> Vec<Offer> {
    let (data, last) = (link.core.data_bytes(), link.channels() - 1);
    let whole = (0..=last).map(|channel| (channel, data));
    let more = [packet::SHORTEST, 2 * data - packet::SHORTEST].map(|length| (last, length));
    let packet = |(channel, length)| Offer::packet(channel, length, random);
    let mut offers = Vec::from_iter(whole.chain(more).map(packet));
    offers[last + 2].bytes.push(0);
    offers
}
