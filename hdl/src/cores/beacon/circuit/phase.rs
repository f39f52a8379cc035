//! From half bits to the phase-modulated samples of C/S T.001, 2.3.6.

use super::sample_table;
use crate::blocks::prelude::*;
use crate::cores::{BeaconT001, Sampling};

/// An edge lasts about 1/8000 s, so that it rises from 10 to 90 % in about 100 µs.
const EDGE_RATE: usize = 8000;
const PEAK_RADIANS: f64 = 1.1;

/// The phase moves along a scale of levels, from -1.1 rad at 0 to +1.1 rad at the top.
#[derive(LogicBlock)]
pub struct Phase {
    pub clock: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub s_axis: Sink,
    pub m_axis: Source,
    title: Title,
    middle: Literal,
    top: Literal,
    q_at: Number,
    keep: Literal,
    free: Signal<Local, Bit>,
    in_half_bit: Countdown,
    valid: Flop,
    level: Register,
    first_edge: Flop,
    last: Flop,
    cosine: Table,
    sine: Table,
    out: Slot,
}

impl Phase {
    pub fn new(sampling: Sampling) -> Self {
        let (rate, lanes) = (sampling.rate(), sampling.beat_bytes());
        let per_half = rate / BeaconT001::HALF_BIT_RATE;
        let edge = (rate + EDGE_RATE / 2) / EDGE_RATE;
        let radians = |level: usize| PEAK_RADIANS * (level as f64 / edge as f64 - 1.0);
        let table =
            |part: fn(f64) -> f64| sample_table(sampling, (0..=2 * edge).map(radians).map(part));
        let (shape, level_bits) = (Shape::bytes(lanes), bits_for(2 * edge));
        let purpose = format!(
            "Sends each half bit as {per_half} samples, of which an edge takes {edge} (C/S T.001, 2.3.6). \
             I is the low half of a beat, and Q the high half."
        );
        Self {
            clock: Signal::default(),
            rst: Signal::default(),
            s_axis: Sink::new(Shape::bits(2)),
            m_axis: Source::new(shape),
            title: Title::new("phase", purpose),
            middle: Literal::new(Word::new(level_bits, edge)),
            top: Literal::new(Word::new(level_bits, 2 * edge)),
            q_at: Number::new(4 * lanes),
            keep: shape.keeping(lanes),
            free: Signal::default(),
            in_half_bit: Countdown::new(per_half),
            valid: Flop::default(),
            level: Register::new(level_bits),
            first_edge: Flop::default(),
            last: Flop::default(),
            cosine: table(f64::cos),
            sine: table(f64::sin),
            out: Slot::new(Shape::bits(shape.data)),
        }
    }
}

impl Logic for Phase {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, valid, level, first_edge, last);
        clock!(self, clock, in_half_bit, out);
        comment!("A half bit is taken with its last sample.");
        self.free.next = !self.valid.q.val() || self.out.s_axis.tready.val();
        self.in_half_bit.rst.next = self.rst.val();
        self.in_half_bit.step.next = self.s_axis.tvalid.val() && self.free.val();
        self.s_axis.tready.next = self.free.val() && self.in_half_bit.last.val();
        self.valid.d.next = !self.rst.val() && (self.s_axis.tvalid.val() || !self.free.val());

        comment!(
            "Stage 1: the level, from -1.1 rad at 0 to +1.1 rad at the top. The edge from the \
             carrier has half as far to go, so it moves by 1 and the others by 2."
        );
        if self.s_axis.tvalid.val() && self.free.val() {
            self.last.d.next = self.s_axis.tlast.val() && self.in_half_bit.last.val();
            if self.s_axis.tdata.val().get_bit(0) {
                if self.level.q.val() != self.top.val() {
                    if self.first_edge.q.val() {
                        self.level.d.next = self.level.q.val() + 1;
                    } else {
                        self.level.d.next = self.level.q.val() + 2;
                    }
                }
            } else if self.s_axis.tdata.val().get_bit(1) {
                self.first_edge.d.next = false;
                if self.level.q.val().any() {
                    self.level.d.next = self.level.q.val() - 2;
                }
            } else {
                self.first_edge.d.next = true;
                self.level.d.next = self.middle.val();
            }
        }

        comment!("Stage 2: its cosine and sine.");
        self.cosine.address.next = self.level.q.val();
        self.sine.address.next = self.level.q.val();
        self.out.rst.next = self.rst.val();
        self.out.s_axis.tdata.next = bit_cast_to(self.cosine.entry.val(), 32)
            .replace_bit(self.q_at.val(), self.sine.entry.val());
        self.out.s_axis.tvalid.next = self.valid.q.val();
        self.out.s_axis.tlast.next = self.last.q.val();
        Source::link(&mut self.m_axis, &mut self.out.m_axis);
        self.m_axis.tkeep.next = self.keep.val();
    }
}

stream_block!(Phase);
