//! The Reed-Solomon encoder of CCSDS 131.0-B, section 4, with its interleaver.

mod divider;
mod field;

use crate::blocks::prelude::*;
use crate::cores::RsCode;
use divider::Divider;

/// Passes a frame, then its check bytes. Virtual fill needs no logic: zeros leave a cleared
/// divider clear, so a shortened frame only ends early.
#[derive(LogicBlock)]
pub struct RsEncoder {
    pub clock: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub s_axis: Sink,
    pub m_axis: Source,
    title: Title,
    lanes: Number,
    all_lanes: Literal,
    advance: Signal<Local, Bit>,
    offered: Signal<Local, Bit>,
    sums: Bus<Local>,
    appending: Flop,
    check_beats: Countdown,
    valid_1: Flop,
    data_1: Register,
    last_1: Flop,
    drain: Flop,
    step: Flop,
    clear: Flop,
    divider: Vec<Divider>,
    valid_2: Flop,
    data_2: Register,
    check_2: Register,
    last_2: Flop,
    out: SkidBuffer,
}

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
            clock: Signal::default(),
            rst: Signal::default(),
            s_axis: Sink::new(shape),
            m_axis: Source::new(shape),
            title: Title::new("rs_encoder", purpose),
            lanes: Number::new(lanes),
            all_lanes: shape.keeping(lanes),
            advance: Signal::default(),
            offered: Signal::default(),
            sums: Bus::new(shape.data),
            appending: Flop::default(),
            check_beats: Countdown::new(code.check_bytes() / lanes),
            valid_1: Flop::default(),
            data_1: Register::new(shape.data),
            last_1: Flop::default(),
            drain: Flop::default(),
            step: Flop::default(),
            clear: Flop::default(),
            divider: (0..lanes).map(divider).collect(),
            valid_2: Flop::default(),
            data_2: Register::new(shape.data),
            check_2: Register::new(shape.data),
            last_2: Flop::default(),
            out: SkidBuffer::new(Shape::bits(shape.data)),
        }
    }
}

impl Logic for RsEncoder {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self, clock, appending, valid_1, data_1, last_1, drain, step, clear
        );
        dff_setup!(self, clock, valid_2, data_2, check_2, last_2);
        clock!(self, clock, check_beats, out);
        self.advance.next = self.out.s_axis.tready.val();

        comment!("After a frame's last beat, the input waits while the check bytes leave.");
        self.s_axis.tready.next = self.advance.val() && !self.appending.q.val();
        self.offered.next = self.s_axis.tvalid.val() || self.appending.q.val();
        self.check_beats.rst.next = !self.appending.q.val();
        self.check_beats.step.next = self.advance.val();
        if self.advance.val() {
            if self.appending.q.val() {
                self.appending.d.next = !self.check_beats.last.val();
            } else {
                self.appending.d.next = self.s_axis.tvalid.val() && self.s_axis.tlast.val();
            }
        }

        comment!("Stage 1: a beat of the frame, or zeros for a beat of check bytes.");
        if self.advance.val() {
            self.valid_1.d.next = self.offered.val();
            self.last_1.d.next = self.appending.q.val() && self.check_beats.last.val();
            self.drain.d.next = self.appending.q.val();
            if self.appending.q.val() {
                self.data_1.d.next = 0.into();
            } else {
                self.data_1.d.next = self.s_axis.tdata.val();
            }
        }

        comment!(
            "The dividers step as a beat leaves stage 1. That is worked out a clock ahead, because \
             it enables every bit of their state; so they are cleared in the clock after rst."
        );
        self.clear.d.next = self.rst.val();
        if self.advance.val() {
            self.step.d.next = self.offered.val() && self.out.room_next.val();
        } else {
            self.step.d.next = self.valid_1.q.val() && self.out.room_next.val();
        }
        self.sums.next = 0.into();
        for i in 0..self.lanes.val() {
            self.divider[i].clock.next = self.clock.val();
            self.divider[i].step.next = self.step.q.val();
            self.divider[i].clear.next = self.clear.q.val();
            self.divider[i].drain.next = self.drain.q.val();
            self.divider[i].data.next = self.data_1.q.val().get_bits::<8>(8 * i);
            self.sums.next = self
                .sums
                .val()
                .replace_bit(8 * i, self.divider[i].sum.val());
        }

        comment!("Stage 2: one of data_2 and check_2 is the beat, and the other is zero.");
        if self.advance.val() {
            self.valid_2.d.next = self.valid_1.q.val();
            self.last_2.d.next = self.last_1.q.val();
            self.data_2.d.next = self.data_1.q.val();
            if self.drain.q.val() {
                self.check_2.d.next = self.sums.val();
            } else {
                self.check_2.d.next = 0.into();
            }
        }
        self.out.rst.next = self.rst.val();
        self.out.s_axis.tdata.next = self.data_2.q.val() | self.check_2.q.val();
        self.out.s_axis.tvalid.next = self.valid_2.q.val();
        self.out.s_axis.tlast.next = self.last_2.q.val();
        Source::link(&mut self.m_axis, &mut self.out.m_axis);
        self.m_axis.tkeep.next = self.all_lanes.val();

        if self.rst.val() {
            self.appending.d.next = false;
            self.valid_1.d.next = false;
            self.drain.d.next = true;
            self.step.d.next = true;
            self.valid_2.d.next = false;
        }
    }
}

stream_block!(RsEncoder);
