//! From pairs of chips to the OQPSK samples of C/S T.018, 2.3.3.

use std::f64::consts::PI;

use super::sample_table;
use crate::blocks::prelude::*;
use crate::cores::{BeaconT018, PulseShape, Sampling};

/// Q is half a chip late, so a burst ends in half a chip of Q alone.
#[derive(LogicBlock)]
pub struct Oqpsk {
    pub clock: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub s_axis: Sink,
    pub m_axis: Source,
    title: Title,
    invert_q: Flag,
    last_step: Number,
    q_at: Number,
    keep: Literal,
    half_ends: Signal<Local, Bit>,
    q_chip: Signal<Local, Bit>,
    i_sample: Bus<Local>,
    q_sample: Bus<Local>,
    step: Register,
    late: Flop,
    held_q: Flop,
    has_q: Flop,
    in_tail: Flop,
    i_pulse: Table,
    q_pulse: Table,
    out: Slot,
}

impl Oqpsk {
    pub fn new(sampling: Sampling, pulse: PulseShape, invert_q: bool) -> Self {
        let per_half = sampling.rate() / BeaconT018::HALF_CHIP_RATE;
        let (lanes, part_bits) = (sampling.beat_bytes(), 4 * sampling.beat_bytes());
        let shape = Shape::bytes(lanes);
        // While one channel's half-sine rises as a sine, the other's falls as a cosine.
        let table = |wave: fn(f64) -> f64| {
            let sizes =
                (0..per_half).map(|step| wave(PI * (2 * step + 1) as f64 / (4 * per_half) as f64));
            match pulse {
                PulseShape::Rectangular => sample_table(sampling, [1.0, -1.0].into_iter()),
                PulseShape::HalfSine => {
                    sample_table(sampling, sizes.flat_map(|size| [size, -size]))
                }
            }
        };
        let purpose = format!(
            "Sends each chip as {} samples, with Q half a chip late (C/S T.018, 2.3.3). A chip \
             of 0 is positive. I is the low half of a beat, and Q the high half.",
            2 * per_half
        );
        Self {
            clock: Signal::default(),
            rst: Signal::default(),
            s_axis: Sink::new(Shape::bits(2)),
            m_axis: Source::new(shape),
            title: Title::new("oqpsk", purpose),
            invert_q: Flag::new(invert_q),
            last_step: Number::new(per_half - 1),
            q_at: Number::new(part_bits),
            keep: shape.keeping(lanes),
            half_ends: Signal::default(),
            q_chip: Signal::default(),
            i_sample: Bus::new(part_bits),
            q_sample: Bus::new(part_bits),
            step: Register::new(bits_for(per_half - 1)),
            late: Flop::default(),
            held_q: Flop::default(),
            has_q: Flop::default(),
            in_tail: Flop::default(),
            i_pulse: table(f64::sin),
            q_pulse: table(f64::cos),
            out: Slot::new(Shape::bits(shape.data)),
        }
    }
}

impl Logic for Oqpsk {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, step, late, held_q, has_q, in_tail);
        clock!(self, clock, out);
        comment!(
            "The step goes up in the first half of an I chip, and down in the second. A pair of \
             chips is taken with its last I sample, and its Q chip is held on after that."
        );
        if self.late.q.val() {
            self.half_ends.next = !self.step.q.val().any();
        } else {
            self.half_ends.next = self.step.q.val() == self.last_step.val();
        }
        self.s_axis.tready.next =
            self.out.s_axis.tready.val() && self.half_ends.val() && self.late.q.val();
        self.out.s_axis.tvalid.next = self.s_axis.tvalid.val() || self.in_tail.q.val();
        if self.rst.val() {
            self.step.d.next = false.into();
            self.late.d.next = false;
            self.has_q.d.next = false;
            self.in_tail.d.next = false;
        } else if self.out.s_axis.tvalid.val() && self.out.s_axis.tready.val() {
            if self.half_ends.val() {
                if self.in_tail.q.val() {
                    self.step.d.next = false.into();
                }
                self.late.d.next = !self.late.q.val() && !self.in_tail.q.val();
                self.has_q.d.next = !self.in_tail.q.val();
                self.in_tail.d.next = self.late.q.val() && self.s_axis.tlast.val();
            } else if self.late.q.val() {
                self.step.d.next = self.step.q.val() - 1;
            } else {
                self.step.d.next = self.step.q.val() + 1;
            }
        }
        if self.late.q.val() {
            self.q_chip.next = self.s_axis.tdata.val().get_bit(1);
        } else {
            self.q_chip.next = self.held_q.q.val();
        }
        self.held_q.d.next = self.q_chip.val();

        comment!("A sample is looked up by its step and, in bit 0, its chip.");
        self.i_pulse.address.next = (bit_cast_to(self.step.q.val(), 8) << 1)
            .replace_bit(0, self.s_axis.tdata.val().get_bit(0));
        self.q_pulse.address.next = (bit_cast_to(self.step.q.val(), 8) << 1)
            .replace_bit(0, self.q_chip.val() ^ self.invert_q.val());
        self.i_sample.next = self.i_pulse.entry.val();
        self.q_sample.next = self.q_pulse.entry.val();
        if self.in_tail.q.val() {
            self.i_sample.next = false.into();
        }
        if !self.has_q.q.val() {
            self.q_sample.next = false.into();
        }
        self.out.rst.next = self.rst.val();
        self.out.s_axis.tdata.next =
            bit_cast_to(self.i_sample.val(), 32).replace_bit(self.q_at.val(), self.q_sample.val());
        self.out.s_axis.tlast.next = self.in_tail.q.val() && self.half_ends.val();
        Source::link(&mut self.m_axis, &mut self.out.m_axis);
        self.m_axis.tkeep.next = self.keep.val();
    }
}

stream_block!(Oqpsk);
