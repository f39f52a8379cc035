//! The control and status registers, laid out by the register map.

use super::Geometry;
use super::csr_port::CsrPort;
use super::decode::Decode;
use super::records::RECORD;
use crate::blocks::prelude::*;
use crate::cores::MassMemory;
use crate::cores::mass_memory::registers as map;
use crate::cores::parts::scrub_engine::Wishbone;

#[derive(LogicBlock)]
pub struct Registers {
    pub clock: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub csr: Wishbone,
    pub irq: Signal<Out, Bit>,
    /// To the scrubber.
    pub scrub_enabled: Signal<Out, Bit>,
    pub scrub_first: Bus<Out>,
    pub scrub_last: Bus<Out>,
    pub scrub_interval: Bus<Out>,
    pub repaced: Signal<Out, Bit>,
    pub written: Signal<Out, Bit>,
    /// To the chores.
    pub initialise: Signal<Out, Bit>,
    pub initialise_page: Bus<Out>,
    pub inject: Signal<Out, Bit>,
    pub inject_address: Bus<Out>,
    pub flips: Bus<Out>,
    pub injecting: Signal<In, Bit>,
    /// To the records.
    pub record_asks: Signal<Out, Bit>,
    pub record_page: Bus<Out>,
    pub record_takes: Signal<Out, Bit>,
    pub record_switches: Signal<Out, Bit>,
    pub record_skip: Signal<Out, Bit>,
    pub record_injects: Signal<Out, Bit>,
    pub record_answered: Signal<In, Bit>,
    pub record: Bus<In>,
    pub counting: Signal<In, Bit>,
    /// What happens.
    pub found_single: Signal<In, Bit>,
    pub found_double: Signal<In, Bit>,
    pub found_at: Bus<In>,
    pub initialised: Signal<In, Bit>,
    pub passed: Signal<In, Bit>,
    pub record_corrected: Signal<In, Bit>,
    pub record_lost: Signal<In, Bit>,
    title: Title,
    at_geometry: Number,
    at_control: Number,
    at_status: Number,
    at_events: Number,
    at_irq_enable: Number,
    at_scrub_first: Number,
    at_scrub_last: Number,
    at_scrub_interval: Number,
    at_passes: Number,
    at_initialise: Number,
    at_page: Number,
    at_record: Number,
    at_take_record: Number,
    at_single_address: Number,
    at_double_address: Number,
    at_inject_address: Number,
    at_inject: Number,
    scrub_bit: Number,
    initialising_bit: Number,
    injecting_bit: Number,
    counting_bit: Number,
    single_bit: Number,
    double_bit: Number,
    initialised_bit: Number,
    pass_bit: Number,
    record_corrected_bit: Number,
    record_lost_bit: Number,
    skip_bit: Number,
    first_bit: Number,
    second_bit: Number,
    in_record_bit: Number,
    geometry: Literal,
    final_page: Literal,
    lowest_bit: Literal,
    scrub_on_reset: Flag,
    port: CsrPort,
    decode: Decode,
    selected: Bus<Local>,
    writing: Bus<Local>,
    happening: Bus<Local>,
    first_flip: Bus<Local>,
    second_flip: Bus<Local>,
    control: Bus<Local>,
    status: Bus<Local>,
    value: Bus<Local>,
    visits_record: Signal<Local, Bit>,
    scrubbing: Flop,
    initialising: Flop,
    interrupt: Flop,
    was_written: Flop,
    was_repaced: Flop,
    events: Register,
    irq_enable: Register,
    first: Register,
    last: Register,
    interval: Register,
    passes: Register,
    page: Register,
    single_address: Register,
    double_address: Register,
    target: Register,
    flipped: Register,
}

