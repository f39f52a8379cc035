//! The pipeline that sends frames back to back.

use super::select::Select;
use super::sequencer::Sequencer;
use crate::blocks::prelude::*;
use crate::cores::Framer;

/// Puts each frame together from its envelope and a channel's data, or fill.
#[derive(LogicBlock)]
pub struct Sender {
    pub clock: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    /// The channel of the next frame. None is high for an idle frame.
    pub grant: Bus<In>,
    /// A frame starts at the next edge.
    pub frame_start: Signal<Out, Bit>,
    /// One started at the last edge.
    pub started: Signal<Out, Bit>,
    /// With `started`, its channel.
    pub claim: Bus<Out>,
    /// The channel whose data has just been read to its end.
    pub free: Bus<Out>,
    pub envelope_step: Signal<Out, Bit>,
    pub envelope_load: Signal<Out, Bit>,
    pub envelope_byte: Bus<In>,
    pub read: Signal<Out, Bit>,
    pub read_offset: Bus<Out>,
    /// What each channel read, the first in the lowest byte.
    pub read_data: Bus<In>,
    /// Its `tready` must come from a skid buffer: it moves every stage, and is high after reset.
    pub m_axis: Source,
    title: Title,
    channels: Number,
    fill_seed: Literal,
    advance: Signal<Local, Bit>,
    fetched: Select,
    head: Sequencer,
    channel: Register,
    idle: Flop,
    just_started: Flop,
    claimed: Register,
    freed: Register,
    fill: Register,
    next_fill: LinearMap,
    fetch_valid: Flop,
    fetch_last: Flop,
    fetch_from: Register,
    fetch_other: Register,
    merge_valid: Flop,
    merge_last: Flop,
    merge_byte: Register,
}

/// The 32 bits of idle fill that start a byte after `state`, whose top bit is the earliest.
/// The polynomial is D^32 + D^22 + D^2 + D + 1 (CCSDS 132.0-B, section 4.1.4.6).
fn a_byte_later(state: Word) -> Word {
    (0..8).fold(state, |state, _| {
        let feedback = (state.clone() & 0x8020_0003).xor();
        (state << 1).replace_bit(0, feedback)
    })
}

impl Sender {
    pub fn new(core: &Framer) -> Self {
        let (channels, head) = (core.virtual_channels().len(), Sequencer::new(core));
        let purpose = "Sends frames back to back, with an idle one whenever no channel has a \
                       grant. Its stages are head, fetch and merge, and they all move together.";
        Self {
            clock: Signal::default(),
            rst: Signal::default(),
            grant: Bus::new(channels),
            frame_start: Signal::default(),
            started: Signal::default(),
            claim: Bus::new(channels),
            free: Bus::new(channels),
            envelope_step: Signal::default(),
            envelope_load: Signal::default(),
            envelope_byte: Bus::new(8),
            read: Signal::default(),
            read_offset: Bus::new(head.offset.bits()),
            read_data: Bus::new(8 * channels),
            m_axis: Source::new(Shape::bytes(1)),
            title: Title::new("sender", purpose),
            channels: Number::new(channels),
            fill_seed: Literal::new(Word::ones(32)),
            advance: Signal::default(),
            fetched: Select::new(channels, 8),
            head,
            channel: Register::new(channels),
            idle: Flop::default(),
            just_started: Flop::default(),
            claimed: Register::new(channels),
            freed: Register::new(channels),
            fill: Register::new(32),
            next_fill: LinearMap::from_function(32, a_byte_later).sharing(),
            fetch_valid: Flop::default(),
            fetch_last: Flop::default(),
            fetch_from: Register::new(channels),
            fetch_other: Register::new(8),
            merge_valid: Flop::default(),
            merge_last: Flop::default(),
            merge_byte: Register::new(8),
        }
    }
}

impl Logic for Sender {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self,
            clock,
            channel,
            idle,
            just_started,
            claimed,
            freed,
            fill
        );
        dff_setup!(
            self,
            clock,
            fetch_valid,
            fetch_last,
            fetch_from,
            fetch_other
        );
        dff_setup!(self, clock, merge_valid, merge_last, merge_byte);
        clock!(self, clock, head);
        self.advance.next = self.m_axis.tready.val();
        self.head.rst.next = self.rst.val();
        self.head.advance.next = self.advance.val();
        self.head.idle.next = self.idle.q.val();

        comment!("The next frame is chosen as the last byte of this one leaves the head.");
        self.frame_start.next = self.advance.val() && self.head.last.val();
        if self.frame_start.val() {
            self.channel.d.next = self.grant.val();
            self.idle.d.next = !self.grant.val().any();
        }
        self.just_started.d.next = self.frame_start.val() && !self.rst.val();
        self.claimed.d.next = 0.into();
        if self.frame_start.val() && !self.rst.val() {
            self.claimed.d.next = self.grant.val();
        }
        self.freed.d.next = 0.into();
        if self.advance.val() && self.head.data_ends.val() && !self.rst.val() {
            self.freed.d.next = self.channel.q.val();
        }
        self.started.next = self.just_started.q.val();
        self.claim.next = self.claimed.q.val();
        self.free.next = self.freed.q.val();
        self.envelope_load.next = self.head.last.val();
        self.envelope_step.next =
            self.advance.val() && (self.head.last.val() || !self.head.in_data.val());
        self.read.next = self.advance.val() && self.head.in_data.val();
        self.read_offset.next = self.head.offset.val();

        comment!("The fill runs on from one idle frame to the next (CCSDS 132.0-B, 4.1.4.6).");
        self.next_fill.operand.next = self.fill.q.val();
        if self.rst.val() {
            self.fill.d.next = self.fill_seed.val();
        } else if self.advance.val() && self.head.in_fill.val() {
            self.fill.d.next = self.next_fill.result.val();
        }

        comment!("Fetch: the channels read their RAMs. Any other byte waits beside them.");
        if self.advance.val() {
            self.fetch_valid.d.next = self.head.live.val();
            self.fetch_last.d.next = self.head.last.val();
            self.fetch_from.d.next = 0.into();
            self.fetch_other.d.next = 0.into();
            if self.head.in_fill.val() {
                self.fetch_other.d.next = self.fill.q.val().get_bits::<8>(24);
            } else if self.head.in_data.val() {
                self.fetch_from.d.next = self.channel.q.val();
            } else {
                self.fetch_other.d.next = self.envelope_byte.val();
            }
        }

        comment!("Merge: all but one of those bytes are zero.");
        self.fetched.chosen.next = self.fetch_from.q.val();
        for i in 0..self.channels.val() {
            self.fetched.option[i].next = self.read_data.val().get_bits::<8>(8 * i);
        }
        if self.advance.val() {
            self.merge_valid.d.next = self.fetch_valid.q.val();
            self.merge_last.d.next = self.fetch_last.q.val();
            self.merge_byte.d.next = self.fetched.result.val() | self.fetch_other.q.val();
        }
        if self.rst.val() {
            self.fetch_valid.d.next = false;
            self.merge_valid.d.next = false;
        }
        self.m_axis.tdata.next = self.merge_byte.q.val();
        self.m_axis.tvalid.next = self.merge_valid.q.val();
        self.m_axis.tlast.next = self.merge_last.q.val();
    }
}
