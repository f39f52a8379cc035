//! Leads the scrubber through its pages, at its pace.

use super::Geometry;
use crate::blocks::prelude::*;
use crate::cores::mass_memory::registers::CLOCKS;

#[derive(LogicBlock)]
pub struct Patrol {
    pub clock: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub enabled: Signal<In, Bit>,
    pub first: Bus<In>,
    pub last: Bus<In>,
    pub interval: Bus<In>,
    /// `interval` has just been written.
    pub repaced: Signal<In, Bit>,
    /// Some register has just been written.
    pub written: Signal<In, Bit>,
    /// Asks the records whether to skip `ask_page`.
    pub asks: Signal<Out, Bit>,
    pub ask_page: Bus<Out>,
    pub answered: Signal<In, Bit>,
    pub skip: Signal<In, Bit>,
    pub scrub_start: Signal<Out, Bit>,
    pub scrub_address: Bus<Out>,
    pub scrub_idle: Signal<In, Bit>,
    pub scrub_done: Signal<In, Bit>,
    pub passed: Signal<Out, Bit>,
    title: Title,
    page_at: Number,
    resting: Signal<Local, Bit>,
    page: Register,
    offset: Register,
    in_range: Flop,
    at_last: Flop,
    restarting: Flop,
    turning: Flop,
    asking: Flop,
    allowed: Flop,
    timer: Register,
    due: Flop,
}

impl Patrol {
    pub fn new(size: Geometry) -> Self {
        Self {
            clock: Signal::default(),
            rst: Signal::default(),
            enabled: Signal::default(),
            first: Bus::new(size.page_bits),
            last: Bus::new(size.page_bits),
            interval: Bus::new(CLOCKS.bits),
            repaced: Signal::default(),
            written: Signal::default(),
            asks: Signal::default(),
            ask_page: Bus::new(size.page_bits),
            answered: Signal::default(),
            skip: Signal::default(),
            scrub_start: Signal::default(),
            scrub_address: Bus::new(size.address_bits),
            scrub_idle: Signal::default(),
            scrub_done: Signal::default(),
            passed: Signal::default(),
            title: Title::new(
                "patrol",
                "Leads the scrubber through its pages, at its pace.",
            ),
            page_at: Number::new(size.offset_bits),
            resting: Signal::default(),
            page: Register::new(size.page_bits),
            offset: Register::new(size.offset_bits),
            in_range: Flop::default(),
            at_last: Flop::default(),
            restarting: Flop::default(),
            turning: Flop::default(),
            asking: Flop::default(),
            allowed: Flop::default(),
            timer: Register::new(CLOCKS.bits),
            due: Flop::default(),
        }
    }
}

impl Logic for Patrol {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self, clock, page, offset, in_range, at_last, restarting, turning
        );
        dff_setup!(self, clock, asking, allowed, timer, due);
        comment!(
            "A page is scrubbed once its record has answered, unless `turning` then leaves it. After \
             any register is written, the record is asked again before the next word."
        );
        self.resting.next = self.scrub_idle.val() && !self.turning.q.val() && !self.asking.q.val();
        self.in_range.d.next =
            self.page.q.val() >= self.first.val() && self.page.q.val() <= self.last.val();
        self.asking.d.next = !self.rst.val()
            && !self.answered.val()
            && (self.asking.q.val()
                || (self.resting.val() && !self.allowed.q.val() && !self.restarting.q.val()));
        if self.rst.val() || self.restarting.q.val() || self.turning.q.val() {
            self.allowed.d.next = false;
        } else if self.answered.val() {
            self.allowed.d.next = true;
        } else if self.written.val() {
            self.allowed.d.next = false;
        }
        self.asks.next = self.asking.q.val();
        self.ask_page.next = self.page.q.val();
        self.scrub_start.next = self.resting.val()
            && self.allowed.q.val()
            && self.due.q.val()
            && !self.restarting.q.val();
        self.scrub_address.next = self.offset.q.val();
        self.scrub_address.next = self
            .scrub_address
            .val()
            .replace_bit(self.page_at.val(), self.page.q.val());

        comment!("A page is left after its last word, or at once if it is skipped.");
        self.restarting.d.next = self.rst.val()
            || !self.enabled.val()
            || (self.restarting.q.val() && !self.resting.val());
        self.at_last.d.next = self.page.q.val() >= self.last.val();
        self.turning.d.next = !self.rst.val()
            && ((self.scrub_done.val() && self.offset.q.val().all())
                || (self.answered.val() && (self.skip.val() || !self.in_range.q.val())));
        self.passed.next = self.turning.q.val() && self.at_last.q.val();
        if self.passed.val() || (self.restarting.q.val() && self.resting.val()) {
            self.page.d.next = self.first.val();
            self.offset.d.next = 0.into();
        } else if self.turning.q.val() {
            self.page.d.next = self.page.q.val() + 1;
            self.offset.d.next = 0.into();
        } else if self.scrub_done.val() {
            self.offset.d.next = self.offset.q.val() + 1;
        }

        comment!("A word falls due every `interval` clocks. The timer counts down to 1.");
        if self.rst.val() {
            self.timer.d.next = 0.into();
            self.due.d.next = false;
        } else if self.repaced.val() || !(self.timer.q.val() >> 1).any() {
            self.timer.d.next = self.interval.val();
            self.due.d.next = true;
        } else {
            self.timer.d.next = self.timer.q.val() - 1;
            self.due.d.next = self.due.q.val() && !self.scrub_start.val();
        }
    }
}