impl Registers {
    pub fn new(core: &MassMemory) -> Self {
        let size = Geometry::of(core);
        let flip_bits = core.word().codeword_bits().max(RECORD.codeword_bits());
        let event_bits = map::EVENTS.fields.len();
        let geometry = map::LAST_PAGE.put(core.pages() as u32 - 1)
            | map::PAGE_SHIFT.put(size.offset_bits as u32)
            | map::WORD_BYTES.put(core.word().bytes() as u32);
        Self {
            clock: Signal::default(),
            rst: Signal::default(),
            csr: Wishbone::new(core.bus(), map::ADDRESS_BITS, 32),
            irq: Signal::default(),
            scrub_enabled: Signal::default(),
            scrub_first: Bus::new(size.page_bits),
            scrub_last: Bus::new(size.page_bits),
            scrub_interval: Bus::new(map::CLOCKS.bits),
            repaced: Signal::default(),
            written: Signal::default(),
            initialise: Signal::default(),
            initialise_page: Bus::new(size.page_bits),
            inject: Signal::default(),
            inject_address: Bus::new(size.address_bits),
            flips: Bus::new(flip_bits),
            injecting: Signal::default(),
            record_asks: Signal::default(),
            record_page: Bus::new(size.page_bits),
            record_takes: Signal::default(),
            record_switches: Signal::default(),
            record_skip: Signal::default(),
            record_injects: Signal::default(),
            record_answered: Signal::default(),
            record: Bus::new(RECORD.data_bits()),
            counting: Signal::default(),
            found_single: Signal::default(),
            found_double: Signal::default(),
            found_at: Bus::new(size.address_bits),
            initialised: Signal::default(),
            passed: Signal::default(),
            record_corrected: Signal::default(),
            record_lost: Signal::default(),
            title: Title::new(
                "registers",
                "The control and status registers, on Wishbone.",
            ),
            at_geometry: Number::new(map::GEOMETRY.address),
            at_control: Number::new(map::CONTROL.address),
            at_status: Number::new(map::STATUS.address),
            at_events: Number::new(map::EVENTS.address),
            at_irq_enable: Number::new(map::IRQ_ENABLE.address),
            at_scrub_first: Number::new(map::SCRUB_FIRST.address),
            at_scrub_last: Number::new(map::SCRUB_LAST.address),
            at_scrub_interval: Number::new(map::SCRUB_INTERVAL.address),
            at_passes: Number::new(map::PASSES.address),
            at_initialise: Number::new(map::INITIALISE.address),
            at_page: Number::new(map::PAGE.address),
            at_record: Number::new(map::RECORD.address),
            at_take_record: Number::new(map::TAKE_RECORD.address),
            at_single_address: Number::new(map::SINGLE_ADDRESS.address),
            at_double_address: Number::new(map::DOUBLE_ADDRESS.address),
            at_inject_address: Number::new(map::INJECT_ADDRESS.address),
            at_inject: Number::new(map::INJECT.address),
            scrub_bit: Number::new(map::SCRUB.low),
            initialising_bit: Number::new(map::INITIALISING.low),
            injecting_bit: Number::new(map::INJECTING.low),
            counting_bit: Number::new(map::COUNTING.low),
            single_bit: Number::new(map::SINGLE.low),
            double_bit: Number::new(map::DOUBLE.low),
            initialised_bit: Number::new(map::INITIALISED.low),
            pass_bit: Number::new(map::PASS.low),
            record_corrected_bit: Number::new(map::RECORD_CORRECTED.low),
            record_lost_bit: Number::new(map::RECORD_LOST.low),
            skip_bit: Number::new(map::SKIP.low),
            first_bit: Number::new(map::FIRST_BIT.low),
            second_bit: Number::new(map::SECOND_BIT.low),
            in_record_bit: Number::new(map::IN_RECORD.low),
            geometry: Literal::new(Word::new(32, geometry)),
            final_page: Literal::new(Word::new(size.page_bits, core.pages() - 1)),
            lowest_bit: Literal::new(Word::new(flip_bits, 1u8)),
            scrub_on_reset: Flag::new(core.scrub_on_reset()),
            port: CsrPort::new(core.bus()),
            decode: Decode::new(core),
            selected: Bus::new(map::ALL.len()),
            writing: Bus::new(map::ALL.len()),
            happening: Bus::new(event_bits),
            first_flip: Bus::new(map::FIRST_BIT.bits),
            second_flip: Bus::new(map::SECOND_BIT.bits),
            control: Bus::new(32),
            status: Bus::new(32),
            value: Bus::new(32),
            visits_record: Signal::default(),
            scrubbing: Flop::default(),
            initialising: Flop::default(),
            interrupt: Flop::default(),
            was_written: Flop::default(),
            was_repaced: Flop::default(),
            events: Register::new(event_bits),
            irq_enable: Register::new(event_bits),
            first: Register::new(size.page_bits),
            last: Register::new(size.page_bits),
            interval: Register::new(map::CLOCKS.bits),
            passes: Register::new(map::COUNT.bits),
            page: Register::new(size.page_bits),
            single_address: Register::new(size.address_bits),
            double_address: Register::new(size.address_bits),
            target: Register::new(size.address_bits),
            flipped: Register::new(flip_bits),
        }
    }
}

