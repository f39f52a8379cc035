//! Each page's counts and scrub switch, in block RAM with a code of their own.

use super::event_queue::EventQueue;
use crate::blocks::prelude::*;
use crate::cores::WordSize;
use crate::cores::edac::circuit::{Decoder, Encoder};
use crate::cores::mass_memory::registers::{DOUBLES, LOST, SINGLES, SKIP};

pub const RECORD: WordSize = WordSize::SIXTEEN;

/// Serves three clients in turn. Every visit reads a record, corrects it and writes it back.
#[block]
impl Records {
    pub fn new(pages: usize) -> Self {
        let page_bits = Ram::address_bits(pages);
        let (bits, codeword_bits) = (RECORD.data_bits(), RECORD.codeword_bits());
        Self {
            /// An error was found in `event_page`, or that page has been zeroed.
            event_single: Input::bit(),
            event_double: Input::bit(),
            event_zeroed: Input::bit(),
            event_page: Input::new(page_bits),
            /// The scrubber asks about a page, until it is answered.
            scrub_asks: Input::bit(),
            scrub_page: Input::new(page_bits),
            scrub_answered: Output::bit(),
            /// So do the registers, which may also change the record.
            csr_asks: Input::bit(),
            csr_page: Input::new(page_bits),
            csr_takes: Input::bit(),
            csr_switches: Input::bit(),
            csr_skip: Input::bit(),
            csr_injects: Input::bit(),
            csr_flips: Input::new(codeword_bits),
            csr_answered: Output::bit(),
            /// With an answer, the record before any change.
            answer: Output::new(bits),
            counting: Output::bit(),
            crowded: Output::bit(),
            initialised: Output::bit(),
            record_corrected: Output::bit(),
            record_lost: Output::bit(),
            title: Title::new(
                "records",
                "Each page's error counts and scrub switch, under a code of their own. Every visit \
                 corrects a record, so a scrub pass scrubs the records too.",
            ),
            last_page: Literal::new(Word::new(page_bits, pages - 1)),
            fresh_start: Literal::new(Word::new(bits, LOST.mask())),
            queue: EventQueue::new(2 + page_bits),
            store: Ram::new(pages, codeword_bits),
            decoder: Decoder::new(RECORD, 2),
            encoder: Encoder::new(RECORD),
            for_queue: Wire::bit(),
            idle: Wire::bit(),
            singles: Wire::new(SINGLES.bits),
            doubles: Wire::new(DOUBLES.bits),
            wiping: Flop::new(),
            turn: Register::new(3),
            step: Register::new(8),
            page: Register::new(page_bits),
            was_single: Flop::new(),
            was_double: Flop::new(),
            was_zeroed: Flop::new(),
            record: Register::new(bits),
            flips: Register::new(codeword_bits),
        }
    }

    fn update() {
        /// An event is its page above two flags. With neither, the page was zeroed.
        let event = concat(event_page, event_double, event_single);
        queue.push = event_single || event_double || event_zeroed;
        queue.event = event;
        queue.pop = idle && for_queue && queue.waiting;
        crowded = queue.crowded;

        /// The queue, the scrubber and the registers take turns. The steps of a visit: 0 idle, 1
        /// page, 2 read, 3 and 4 decode, 5 load, 6 answer and change, 7 write.
        for_queue = turn.get_bit(0);
        let for_scrub = turn.get_bit(1);
        let for_csr = turn.get_bit(2);
        idle = step.get_bit(0) && !wiping;
        let decoded = step.get_bit(5);
        let changing = step.get_bit(6);
        let begins = idle
            && ((for_queue && queue.waiting) || (for_scrub && scrub_asks) || (for_csr && csr_asks));
        counting = queue.waiting || (for_queue && !step.get_bit(0));
        if rst {
            turn = 1;
            step = 1;
        } else {
            if step.get_bit(7) || (idle && !begins) {
                turn = (turn << 1).replace_bit(0, for_csr);
            }
            step = (step << 1)
                .replace_bit(1, begins)
                .replace_bit(0, step.get_bit(7) || (step.get_bit(0) && !begins));
        }

        /// After a reset the records are wiped, one in each clock.
        if rst {
            wiping = true;
            page = 0;
        } else if wiping {
            wiping = page != last_page;
            page += 1;
        } else if step.get_bit(1) {
            page = if for_queue {
                queue.oldest >> 2
            } else if for_scrub {
                scrub_page
            } else {
                csr_page
            };
        }
        store.read = step.get_bit(2);
        store.read_address = page;
        decoder.codeword = store.read_data;

        /// The change. Counts stop at their highest value.
        was_single = for_queue && queue.oldest.get_bit(0);
        was_double = for_queue && queue.oldest.get_bit(1);
        was_zeroed = for_queue && !queue.oldest.get_bits::<2>(0).any();
        singles = SINGLES.get(record);
        doubles = DOUBLES.get(record);
        let mut changed = record;
        if was_single && !singles.all() {
            changed = changed.replace_bit(SINGLES.low, singles + 1);
        } else if was_double && !doubles.all() {
            changed = changed.replace_bit(DOUBLES.low, doubles + 1);
        } else if was_zeroed || (for_csr && csr_takes) {
            changed = 0;
            changed = changed.replace_bit(SKIP.low, record.get_bit(SKIP.low));
        } else if for_csr && csr_switches {
            changed = changed.replace_bit(SKIP.low, csr_skip);
        }

        /// A record that cannot be corrected starts again from zero, and says so.
        if rst {
            record = 0;
        } else if decoded && decoder.error_double {
            record = fresh_start;
        } else if decoded {
            record = decoder.data;
        } else if changing {
            record = changed;
        }
        record_corrected = decoded && decoder.error_single;
        record_lost = decoded && decoder.error_double;
        answer = record;
        scrub_answered = changing && for_scrub;
        csr_answered = changing && for_csr;
        initialised = changing && was_zeroed;

        /// The write, with any bits that a test has asked to flip.
        flips = if csr_answered && csr_injects && !rst {
            csr_flips
        } else {
            0
        };
        encoder.data = record;
        store.write = wiping || step.get_bit(7);
        store.write_address = page;
        store.write_data = encoder.codeword ^ flips;
    }
}
