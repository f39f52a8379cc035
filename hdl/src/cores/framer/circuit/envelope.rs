//! All of a frame but its data: the headers before it, and the OCF after it.

use super::counts::Counts;
use crate::blocks::prelude::*;
use crate::cores::{AosIssue, FrameFormat, Framer};

const HEADER_BITS: usize = 48;

/// Where the fields are, counted from the last bit of the envelope.
struct Layout {
    /// The primary header, with zeros for the fields that vary.
    fixed: Word,
    header: usize,
    /// The byte that opens a secondary header, if there is one.
    extra_length: Word,
    channel: (usize, usize),
    master_count: (usize, usize),
    count: (usize, usize),
    pointer: usize,
    extra: usize,
}

impl Layout {
    fn of(core: &Framer) -> Self {
        let (ocf, extra) = (8 * core.ocf_bytes(), core.extra_bytes());
        let header = 8 * core.header_bytes() + ocf - HEADER_BITS;
        let set = |word: Word, (at, bits, value)| word.replace_bit(at, Word::new(bits, value));
        let fixed = |fields: &[(usize, usize, usize)]| {
            fields
                .iter()
                .copied()
                .fold(Word::new(HEADER_BITS, 0u8), set)
        };
        match core.format() {
            // CCSDS 132.0-B, sections 4.1.2 and 4.1.3.
            FrameFormat::Tm => Self {
                fixed: fixed(&[
                    (36, 10, core.spacecraft_id()),
                    (32, 1, core.ocf().into()),
                    (15, 1, (extra > 0).into()),
                    (11, 2, 0b11),
                ]),
                header,
                extra_length: Word::new(8 * extra.min(1), extra),
                channel: (header + 33, 3),
                master_count: (header + 24, 8),
                count: (header + 16, 8),
                pointer: header,
                extra: ocf,
            },
            // CCSDS 732.0-B, sections 4.1.2, 4.1.3 and 4.1.4.2. Only issue 5 has IDs above 255.
            FrameFormat::Aos => Self {
                fixed: fixed(&[
                    (46, 2, 0b01),
                    (38, 8, core.spacecraft_id() % 256),
                    (4, 2, core.spacecraft_id() / 256),
                ]),
                header,
                extra_length: Word::default(),
                channel: (header + 32, 6),
                master_count: (0, 0),
                count: (header + 8, 24),
                pointer: ocf,
                extra: ocf + 16,
            },
        }
    }
}

/// Loads a shift register as each frame starts.
#[block]
impl Envelope {
    pub fn new(core: &Framer) -> Self {
        let layout = Layout::of(core);
        let channels = core.virtual_channels().len();
        // Idle frames come last, and may share a channel's ID and so its count.
        let senders = [core.virtual_channels(), &[core.idle_channel()]].concat();
        let ids = channels + usize::from(!senders[..channels].contains(&core.idle_channel()));
        let those = |test: &dyn Fn(usize) -> bool| -> Vec<_> {
            (0..=channels).filter(|&i| test(senders[i])).collect()
        };
        let id_bits = (0..layout.channel.1).map(|bit| those(&|id| id >> bit & 1 == 1));
        let counters = (0..ids).map(|i| those(&|id| id == senders[i]));
        let purpose = "Every byte of a frame but its data. They are all read as the frame starts, \
                       and leave from the top of a shift register. Meanwhile the frame count of \
                       the channel's ID goes round once, top byte first: out through \
                       `counts_passing`, and back through an adder.";
        let bits = layout.header + HEADER_BITS;
        Self {
            /// The channel of the next frame. None is high for an idle frame.
            grant: Input::new(channels),
            /// That frame's first header pointer.
            pointer: Input::new(11),
            /// The secondary header's data, or the insert zone.
            extra: Input::new(8 * core.extra_bytes()),
            ocf: Input::new(8 * core.ocf_bytes()),
            /// Moves on to the next byte.
            step: Input::bit(),
            /// The step is to the first byte of a frame.
            load: Input::bit(),
            /// A frame started in the clock before.
            started: Input::bit(),
            data: Output::new(8),
            title: Title::new("envelope", purpose),
            fixed: Literal::new(layout.fixed),
            extra_length: Literal::new(layout.extra_length),
            header_at: Number::new(layout.header),
            extra_length_at: Number::new(layout.extra + 8 * core.extra_bytes()),
            channel_at: Number::new(layout.channel.0),
            master_count_at: Number::new(layout.master_count.0),
            // Where the place of its top byte has got to after step 2.
            count_joins_at: Number::new(layout.count.0 + layout.count.1 + 8),
            pointer_at: Number::new(layout.pointer),
            wide_pointer: Flag::new(core.aos_issue() == AosIssue::Five),
            extra_at: Number::new(layout.extra),
            top_byte: Number::new(bits - 8),
            count: Wire::new(bits),
            fields: Wire::new(bits),
            channel_id: LinearMap::from_rows(channels + 1, id_bits),
            counter_of: LinearMap::from_rows(channels + 1, counters),
            master_count: Register::new(layout.master_count.1),
            counts: Counts::new(ids, layout.count.1 / 8),
            bytes: Register::new(bits),
        }
    }

    fn update() {
        /// One sender is high: a channel, or above them that of idle frames.
        let idle = !grant.any();
        let senders = concat(idle, grant);
        channel_id.operand = senders;
        counter_of.operand = senders;

        /// The master count goes up in the clock after a frame has taken it.
        if rst {
            master_count = 0;
        } else if started {
            master_count += 1;
        }

        /// The channel's count joins the other bytes as they move.
        counts.chosen = counter_of.result;
        counts.step = step;
        counts.load = load;
        count = 0;
        count = count.replace_bit(count_joins_at, counts.data);

        if wide_pointer {
            comment!(
                "The fields in sending order (CCSDS 732.0-B-5, section 4.1). The pointer 7FF, for \
                 a frame in which no packet starts, is widened to FFFF."
            );
        } else {
            comment!("The fields in sending order (CCSDS 132.0-B and 732.0-B, section 4.1).");
        }
        fields = 0;
        fields = fields
            .replace_bit(header_at, fixed)
            .replace_bit(extra_length_at, extra_length)
            .replace_bit(channel_at, channel_id.result)
            .replace_bit(master_count_at, master_count)
            .replace_bit(pointer_at, pointer)
            .replace_bit(extra_at, extra)
            .replace_bit(0, ocf);
        if wide_pointer {
            for i in 11..16 {
                fields = fields.replace_bit(pointer_at + i, pointer.all());
            }
        }
        if step {
            bytes = if load { fields } else { (bytes << 8) | count };
        }
        data = bytes >> top_byte;
    }
}
