//! One virtual channel's buffer.

use super::idle_packet::IdlePacket;
use super::tally::Tally;
use crate::blocks::prelude::*;

/// Cuts a channel's packets into frames' worth of data, and holds two of them.
#[derive(LogicBlock)]
pub struct Channel {
    pub clock: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    /// Packets of the right length.
    pub s_axis: Sink,
    /// A frame is complete, and has not been claimed.
    pub waiting: Signal<Out, Bit>,
    /// The first header pointer of that frame.
    pub pointer: Bus<Out>,
    /// A frame of some channel has started.
    pub started: Signal<In, Bit>,
    /// It is the one that was waiting here.
    pub claim: Signal<In, Bit>,
    /// The claimed frame has been read.
    pub free: Signal<In, Bit>,
    pub read: Signal<In, Bit>,
    pub read_offset: Bus<In>,
    /// A byte of the claimed frame, one clock after `read`.
    pub read_data: Bus<Out>,
    title: Title,
    offset_bits: Number,
    address_bits: Number,
    last_but_one: Literal,
    no_header: Literal,
    room: Signal<Local, Bit>,
    write: Signal<Local, Bit>,
    complete: Signal<Local, Bit>,
    first_header: Bus<Local>,
    offset: Register,
    at_end: Flop,
    begun: Flop,
    in_packet: Flop,
    write_half: Flop,
    read_half: Flop,
    /// The complete frames.
    stored: Tally,
    /// Those of them that have not been claimed.
    unclaimed: Tally,
    seeking: Flop,
    /// For each half, an offset and above it whether a packet starts there.
    first_headers: Vec<Register>,
    patience: Countdown,
    expired: Flop,
    closing: Flop,
    idle: IdlePacket,
    ram: Ram,
}

impl Channel {
    pub fn new(data_bytes: usize, timeout_frames: usize) -> Self {
        let bits = bits_for(data_bytes - 1);
        let purpose = format!(
            "A virtual channel. It cuts packets into {data_bytes} bytes for each frame, and holds \
             two frames, one at the even addresses and one at the odd."
        );
        Self {
            clock: Signal::default(),
            rst: Signal::default(),
            s_axis: Sink::new(Shape::bytes(1)),
            waiting: Signal::default(),
            pointer: Bus::new(11),
            started: Signal::default(),
            claim: Signal::default(),
            free: Signal::default(),
            read: Signal::default(),
            read_offset: Bus::new(bits),
            read_data: Bus::new(8),
            title: Title::new("channel", purpose),
            offset_bits: Number::new(bits),
            address_bits: Number::new(bits + 1),
            last_but_one: Literal::new(Word::new(bits, data_bytes - 2)),
            no_header: Literal::new(Word::ones(11)),
            room: Signal::default(),
            write: Signal::default(),
            complete: Signal::default(),
            first_header: Bus::new(bits + 1),
            offset: Register::new(bits),
            at_end: Flop::default(),
            begun: Flop::default(),
            in_packet: Flop::default(),
            write_half: Flop::default(),
            read_half: Flop::default(),
            stored: Tally::default(),
            unclaimed: Tally::default(),
            seeking: Flop::default(),
            first_headers: Register::array(2, bits + 1),
            patience: Countdown::new(timeout_frames),
            expired: Flop::default(),
            closing: Flop::default(),
            idle: IdlePacket::new(data_bytes),
            ram: Ram::new(2 * data_bytes, 8),
        }
    }
}

