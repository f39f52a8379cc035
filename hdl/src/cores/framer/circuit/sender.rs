//! The pipeline that sends frames back to back.

use super::select::Select;
use super::sequencer::Sequencer;
use crate::blocks::prelude::*;
use crate::cores::Framer;

/// The 32 bits of idle fill that start a byte after `state`, whose top bit is the earliest.
/// The polynomial is D^32 + D^22 + D^2 + D + 1 (CCSDS 132.0-B, section 4.1.4.6).
fn a_byte_later(state: Word) -> Word {
    (0..8).fold(state, |state, _| {
        let feedback = (state.clone() & 0x8020_0003).xor();
        (state << 1).replace_bit(0, feedback)
    })
}

/// Puts each frame together from its envelope and a channel's data, or fill.
#[block]
impl Sender {
    pub fn new(core: &Framer) -> Self {
        let (channels, head) = (core.virtual_channels().len(), Sequencer::new(core));
        let purpose = "Sends frames back to back, with an idle one whenever no channel has a \
                       grant. Its stages are head, fetch and merge, and they all move together.";
        Self {
            /// The channel of the next frame. None is high for an idle frame.
            grant: Input::new(channels),
            /// A frame starts at the next edge.
            frame_start: Output::bit(),
            /// One started at the last edge.
            started: Output::bit(),
            /// With `started`, its channel.
            claim: Output::new(channels),
            /// The channel whose data has just been read to its end.
            free: Output::new(channels),
            envelope_step: Output::bit(),
            envelope_load: Output::bit(),
            envelope_byte: Input::new(8),
            read: Output::bit(),
            read_offset: Output::new(head.offset.bits()),
            /// What each channel read, the first in the lowest byte.
            read_data: Input::new(8 * channels),
            /// Its `tready` must come from a skid buffer: it moves every stage, and is high after reset.
            m_axis: Source::new(Shape::bytes(1)),
            title: Title::new("sender", purpose),
            channels: Number::new(channels),
            fill_seed: Literal::new(Word::ones(32)),
            fetched: Select::new(channels, 8),
            head,
            channel: Register::new(channels),
            idle: Flop::new(),
            just_started: Flop::new(),
            claimed: Register::new(channels),
            freed: Register::new(channels),
            fill: Register::new(32),
            next_fill: LinearMap::from_function(32, a_byte_later).sharing(),
            fetch_valid: Flop::new(),
            fetch_last: Flop::new(),
            fetch_from: Register::new(channels),
            fetch_other: Register::new(8),
            merge_valid: Flop::new(),
            merge_last: Flop::new(),
            merge_byte: Register::new(8),
        }
    }

    fn update() {
        let advance = m_axis.tready;
        head.advance = advance;
        head.idle = idle;

        /// The next frame is chosen as the last byte of this one leaves the head.
        frame_start = advance && head.last;
        if frame_start {
            channel = grant;
            idle = !grant.any();
        }
        just_started = frame_start && !rst;
        claimed = 0;
        if frame_start && !rst {
            claimed = grant;
        }
        freed = 0;
        if advance && head.data_ends && !rst {
            freed = channel;
        }
        started = just_started;
        claim = claimed;
        free = freed;
        envelope_load = head.last;
        envelope_step = advance && (head.last || !head.in_data);
        read = advance && head.in_data;
        read_offset = head.offset;

        /// The fill runs on from one idle frame to the next (CCSDS 132.0-B, 4.1.4.6).
        next_fill.operand = fill;
        if rst {
            fill = fill_seed;
        } else if advance && head.in_fill {
            fill = next_fill.result;
        }

        /// Fetch: the channels read their RAMs. Any other byte waits beside them.
        if advance {
            fetch_valid = head.live;
            fetch_last = head.last;
            fetch_from = 0;
            fetch_other = 0;
            if head.in_fill {
                fetch_other = fill.get_bits::<8>(24);
            } else if head.in_data {
                fetch_from = channel;
            } else {
                fetch_other = envelope_byte;
            }
        }

        /// Merge: all but one of those bytes are zero.
        fetched.chosen = fetch_from;
        for i in 0..channels {
            fetched.option[i] = read_data.get_bits::<8>(8 * i);
        }
        if advance {
            merge_valid = fetch_valid;
            merge_last = fetch_last;
            merge_byte = fetched.result | fetch_other;
        }
        if rst {
            fetch_valid = false;
            merge_valid = false;
        }
        m_axis.tdata = merge_byte;
        m_axis.tvalid = merge_valid;
        m_axis.tlast = merge_last;
    }
}
