//! The control and status registers, laid out by the register map.

use super::Geometry;
use super::csr_port::CsrPort;
use super::decode::Decode;
use super::records::RECORD;
use crate::blocks::prelude::*;
use crate::cores::MassMemory;
use crate::cores::mass_memory::registers as map;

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
            csr: WishboneSlave::new(core.bus().shape(map::ADDRESS_BITS, 32)),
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
            geometry: Literal::new(Word::new(32, geometry)),
            final_page: Literal::new(Word::new(size.page_bits, core.pages() - 1)),
            lowest_bit: Literal::new(Word::new(flip_bits, 1u8)),
            scrub_on_reset: Flag::new(core.scrub_on_reset()),
            port: CsrPort::new(core.bus()),
            decode: Decode::new(core),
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
        let selected: Word = decode.selected;
        let writing = if port.serving && port.writes {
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
            if writing.get_bit(map::CONTROL.address) {
                scrubbing = port.data.get_bit(map::SCRUB.low);
            }
            if writing.get_bit(map::IRQ_ENABLE.address) {
                irq_enable = port.data.resize(irq_enable.bits());
            }
            if writing.get_bit(map::SCRUB_FIRST.address) {
                first = port.data.resize(first.bits());
            }
            if writing.get_bit(map::SCRUB_LAST.address) {
                last = port.data.resize(last.bits());
            }
            if writing.get_bit(map::SCRUB_INTERVAL.address) {
                interval = port.data.resize(interval.bits());
            }
            if writing.get_bit(map::PAGE.address) {
                page = port.data.resize(page.bits());
            }
            if writing.get_bit(map::INJECT_ADDRESS.address) {
                target = port.data.resize(target.bits());
            }
        }
        was_written = port.serving && port.writes && port.served;
        was_repaced = writing.get_bit(map::SCRUB_INTERVAL.address);
        written = was_written;
        repaced = was_repaced;
        scrub_enabled = scrubbing;
        scrub_first = first;
        scrub_last = last;
        scrub_interval = interval;

        /// Commands. A request for a page's record waits for its turn there.
        initialise = writing.get_bit(map::INITIALISE.address);
        initialise_page = port.data.resize(initialise_page.bits());
        initialising = !rst && (initialise || (initialising && !initialised));
        inject = writing.get_bit(map::INJECT.address) && !port.data.get_bit(map::IN_RECORD.low);
        inject_address = target;
        first_flip = map::FIRST_BIT.get(port.data);
        second_flip = map::SECOND_BIT.get(port.data);
        if !injecting {
            flipped = (lowest_bit << first_flip) | (lowest_bit << second_flip);
        }
        flips = flipped;
        record_takes = selected.get_bit(map::TAKE_RECORD.address);
        record_switches = writing.get_bit(map::RECORD.address);
        record_skip = port.data.get_bit(map::SKIP.low);
        record_injects = selected.get_bit(map::INJECT.address)
            && port.writes
            && port.data.get_bit(map::IN_RECORD.low);
        visits_record = selected.get_bit(map::RECORD.address) || record_takes || record_injects;
        record_asks = port.serving && visits_record;
        record_page = page;

        /// Events. One that comes as its bit is being cleared is kept.
        happening = 0;
        happening = happening
            .replace_bit(map::SINGLE.low, found_single)
            .replace_bit(map::DOUBLE.low, found_double)
            .replace_bit(map::INITIALISED.low, initialised)
            .replace_bit(map::PASS.low, passed)
            .replace_bit(map::RECORD_CORRECTED.low, record_corrected)
            .replace_bit(map::RECORD_LOST.low, record_lost);
        if rst {
            events = 0;
            passes = 0;
            single_address = 0;
            double_address = 0;
        } else {
            events = if writing.get_bit(map::EVENTS.address) {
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
        control = control.replace_bit(map::SCRUB.low, scrubbing);
        status = 0;
        status = status
            .replace_bit(map::INITIALISING.low, initialising)
            .replace_bit(map::INJECTING.low, injecting)
            .replace_bit(map::COUNTING.low, counting);
        value = if selected.get_bit(map::GEOMETRY.address) {
            geometry
        } else if selected.get_bit(map::CONTROL.address) {
            control
        } else if selected.get_bit(map::STATUS.address) {
            status
        } else if selected.get_bit(map::EVENTS.address) {
            events
        } else if selected.get_bit(map::PASSES.address) {
            passes
        } else if selected.get_bit(map::SINGLE_ADDRESS.address) {
            single_address
        } else if selected.get_bit(map::DOUBLE_ADDRESS.address) {
            double_address
        } else if selected.get_bit(map::IRQ_ENABLE.address) {
            irq_enable
        } else if selected.get_bit(map::SCRUB_FIRST.address) {
            first
        } else if selected.get_bit(map::SCRUB_LAST.address) {
            last
        } else if selected.get_bit(map::SCRUB_INTERVAL.address) {
            interval
        } else if selected.get_bit(map::PAGE.address) {
            page
        } else if selected.get_bit(map::INJECT_ADDRESS.address) {
            target
        } else if visits_record {
            record
        } else {
            0
        };
    }
}
