//! From bytes to wider beats.

use crate::blocks::prelude::*;

/// Gathers bytes into beats. A frame's end closes its beat, unless the stream is `gapless`.
#[block]
impl Widener {
    pub fn new(lanes: usize, gapless: bool) -> Self {
        let output = Shape::bytes(lanes);
        let purpose = "Gathers bytes into beats. Latency: 1 clock from a beat's last byte.";
        Self {
            s_axis: Sink::new(Shape::bytes(1)),
            m_axis: Source::new(output),
            title: Title::new("widener", purpose),
            lanes: Number::new(lanes),
            gapless: Flag::new(gapless),
            all_lanes: output.keeping(lanes) as Literal,
            beat: Wire::new(output.data),
            /// The lanes that have no byte yet.
            open: Register::new(lanes),
            bytes: Register::array(lanes, 8),
            keep: Register::new(lanes),
            last: Flop::new(),
            valid: Flop::new(),
        }
    }

    fn update() {
        beat = 0;
        for i in 0..lanes {
            beat = beat.replace_bit(8 * i, bytes[i]);
        }

        /// A byte goes to every open lane, and closes the lowest.
        s_axis.tready = !valid || m_axis.tready;
        let completes = !(open << 1).any() || (s_axis.tlast && !gapless);
        if s_axis.tready {
            valid = s_axis.tvalid && completes;
            if s_axis.tvalid {
                for i in 0..lanes {
                    if open.get_bit(i) {
                        bytes[i] = s_axis.tdata;
                    }
                }
                keep = !(open << 1);
                last = s_axis.tlast || (gapless && last && !open.get_bit(0));
                open = if completes { all_lanes } else { open << 1 };
            }
        }
        if rst {
            valid = false;
            open = all_lanes;
        }
        m_axis.tdata = beat;
        m_axis.tvalid = valid;
        m_axis.tlast = last;
        m_axis.tkeep = if gapless { all_lanes } else { keep };
    }
}
