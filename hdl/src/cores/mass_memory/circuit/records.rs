//! Each page's counts and scrub switch, in block RAM with a code of their own.

use super::event_queue::EventQueue;
use crate::blocks::prelude::*;
use crate::cores::WordSize;
use crate::cores::edac::circuit::{Decoder, Encoder};
use crate::cores::mass_memory::registers::{DOUBLES, LOST, SINGLES, SKIP};

pub const RECORD: WordSize = WordSize::SIXTEEN;

/// Serves three clients in turn. Every visit reads a record, corrects it and writes it back.
#[derive(LogicBlock)]
pub struct Records {
    pub clock: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    /// An error was found in `event_page`, or that page has been zeroed.
    pub event_single: Signal<In, Bit>,
    pub event_double: Signal<In, Bit>,
    pub event_zeroed: Signal<In, Bit>,
    pub event_page: Bus<In>,
    /// The scrubber asks about a page, until it is answered.
    pub scrub_asks: Signal<In, Bit>,
    pub scrub_page: Bus<In>,
    pub scrub_answered: Signal<Out, Bit>,
    /// So do the registers, which may also change the record.
    pub csr_asks: Signal<In, Bit>,
    pub csr_page: Bus<In>,
    pub csr_takes: Signal<In, Bit>,
    pub csr_switches: Signal<In, Bit>,
    pub csr_skip: Signal<In, Bit>,
    pub csr_injects: Signal<In, Bit>,
    pub csr_flips: Bus<In>,
    pub csr_answered: Signal<Out, Bit>,
    /// With an answer, the record before any change.
    pub answer: Bus<Out>,
    pub counting: Signal<Out, Bit>,
    pub crowded: Signal<Out, Bit>,
    pub initialised: Signal<Out, Bit>,
    pub record_corrected: Signal<Out, Bit>,
    pub record_lost: Signal<Out, Bit>,
    title: Title,
    last_page: Literal,
    fresh_start: Literal,
    singles_at: Number,
    doubles_at: Number,
    skip_at: Number,
    queue: EventQueue,
    store: Ram,
    decoder: Decoder,
    encoder: Encoder,
    event: Bus<Local>,
    for_queue: Signal<Local, Bit>,
    for_scrub: Signal<Local, Bit>,
    for_csr: Signal<Local, Bit>,
    idle: Signal<Local, Bit>,
    begins: Signal<Local, Bit>,
    decoded: Signal<Local, Bit>,
    changing: Signal<Local, Bit>,
    singles: Bus<Local>,
    doubles: Bus<Local>,
    changed: Bus<Local>,
    wiping: Flop,
    turn: Register,
    step: Register,
    page: Register,
    was_single: Flop,
    was_double: Flop,
    was_zeroed: Flop,
    record: Register,
    flips: Register,
}

impl Records {
    pub fn new(pages: usize) -> Self {
        let page_bits = Ram::address_bits(pages);
        let (bits, codeword_bits) = (RECORD.data_bits(), RECORD.codeword_bits());
        Self {
            clock: Signal::default(),
            rst: Signal::default(),
            event_single: Signal::default(),
            event_double: Signal::default(),
            event_zeroed: Signal::default(),
            event_page: Bus::new(page_bits),
            scrub_asks: Signal::default(),
            scrub_page: Bus::new(page_bits),
            scrub_answered: Signal::default(),
            csr_asks: Signal::default(),
            csr_page: Bus::new(page_bits),
            csr_takes: Signal::default(),
            csr_switches: Signal::default(),
            csr_skip: Signal::default(),
            csr_injects: Signal::default(),
            csr_flips: Bus::new(codeword_bits),
            csr_answered: Signal::default(),
            answer: Bus::new(bits),
            counting: Signal::default(),
            crowded: Signal::default(),
            initialised: Signal::default(),
            record_corrected: Signal::default(),
            record_lost: Signal::default(),
            title: Title::new(
                "records",
                "Each page's error counts and scrub switch, under a code of their own. Every visit \
                 corrects a record, so a scrub pass scrubs the records too.",
            ),
            last_page: Literal::new(Word::new(page_bits, pages - 1)),
            fresh_start: Literal::new(Word::new(bits, LOST.mask())),
            singles_at: Number::new(SINGLES.low),
            doubles_at: Number::new(DOUBLES.low),
            skip_at: Number::new(SKIP.low),
            queue: EventQueue::new(2 + page_bits),
            store: Ram::new(pages, codeword_bits),
            decoder: Decoder::new(RECORD, 2),
            encoder: Encoder::new(RECORD),
            event: Bus::new(2 + page_bits),
            for_queue: Signal::default(),
            for_scrub: Signal::default(),
            for_csr: Signal::default(),
            idle: Signal::default(),
            begins: Signal::default(),
            decoded: Signal::default(),
            changing: Signal::default(),
            singles: Bus::new(SINGLES.bits),
            doubles: Bus::new(DOUBLES.bits),
            changed: Bus::new(bits),
            wiping: Flop::default(),
            turn: Register::new(3),
            step: Register::new(8),
            page: Register::new(page_bits),
            was_single: Flop::default(),
            was_double: Flop::default(),
            was_zeroed: Flop::default(),
            record: Register::new(bits),
            flips: Register::new(codeword_bits),
        }
    }
}

