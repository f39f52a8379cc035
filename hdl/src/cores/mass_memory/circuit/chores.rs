//! The work that the registers can order: zeroing a page, and planting an error.

use super::Geometry;
use crate::blocks::prelude::*;

#[derive(LogicBlock)]
pub struct Chores {
    pub clock: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub initialise: Signal<In, Bit>,
    pub initialise_page: Bus<In>,
    pub inject: Signal<In, Bit>,
    pub inject_address: Bus<In>,
    pub injecting: Signal<Out, Bit>,
    pub valid: Signal<Out, Bit>,
    pub clears: Signal<Out, Bit>,
    pub address: Bus<Out>,
    pub taken: Signal<In, Bit>,
    page_at: Number,
    next_word: Bus<Local>,
    zeroing: Flop,
    planting: Flop,
    page: Register,
    offset: Register,
}

impl Chores {
    pub fn new(size: Geometry) -> Self {
        Self {
            clock: Signal::default(),
            rst: Signal::default(),
            initialise: Signal::default(),
            initialise_page: Bus::new(size.page_bits),
            inject: Signal::default(),
            inject_address: Bus::new(size.address_bits),
            injecting: Signal::default(),
            valid: Signal::default(),
            clears: Signal::default(),
            address: Bus::new(size.address_bits),
            taken: Signal::default(),
            page_at: Number::new(size.offset_bits),
            next_word: Bus::new(size.address_bits),
            zeroing: Flop::default(),
            planting: Flop::default(),
            page: Register::new(size.page_bits),
            offset: Register::new(size.offset_bits),
        }
    }
}

impl Logic for Chores {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, zeroing, planting, page, offset);
        comment!("Chores. An error to be planted goes ahead of a page's zeros.");
        self.injecting.next = self.planting.q.val();
        self.valid.next = self.planting.q.val() || self.zeroing.q.val();
        self.clears.next = !self.planting.q.val();
        self.next_word.next = self.offset.q.val();
        self.next_word.next = self
            .next_word
            .val()
            .replace_bit(self.page_at.val(), self.page.q.val());
        if self.planting.q.val() {
            self.address.next = self.inject_address.val();
        } else {
            self.address.next = self.next_word.val();
        }
        self.planting.d.next =
            !self.rst.val() && (self.inject.val() || (self.planting.q.val() && !self.taken.val()));
        if self.initialise.val() {
            self.page.d.next = self.initialise_page.val();
        }
        self.zeroing.d.next = !self.rst.val()
            && (self.initialise.val()
                || (self.zeroing.q.val()
                    && !(self.taken.val() && self.clears.val() && self.offset.q.val().all())));
        if self.rst.val() {
            self.offset.d.next = 0.into();
        } else if self.taken.val() && self.clears.val() {
            self.offset.d.next = self.offset.q.val() + 1;
        }
    }
}
