//! The scrub engine in front of an external memory, with pages, records and registers.

mod chores;
mod csr_port;
mod decode;
mod event_queue;
mod memory_port;
mod patrol;
mod records;
mod registers;

use crate::blocks::prelude::*;
use crate::cores;
use crate::cores::mass_memory::registers::{ADDRESS_BITS, SKIP};
use crate::cores::parts::scrub_engine::ScrubEngine;
use chores::Chores;
use memory_port::{IN_FLIGHT, Master, MemoryPort};
use patrol::Patrol;
use records::Records;
use registers::Registers;

/// The widths of an address and its parts. A lone page's number has a bit that addresses lack.
#[derive(Clone, Copy)]
struct Geometry {
    address_bits: usize,
    page_bits: usize,
    offset_bits: usize,
}

impl Geometry {
    fn of(core: &cores::MassMemory) -> Self {
        Self {
            address_bits: Ram::address_bits(core.words()),
            page_bits: Ram::address_bits(core.pages()),
            offset_bits: Ram::address_bits(core.page_words()),
        }
    }
}

#[block]
impl MassMemory {
    pub fn new(core: &cores::MassMemory) -> Self {
        let (word, size) = (core.word(), Geometry::of(core));
        Self {
            host: WishboneSlave::new(core.bus().shape(size.address_bits, word.data_bits())),
            csr: WishboneSlave::new(core.bus().shape(ADDRESS_BITS, 32)),
            #[port]
            mem: Master::new(size.address_bits, word.codeword_bits()),
            irq: Output::bit(),
            page_at: Number::new(size.offset_bits),
            // The port's reply register holds one more.
            engine: ScrubEngine::new(core.bus(), word, core.words(), IN_FLIGHT + 1),
            port: MemoryPort::new(size.address_bits, word.codeword_bits()),
            patrol: Patrol::new(size),
            chores: Chores::new(size),
            records: Records::new(core.pages()),
            registers: Registers::new(core),
            event_offset: Wire::new(size.offset_bits),
            found_single: Flop::new(),
            found_double: Flop::new(),
            page_zeroed: Flop::new(),
            found_at: Register::new(size.address_bits),
        }
    }

    fn update() {
        connect(host, engine.host);
        connect(csr, registers.csr);
        connect(port.mem, mem);
        irq = registers.irq;

        engine.host_barred = false;
        engine.host_flips = false;
        engine.flips = registers.flips.resize(engine.flips.bits());
        engine.scrub_start = patrol.scrub_start;
        engine.scrub_address = patrol.scrub_address;
        engine.chore_valid = chores.valid;
        engine.chore_clears = chores.clears;
        engine.chore_address = chores.address;
        engine.request.ready = port.request_ready;
        engine.reply.valid = port.reply_valid;
        engine.reply.codeword = port.reply_codeword;
        engine.reply.tag = port.reply_tag;

        port.hold = records.crowded;
        port.request_valid = engine.request.valid;
        port.request_write = engine.request.write;
        port.request_address = engine.request.address;
        port.request_codeword = engine.request.codeword;
        port.request_tag = engine.request.tag;

        patrol.enabled = registers.scrub_enabled;
        patrol.first = registers.scrub_first;
        patrol.last = registers.scrub_last;
        patrol.interval = registers.scrub_interval;
        patrol.repaced = registers.repaced;
        patrol.written = registers.written;
        patrol.answered = records.scrub_answered;
        patrol.skip = records.answer.get_bit(SKIP.low);
        patrol.scrub_idle = engine.scrub_idle;
        patrol.scrub_done = engine.scrub_done;

        chores.initialise = registers.initialise;
        chores.initialise_page = registers.initialise_page;
        chores.inject = registers.inject;
        chores.inject_address = registers.inject_address;
        chores.taken = engine.chore_taken;

        /// What the engine found. A page is zeroed when the memory has its last word.
        event_offset = engine.event_address.resize(event_offset.bits());
        found_single = engine.event_single && !rst;
        found_double = engine.event_double && !rst;
        page_zeroed = engine.event_cleared && event_offset.all() && !rst;
        found_at = engine.event_address;

        records.event_single = found_single;
        records.event_double = found_double;
        records.event_zeroed = page_zeroed;
        records.event_page = found_at >> page_at;
        records.scrub_asks = patrol.asks;
        records.scrub_page = patrol.ask_page;
        records.csr_asks = registers.record_asks;
        records.csr_page = registers.record_page;
        records.csr_takes = registers.record_takes;
        records.csr_switches = registers.record_switches;
        records.csr_skip = registers.record_skip;
        records.csr_injects = registers.record_injects;
        records.csr_flips = registers.flips.resize(records.csr_flips.bits());

        registers.injecting = chores.injecting;
        registers.record_answered = records.csr_answered;
        registers.record = records.answer;
        registers.counting = records.counting;
        registers.found_single = found_single;
        registers.found_double = found_double;
        registers.found_at = found_at;
        registers.initialised = records.initialised;
        registers.passed = patrol.passed;
        registers.record_corrected = records.record_corrected;
        registers.record_lost = records.record_lost;
    }
}