impl Logic for Records {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, wiping, turn, step, page, record, flips);
        dff_setup!(self, clock, was_single, was_double, was_zeroed);
        clock!(self, clock, queue, store, decoder);
        comment!("An event is its page above two flags. With neither, the page was zeroed.");
        self.event.next = self.event_single.val().into();
        self.event.next = self
            .event
            .val()
            .replace_bit(1, self.event_double.val())
            .replace_bit(2, self.event_page.val());
        self.queue.rst.next = self.rst.val();
        self.queue.push.next =
            self.event_single.val() || self.event_double.val() || self.event_zeroed.val();
        self.queue.event.next = self.event.val();
        self.queue.pop.next = self.idle.val() && self.for_queue.val() && self.queue.waiting.val();
        self.crowded.next = self.queue.crowded.val();

        comment!(
            "The queue, the scrubber and the registers take turns. The steps of a visit: 0 idle, \
             1 page, 2 read, 3 and 4 decode, 5 load, 6 answer and change, 7 write."
        );
        self.for_queue.next = self.turn.q.val().get_bit(0);
        self.for_scrub.next = self.turn.q.val().get_bit(1);
        self.for_csr.next = self.turn.q.val().get_bit(2);
        self.idle.next = self.step.q.val().get_bit(0) && !self.wiping.q.val();
        self.decoded.next = self.step.q.val().get_bit(5);
        self.changing.next = self.step.q.val().get_bit(6);
        self.begins.next = self.idle.val()
            && ((self.for_queue.val() && self.queue.waiting.val())
                || (self.for_scrub.val() && self.scrub_asks.val())
                || (self.for_csr.val() && self.csr_asks.val()));
        self.counting.next =
            self.queue.waiting.val() || (self.for_queue.val() && !self.step.q.val().get_bit(0));
        if self.rst.val() {
            self.turn.d.next = 1.into();
            self.step.d.next = 1.into();
        } else {
            if self.step.q.val().get_bit(7) || (self.idle.val() && !self.begins.val()) {
                self.turn.d.next = (self.turn.q.val() << 1).replace_bit(0, self.for_csr.val());
            }
            self.step.d.next = (self.step.q.val() << 1)
                .replace_bit(1, self.begins.val())
                .replace_bit(
                    0,
                    self.step.q.val().get_bit(7)
                        || (self.step.q.val().get_bit(0) && !self.begins.val()),
                );
        }

        comment!("After a reset the records are wiped, one in each clock.");
        if self.rst.val() {
            self.wiping.d.next = true;
            self.page.d.next = 0.into();
        } else if self.wiping.q.val() {
            self.wiping.d.next = self.page.q.val() != self.last_page.val();
            self.page.d.next = self.page.q.val() + 1;
        } else if self.step.q.val().get_bit(1) {
            if self.for_queue.val() {
                self.page.d.next = self.queue.oldest.val() >> 2;
            } else if self.for_scrub.val() {
                self.page.d.next = self.scrub_page.val();
            } else {
                self.page.d.next = self.csr_page.val();
            }
        }
        self.store.read.next = self.step.q.val().get_bit(2);
        self.store.read_address.next = self.page.q.val();
        self.decoder.codeword.next = self.store.read_data.val();

        comment!("The change. Counts stop at their highest value.");
        self.was_single.d.next = self.for_queue.val() && self.queue.oldest.val().get_bit(0);
        self.was_double.d.next = self.for_queue.val() && self.queue.oldest.val().get_bit(1);
        self.was_zeroed.d.next =
            self.for_queue.val() && !self.queue.oldest.val().get_bits::<2>(0).any();
        self.singles.next = self.record.q.val() >> self.singles_at.val();
        self.doubles.next = self.record.q.val() >> self.doubles_at.val();
        self.changed.next = self.record.q.val();
        if self.was_single.q.val() && !self.singles.val().all() {
            self.changed.next = self
                .changed
                .val()
                .replace_bit(self.singles_at.val(), self.singles.val() + 1);
        } else if self.was_double.q.val() && !self.doubles.val().all() {
            self.changed.next = self
                .changed
                .val()
                .replace_bit(self.doubles_at.val(), self.doubles.val() + 1);
        } else if self.was_zeroed.q.val() || (self.for_csr.val() && self.csr_takes.val()) {
            self.changed.next = 0.into();
            self.changed.next = self.changed.val().replace_bit(
                self.skip_at.val(),
                self.record.q.val().get_bit(self.skip_at.val()),
            );
        } else if self.for_csr.val() && self.csr_switches.val() {
            self.changed.next = self
                .changed
                .val()
                .replace_bit(self.skip_at.val(), self.csr_skip.val());
        }

        comment!("A record that cannot be corrected starts again from zero, and says so.");
        if self.rst.val() {
            self.record.d.next = 0.into();
        } else if self.decoded.val() && self.decoder.error_double.val() {
            self.record.d.next = self.fresh_start.val();
        } else if self.decoded.val() {
            self.record.d.next = self.decoder.data.val();
        } else if self.changing.val() {
            self.record.d.next = self.changed.val();
        }
        self.record_corrected.next = self.decoded.val() && self.decoder.error_single.val();
        self.record_lost.next = self.decoded.val() && self.decoder.error_double.val();
        self.answer.next = self.record.q.val();
        self.scrub_answered.next = self.changing.val() && self.for_scrub.val();
        self.csr_answered.next = self.changing.val() && self.for_csr.val();
        self.initialised.next = self.changing.val() && self.was_zeroed.q.val();

        comment!("The write, with any bits that a test has asked to flip.");
        if self.csr_answered.val() && self.csr_injects.val() && !self.rst.val() {
            self.flips.d.next = self.csr_flips.val();
        } else {
            self.flips.d.next = 0.into();
        }
        self.encoder.data.next = self.record.q.val();
        self.store.write.next = self.wiping.q.val() || self.step.q.val().get_bit(7);
        self.store.write_address.next = self.page.q.val();
        self.store.write_data.next = self.encoder.codeword.val() ^ self.flips.q.val();
    }
}
