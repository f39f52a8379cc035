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
use crate::cores::parts::scrub_engine::{ScrubEngine, Wishbone};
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

#[derive(LogicBlock)]
pub struct MassMemory {
    pub clock: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub host: Wishbone,
    pub csr: Wishbone,
    pub mem: Master,
    pub irq: Signal<Out, Bit>,
    page_at: Number,
    skip_at: Number,
    engine: ScrubEngine,
    port: MemoryPort,
    patrol: Patrol,
    chores: Chores,
    records: Records,
    registers: Registers,
    event_offset: Bus<Local>,
    found_single: Flop,
    found_double: Flop,
    page_zeroed: Flop,
    found_at: Register,
}

impl MassMemory {
    pub fn new(core: &cores::MassMemory) -> Self {
        let (word, size) = (core.word(), Geometry::of(core));
        Self {
            clock: Signal::default(),
            rst: Signal::default(),
            host: Wishbone::new(core.bus(), size.address_bits, word.data_bits()),
            csr: Wishbone::new(core.bus(), ADDRESS_BITS, 32),
            mem: Master::new(size.address_bits, word.codeword_bits()),
            irq: Signal::default(),
            page_at: Number::new(size.offset_bits),
            skip_at: Number::new(SKIP.low),
            // The port's reply register holds one more.
            engine: ScrubEngine::new(core.bus(), word, core.words(), IN_FLIGHT + 1),
            port: MemoryPort::new(size.address_bits, word.codeword_bits()),
            patrol: Patrol::new(size),
            chores: Chores::new(size),
            records: Records::new(core.pages()),
            registers: Registers::new(core),
            event_offset: Bus::new(size.offset_bits),
            found_single: Flop::default(),
            found_double: Flop::default(),
            page_zeroed: Flop::default(),
            found_at: Register::new(size.address_bits),
        }
    }
}

impl Logic for MassMemory {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self,
            clock,
            found_single,
            found_double,
            page_zeroed,
            found_at
        );
        clock!(
            self, clock, engine, port, patrol, chores, records, registers
        );
        Wishbone::link(&mut self.host, &mut self.engine.host);
        Wishbone::link(&mut self.csr, &mut self.registers.csr);
        Master::link(&mut self.mem, &mut self.port.mem);
        self.irq.next = self.registers.irq.val();

        self.engine.rst.next = self.rst.val();
        self.engine.host_barred.next = false;
        self.engine.host_flips.next = false;
        self.engine.flips.next = self.registers.flips.val();
        self.engine.scrub_start.next = self.patrol.scrub_start.val();
        self.engine.scrub_address.next = self.patrol.scrub_address.val();
        self.engine.chore_valid.next = self.chores.valid.val();
        self.engine.chore_clears.next = self.chores.clears.val();
        self.engine.chore_address.next = self.chores.address.val();
        self.engine.request.ready.next = self.port.request_ready.val();
        self.engine.reply.valid.next = self.port.reply_valid.val();
        self.engine.reply.codeword.next = self.port.reply_codeword.val();
        self.engine.reply.tag.next = self.port.reply_tag.val();

        self.port.rst.next = self.rst.val();
        self.port.hold.next = self.records.crowded.val();
        self.port.request_valid.next = self.engine.request.valid.val();
        self.port.request_write.next = self.engine.request.write.val();
        self.port.request_address.next = self.engine.request.address.val();
        self.port.request_codeword.next = self.engine.request.codeword.val();
        self.port.request_tag.next = self.engine.request.tag.val();

        self.patrol.rst.next = self.rst.val();
        self.patrol.enabled.next = self.registers.scrub_enabled.val();
        self.patrol.first.next = self.registers.scrub_first.val();
        self.patrol.last.next = self.registers.scrub_last.val();
        self.patrol.interval.next = self.registers.scrub_interval.val();
        self.patrol.repaced.next = self.registers.repaced.val();
        self.patrol.written.next = self.registers.written.val();
        self.patrol.answered.next = self.records.scrub_answered.val();
        self.patrol.skip.next = self.records.answer.val().get_bit(self.skip_at.val());
        self.patrol.scrub_idle.next = self.engine.scrub_idle.val();
        self.patrol.scrub_done.next = self.engine.scrub_done.val();

        self.chores.rst.next = self.rst.val();
        self.chores.initialise.next = self.registers.initialise.val();
        self.chores.initialise_page.next = self.registers.initialise_page.val();
        self.chores.inject.next = self.registers.inject.val();
        self.chores.inject_address.next = self.registers.inject_address.val();
        self.chores.taken.next = self.engine.chore_taken.val();

        comment!("What the engine found. A page is zeroed when the memory has its last word.");
        self.event_offset.next = self.engine.event_address.val();
        self.found_single.d.next = self.engine.event_single.val() && !self.rst.val();
        self.found_double.d.next = self.engine.event_double.val() && !self.rst.val();
        self.page_zeroed.d.next =
            self.engine.event_cleared.val() && self.event_offset.val().all() && !self.rst.val();
        self.found_at.d.next = self.engine.event_address.val();

        self.records.rst.next = self.rst.val();
        self.records.event_single.next = self.found_single.q.val();
        self.records.event_double.next = self.found_double.q.val();
        self.records.event_zeroed.next = self.page_zeroed.q.val();
        self.records.event_page.next = self.found_at.q.val() >> self.page_at.val();
        self.records.scrub_asks.next = self.patrol.asks.val();
        self.records.scrub_page.next = self.patrol.ask_page.val();
        self.records.csr_asks.next = self.registers.record_asks.val();
        self.records.csr_page.next = self.registers.record_page.val();
        self.records.csr_takes.next = self.registers.record_takes.val();
        self.records.csr_switches.next = self.registers.record_switches.val();
        self.records.csr_skip.next = self.registers.record_skip.val();
        self.records.csr_injects.next = self.registers.record_injects.val();
        self.records.csr_flips.next = self.registers.flips.val();

        self.registers.rst.next = self.rst.val();
        self.registers.injecting.next = self.chores.injecting.val();
        self.registers.record_answered.next = self.records.csr_answered.val();
        self.registers.record.next = self.records.answer.val();
        self.registers.counting.next = self.records.counting.val();
        self.registers.found_single.next = self.found_single.q.val();
        self.registers.found_double.next = self.found_double.q.val();
        self.registers.found_at.next = self.found_at.q.val();
        self.registers.initialised.next = self.records.initialised.val();
        self.registers.passed.next = self.patrol.passed.val();
        self.registers.record_corrected.next = self.records.record_corrected.val();
        self.registers.record_lost.next = self.records.record_lost.val();
    }
}
