//! Space packets to TM or AOS transfer frames, and on through any stages that code them.

mod arbiter;
mod channel;
mod counts;
mod envelope;
mod idle_packet;
mod packet_guard;
mod select;
mod sender;
mod sequencer;
mod tally;

use crate::blocks::prelude::*;
use crate::cores::{self, FrameFormat};
use arbiter::Arbiter;
use channel::Channel;
use envelope::Envelope;
use packet_guard::PacketGuard;
use select::Select;
use sender::Sender;

/// The first header pointer of a TM frame that holds only fill.
const IDLE_POINTER: u16 = 0x7FE;

/// The top level of a `framer` and of a `transmitter`.
#[derive(LogicBlock)]
pub struct Framer {
    pub clock: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub s_axis: Sink,
    /// The packet's channel. With only one, it is not read.
    pub s_axis_tdest: Bus<In>,
    pub m_axis: Source,
    pub secondary_header: Bus<In>,
    pub insert_zone: Bus<In>,
    pub ocf: Bus<In>,
    /// The three inputs above are read at the next edge.
    pub frame_start: Signal<Out, Bit>,
    /// High for one clock for each packet that was wrong.
    pub packet_error: Signal<Out, Bit>,
    channels: Number,
    idle_pointer: Literal,
    blocked: Bus<Local>,
    waiting: Bus<Local>,
    pointer: Select,
    read_data: Bus<Local>,
    guard: PacketGuard,
    channel: Vec<Channel>,
    arbiter: Arbiter,
    envelope: Envelope,
    sender: Sender,
    /// Its stages keep their own names in the Verilog.
    chain: Chain,
}

impl Framer {
    /// The frames go through `coding`, which may be empty.
    pub fn new(core: &cores::Framer, coding: Vec<Stage>) -> Self {
        let mut stages = vec![Stage::new("frames", SkidBuffer::new(Shape::bytes(1)))];
        stages.extend(coding);
        let (channels, chain) = (core.virtual_channels().len(), Chain::new(stages));
        let extra = |format| 8 * core.extra_bytes() * usize::from(core.format() == format);
        let channel = |_| Channel::new(core.data_bytes(), core.timeout_frames());
        Self {
            clock: Signal::default(),
            rst: Signal::default(),
            s_axis: Sink::new(Shape::bytes(1)),
            s_axis_tdest: Bus::new(core.tdest_bits()),
            m_axis: Source::new(chain.m_axis.shape()),
            secondary_header: Bus::new(extra(FrameFormat::Tm)),
            insert_zone: Bus::new(extra(FrameFormat::Aos)),
            ocf: Bus::new(8 * core.ocf_bytes()),
            frame_start: Signal::default(),
            packet_error: Signal::default(),
            channels: Number::new(channels),
            idle_pointer: Literal::new(Word::new(11, IDLE_POINTER)),
            blocked: Bus::new(channels),
            waiting: Bus::new(channels),
            pointer: Select::new(channels, 11),
            read_data: Bus::new(8 * channels),
            guard: PacketGuard::new(channels),
            channel: (0..channels).map(channel).collect(),
            arbiter: Arbiter::new(channels, core.order()),
            envelope: Envelope::new(core),
            sender: Sender::new(core),
            chain,
        }
    }
}

impl Logic for Framer {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, guard, arbiter, envelope, sender, chain);
        self.guard.rst.next = self.rst.val();
        Sink::link(&mut self.s_axis, &mut self.guard.s_axis);
        self.guard.s_axis_tdest.next = self.s_axis_tdest.val();
        self.packet_error.next = self.guard.packet_error.val();

        self.blocked.next = 0.into();
        self.waiting.next = 0.into();
        self.read_data.next = 0.into();
        for i in 0..self.channels.val() {
            self.channel[i].clock.next = self.clock.val();
            self.channel[i].rst.next = self.rst.val();
            self.channel[i].s_axis.tdata.next = self.guard.m_axis.tdata.val();
            self.channel[i].s_axis.tlast.next = self.guard.m_axis.tlast.val();
            self.channel[i].s_axis.tvalid.next =
                self.guard.m_axis.tvalid.val() && self.guard.m_axis.tuser.val().get_bit(i);
            self.channel[i].started.next = self.sender.started.val();
            self.channel[i].claim.next = self.sender.claim.val().get_bit(i);
            self.channel[i].free.next = self.sender.free.val().get_bit(i);
            self.channel[i].read.next = self.sender.read.val();
            self.channel[i].read_offset.next = self.sender.read_offset.val();
            self.blocked.next = self
                .blocked
                .val()
                .replace_bit(i, !self.channel[i].s_axis.tready.val());
            self.waiting.next = self
                .waiting
                .val()
                .replace_bit(i, self.channel[i].waiting.val());
            self.read_data.next = self
                .read_data
                .val()
                .replace_bit(8 * i, self.channel[i].read_data.val());
        }
        comment!("A byte waits for its own channel. One that has none is dropped.");
        self.guard.m_axis.tready.next = !(self.guard.m_axis.tuser.val() & self.blocked.val()).any();

        self.arbiter.rst.next = self.rst.val();
        self.arbiter.waiting.next = self.waiting.val();
        self.arbiter.claim.next = self.sender.claim.val();
        comment!("The first header pointer of the next frame.");
        self.pointer.chosen.next = self.arbiter.grant.val();
        for i in 0..self.channels.val() {
            self.pointer.option[i].next = self.channel[i].pointer.val();
        }
        self.envelope.pointer.next = self.pointer.result.val();
        if !self.arbiter.grant.val().any() {
            self.envelope.pointer.next = self.idle_pointer.val();
        }

        self.envelope.rst.next = self.rst.val();
        self.envelope.grant.next = self.arbiter.grant.val();

        self.envelope.extra.next = self.secondary_header.val() | self.insert_zone.val();
        self.envelope.ocf.next = self.ocf.val();
        self.envelope.step.next = self.sender.envelope_step.val();
        self.envelope.load.next = self.sender.envelope_load.val();
        self.envelope.started.next = self.sender.started.val();

        self.sender.rst.next = self.rst.val();
        self.sender.grant.next = self.arbiter.grant.val();
        self.sender.envelope_byte.next = self.envelope.data.val();
        self.sender.read_data.next = self.read_data.val();
        self.frame_start.next = self.sender.frame_start.val();
        self.chain.rst.next = self.rst.val();
        Source::join(&mut self.sender.m_axis, &mut self.chain.s_axis);
        Source::link(&mut self.m_axis, &mut self.chain.m_axis);
    }
}
