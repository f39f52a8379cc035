//! The stage that makes every packet as long as its header says.

use crate::blocks::prelude::*;

const HEADER_BYTES: usize = 6;

/// Follows the length field of CCSDS 133.0-B, section 4.1.3.5.
#[derive(LogicBlock)]
pub struct PacketGuard {
    pub clock: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub s_axis: Sink,
    /// Read with a packet's first byte.
    pub s_axis_tdest: Bus<In>,
    /// `tuser` has a bit for each channel, of which at most one is high.
    pub m_axis: Source,
    /// High for one clock for each packet that was wrong.
    pub packet_error: Signal<Out, Bit>,
    title: Title,
    channels: Number,
    only_one: Flag,
    advance: Signal<Local, Bit>,
    sending: Signal<Local, Bit>,
    data: Bus<Local>,
    channel: Bus<Local>,
    /// A bit for each byte of the header, and none in the data.
    in_header: Register,
    /// The data bytes that follow this one.
    left: Register,
    ending: Flop,
    padding: Flop,
    dropping: Flop,
    destination: Register,
    error: Flop,
    out: SkidBuffer,
}

impl PacketGuard {
    pub fn new(channels: usize) -> Self {
        let output = Shape::bytes(1).with_user(channels);
        let purpose = "Makes each space packet as long as its header says: it pads a short one \
                       with zeros, cuts a long one, and pulses packet_error for either. tuser has \
                       a bit for each channel. Latency: 1 clock.";
        Self {
            clock: Signal::default(),
            rst: Signal::default(),
            s_axis: Sink::new(Shape::bytes(1)),
            s_axis_tdest: Bus::new(bits_for(channels - 1)),
            m_axis: Source::new(output),
            packet_error: Signal::default(),
            title: Title::new("packet_guard", purpose),
            channels: Number::new(channels),
            only_one: Flag::new(channels == 1),
            advance: Signal::default(),
            sending: Signal::default(),
            data: Bus::new(8),
            channel: Bus::new(channels),
            in_header: Register::new(HEADER_BYTES),
            left: Register::new(16),
            ending: Flop::default(),
            padding: Flop::default(),
            dropping: Flop::default(),
            destination: Register::new(channels),
            error: Flop::default(),
            out: SkidBuffer::new(output),
        }
    }
}

impl Logic for PacketGuard {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, in_header, left, ending, padding, dropping);
        dff_setup!(self, clock, destination, error);
        clock!(self, clock, out);
        comment!("While padding, the input waits. While dropping, nothing is sent.");
        self.advance.next = self.out.s_axis.tready.val();
        self.s_axis.tready.next = self.advance.val() && !self.padding.q.val();
        self.sending.next =
            self.padding.q.val() || (self.s_axis.tvalid.val() && !self.dropping.q.val());
        self.data.next = self.s_axis.tdata.val();
        if self.padding.q.val() {
            self.data.next = 0.into();
        }
        if self.rst.val() {
            self.padding.d.next = false;
            self.dropping.d.next = false;
        } else if self.advance.val() {
            self.padding.d.next = self.sending.val()
                && !self.ending.q.val()
                && (self.padding.q.val() || self.s_axis.tlast.val());
            if self.s_axis.tvalid.val() && !self.padding.q.val() {
                self.dropping.d.next =
                    !self.s_axis.tlast.val() && (self.dropping.q.val() || self.ending.q.val());
            }
        }

        comment!("The header's last two bytes give the length of the data, less one.");
        if self.advance.val() && self.sending.val() {
            self.in_header.d.next =
                (self.in_header.q.val() << 1).replace_bit(0, self.ending.q.val());
            self.ending.d.next = !self.in_header.q.val().any() && self.left.q.val() == 1;
            self.left.d.next = self.left.q.val() - 1;
            if self.in_header.q.val().any() {
                self.left.d.next = (self.left.q.val() << 8).replace_bit(0, self.data.val());
            }
            if self.in_header.q.val().get_bit(5) {
                self.ending.d.next =
                    self.left.q.val().get_bits::<8>(0) == 0 && self.data.val() == 0;
            }
        }
        if self.rst.val() {
            self.in_header.d.next = 1.into();
            self.ending.d.next = false;
        }

        comment!("A packet stays with the channel that its first byte names.");
        self.channel.next = self.destination.q.val();
        if self.in_header.q.val().get_bit(0) || self.only_one.val() {
            for i in 0..self.channels.val() {
                self.channel.next = self
                    .channel
                    .val()
                    .replace_bit(i, self.s_axis_tdest.val() == i);
            }
        }
        self.destination.d.next = self.channel.val();

        comment!("A packet is judged at tlast or at the end of its length, whichever is first.");
        self.error.d.next = !self.rst.val()
            && self.s_axis.tvalid.val()
            && self.s_axis.tready.val()
            && !self.dropping.q.val()
            && (self.s_axis.tlast.val() != self.ending.q.val()
                || (self.ending.q.val() && !self.channel.val().any()));
        self.packet_error.next = self.error.q.val();

        self.out.rst.next = self.rst.val();
        self.out.s_axis.tdata.next = self.data.val();
        self.out.s_axis.tvalid.next = self.sending.val();
        self.out.s_axis.tlast.next = self.ending.q.val();
        self.out.s_axis.tuser.next = self.channel.val();
        Source::link(&mut self.m_axis, &mut self.out.m_axis);
    }
}
