//! The attached sync marker, CCSDS 131.0-B section 9.

use crate::blocks::prelude::*;

/// Puts the marker before each block, all of one length.
///
/// The marker's whole beats are sent first. Its remaining bytes push the block up by as many
/// lanes, which may push the block's end into a beat of its own: the tail.
#[block]
impl Marker {
    pub fn new(marker: &[u8], block_bytes: usize, lanes: usize) -> Self {
        let shape = Shape::bytes(lanes);
        let (whole, rest) = marker.split_at(marker.len() / lanes * lanes);
        let whole_beats = whole.len() / lanes;
        let has_tail = rest.len() + shape.last_lanes(block_bytes) > lanes;
        let beats_with = |bit: usize| {
            let is_set = |beat: &usize| whole[beat * lanes + bit / 8] >> (bit % 8) & 1 == 1;
            (0..whole_beats).filter(is_set).collect()
        };
        let hex: String = marker.iter().map(|byte| format!("{byte:02X}")).collect();
        let purpose = format!(
            "Puts the sync marker {hex} before each block of {block_bytes} bytes. It starts only \
             when a block is on offer. Latency: 1 clock."
        );
        Self {
            s_axis: Sink::new(shape),
            m_axis: Source::new(shape),
            title: Title::new("marker", purpose),
            whole_beats: Number::new(whole_beats),
            carry_bits: Number::new(8 * rest.len()),
            beat_bits: Number::new(shape.data),
            has_tail: Flag::new(has_tail),
            marker_end: Literal::new(Word::from_bytes(rest)),
            all_lanes: shape.keeping(lanes) as Literal,
            last_lanes: shape.keeping(shape.last_lanes(marker.len() + block_bytes)) as Literal,
            /// One-hot: each whole beat of the marker, the block, and the tail.
            place: Register::new(whole_beats + 1 + usize::from(has_tail)),
            marker: LinearMap::from_rows(whole_beats, (0..shape.data).map(beats_with)),
            carry: Register::new(8 * rest.len()),
            joined: Wire::new(shape.data),
            out: SkidBuffer::new(Shape::bits(shape.data)),
        }
    }

    fn update() {
        /// The place is one-hot: each whole beat of the marker, the block, then any tail.
        let in_block = place.get_bit(whole_beats) || (whole_beats == 0 && !has_tail);
        let in_tail = (place >> (whole_beats + 1)).get_bit(0);
        let block_ends = in_block && s_axis.tlast;
        let ending = in_tail || (block_ends && !has_tail);
        s_axis.tready = out.s_axis.tready && in_block;
        out.s_axis.tvalid = s_axis.tvalid || in_tail;
        let moving = out.s_axis.tready && (s_axis.tvalid || in_tail);
        if rst {
            place = 1;
        } else if moving && (block_ends || !in_block) {
            place = (place << 1).replace_bit(
                0,
                (place >> (whole_beats + 1)).get_bit(0) || (in_block && !has_tail),
            );
        }

        /// The rest of the marker pushes the block up. Each beat's top lanes carry over.
        if moving || rst {
            if ending || rst {
                carry = marker_end;
            } else if in_block {
                carry = s_axis.tdata >> (beat_bits - carry_bits);
            }
        }

        /// The beat of the marker, or that of the block.
        marker.operand = place.resize(whole_beats);
        joined = carry;
        joined = joined.replace_bit(carry_bits, s_axis.tdata.resize(beat_bits - carry_bits));
        let block = if in_block {
            joined
        } else if in_tail {
            carry
        } else {
            marker.result
        };
        out.s_axis.tdata = block;
        out.s_axis.tlast = ending;
        connect(out, m_axis);
        m_axis.tkeep = if out.m_axis.tlast {
            last_lanes
        } else {
            all_lanes
        };
    }
}
