//! The counts of packets and the doubts about them, for people and as JSON.

use std::collections::BTreeSet;

use orbitgate_golden::ground::assessment::{Packets, PacketsFault};

use super::settings;
use crate::console::count;

/// Why the packets are of no use, if that is so.
pub fn failure(packets: &Packets) -> Option<String> {
    let problem = match packets.fault()? {
        PacketsFault::NoFrame(fault) => {
            format!("no frame is a TM or an AOS frame; in the first, {fault}")
        }
        PacketsFault::Disagreement => {
            "the packets' headers do not agree with the frames' first header pointers".into()
        }
    };
    let help = working_layout(packets).unwrap_or_else(|| {
        "no nearby setting does better: check `randomiser` and the parts of the frames, or use \
             `--write frames`"
            .into()
    });
    Some(format!("{problem}\nhelp: {help}"))
}

fn working_layout(packets: &Packets) -> Option<String> {
    let better = packets.better_layout()?;
    let changes = settings::changed_parts(&packets.layout, &better);
    Some(format!("the packets fit with {}", changes.join(" and ")))
}

pub fn warnings(packets: &Packets) -> Vec<String> {
    let tally = packets.extractor.tally();
    let mut warnings = Vec::new();
    let mut warn = |applies: bool, text: String| warnings.extend(applies.then_some(text));
    warn(
        tally.contradictions > 0,
        format!(
            "some packets may be false: on {}, a length or a header was wrong {}",
            channels(&packets.extractor.contradicted_channels()),
            count(tally.contradictions, "time"),
        ),
    );
    warn(
        tally.agreements == 0 && packets.written() > 0,
        "the packets may be false: no first header pointer confirms their lengths".into(),
    );
    warn(
        tally.sequence_jumps > 0,
        format!(
            "a packet count jumped {} where the frame counts show no loss; if they wrapped \
                 in a fade, a packet there may be false",
            count(tally.sequence_jumps, "time"),
        ),
    );
    if let Some(fault) = packets.first_fault {
        let frames = count(packets.unreadable, "frame");
        warn(
            true,
            format!("{frames} could not be read; in the first, {fault}"),
        );
    }
    let stuck = packets.extractor.stuck_channels();
    warn(
        !stuck.is_empty(),
        format!(
            "the frame count of {} is stuck; its frames are taken to follow each other, so a \
                 packet across an unseen loss may be false",
            channels(&stuck)
        ),
    );
    for (number, noun, reason) in [
        (packets.blanks, "packet", "of nothing but zeros"),
        (
            tally.encapsulation_packets,
            "encapsulation packet",
            "between the space packets",
        ),
        (
            packets.packetless,
            "frame",
            "with the synchronisation flag, which marks other data",
        ),
    ] {
        warn(
            number > 0,
            format!("left out {} {reason}", count(number, noun)),
        );
    }
    warnings.extend(working_layout(packets).map(|help| format!("from the first fault on, {help}")));
    warnings
}

pub fn describe(packets: &Packets) -> String {
    format!(
        "{}, {} incomplete; {} neither TM nor AOS",
        count(packets.written(), "packet"),
        packets.incomplete(),
        count(packets.unreadable, "frame"),
    )
}

pub fn json(packets: &Packets) -> serde_json::Value {
    let tally = packets.extractor.tally();
    serde_json::json!({
        "written": packets.written(),
        "idle": tally.idle_packets,
        "incomplete": packets.incomplete(),
        "encapsulation": tally.encapsulation_packets,
        "contradictions": tally.contradictions,
        "unreadable_frames": packets.unreadable,
    })
}

fn channels(ids: &BTreeSet<u8>) -> String {
    let plural = if ids.len() == 1 { "" } else { "s" };
    let ids = Vec::from_iter(ids.iter().map(u8::to_string));
    format!("virtual channel{plural} {}", ids.join(", "))
}
