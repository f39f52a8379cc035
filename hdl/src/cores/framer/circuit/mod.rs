//! Space packets to TM or AOS transfer frames, and on through any stages that code them.

mod channel;
mod counts;
mod envelope;
mod idle_packet;
mod packet_guard;
mod select;
mod sender;
mod sequencer;
mod tally;
mod unmarked;

use crate::blocks::prelude::*;
use crate::cores::Order;
use crate::cores::{self, FrameFormat};
use channel::Channel;
use envelope::Envelope;
use packet_guard::PacketGuard;
use select::Select;
use sender::Sender;
pub use unmarked::Unmarked;

/// The first header pointer of a TM frame that holds only fill.
const IDLE_POINTER: u16 = 0x7FE;

/// The top level of a `framer` and of a `transmitter`.
#[block]
impl Framer {
    /// The frames go through `coding`, which may be empty.
    pub fn new(core: &cores::Framer, coding: Vec<Stage>) -> Self {
        let mut stages = vec![Stage::new("frames", SkidBuffer::new(Shape::bytes(1)))];
        stages.extend(coding);
        let (channels, chain) = (core.virtual_channels().len(), Chain::new(stages));
        let extra = |format| 8 * core.extra_bytes() * usize::from(core.format() == format);
        let channel = |_| Channel::new(core.data_bytes(), core.timeout_frames());
        let policy = match core.order() {
            Order::Fair => Arbitration::RoundRobin,
            Order::Priority => Arbitration::FixedPriority,
        };
        Self {
            s_axis: Sink::new(Shape::bytes(1)),
            /// The packet's channel. With only one, it is not read.
            s_axis_tdest: Input::new(core.tdest_bits()),
            m_axis: Source::new(chain.m_axis.shape()),
            secondary_header: Input::new(extra(FrameFormat::Tm)),
            insert_zone: Input::new(extra(FrameFormat::Aos)),
            ocf: Input::new(8 * core.ocf_bytes()),
            /// The three inputs above are read at the next edge.
            frame_start: Output::bit(),
            /// High for one clock for each packet that was wrong.
            packet_error: Output::bit(),
            channels: Number::new(channels),
            idle_pointer: Literal::new(Word::new(11, IDLE_POINTER)),
            blocked: Wire::new(channels),
            waiting: Wire::new(channels),
            pointer: Select::new(channels, 11),
            read_data: Wire::new(8 * channels),
            guard: PacketGuard::new(channels),
            channel: (0..channels).map(channel).collect::<Vec<Channel>>(),
            arbiter: Arbiter::new(channels, policy),
            envelope: Envelope::new(core),
            sender: Sender::new(core),
            /// Its stages keep their own names in the Verilog.
            chain,
        }
    }

    fn update() {
        connect(s_axis, guard);
        guard.s_axis_tdest = s_axis_tdest;
        packet_error = guard.packet_error;

        blocked = 0;
        waiting = 0;
        read_data = 0;
        for i in 0..channels {
            channel[i].s_axis.tdata = guard.m_axis.tdata;
            channel[i].s_axis.tlast = guard.m_axis.tlast;
            channel[i].s_axis.tvalid = guard.m_axis.tvalid && guard.m_axis.tuser.get_bit(i);
            channel[i].started = sender.started;
            channel[i].claim = sender.claim.get_bit(i);
            channel[i].free = sender.free.get_bit(i);
            channel[i].read = sender.read;
            channel[i].read_offset = sender.read_offset;
            blocked = blocked.replace_bit(i, !channel[i].s_axis.tready);
            waiting = waiting.replace_bit(i, channel[i].waiting);
            read_data = read_data.replace_bit(8 * i, channel[i].read_data);
        }
        /// A byte waits for its own channel. One that has none is dropped.
        guard.m_axis.tready = !(guard.m_axis.tuser & blocked).any();

        arbiter.waiting = waiting;
        arbiter.claim = sender.claim;
        /// The first header pointer of the next frame.
        pointer.chosen = arbiter.grant;
        for i in 0..channels {
            pointer.option[i] = channel[i].pointer;
        }
        envelope.pointer = if !arbiter.grant.any() {
            idle_pointer
        } else {
            pointer.result
        };
        envelope.grant = arbiter.grant;
        envelope.extra = secondary_header | insert_zone;
        envelope.ocf = ocf;
        envelope.step = sender.envelope_step;
        envelope.load = sender.envelope_load;
        envelope.started = sender.started;

        sender.grant = arbiter.grant;
        sender.envelope_byte = envelope.data;
        sender.read_data = read_data;
        frame_start = sender.frame_start;
        connect(sender, chain, m_axis);
    }
}
