//! From pairs of chips to the OQPSK samples of C/S T.018, 2.3.3.

use std::f64::consts::PI;

use super::sample_table;
use crate::blocks::prelude::*;
use crate::cores::{BeaconT018, PulseShape, Sampling};

/// Q is half a chip late, so a burst ends in half a chip of Q alone.
#[block]
impl Oqpsk {
    pub fn new(sampling: Sampling, pulse: PulseShape, invert_q: bool) -> Self {
        let per_half = sampling.rate() / BeaconT018::HALF_CHIP_RATE;
        let lanes = sampling.beat_bytes();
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
            s_axis: Sink::new(Shape::bits(2)),
            m_axis: Source::new(shape),
            title: Title::new("oqpsk", purpose),
            invert_q: Flag::new(invert_q),
            last_step: Number::new(per_half - 1),
            keep: shape.keeping(lanes) as Literal,
            step: Register::new(bits_for(per_half - 1)),
            late: Flop::new(),
            held_q: Flop::new(),
            has_q: Flop::new(),
            in_tail: Flop::new(),
            i_pulse: table(f64::sin) as Table,
            q_pulse: table(f64::cos) as Table,
            out: Slot::new(Shape::bits(shape.data)),
        }
    }

    fn update() {
        /// The step goes up in the first half of an I chip, and down in the second. A pair of chips
        /// is taken with its last I sample, and its Q chip is held on after that.
        let half_ends = if late { !step.any() } else { step == last_step };
        s_axis.tready = out.s_axis.tready && half_ends && late;
        out.s_axis.tvalid = s_axis.tvalid || in_tail;
        if rst {
            step = 0;
            late = false;
            has_q = false;
            in_tail = false;
        } else if out.s_axis.tvalid && out.s_axis.tready {
            if half_ends {
                if in_tail {
                    step = 0;
                }
                late = !late && !in_tail;
                has_q = !in_tail;
                in_tail = late && s_axis.tlast;
            } else if late {
                step -= 1;
            } else {
                step += 1;
            }
        }
        let q_chip = if late {
            s_axis.tdata.get_bit(1)
        } else {
            held_q
        };
        held_q = q_chip;

        /// A sample is looked up by its step and, in bit 0, its chip.
        i_pulse.address = concat(step, s_axis.tdata.get_bit(0)).resize(i_pulse.address.bits());
        q_pulse.address = concat(step, q_chip ^ invert_q).resize(q_pulse.address.bits());
        let i_sample = if in_tail { 0 } else { i_pulse.entry };
        let q_sample = if !has_q { 0 } else { q_pulse.entry };
        out.s_axis.tdata = concat(q_sample, i_sample);
        out.s_axis.tlast = in_tail && half_ends;
        connect(out, m_axis);
        m_axis.tkeep = keep;
    }
}
