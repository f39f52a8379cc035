//! The keys of `framer` and `transmitter`.

use super::{kind, refused, with_keys};
use crate::CoreKind;
use crate::cores::{Framer, Order};

fn framer(keys: &str) -> Framer {
    match kind(&format!("type: framer, {keys}")) {
        CoreKind::Framer(core) => core,
        other => panic!("{other:?}"),
    }
}

#[test]
fn a_format_and_a_length_are_enough() {
    for (format, data_bytes, idle_channel) in [("tm", 214, 7), ("aos", 212, 63)] {
        let core = framer(&format!("format: {format}, frame_bytes: 220"));
        assert_eq!(
            (core.data_bytes(), core.idle_channel()),
            (data_bytes, idle_channel)
        );
        assert_eq!(
            (core.virtual_channels(), core.order()),
            (&[0][..], Order::Fair)
        );
        assert_eq!(
            (core.timeout_frames(), core.ocf(), core.fecf()),
            (4, false, false)
        );
    }
}

#[test]
fn channels_are_a_number_or_a_list() {
    let core = framer("format: tm, frame_bytes: 99, virtual_channels: 3");
    assert_eq!(
        (core.virtual_channels(), core.timeout_frames()),
        (&[0, 1, 2][..], 12)
    );
    let core = framer("format: aos, frame_bytes: 99, virtual_channels: [62, 0x10]");
    assert_eq!(
        (core.virtual_channels(), core.tdest_bits()),
        (&[62, 16][..], 1)
    );
}

#[test]
fn a_framers_mistakes_are_explained() {
    for (keys, phrase) in [
        ("frame_bytes: 99", "add `format`: `tm` or `aos`"),
        ("format: tm, frame_bytes: 12", "use at least 13"),
        (
            "format: aos, frame_bytes: 20, ocf: true, fecf: true",
            "use at least 21",
        ),
        ("format: tm, frame_bytes: 2049", "to 2048"),
        (
            "format: tm, frame_bytes: 99, spacecraft_id: 1024",
            "0 to 1023",
        ),
        (
            "format: aos, frame_bytes: 99, spacecraft_id: 256",
            "or `issue: 5`",
        ),
        (
            "format: aos, issue: 5, frame_bytes: 99, spacecraft_id: 1024",
            "0 to 1023",
        ),
        ("format: aos, issue: 3, frame_bytes: 99", "`4` or `5`"),
        ("format: tm, issue: 5, frame_bytes: 99", "only AOS frames"),
        (
            "format: tm, frame_bytes: 99, virtual_channels: 9",
            "a list of their IDs",
        ),
        (
            "format: tm, frame_bytes: 99, virtual_channels: []",
            "found 0",
        ),
        (
            "format: tm, frame_bytes: 99, virtual_channels: [8]",
            "0 to 7",
        ),
        (
            "format: aos, frame_bytes: 99, virtual_channels: [63]",
            "0 to 62",
        ),
        (
            "format: tm, frame_bytes: 99, virtual_channels: [1, 1]",
            "listed twice",
        ),
        (
            "format: tm, frame_bytes: 99, timeout_frames: 0",
            "1 to 65535",
        ),
        (
            "format: tm, frame_bytes: 99, secondary_header_bytes: 64",
            "0 to 63",
        ),
        (
            "format: tm, frame_bytes: 99, insert_zone_bytes: 1",
            "use `secondary_header_bytes`",
        ),
        (
            "format: aos, frame_bytes: 99, secondary_header_bytes: 1",
            "use `insert_zone_bytes`",
        ),
        (
            "format: aos, frame_bytes: 99, idle_channel: 7",
            "on channel 63",
        ),
    ] {
        refused(with_keys(&format!("type: framer, {keys}")), phrase);
    }
}

#[test]
fn a_transmitters_parts_must_agree() {
    for (framer, downlink, phrase) in [
        (
            ", frame_bytes: 99",
            "frame_bytes: 99",
            "give it once, under `downlink`",
        ),
        (", type: framer", "frame_bytes: 99", "has no `type`"),
        ("", "frame_bytes: 99, type: downlink", "has no `type`"),
        (
            "",
            "frame_bytes: 99, colour: red",
            "the choices are `frame_bytes`, `fecf`,",
        ),
        ("", "frame_bytes: 99, width: 16", "a byte at a time"),
        ("", "frame_bytes: 14, fecf: true", "use at least 15"),
        ("", "frame_bytes: 4000", "to 2048"),
    ] {
        let keys = format!(
            "type: transmitter, framer: {{format: tm{framer}}}, \
             downlink: {{randomiser: none, {downlink}}}, serialiser: {{bits: 1}}"
        );
        refused(with_keys(&keys), phrase);
    }
    refused(
        with_keys("type: transmitter, framer: {format: tm}"),
        "add `downlink`",
    );
}
