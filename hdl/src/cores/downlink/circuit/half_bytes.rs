//! CADUs that end in mid-byte, as at turbo rate 1/3.

use crate::blocks::prelude::*;

/// Drops the low half of each CADU's last byte, and closes the gap.
#[block]
impl HalfBytePacker {
    pub fn new() -> Self {
        let shape = Shape::bytes(1);
        let purpose = "Packs CADUs that end in mid-byte with no gaps. m_axis_tlast marks a byte \
            that holds a CADU's last symbol. Latency: 1 clock.";
        Self {
            s_axis: Sink::new(shape),
            m_axis: Source::new(shape),
            title: Title::new("half_bytes", purpose),
            shifted: Flop::new(),
            held: Register::new(4),
            held_last: Flop::new(),
            out: Slot::new(shape),
        }
    }

    fn update() {
        connect(s_axis, out, m_axis);

        /// One CADU passes as it is, but for its last half byte. That delays the next.
        if shifted {
            out.s_axis.tdata = concat(held, s_axis.tdata.get_bits::<4>(4));
            out.s_axis.tlast = s_axis.tlast || held_last;
        } else {
            out.s_axis.tvalid = s_axis.tvalid && !s_axis.tlast;
        }
        if s_axis.tvalid && s_axis.tready {
            shifted ^= s_axis.tlast;
            held_last = s_axis.tlast;
            held = if shifted {
                s_axis.tdata.resize(4)
            } else {
                s_axis.tdata >> 4
            };
        }
        if rst {
            shifted = false;
        }
    }
}
