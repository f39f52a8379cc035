//! The frame count of each virtual channel ID.

use super::select::Select;
use crate::blocks::prelude::*;

/// Gives a frame its count a byte at a time, and adds one on the way.
///
/// Every byte goes through the same adder and flip-flops. That is small, and a few hundred frames
/// then test what a 24-bit counter would first use after millions.
#[derive(LogicBlock)]
pub struct Counts {
    pub clock: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    /// Which count the next frame takes.
    pub chosen: Bus<In>,
    pub step: Signal<In, Bit>,
    /// This is step 0 of a frame.
    pub load: Signal<In, Bit>,
    /// The count's top byte after step 1, the others after the next steps, and otherwise zero.
    pub data: Bus<Out>,
    ids: Number,
    bytes: Number,
    top_byte: Number,
    last: Signal<Local, Bit>,
    sum: Bus<Local>,
    full: Signal<Local, Bit>,
    ripples: Bus<Local>,
    top: Select,
    steps: Register,
    turn: Register,
    passing: Register,
    carry: Flop,
    of_id: Vec<Register>,
    full_bytes: Vec<Register>,
}

impl Counts {
    pub fn new(ids: usize, bytes: usize) -> Self {
        Self {
            clock: Signal::default(),
            rst: Signal::default(),
            chosen: Bus::new(ids),
            step: Signal::default(),
            load: Signal::default(),
            data: Bus::new(8),
            ids: Number::new(ids),
            bytes: Number::new(bytes),
            top_byte: Number::new(8 * (bytes - 1)),
            last: Signal::default(),
            sum: Bus::new(8),
            full: Signal::default(),
            ripples: Bus::new(ids),
            top: Select::new(ids, 8),
            steps: Register::new(bytes + 1),
            turn: Register::new(ids),
            passing: Register::new(8),
            carry: Flop::default(),
            of_id: Register::array(ids, 8 * bytes),
            full_bytes: Register::array(ids, bytes - 1),
        }
    }
}

impl Logic for Counts {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, steps, turn, passing, carry);
        comment!("A turn is one step longer than the count, so the first zero in comes out again.");
        self.last.next = self.steps.q.val().get_bit(self.bytes.val());
        if self.step.val() {
            self.steps.d.next = (self.steps.q.val() << 1).replace_bit(0, self.load.val());
            if self.load.val() {
                self.turn.d.next = self.chosen.val();
            } else if self.last.val() {
                self.turn.d.next = 0.into();
            }
        }
        if self.rst.val() {
            self.steps.d.next = 0.into();
            self.turn.d.next = 0.into();
        }

        comment!("A byte goes up if all below it are FF. Each turn notes those for the next.");
        self.sum.next = self.passing.q.val() + bit_cast_to(self.carry.q.val().into(), 8);
        self.full.next = self.steps.q.val().get_bits::<2>(0).any()
            || (self.passing.q.val() ^ bit_cast_to(self.carry.q.val().into(), 8)).all();
        self.ripples.next = 0.into();
        for i in 0..self.ids.val() {
            self.of_id[i].clock.next = self.clock.val();
            self.of_id[i].d.next = self.of_id[i].q.val();
            self.full_bytes[i].clock.next = self.clock.val();
            self.full_bytes[i].d.next = self.full_bytes[i].q.val();
            if self.rst.val() {
                self.of_id[i].d.next = 0.into();
                self.full_bytes[i].d.next = 0.into();
            } else if self.step.val() && self.turn.q.val().get_bit(i) {
                self.of_id[i].d.next = (self.of_id[i].q.val() << 8).replace_bit(0, self.sum.val());
                self.full_bytes[i].d.next =
                    (self.full_bytes[i].q.val() << 1).replace_bit(0, self.full.val());
            }
            self.top.option[i].next = self.of_id[i].q.val() >> self.top_byte.val();
            self.ripples.next = self
                .ripples
                .val()
                .replace_bit(i, self.full_bytes[i].q.val().all());
        }
        self.top.chosen.next = self.turn.q.val();
        if self.step.val() {
            self.passing.d.next = self.top.result.val();
            self.carry.d.next = !self.last.val() && (self.turn.q.val() & self.ripples.val()).any();
        }
        self.data.next = self.passing.q.val();
    }
}
