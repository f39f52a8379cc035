//! The steps of a codeword, and the two frame bits that each one takes.

use crate::blocks::prelude::*;

/// Section 6.3's t and p for each quarter of the steps: t = (19i + 1) mod 4 picks the prime.
const QUARTERS: [(usize, usize); 4] = [(1, 37), (0, 31), (3, 47), (2, 43)];
/// How many bytes further on an odd step reads than the even step before it.
const ODD_OFFSET: usize = 21;

/// Counts the frame's steps and then the tail's. A bit is addressed by its pair: 4 times its byte,
/// plus which two bits of that byte. Step s takes bit s, and bit 8c + 2t + 1 - s mod 2 (all counted
/// from 0), where c grows by p mod k2 every second step.
#[derive(LogicBlock)]
pub struct Sequencer {
    pub clock: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    /// Moves to the next step.
    pub advance: Signal<In, Bit>,
    /// A whole frame waits.
    pub start: Signal<In, Bit>,
    pub in_frame: Signal<Out, Bit>,
    /// One-hot: the step of the tail.
    pub in_tail: Bus<Out>,
    pub odd_step: Signal<Out, Bit>,
    pub ordered_pair: Bus<Out>,
    pub permuted_pair: Bus<Out>,
    title: Title,
    k2: Literal,
    odd_offset: Literal,
    byte_bits: Number,
    frame_ends: Signal<Local, Bit>,
    excess: Bus<Local>,
    reading: Flop,
    tail: Register,
    step: Register,
    in_quarter: Countdown,
    quarter: Register,
    t: LinearMap,
    /// Every prime is odd, so its lowest bit is left to a constant.
    p: LinearMap,
    c: Register,
    following_c: Register,
}

impl Sequencer {
    pub fn new(frame_bytes: usize, tail_steps: usize) -> Self {
        let byte_bits = bits_for(frame_bytes + 47);
        let by_quarter = |bits, values: [usize; 4]| {
            let quarters = |bit: usize| (0..4).filter(|&i| values[i] >> bit & 1 == 1).collect();
            LinearMap::from_rows(4, (0..bits).map(quarters))
        };
        let pair_bits = bits_for(4 * frame_bytes - 1);
        let purpose = "Counts the steps of a codeword, and computes the permutation of section \
            6.3 as it goes. It addresses pairs of bits: 4 times the byte, plus the pair in it. The \
            outputs belong to the present step.";
        Self {
            clock: Signal::default(),
            rst: Signal::default(),
            advance: Signal::default(),
            start: Signal::default(),
            in_frame: Signal::default(),
            in_tail: Bus::new(tail_steps),
            odd_step: Signal::default(),
            ordered_pair: Bus::new(pair_bits),
            permuted_pair: Bus::new(pair_bits),
            title: Title::new("sequencer", purpose),
            k2: Literal::new(Word::new(byte_bits + 1, frame_bytes)),
            odd_offset: Literal::new(Word::new(byte_bits, ODD_OFFSET)),
            byte_bits: Number::new(byte_bits),
            frame_ends: Signal::default(),
            excess: Bus::new(byte_bits + 1),
            reading: Flop::default(),
            tail: Register::new(tail_steps),
            step: Register::new(pair_bits + 1),
            in_quarter: Countdown::new(2 * frame_bytes),
            quarter: Register::new(4),
            t: by_quarter(2, QUARTERS.map(|(t, _)| t)),
            p: by_quarter(6, QUARTERS.map(|(_, p)| p - 1)),
            c: Register::new(pair_bits - 2),
            following_c: Register::new(byte_bits),
        }
    }
}

impl Logic for Sequencer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, reading, tail, step, quarter, c, following_c);
        clock!(self, clock, in_quarter);
        comment!("The frame, then the tail, and straight on to the next frame if one waits.");
        self.frame_ends.next =
            self.reading.q.val() && self.quarter.q.val().get_bit(3) && self.in_quarter.last.val();
        if self.rst.val() {
            self.reading.d.next = false;
            self.tail.d.next = 0.into();
        } else if self.advance.val() {
            if self.reading.q.val() {
                self.reading.d.next = !self.frame_ends.val();
            } else {
                self.reading.d.next = self.start.val() && !(self.tail.q.val() << 1).any();
            }
            self.tail.d.next = (self.tail.q.val() << 1).replace_bit(0, self.frame_ends.val());
        }

        comment!("The quarter of the frame is one-hot. It picks the pair t and the prime p.");
        self.in_quarter.rst.next = !self.reading.q.val();
        self.in_quarter.step.next = self.advance.val();
        self.t.operand.next = self.quarter.q.val();
        self.p.operand.next = self.quarter.q.val();
        if !self.reading.q.val() {
            self.quarter.d.next = 1.into();
        } else if self.advance.val() && self.in_quarter.last.val() {
            self.quarter.d.next = self.quarter.q.val() << 1;
        }

        comment!(
            "Even and odd steps each have a byte c, and share a loop of two stages: add p, then \
             reduce mod k2. After a quarter's k2 additions both are back where they started."
        );
        self.excess.next =
            bit_cast_to(self.following_c.q.val(), self.byte_bits.val() + 1) - self.k2.val();
        if self.advance.val() {
            if self.reading.q.val() {
                self.step.d.next = self.step.q.val() + 1;
                self.following_c.d.next = bit_cast_to(self.c.q.val(), self.byte_bits.val())
                    + self.p.result.val().replace_bit(0, true);
                if self.excess.val().get_bit(self.byte_bits.val()) {
                    self.c.d.next = self.following_c.q.val();
                } else {
                    self.c.d.next = self.excess.val();
                }
            } else {
                self.step.d.next = 0.into();
                self.c.d.next = 0.into();
                self.following_c.d.next = self.odd_offset.val();
            }
        }
        self.in_frame.next = self.reading.q.val();
        self.in_tail.next = self.tail.q.val();
        self.odd_step.next = self.step.q.val().get_bit(0);
        self.ordered_pair.next = self.step.q.val() >> 1;
        self.permuted_pair.next = bit_cast_to(self.t.result.val(), self.permuted_pair.bits())
            .replace_bit(2, self.c.q.val());
    }
}
