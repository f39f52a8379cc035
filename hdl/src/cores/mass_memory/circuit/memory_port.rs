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

#[block]
impl MemoryPort {
    pub fn new(address_bits: usize, codeword_bits: usize) -> Self {
        let (tag_bits, count_bits) = (KIND_BITS + address_bits, bits_for(IN_FLIGHT));
        let purpose = format!(
            "Registers the memory's bus in both directions, with up to {IN_FLIGHT} requests in flight."
        );
        Self {
            /// Takes no request.
            hold: Input::bit(),
            request_valid: Input::bit(),
            request_ready: Output::bit(),
            request_write: Input::bit(),
            request_address: Input::new(address_bits),
            request_codeword: Input::new(codeword_bits),
            request_tag: Input::new(tag_bits),
            reply_valid: Output::bit(),
            reply_codeword: Output::new(codeword_bits),
            reply_tag: Output::new(tag_bits),
            #[port]
            mem: Master::new(address_bits, codeword_bits),
            title: Title::new("memory_port", purpose),
            address_at: Number::new(codeword_bits),
            full_at: Number::new(count_bits - 1),
            buffer: SkidBuffer::new(Shape::bits(codeword_bits + address_bits)),
            tags: Ram::new(1 << count_bits, tag_bits),
            in_flight: Register::new(count_bits),
            newest: Register::new(count_bits),
            oldest: Register::new(count_bits),
            replying: Flop::new(),
            codeword: Register::new(codeword_bits),
        }
    }

    fn update() {
        /// Requests leave through a skid buffer, whose tlast carries the write enable.
        let wanted = !hold && !in_flight.get_bit(full_at);
        request_ready = wanted && buffer.s_axis.tready;
        let sent = request_valid && request_ready;
        let request = concat(request_address, request_codeword);
        buffer.s_axis.tvalid = request_valid && wanted;
        buffer.s_axis.tlast = request_write;
        buffer.s_axis.tdata = request;
        buffer.m_axis.tready = !mem.stall;

        /// rst silences the bus at once, so no power-up state can write to the memory.
        mem.cyc = in_flight.any() && !rst;
        mem.stb = buffer.m_axis.tvalid && !rst;
        mem.we = buffer.m_axis.tlast && mem.stb;
        mem.adr = buffer.m_axis.tdata >> address_at;
        mem.dat_w = buffer.m_axis.tdata.resize(mem.dat_w.bits());

        /// Each request's tag waits in a ring, and comes out a clock after its ack.
        let answered = mem.ack && mem.cyc;
        tags.write = sent;
        tags.write_address = newest;
        tags.write_data = request_tag;
        tags.read = answered;
        tags.read_address = oldest;
        if rst {
            newest = 0;
            oldest = 0;
            in_flight = 0;
        } else {
            if sent {
                newest += 1;
            }
            if answered {
                oldest += 1;
            }
            if sent && !answered {
                in_flight += 1;
            } else if answered && !sent {
                in_flight -= 1;
            }
        }
        replying = answered;
        codeword = mem.dat_r;
        reply_valid = replying;
        reply_codeword = codeword;
        reply_tag = tags.read_data;
    }
}