impl Logic for Registers {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self,
            clock,
            scrubbing,
            initialising,
            interrupt,
            was_written,
            was_repaced
        );
        dff_setup!(
            self, clock, events, irq_enable, first, last, interval, passes, page
        );
        dff_setup!(self, clock, single_address, double_address, target, flipped);
        clock!(self, clock, port, decode);
        self.port.rst.next = self.rst.val();
        Wishbone::link(&mut self.csr, &mut self.port.bus);
        self.port.legal.next = self.decode.legal.val();
        self.port.served.next = !self.visits_record.val() || self.record_answered.val();
        self.port.result.next = self.value.val();
        self.decode.address.next = self.port.address.val();
        self.decode.writes.next = self.port.writes.val();
        self.decode.data.next = self.port.data.val();
        self.decode.initialising.next = self.initialising.q.val();
        self.decode.injecting.next = self.injecting.val();
        self.selected.next = self.decode.selected.val();
        if self.port.serving.val() && self.port.writes.val() {
            self.writing.next = self.selected.val();
        } else {
            self.writing.next = 0.into();
        }

        comment!("Settings.");
        if self.rst.val() {
            self.scrubbing.d.next = self.scrub_on_reset.val();
            self.irq_enable.d.next = 0.into();
            self.first.d.next = 0.into();
            self.last.d.next = self.final_page.val();
            self.interval.d.next = 0.into();
            self.page.d.next = 0.into();
            self.target.d.next = 0.into();
        } else {
            if self.writing.val().get_bit(self.at_control.val()) {
                self.scrubbing.d.next = self.port.data.val().get_bit(self.scrub_bit.val());
            }
            if self.writing.val().get_bit(self.at_irq_enable.val()) {
                self.irq_enable.d.next = self.port.data.val();
            }
            if self.writing.val().get_bit(self.at_scrub_first.val()) {
                self.first.d.next = self.port.data.val();
            }
            if self.writing.val().get_bit(self.at_scrub_last.val()) {
                self.last.d.next = self.port.data.val();
            }
            if self.writing.val().get_bit(self.at_scrub_interval.val()) {
                self.interval.d.next = self.port.data.val();
            }
            if self.writing.val().get_bit(self.at_page.val()) {
                self.page.d.next = self.port.data.val();
            }
            if self.writing.val().get_bit(self.at_inject_address.val()) {
                self.target.d.next = self.port.data.val();
            }
        }
        self.was_written.d.next =
            self.port.serving.val() && self.port.writes.val() && self.port.served.val();
        self.was_repaced.d.next = self.writing.val().get_bit(self.at_scrub_interval.val());
        self.written.next = self.was_written.q.val();
        self.repaced.next = self.was_repaced.q.val();
        self.scrub_enabled.next = self.scrubbing.q.val();
        self.scrub_first.next = self.first.q.val();
        self.scrub_last.next = self.last.q.val();
        self.scrub_interval.next = self.interval.q.val();

        comment!("Commands. A request for a page's record waits for its turn there.");
        self.initialise.next = self.writing.val().get_bit(self.at_initialise.val());
        self.initialise_page.next = self.port.data.val();
        self.initialising.d.next = !self.rst.val()
            && (self.initialise.val() || (self.initialising.q.val() && !self.initialised.val()));
        self.inject.next = self.writing.val().get_bit(self.at_inject.val())
            && !self.port.data.val().get_bit(self.in_record_bit.val());
        self.inject_address.next = self.target.q.val();
        self.first_flip.next = self.port.data.val() >> self.first_bit.val();
        self.second_flip.next = self.port.data.val() >> self.second_bit.val();
        if !self.injecting.val() {
            self.flipped.d.next = (self.lowest_bit.val() << self.first_flip.val())
                | (self.lowest_bit.val() << self.second_flip.val());
        }
        self.flips.next = self.flipped.q.val();
        self.record_takes.next = self.selected.val().get_bit(self.at_take_record.val());
        self.record_switches.next = self.writing.val().get_bit(self.at_record.val());
        self.record_skip.next = self.port.data.val().get_bit(self.skip_bit.val());
        self.record_injects.next = self.selected.val().get_bit(self.at_inject.val())
            && self.port.writes.val()
            && self.port.data.val().get_bit(self.in_record_bit.val());
        self.visits_record.next = self.selected.val().get_bit(self.at_record.val())
            || self.record_takes.val()
            || self.record_injects.val();
        self.record_asks.next = self.port.serving.val() && self.visits_record.val();
        self.record_page.next = self.page.q.val();

        comment!("Events. One that comes as its bit is being cleared is kept.");
        self.happening.next = 0.into();
        self.happening.next = self
            .happening
            .val()
            .replace_bit(self.single_bit.val(), self.found_single.val())
            .replace_bit(self.double_bit.val(), self.found_double.val())
            .replace_bit(self.initialised_bit.val(), self.initialised.val())
            .replace_bit(self.pass_bit.val(), self.passed.val())
            .replace_bit(self.record_corrected_bit.val(), self.record_corrected.val())
            .replace_bit(self.record_lost_bit.val(), self.record_lost.val());
        if self.rst.val() {
            self.events.d.next = 0.into();
            self.passes.d.next = 0.into();
            self.single_address.d.next = 0.into();
            self.double_address.d.next = 0.into();
        } else {
            if self.writing.val().get_bit(self.at_events.val()) {
                self.events.d.next =
                    (self.events.q.val() & !self.port.data.val()) | self.happening.val();
            } else {
                self.events.d.next = self.events.q.val() | self.happening.val();
            }
            if self.passed.val() {
                self.passes.d.next = self.passes.q.val() + 1;
            }
            if self.found_single.val() {
                self.single_address.d.next = self.found_at.val();
            }
            if self.found_double.val() {
                self.double_address.d.next = self.found_at.val();
            }
        }
        self.interrupt.d.next =
            !self.rst.val() && (self.events.q.val() & self.irq_enable.q.val()).any();
        self.irq.next = self.interrupt.q.val();

        comment!("What a read gives.");
        self.control.next = 0.into();
        self.control.next = self
            .control
            .val()
            .replace_bit(self.scrub_bit.val(), self.scrubbing.q.val());
        self.status.next = 0.into();
        self.status.next = self
            .status
            .val()
            .replace_bit(self.initialising_bit.val(), self.initialising.q.val())
            .replace_bit(self.injecting_bit.val(), self.injecting.val())
            .replace_bit(self.counting_bit.val(), self.counting.val());
        if self.selected.val().get_bit(self.at_geometry.val()) {
            self.value.next = self.geometry.val();
        } else if self.selected.val().get_bit(self.at_control.val()) {
            self.value.next = self.control.val();
        } else if self.selected.val().get_bit(self.at_status.val()) {
            self.value.next = self.status.val();
        } else if self.selected.val().get_bit(self.at_events.val()) {
            self.value.next = self.events.q.val();
        } else if self.selected.val().get_bit(self.at_passes.val()) {
            self.value.next = self.passes.q.val();
        } else if self.selected.val().get_bit(self.at_single_address.val()) {
            self.value.next = self.single_address.q.val();
        } else if self.selected.val().get_bit(self.at_double_address.val()) {
            self.value.next = self.double_address.q.val();
        } else if self.selected.val().get_bit(self.at_irq_enable.val()) {
            self.value.next = self.irq_enable.q.val();
        } else if self.selected.val().get_bit(self.at_scrub_first.val()) {
            self.value.next = self.first.q.val();
        } else if self.selected.val().get_bit(self.at_scrub_last.val()) {
            self.value.next = self.last.q.val();
        } else if self.selected.val().get_bit(self.at_scrub_interval.val()) {
            self.value.next = self.interval.q.val();
        } else if self.selected.val().get_bit(self.at_page.val()) {
            self.value.next = self.page.q.val();
        } else if self.selected.val().get_bit(self.at_inject_address.val()) {
            self.value.next = self.target.q.val();
        } else if self.visits_record.val() {
            self.value.next = self.record.val();
        } else {
            self.value.next = 0.into();
        }
    }
}
