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
#[derive(LogicBlock)]
pub struct Envelope {
    pub clock: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    /// The channel of the next frame. None is high for an idle frame.
    pub grant: Bus<In>,
    /// That frame's first header pointer.
    pub pointer: Bus<In>,
    /// The secondary header's data, or the insert zone.
    pub extra: Bus<In>,
    pub ocf: Bus<In>,
    /// Moves on to the next byte.
    pub step: Signal<In, Bit>,
    /// The step is to the first byte of a frame.
    pub load: Signal<In, Bit>,
    /// A frame started in the clock before.
    pub started: Signal<In, Bit>,
    pub data: Bus<Out>,
    title: Title,
    fixed: Literal,
    extra_length: Literal,
    header_at: Number,
    extra_length_at: Number,
    channels: Number,
    channel_at: Number,
    master_count_at: Number,
    count_joins_at: Number,
    pointer_at: Number,
    wide_pointer: Flag,
    extra_at: Number,
    top_byte: Number,
    idle: Signal<Local, Bit>,
    senders: Bus<Local>,
    count: Bus<Local>,
    fields: Bus<Local>,
    channel_id: LinearMap,
    counter_of: LinearMap,
    master_count: Register,
    counts: Counts,
    bytes: Register,
}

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
            clock: Signal::default(),
            rst: Signal::default(),
            grant: Bus::new(channels),
            pointer: Bus::new(11),
            extra: Bus::new(8 * core.extra_bytes()),
            ocf: Bus::new(8 * core.ocf_bytes()),
            step: Signal::default(),
            load: Signal::default(),
            started: Signal::default(),
            data: Bus::new(8),
            title: Title::new("envelope", purpose),
            fixed: Literal::new(layout.fixed),
            extra_length: Literal::new(layout.extra_length),
            header_at: Number::new(layout.header),
            extra_length_at: Number::new(layout.extra + 8 * core.extra_bytes()),
            channels: Number::new(channels),
            channel_at: Number::new(layout.channel.0),
            master_count_at: Number::new(layout.master_count.0),
            // Where the place of its top byte has got to after step 2.
            count_joins_at: Number::new(layout.count.0 + layout.count.1 + 8),
            pointer_at: Number::new(layout.pointer),
            wide_pointer: Flag::new(core.aos_issue() == AosIssue::Five),
            extra_at: Number::new(layout.extra),
            top_byte: Number::new(bits - 8),
            idle: Signal::default(),
            senders: Bus::new(channels + 1),
            count: Bus::new(bits),
            fields: Bus::new(bits),
            channel_id: LinearMap::from_rows(channels + 1, id_bits),
            counter_of: LinearMap::from_rows(channels + 1, counters),
            master_count: Register::new(layout.master_count.1),
            counts: Counts::new(ids, layout.count.1 / 8),
            bytes: Register::new(bits),
        }
    }
}

impl Logic for Envelope {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, master_count, bytes);
        clock!(self, clock, counts);
        comment!("One sender is high: a channel, or above them that of idle frames.");
        self.idle.next = !self.grant.val().any();
        self.senders.next = self.grant.val();
        self.senders.next = self
            .senders
            .val()
            .replace_bit(self.channels.val(), self.idle.val());
        self.channel_id.operand.next = self.senders.val();
        self.counter_of.operand.next = self.senders.val();

        comment!("The master count goes up in the clock after a frame has taken it.");
        if self.rst.val() {
            self.master_count.d.next = 0.into();
        } else if self.started.val() {
            self.master_count.d.next = self.master_count.q.val() + 1;
        }

        comment!("The channel's count joins the other bytes as they move.");
        self.counts.rst.next = self.rst.val();
        self.counts.chosen.next = self.counter_of.result.val();
        self.counts.step.next = self.step.val();
        self.counts.load.next = self.load.val();
        self.count.next = 0.into();
        self.count.next = self
            .count
            .val()
            .replace_bit(self.count_joins_at.val(), self.counts.data.val());

        if self.wide_pointer.val() {
            comment!(
                "The fields in sending order (CCSDS 732.0-B-5, section 4.1). The pointer 7FF, for a \
                 frame in which no packet starts, is widened to FFFF."
            );
        } else {
            comment!("The fields in sending order (CCSDS 132.0-B and 732.0-B, section 4.1).");
        }
        self.fields.next = 0.into();
        self.fields.next = self
            .fields
            .val()
            .replace_bit(self.header_at.val(), self.fixed.val())
            .replace_bit(self.extra_length_at.val(), self.extra_length.val())
            .replace_bit(self.channel_at.val(), self.channel_id.result.val())
            .replace_bit(self.master_count_at.val(), self.master_count.q.val())
            .replace_bit(self.pointer_at.val(), self.pointer.val())
            .replace_bit(self.extra_at.val(), self.extra.val())
            .replace_bit(0, self.ocf.val());
        if self.wide_pointer.val() {
            for i in 11..16 {
                self.fields.next = self
                    .fields
                    .val()
                    .replace_bit(self.pointer_at.val() + i, self.pointer.val().all());
            }
        }
        if self.step.val() {
            if self.load.val() {
                self.bytes.d.next = self.fields.val();
            } else {
                self.bytes.d.next = (self.bytes.q.val() << 8) | self.count.val();
            }
        }
        self.data.next = self.bytes.q.val() >> self.top_byte.val();
    }
}
