//! The stage that gives every frame the right length.

use crate::blocks::prelude::*;

/// Pads a short frame with zeros and cuts a long one. Empty lanes leave as zeros too.
#[block]
impl Guard {
    pub fn new(output: Shape, frame_bytes: usize) -> Self {
        let lanes = output.lanes();
        let keep = |kept| Literal::new(bit_cast_to(Word::ones(kept), lanes));
        let purpose = format!(
            "Makes every frame {frame_bytes} bytes long: it pads a short one with zeros, cuts a \
             long one, and pulses frame_error for either. Latency: 1 clock."
        );
        Self {
            s_axis: Sink::new(Shape::bytes(lanes)),
            /// `tuser`, if it has one, is high on the last beat of a frame that was wrong.
            m_axis: Source::new(output),
            /// High for one clock for each frame that was wrong.
            frame_error: Output::bit(),
            title: Title::new("guard", purpose),
            wide: Flag::new(lanes > 1),
            marks: Flag::new(output.user > 0),
            all_lanes: keep(lanes) as Literal,
            last_lanes: keep(output.last_lanes(frame_bytes)) as Literal,
            overruns: Wire::bit(),
            beats: Countdown::new(frame_bytes.div_ceil(lanes)),
            padding: Flop::new(),
            dropping: Flop::new(),
            closing: Flop::new(),
            overran: Flop::new(),
            error: Flop::new(),
            masked: LaneMask::new(lanes),
            out: Slot::new(output),
        }
    }

    fn update() {
        /// While padding, the input waits. While dropping, nothing is sent.
        let advance = out.s_axis.tready;
        let holding = wide && marks && closing;
        s_axis.tready = (advance && !padding) || holding;
        let sending = padding || (s_axis.tvalid && !dropping);
        if rst {
            padding = false;
            dropping = false;
        } else if advance || holding {
            padding = sending && !beats.last && (padding || s_axis.tlast);
            if s_axis.tvalid && !padding {
                dropping = !s_axis.tlast && (dropping || beats.last);
            }
        }
        beats.step = advance && sending;

        /// A frame is judged on what should be its last beat.
        let given = if wide { s_axis.tkeep } else { all_lanes };
        let fits = given == last_lanes;
        let wrong = padding || (!wide && !s_axis.tlast) || !fits;
        error = !rst && ((advance && sending && beats.last && wrong) || overruns);
        frame_error = error;

        /// If that beat is right but lacks tlast, the frame is closing: the next beat must be a
        /// last one with no bytes. A beat that is to carry the verdict is held until then.
        overruns = wide
            && closing
            && s_axis.tvalid
            && s_axis.tready
            && (given.get_bit(0) || !s_axis.tlast);
        if rst {
            closing = false;
        } else if s_axis.tvalid && s_axis.tready {
            closing = !dropping && beats.last && fits && !s_axis.tlast;
        }
        overran = overruns || (overran && !advance);

        /// Only bytes that were both given and wanted pass.
        let wanted = if beats.last { last_lanes } else { all_lanes };
        masked.data = s_axis.tdata;
        masked.keep = if padding { 0 } else { given & wanted };
        out.s_axis.tdata = masked.result;
        out.s_axis.tkeep = wanted;
        out.s_axis.tvalid = sending;
        out.s_axis.tlast = beats.last;
        out.s_axis.tuser = wrong;
        connect(out, m_axis);
        m_axis.tvalid = out.m_axis.tvalid && !holding;
        out.m_axis.tready = m_axis.tready && !holding;
        if wide && overran {
            m_axis.tuser = 1;
        }
    }
}
