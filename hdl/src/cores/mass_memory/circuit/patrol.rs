//! Leads the scrubber through its pages, at its pace.

use super::Geometry;
use crate::blocks::prelude::*;
use crate::cores::mass_memory::registers::CLOCKS;

#[block]
impl Patrol {
    pub fn new(size: Geometry) -> Self {
        Self {
            enabled: Input::bit(),
            first: Input::new(size.page_bits),
            last: Input::new(size.page_bits),
            interval: Input::new(CLOCKS.bits),
            /// `interval` has just been written.
            repaced: Input::bit(),
            /// Some register has just been written.
            written: Input::bit(),
            /// Asks the records whether to skip `ask_page`.
            asks: Output::bit(),
            ask_page: Output::new(size.page_bits),
            answered: Input::bit(),
            skip: Input::bit(),
            scrub_start: Output::bit(),
            scrub_address: Output::new(size.address_bits),
            scrub_idle: Input::bit(),
            scrub_done: Input::bit(),
            passed: Output::bit(),
            title: Title::new(
                "patrol",
                "Leads the scrubber through its pages, at its pace.",
            ),
            page: Register::new(size.page_bits),
            offset: Register::new(size.offset_bits),
            in_range: Flop::new(),
            at_last: Flop::new(),
            restarting: Flop::new(),
            turning: Flop::new(),
            asking: Flop::new(),
            allowed: Flop::new(),
            timer: Register::new(CLOCKS.bits),
            due: Flop::new(),
        }
    }

    fn update() {
        /// A page is scrubbed once its record has answered, unless `turning` then leaves it. After
        /// any register is written, the record is asked again before the next word.
        let resting = scrub_idle && !turning && !asking;
        in_range = page >= first && page <= last;
        asking = !rst && !answered && (asking || (resting && !allowed && !restarting));
        if rst || restarting || turning {
            allowed = false;
        } else if answered {
            allowed = true;
        } else if written {
            allowed = false;
        }
        asks = asking;
        ask_page = page;
        scrub_start = resting && allowed && due && !restarting;
        scrub_address = concat(page, offset).resize(scrub_address.bits());

        /// A page is left after its last word, or at once if it is skipped.
        restarting = rst || !enabled || (restarting && !resting);
        at_last = page >= last;
        turning = !rst && ((scrub_done && offset.all()) || (answered && (skip || !in_range)));
        passed = turning && at_last;
        if passed || (restarting && resting) {
            page = first;
            offset = 0;
        } else if turning {
            page += 1;
            offset = 0;
        } else if scrub_done {
            offset += 1;
        }

        /// A word falls due every `interval` clocks. The timer counts down to 1.
        if rst {
            timer = 0;
            due = false;
        } else if repaced || !(timer >> 1).any() {
            timer = interval;
            due = true;
        } else {
            timer -= 1;
            due = due && !scrub_start;
        }
    }
}
