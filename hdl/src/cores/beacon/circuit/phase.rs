//! From half bits to the phase-modulated samples of C/S T.001, 2.3.6.

use super::sample_table;
use crate::blocks::prelude::*;
use crate::cores::{BeaconT001, Sampling};

/// An edge lasts about 1/8000 s, so that it rises from 10 to 90 % in about 100 µs.
const EDGE_RATE: usize = 8000;
const PEAK_RADIANS: f64 = 1.1;

/// The phase moves along a scale of levels, from -1.1 rad at 0 to +1.1 rad at the top.
#[block]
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
            s_axis: Sink::new(Shape::bits(2)),
            m_axis: Source::new(shape),
            title: Title::new("phase", purpose),
            middle: Literal::new(Word::new(level_bits, edge)),
            top: Literal::new(Word::new(level_bits, 2 * edge)),
            keep: shape.keeping(lanes) as Literal,
            in_half_bit: Countdown::new(per_half),
            valid: Flop::new(),
            level: Register::new(level_bits),
            first_edge: Flop::new(),
            last: Flop::new(),
            cosine: table(f64::cos) as Table,
            sine: table(f64::sin) as Table,
            out: Slot::new(Shape::bits(shape.data)),
        }
    }

    fn update() {
        /// A half bit is taken with its last sample.
        let free = !valid || out.s_axis.tready;
        in_half_bit.step = s_axis.tvalid && free;
        s_axis.tready = free && in_half_bit.last;
        valid = !rst && (s_axis.tvalid || !free);

        /// Stage 1: the level, from -1.1 rad at 0 to +1.1 rad at the top. The edge from the carrier
        /// has half as far to go, so it moves by 1 and the others by 2.
        if s_axis.tvalid && free {
            last = s_axis.tlast && in_half_bit.last;
            if s_axis.tdata.get_bit(0) {
                if level != top {
                    level = if first_edge { level + 1 } else { level + 2 };
                }
            } else if s_axis.tdata.get_bit(1) {
                first_edge = false;
                if level.any() {
                    level -= 2;
                }
            } else {
                first_edge = true;
                level = middle;
            }
        }

        /// Stage 2: its cosine and sine.
        cosine.address = level;
        sine.address = level;
        out.s_axis.tdata = concat(sine.entry, cosine.entry);
        out.s_axis.tvalid = valid;
        out.s_axis.tlast = last;
        connect(out, m_axis);
        m_axis.tkeep = keep;
    }
}
