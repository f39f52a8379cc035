//! The stage that keeps a frame's check bytes out of its digest.

use super::LOOKS_AHEAD;
use crate::blocks::prelude::*;

/// Delays the bytes of a frame by as many lanes as it has check bytes, with zeros in front, so
/// that those fall off the end. It moves only when `m_axis.tready` is high.
///
/// `tuser` carries, from bit 0 up: the beat as it came, the bytes that fell off, and whether the
/// frame was too short to hold them.
#[block]
impl HoldBack {
    pub fn new(shape: Shape, check_bytes: usize) -> Self {
        let (lanes, held) = (
            shape.lanes(),
            shape.with_user(shape.data + 8 * check_bytes + 1),
        );
        let mut purpose = vec![
            "Moves each frame up by its check bytes, with zeros in front, so that they fall off \
             the end. m_axis_tuser is {too short, check bytes received, the beat as it came}.",
        ];
        purpose.extend((lanes > 1).then_some(LOOKS_AHEAD));
        purpose.push("Latency: 1 clock.");
        Self {
            s_axis: Sink::new(shape),
            m_axis: Source::new(held),
            title: Title::new("hold_back", purpose.join(" ")),
            lanes: Number::new(lanes),
            check_bytes: Number::new(check_bytes),
            present: Wire::new(check_bytes + lanes),
            received: Wire::new(8 * check_bytes),
            held: Register::new(8 * check_bytes),
            held_keep: Register::new(check_bytes),
            masked: LaneMask::new(lanes),
            out: Lookahead::new(held, true),
        }
    }

    fn update() {
        /// The window is the frame's latest bytes and then this beat. Its top is held back.
        let window = concat(s_axis.tdata, held);
        present = 0;
        present = (!present).replace_bit(0, held_keep);
        if (s_axis.tvalid && s_axis.tready) || rst {
            if s_axis.tlast || rst {
                held = 0;
                held_keep = 0;
            } else {
                held = window >> (8 * lanes);
                held_keep = present >> lanes;
            }
        }

        /// If this beat is the last, the check bytes end in its last full lane.
        received = (window >> 8).resize(received.bits());
        let mut too_short = !present.get_bit(1);
        for i in 1..lanes {
            if s_axis.tkeep.get_bit(i) {
                received = (window >> (8 * i + 8)).resize(received.bits());
                too_short = !present.get_bit(i + 1);
            }
        }
        masked.data = window.resize(8 * lanes);
        masked.keep = s_axis.tkeep.resize(lanes).replace_bit(0, true);
        connect(s_axis, out);
        out.s_axis.tdata = masked.result;
        out.s_axis.tuser = concat(too_short, received, s_axis.tdata);
        connect(out, m_axis);
    }
}
