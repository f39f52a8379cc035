//! The control and status registers, laid out by the register map.

use super::Geometry;
use super::csr_port::CsrPort;
use super::decode::Decode;
use super::records::RECORD;
use crate::blocks::prelude::*;
use crate::cores::MassMemory;
use crate::cores::mass_memory::registers as map;
use crate::cores::parts::scrub_engine::Wishbone;

#[block]
impl Registers {
    pub fn new(core: &MassMemory) -> Self {
        let size = Geometry::of(core);
        let flip_bits = core.word().codeword_bits().max(RECORD.codeword_bits());
        let event_bits = map::EVENTS.fields.len();
        let geometry = map::LAST_PAGE.put(core.pages() as u32 - 1)
            | map::PAGE_SHIFT.put(size.offset_bits as u32)
            | map::WORD_BYTES.put(core.word().bytes() as u32);
        Self {
            #[port]
            csr: Wishbone::new(core.bus(), map::ADDRESS_BITS, 32),
            irq: Output::bit(),
            /// To the scrubber.
            scrub_enabled: Output::bit(),
            scrub_first: Output::new(size.page_bits),
            scrub_last: Output::new(size.page_bits),
            scrub_interval: Output::new(map::CLOCKS.bits),
            repaced: Output::bit(),
            written: Output::bit(),
            /// To the chores.
            initialise: Output::bit(),
            initialise_page: Output::new(size.page_bits),
            inject: Output::bit(),
            inject_address: Output::new(size.address_bits),
            flips: Output::new(flip_bits),
            injecting: Input::bit(),
            /// To the records.
            record_asks: Output::bit(),
            record_page: Output::new(size.page_bits),
            record_takes: Output::bit(),
            record_switches: Output::bit(),
            record_skip: Output::bit(),
            record_injects: Output::bit(),
            record_answered: Input::bit(),
            record: Input::new(RECORD.data_bits()),
            counting: Input::bit(),
            /// What happens.
            found_single: Input::bit(),
            found_double: Input::bit(),
            found_at: Input::new(size.address_bits),
            initialised: Input::bit(),
            passed: Input::bit(),
            record_corrected: Input::bit(),
            record_lost: Input::bit(),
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
            selected: Wire::new(map::ALL.len()),
            writing: Wire::new(map::ALL.len()),
            happening: Wire::new(event_bits),
            first_flip: Wire::new(map::FIRST_BIT.bits),
            second_flip: Wire::new(map::SECOND_BIT.bits),
            control: Wire::new(32),
            status: Wire::new(32),
            value: Wire::new(32),
            visits_record: Wire::bit(),
            scrubbing: Flop::new(),
            initialising: Flop::new(),
            interrupt: Flop::new(),
            was_written: Flop::new(),
            was_repaced: Flop::new(),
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

    fn update() {
        connect(csr, port.bus);
        port.legal = decode.legal;
        port.served = !visits_record || record_answered;
        port.result = value;
        decode.address = port.address;
        decode.writes = port.writes;
        decode.data = port.data;
        decode.initialising = initialising;
        decode.injecting = injecting;
        selected = decode.selected;
        writing = if port.serving && port.writes {
            selected
        } else {
            0
        };

        /// Settings.
        if rst {
            scrubbing = scrub_on_reset;
            irq_enable = 0;
            first = 0;
            last = final_page;
            interval = 0;
            page = 0;
            target = 0;
        } else {
            if writing.get_bit(at_control) {
                scrubbing = port.data.get_bit(scrub_bit);
            }
            if writing.get_bit(at_irq_enable) {
                irq_enable = port.data;
            }
            if writing.get_bit(at_scrub_first) {
                first = port.data;
            }
            if writing.get_bit(at_scrub_last) {
                last = port.data;
            }
            if writing.get_bit(at_scrub_interval) {
                interval = port.data;
            }
            if writing.get_bit(at_page) {
                page = port.data;
            }
            if writing.get_bit(at_inject_address) {
                target = port.data;
            }
        }
        was_written = port.serving && port.writes && port.served;
        was_repaced = writing.get_bit(at_scrub_interval);
        written = was_written;
        repaced = was_repaced;
        scrub_enabled = scrubbing;
        scrub_first = first;
        scrub_last = last;
        scrub_interval = interval;

        /// Commands. A request for a page's record waits for its turn there.
        initialise = writing.get_bit(at_initialise);
        initialise_page = port.data;
        initialising = !rst && (initialise || (initialising && !initialised));
        inject = writing.get_bit(at_inject) && !port.data.get_bit(in_record_bit);
        inject_address = target;
        first_flip = port.data >> first_bit;
        second_flip = port.data >> second_bit;
        if !injecting {
            flipped = (lowest_bit << first_flip) | (lowest_bit << second_flip);
        }
        flips = flipped;
        record_takes = selected.get_bit(at_take_record);
        record_switches = writing.get_bit(at_record);
        record_skip = port.data.get_bit(skip_bit);
        record_injects =
            selected.get_bit(at_inject) && port.writes && port.data.get_bit(in_record_bit);
        visits_record = selected.get_bit(at_record) || record_takes || record_injects;
        record_asks = port.serving && visits_record;
        record_page = page;

        /// Events. One that comes as its bit is being cleared is kept.
        happening = 0;
        happening = happening
            .replace_bit(single_bit, found_single)
            .replace_bit(double_bit, found_double)
            .replace_bit(initialised_bit, initialised)
            .replace_bit(pass_bit, passed)
            .replace_bit(record_corrected_bit, record_corrected)
            .replace_bit(record_lost_bit, record_lost);
        if rst {
            events = 0;
            passes = 0;
            single_address = 0;
            double_address = 0;
        } else {
            events = if writing.get_bit(at_events) {
                (events & !port.data) | happening
            } else {
                events | happening
            };
            if passed {
                passes += 1;
            }
            if found_single {
                single_address = found_at;
            }
            if found_double {
                double_address = found_at;
            }
        }
        interrupt = !rst && (events & irq_enable).any();
        irq = interrupt;

        /// What a read gives.
        control = 0;
        control = control.replace_bit(scrub_bit, scrubbing);
        status = 0;
        status = status
            .replace_bit(initialising_bit, initialising)
            .replace_bit(injecting_bit, injecting)
            .replace_bit(counting_bit, counting);
        value = if selected.get_bit(at_geometry) {
            geometry
        } else if selected.get_bit(at_control) {
            control
        } else if selected.get_bit(at_status) {
            status
        } else if selected.get_bit(at_events) {
            events
        } else if selected.get_bit(at_passes) {
            passes
        } else if selected.get_bit(at_single_address) {
            single_address
        } else if selected.get_bit(at_double_address) {
            double_address
        } else if selected.get_bit(at_irq_enable) {
            irq_enable
        } else if selected.get_bit(at_scrub_first) {
            first
        } else if selected.get_bit(at_scrub_last) {
            last
        } else if selected.get_bit(at_scrub_interval) {
            interval
        } else if selected.get_bit(at_page) {
            page
        } else if selected.get_bit(at_inject_address) {
            target
        } else if visits_record {
            record
        } else {
            0
        };
    }
}
