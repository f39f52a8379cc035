//! The random part of each wait.

use super::plan::Strata;
use crate::blocks::prelude::*;
use crate::cores::lfsr::circuit::stepper;

/// Room for a type approval number and a serial number.
pub const SEED_BITS: usize = 30;
/// x^31 + x^3 + 1. Its period is prime, so any stride goes through all of it.
const POLYNOMIAL: u128 = 1 << 31 | 1 << 3 | 1;
/// The bits of a draw. No two draws share any.
const STRIDE: usize = 13;
/// A draw's top bits name a stratum, and its low bits an offset.
const STRATUM_AT: usize = 10;

/// Draws each wait's stratum, and each block's offset, as [`Strata`] lays them out.
#[derive(LogicBlock)]
pub struct Jitter {
    pub clock: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub seed: Bus<In>,
    pub tick: Signal<In, Bit>,
    pub is_random: Signal<In, Bit>,
    /// The ticks of a wait that each draw a number. The tables have settled by the first.
    pub drawing: Signal<In, Bit>,
    pub fired: Signal<In, Bit>,
    pub extra: Bus<Out>,
    title: Title,
    stratum_at: Number,
    slot_bits: Number,
    top_bit: Literal,
    last_turn: Literal,
    draw: Bus<Local>,
    slot: Bus<Local>,
    block: Bus<Local>,
    taken: Bus<Local>,
    new_block: Signal<Local, Bit>,
    random: Register,
    following: LinearMap,
    advance: Flop,
    turn: Register,
    used: Register,
    stratum: Register,
    opens_block: Flop,
    limit: Register,
    fits: Flop,
    offset: Register,
    start: Register,
    sum: Register,
    out_of_turn: Table,
    most_offset: Table,
    least_extra: Table,
}

impl Jitter {
    pub fn new(strata: &Strata) -> Self {
        let (slots, blocks) = (strata.starts.len(), strata.offsets.len());
        let slot_bits = bits_for(slots - 1);
        let mask_bits = if slots > 1 { slots } else { 0 };
        let limits = strata.offsets.iter().map(|range| range.len() - 1);
        let offset_bits = bits_for(limits.clone().max().unwrap_or(0));
        let starts = (strata.offsets.iter())
            .flat_map(|range| strata.starts.iter().map(|start| start + range.start));
        let start_bits = bits_for(starts.clone().max().unwrap_or(0));
        let turn_bits = bits_for(slots * blocks - 1);
        let purpose = match slots {
            1 => "Draws the ticks that are added to a random wait.".into(),
            _ => format!(
                "Draws the ticks that are added to a random wait. Each block of {slots} waits has \
                 one in each stratum of the range, all at one offset, so every seed gives the \
                 spread that the standard requires."
            ),
        };
        Self {
            clock: Signal::default(),
            rst: Signal::default(),
            seed: Bus::new(SEED_BITS),
            tick: Signal::default(),
            is_random: Signal::default(),
            drawing: Signal::default(),
            fired: Signal::default(),
            extra: Bus::new(bits_for(strata.spread)),
            title: Title::new("jitter", purpose),
            stratum_at: Number::new(STRATUM_AT),
            slot_bits: Number::new(slot_bits),
            top_bit: Literal::new(Word::new(SEED_BITS + 1, 1u8) << SEED_BITS),
            last_turn: Literal::new(Word::new(turn_bits, slots * blocks - 1)),
            draw: Bus::new(offset_bits),
            slot: Bus::new(slot_bits),
            block: Bus::new(turn_bits - slot_bits),
            taken: Bus::new(mask_bits),
            new_block: Signal::default(),
            random: Register::new(SEED_BITS + 1),
            following: stepper(POLYNOMIAL, SEED_BITS + 1, STRIDE),
            advance: Flop::default(),
            turn: Register::new(turn_bits),
            used: Register::new(mask_bits),
            stratum: Register::new(slot_bits),
            opens_block: Flop::default(),
            limit: Register::new(offset_bits),
            fits: Flop::default(),
            offset: Register::new(offset_bits),
            start: Register::new(start_bits),
            sum: Register::new(bits_for(strata.spread)),
            out_of_turn: Table::new(mask_bits, strata.out_of_turn.iter().copied()),
            most_offset: Table::new(offset_bits, limits),
            least_extra: Table::new(start_bits, starts),
        }
    }
}

impl Logic for Jitter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, random, advance, turn, used, stratum);
        dff_setup!(self, clock, opens_block, limit, fits, offset, start, sum);
        comment!("The top bit is set, so no seed can stop the generator.");
        self.following.operand.next = self.random.q.val();
        if self.rst.val() {
            self.random.d.next = self.top_bit.val().replace_bit(0, self.seed.val());
        } else if self.tick.val() {
            self.random.d.next = self.following.result.val();
        }

        comment!(
            "The turn counts random waits through the cycle of blocks. Before the first, it steps \
             at random, so that each beacon starts at a place of its own."
        );
        if self.rst.val() {
            self.advance.d.next = false;
        } else if self.is_random.val() {
            self.advance.d.next = self.fired.val();
        } else {
            self.advance.d.next =
                self.tick.val() && self.drawing.val() && self.random.q.val().get_bit(0);
        }
        if self.rst.val() || (self.advance.q.val() && self.turn.q.val() == self.last_turn.val()) {
            self.turn.d.next = false.into();
        } else if self.advance.q.val() {
            self.turn.d.next = self.turn.q.val() + 1;
        }
        self.slot.next = self.turn.q.val();
        self.block.next = self.turn.q.val() >> self.slot_bits.val();

        comment!("The last draw names a stratum. If that one is barred, the next free one serves.");
        self.out_of_turn.address.next = self.slot.val();
        self.taken.next = self.used.q.val() | self.out_of_turn.entry.val();
        if self.drawing.val() {
            self.stratum.d.next = self.random.q.val() >> self.stratum_at.val();
        } else if self.taken.val().get_bit(self.stratum.q.val().index()) {
            self.stratum.d.next = self.stratum.q.val() + 1;
        }
        self.new_block.next =
            self.rst.val() || !self.is_random.val() || (self.fired.val() && self.slot.val().all());
        if self.new_block.val() {
            self.used.d.next = false.into();
        } else if self.fired.val() {
            self.used.d.next = self
                .used
                .q
                .val()
                .replace_bit(self.stratum.q.val().index(), true);
        }

        comment!(
            "A block's offset is the last draw of its first wait that is within the limit, so \
             every value is equally likely. Each draw is compared a tick ahead."
        );
        self.opens_block.d.next = !self.used.q.val().any();
        self.most_offset.address.next = self.block.val();
        self.limit.d.next = self.most_offset.entry.val();
        self.draw.next = self.following.result.val();
        if self.tick.val() {
            self.fits.d.next = self.draw.val() <= self.limit.q.val();
        }
        if self.new_block.val() {
            self.offset.d.next = false.into();
        } else if self.opens_block.q.val() && self.drawing.val() && self.fits.q.val() {
            self.offset.d.next = self.random.q.val();
        }

        self.least_extra.address.next = self.turn.q.val().replace_bit(0, self.stratum.q.val());
        self.start.d.next = self.least_extra.entry.val();
        if self.is_random.val() {
            self.sum.d.next = self.start.q.val() + self.offset.q.val();
        } else {
            self.sum.d.next = false.into();
        }
        self.extra.next = self.sum.q.val();
    }
}