impl Logic for Channel {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self, clock, offset, at_end, begun, in_packet, write_half, read_half
        );
        dff_setup!(self, clock, seeking, expired, closing);
        dff_setup!(self, clock, first_headers[0], first_headers[1]);
        clock!(self, clock, stored, unclaimed, patience, idle, ram);
        comment!("A byte comes from the input, or from the idle packet that closes the frame.");
        self.room.next = !self.stored.both.val();
        self.s_axis.tready.next = self.room.val() && !self.closing.q.val();
        self.write.next = self.room.val() && (self.s_axis.tvalid.val() || self.closing.q.val());
        self.complete.next = self.write.val() && self.at_end.q.val();
        if self.write.val() {
            self.offset.d.next = self.offset.q.val() + 1;
            self.at_end.d.next = self.offset.q.val() == self.last_but_one.val();
            self.begun.d.next = !self.at_end.q.val();
            self.write_half.d.next = self.write_half.q.val() ^ self.at_end.q.val();
            self.seeking.d.next =
                self.at_end.q.val() || (self.seeking.q.val() && self.in_packet.q.val());
            self.in_packet.d.next = !self.s_axis.tlast.val();
            if self.closing.q.val() {
                self.in_packet.d.next = !(self.at_end.q.val() && self.idle.in_data.val());
            }
            if self.at_end.q.val() {
                self.offset.d.next = 0.into();
            }
        }
        self.idle.active.next = self.closing.q.val();
        self.idle.write.next = self.write.val();
        self.idle.offset.next = self.offset.q.val();
        self.idle.empty.next = !self.begun.q.val();
        self.ram.write.next = self.write.val();
        self.ram.write_address.next = (bit_cast_to(self.offset.q.val(), self.address_bits.val())
            << 1)
            .replace_bit(0, self.write_half.q.val());
        self.ram.write_data.next = self.s_axis.tdata.val();
        if self.closing.q.val() {
            self.ram.write_data.next = self.idle.data.val();
        }

        comment!("The timeout counts the frames that start while this channel has none to give.");
        self.patience.rst.next = !self.begun.q.val();
        self.patience.step.next = self.started.val() && !self.waiting.val();
        self.expired.d.next = self.begun.q.val()
            && (self.expired.q.val() || (self.patience.step.val() && self.patience.last.val()));
        if self.closing.q.val() {
            self.closing.d.next = !(self.complete.val() && self.idle.in_data.val());
        } else {
            self.closing.d.next = self.expired.q.val()
                && self.begun.q.val()
                && !self.in_packet.q.val()
                && !self.s_axis.tvalid.val();
        }

        comment!("The pointer follows the offset until a packet starts.");
        for i in 0..2 {
            if self.room.val() && self.seeking.q.val() && self.write_half.q.val() == (i == 1) {
                self.first_headers[i].d.next =
                    bit_cast_to(self.offset.q.val(), self.address_bits.val())
                        .replace_bit(self.offset_bits.val(), !self.in_packet.q.val());
            }
        }
        self.first_header.next = self.first_headers[1].q.val();
        if self.read_half.q.val() {
            self.first_header.next = self.first_headers[0].q.val();
        }
        self.pointer.next = self.no_header.val();
        if self.first_header.val().get_bit(self.offset_bits.val()) {
            self.pointer.next = bit_cast_to(self.first_header.val(), self.offset_bits.val());
        }

        comment!("A frame is claimed as its header starts, and freed when its data has been read.");
        self.stored.up.next = self.complete.val();
        self.stored.down.next = self.free.val();
        self.unclaimed.up.next = self.complete.val();
        self.unclaimed.down.next = self.claim.val();
        self.stored.rst.next = self.rst.val();
        self.unclaimed.rst.next = self.rst.val();
        self.waiting.next = self.unclaimed.some.val();
        self.read_half.d.next = self.read_half.q.val() ^ self.claim.val();
        self.ram.read.next = self.read.val();
        self.ram.read_address.next = (bit_cast_to(self.read_offset.val(), self.address_bits.val())
            << 1)
            .replace_bit(0, self.read_half.q.val());
        self.read_data.next = self.ram.read_data.val();

        if self.rst.val() {
            self.offset.d.next = 0.into();
            self.at_end.d.next = false;
            self.begun.d.next = false;
            self.in_packet.d.next = false;
            self.write_half.d.next = false;
            self.read_half.d.next = true;

            self.seeking.d.next = true;
            self.closing.d.next = false;
        }
    }
}
