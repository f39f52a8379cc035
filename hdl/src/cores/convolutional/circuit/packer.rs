//! From runs of symbols to full beats.

use crate::blocks::prelude::*;

/// The low bits of the offset, which the first half of the shifter takes.
const FINE_BITS: usize = 3;

/// Joins runs of symbols with no gaps. A run is shorter than a beat, has its first symbol in
/// bit 0 and zeros above its last, and has its length on `tuser`.
#[block]
impl Packer {
    /// Packs runs of that shape into beats of `lanes` bytes.
    pub fn new(runs: Shape, lanes: usize) -> Self {
        let output = Shape::bytes(lanes);
        let fill_bits = bits_for(output.data - 1);
        let purpose = "Packs runs of symbols into full beats, with no gaps between frames. \
            m_axis_tlast marks a beat that holds a frame's last symbol. Latency: 3 clocks from the \
            run that fills a beat.";
        Self {
            s_axis: Sink::new(runs),
            m_axis: Source::new(output),
            title: Title::new("packer", purpose),
            beat_bits: Number::new(output.data),
            fill_bits: Number::new(fill_bits),
            all_lanes: output.keeping(lanes) as Literal,
            fill: Register::new(fill_bits),
            fine: Register::new(runs.data + 7),
            coarse_offset: Register::new(fill_bits - FINE_BITS),
            completes_1: Flop::new(),
            shifted: Register::new(runs.data + output.data - 1),
            completes_2: Flop::new(),
            exactly_2: Flop::new(),
            held: Register::new(output.data - 1),
            held_last: Flop::new(),
            in_lanes: LinearMap::from_function(output.data, |symbols| symbols.mirrored_bytes()),
            runs: Delay::new(Shape::bits(0), 2),
            out: SkidBuffer::new(Shape::bits(output.data)),
        }
    }

    fn update() {
        let advance = out.s_axis.tready;
        connect(s_axis, runs);
        runs.s_axis.tdata = 0;
        runs.s_axis.tuser = 0;
        runs.m_axis.tready = advance;

        /// Stage 1: the run starts where the last one ended. Shift it by the odd bits.
        let total = fill.resize(fill_bits + 1) + s_axis.tuser;
        let beyond = total - beat_bits;
        if rst {
            fill = 0;
        } else if advance && s_axis.tvalid {
            fill = if beyond.get_bit(fill_bits) {
                total.resize(fill_bits)
            } else {
                beyond.resize(fill_bits)
            };
        }
        if advance {
            fine = s_axis.tdata.resize(fine.bits()) << fill.get_bits::<FINE_BITS>(0);
            coarse_offset = fill >> FINE_BITS;
            completes_1 = !beyond.get_bit(fill_bits);
        }

        /// Stage 2: shift it by whole bytes.
        if advance {
            shifted = fine.resize(shifted.bits()) << (coarse_offset.resize(fill_bits) << FINE_BITS);
            completes_2 = completes_1;
            exactly_2 = !fill.any();
        }

        /// Stage 3: add it to the symbols held. A full beat leaves, and the rest is held.
        in_lanes.operand = (held | shifted).resize(beat_bits);
        if rst {
            held = 0;
            held_last = false;
        } else if advance && runs.m_axis.tvalid {
            if completes_2 {
                held = (shifted >> beat_bits).resize(held.bits());
                held_last = runs.m_axis.tlast && !exactly_2;
            } else {
                held = (held | shifted).resize(held.bits());
                held_last = held_last || runs.m_axis.tlast;
            }
        }
        out.s_axis.tdata = in_lanes.result;
        out.s_axis.tvalid = runs.m_axis.tvalid && completes_2;
        out.s_axis.tlast = held_last || (runs.m_axis.tlast && exactly_2);
        connect(out, m_axis);
        m_axis.tkeep = all_lanes;
    }
}
