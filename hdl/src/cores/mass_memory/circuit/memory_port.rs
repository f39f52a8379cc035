//! The Wishbone master towards the external memory.

use crate::blocks::prelude::*;
use crate::cores::parts::scrub_engine::KIND_BITS;

/// The most requests that may wait for their `ack`. A power of two.
pub const IN_FLIGHT: usize = 16;

/// A Wishbone B4 pipelined master without `sel` or `err`.
#[derive(LogicInterface)]
pub struct Master {
    pub cyc: Signal<Out, Bit>,
    pub stb: Signal<Out, Bit>,
    pub we: Signal<Out, Bit>,
    pub adr: Bus<Out>,
    pub dat_w: Bus<Out>,
    pub dat_r: Bus<In>,
    pub ack: Signal<In, Bit>,
    pub stall: Signal<In, Bit>,
}

impl Master {
    pub fn new(address_bits: usize, data_bits: usize) -> Self {
        Self {
            cyc: Signal::default(),
            stb: Signal::default(),
            we: Signal::default(),
            adr: Bus::new(address_bits),
            dat_w: Bus::new(data_bits),
            dat_r: Bus::new(data_bits),
            ack: Signal::default(),
            stall: Signal::default(),
        }
    }
}

#[derive(LogicBlock)]
pub struct MemoryPort {
    pub clock: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    /// Takes no request.
    pub hold: Signal<In, Bit>,
    pub request_valid: Signal<In, Bit>,
    pub request_ready: Signal<Out, Bit>,
    pub request_write: Signal<In, Bit>,
    pub request_address: Bus<In>,
    pub request_codeword: Bus<In>,
    pub request_tag: Bus<In>,
    pub reply_valid: Signal<Out, Bit>,
    pub reply_codeword: Bus<Out>,
    pub reply_tag: Bus<Out>,
    pub mem: Master,
    title: Title,
    address_at: Number,
    full_at: Number,
    buffer: SkidBuffer,
    tags: Ram,
    request: Bus<Local>,
    wanted: Signal<Local, Bit>,
    sent: Signal<Local, Bit>,
    answered: Signal<Local, Bit>,
    in_flight: Register,
    newest: Register,
    oldest: Register,
    replying: Flop,
    codeword: Register,
}

impl MemoryPort {
    pub fn new(address_bits: usize, codeword_bits: usize) -> Self {
        let (tag_bits, count_bits) = (KIND_BITS + address_bits, bits_for(IN_FLIGHT));
        let purpose = format!(
            "Registers the memory's bus in both directions, with up to {IN_FLIGHT} requests in flight."
        );
        Self {
            clock: Signal::default(),
            rst: Signal::default(),
            hold: Signal::default(),
            request_valid: Signal::default(),
            request_ready: Signal::default(),
            request_write: Signal::default(),
            request_address: Bus::new(address_bits),
            request_codeword: Bus::new(codeword_bits),
            request_tag: Bus::new(tag_bits),
            reply_valid: Signal::default(),
            reply_codeword: Bus::new(codeword_bits),
            reply_tag: Bus::new(tag_bits),
            mem: Master::new(address_bits, codeword_bits),
            title: Title::new("memory_port", purpose),
            address_at: Number::new(codeword_bits),
            full_at: Number::new(count_bits - 1),
            buffer: SkidBuffer::new(Shape::bits(codeword_bits + address_bits)),
            tags: Ram::new(1 << count_bits, tag_bits),
            request: Bus::new(codeword_bits + address_bits),
            wanted: Signal::default(),
            sent: Signal::default(),
            answered: Signal::default(),
            in_flight: Register::new(count_bits),
            newest: Register::new(count_bits),
            oldest: Register::new(count_bits),
            replying: Flop::default(),
            codeword: Register::new(codeword_bits),
        }
    }
}

impl Logic for MemoryPort {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, in_flight, newest, oldest, replying, codeword);
        clock!(self, clock, buffer, tags);
        comment!("Requests leave through a skid buffer, whose tlast carries the write enable.");
        self.wanted.next = !self.hold.val() && !self.in_flight.q.val().get_bit(self.full_at.val());
        self.request_ready.next = self.wanted.val() && self.buffer.s_axis.tready.val();
        self.sent.next = self.request_valid.val() && self.request_ready.val();
        self.request.next = self.request_codeword.val();
        self.request.next = self
            .request
            .val()
            .replace_bit(self.address_at.val(), self.request_address.val());
        self.buffer.rst.next = self.rst.val();
        self.buffer.s_axis.tvalid.next = self.request_valid.val() && self.wanted.val();
        self.buffer.s_axis.tlast.next = self.request_write.val();
        self.buffer.s_axis.tdata.next = self.request.val();
        self.buffer.m_axis.tready.next = !self.mem.stall.val();

        comment!("rst silences the bus at once, so no power-up state can write to the memory.");
        self.mem.cyc.next = self.in_flight.q.val().any() && !self.rst.val();
        self.mem.stb.next = self.buffer.m_axis.tvalid.val() && !self.rst.val();
        self.mem.we.next = self.buffer.m_axis.tlast.val() && self.mem.stb.val();
        self.mem.adr.next = self.buffer.m_axis.tdata.val() >> self.address_at.val();
        self.mem.dat_w.next = self.buffer.m_axis.tdata.val();

        comment!("Each request's tag waits in a ring, and comes out a clock after its ack.");
        self.answered.next = self.mem.ack.val() && self.mem.cyc.val();
        self.tags.write.next = self.sent.val();
        self.tags.write_address.next = self.newest.q.val();
        self.tags.write_data.next = self.request_tag.val();
        self.tags.read.next = self.answered.val();
        self.tags.read_address.next = self.oldest.q.val();
        if self.rst.val() {
            self.newest.d.next = 0.into();
            self.oldest.d.next = 0.into();
            self.in_flight.d.next = 0.into();
        } else {
            if self.sent.val() {
                self.newest.d.next = self.newest.q.val() + 1;
            }
            if self.answered.val() {
                self.oldest.d.next = self.oldest.q.val() + 1;
            }
            if self.sent.val() && !self.answered.val() {
                self.in_flight.d.next = self.in_flight.q.val() + 1;
            } else if self.answered.val() && !self.sent.val() {
                self.in_flight.d.next = self.in_flight.q.val() - 1;
            }
        }
        self.replying.d.next = self.answered.val();
        self.codeword.d.next = self.mem.dat_r.val();
        self.reply_valid.next = self.replying.q.val();
        self.reply_codeword.next = self.codeword.q.val();
        self.reply_tag.next = self.tags.read_data.val();
    }
}
