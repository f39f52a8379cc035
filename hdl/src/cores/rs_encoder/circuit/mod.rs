//! The Reed-Solomon encoder of CCSDS 131.0-B, section 4, with its interleaver.

mod divider;
mod field;

use crate::blocks::prelude::*;
use crate::cores::RsCode;
use divider::Divider;

/// Passes a frame, then its check bytes. Virtual fill needs no logic: zeros leave a cleared
/// divider clear, so a shortened frame only ends early.
#[block]
impl RsEncoder {
    /// `lanes` divides the interleaving depth, so every beat of a legal frame is full.
    pub fn new(code: RsCode, lanes: usize) -> Self {
        let shape = Shape::bytes(lanes);
        let purpose = format!(
            "Appends {} Reed-Solomon check bytes to each frame, at interleaving depth {}\n\
             (CCSDS 131.0-B, section 4). Latency: 3 clocks.",
            code.check_bytes(),
            code.interleave()
        );
        let divider = |_| Divider::new(code, code.interleave() / lanes);
        Self {
            s_axis: Sink::new(shape),
            m_axis: Source::new(shape),
            title: Title::new("rs_encoder", purpose),
            lanes: Number::new(lanes),
            all_lanes: shape.keeping(lanes) as Literal,
            sums: Wire::new(shape.data),
            appending: Flop::new(),
            check_beats: Countdown::new(code.check_bytes() / lanes),
            valid_1: Flop::new(),
            data_1: Register::new(shape.data),
            last_1: Flop::new(),
            drain: Flop::new(),
            step: Flop::new(),
            clear: Flop::new(),
            divider: (0..lanes).map(divider).collect::<Vec<Divider>>(),
            valid_2: Flop::new(),
            data_2: Register::new(shape.data),
            check_2: Register::new(shape.data),
            last_2: Flop::new(),
            out: SkidBuffer::new(Shape::bits(shape.data)),
        }
    }

    fn update() {
        let advance = out.s_axis.tready;

        /// After a frame's last beat, the input waits while the check bytes leave.
        s_axis.tready = advance && !appending;
        let offered = s_axis.tvalid || appending;
        check_beats.rst = !appending;
        check_beats.step = advance;
        if advance {
            appending = if appending {
                !check_beats.last
            } else {
                s_axis.tvalid && s_axis.tlast
            };
        }

        /// Stage 1: a beat of the frame, or zeros for a beat of check bytes.
        if advance {
            valid_1 = offered;
            last_1 = appending && check_beats.last;
            drain = appending;
            data_1 = if appending { 0 } else { s_axis.tdata };
        }

        /// The dividers step as a beat leaves stage 1. That is worked out a clock ahead, because it
        /// enables every bit of their state; so they are cleared in the clock after rst.
        clear = rst;
        step = if advance {
            offered && out.room_next
        } else {
            valid_1 && out.room_next
        };
        sums = 0;
        for i in 0..lanes {
            divider[i].step = step;
            divider[i].clear = clear;
            divider[i].drain = drain;
            divider[i].data = data_1.get_bits::<8>(8 * i);
            sums = sums.replace_bit(8 * i, divider[i].sum);
        }

        /// Stage 2: one of data_2 and check_2 is the beat, and the other is zero.
        if advance {
            valid_2 = valid_1;
            last_2 = last_1;
            data_2 = data_1;
            check_2 = if drain { sums } else { 0 };
        }
        out.s_axis.tdata = data_2 | check_2;
        out.s_axis.tvalid = valid_2;
        out.s_axis.tlast = last_2;
        connect(out, m_axis);
        m_axis.tkeep = all_lanes;

        if rst {
            appending = false;
            valid_1 = false;
            drain = true;
            step = true;
            valid_2 = false;
        }
    }
}
