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
#[block]
impl Jitter {
    pub fn new(strata: &Strata) -> Self {
        let (slots, blocks) = (strata.starts.len(), strata.offsets.len());
        let slot_bits = bits_for(slots - 1);
        let mask_bits = if slots > 1 { slots } else { 0 };
        let in_use = |&mask: &usize| Word::new(mask_bits, mask).index();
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
            seed: Input::new(SEED_BITS),
            tick: Input::bit(),
            is_random: Input::bit(),
            /// The ticks of a wait that each draw a number. The tables have settled by the first.
            drawing: Input::bit(),
            fired: Input::bit(),
            extra: Output::new(bits_for(strata.spread)),
            title: Title::new("jitter", purpose),
            slot_bits: Number::new(slot_bits),
            top_bit: Literal::new(Word::new(SEED_BITS + 1, 1u8) << SEED_BITS),
            last_turn: Literal::new(Word::new(turn_bits, slots * blocks - 1)),
            draw: Wire::new(offset_bits),
            slot: Wire::new(slot_bits),
            block: Wire::new(turn_bits - slot_bits),
            random: Register::new(SEED_BITS + 1),
            following: stepper(POLYNOMIAL, SEED_BITS + 1, STRIDE) as LinearMap,
            advance: Flop::new(),
            turn: Register::new(turn_bits),
            used: Register::new(mask_bits),
            stratum: Register::new(slot_bits),
            opens_block: Flop::new(),
            limit: Register::new(offset_bits),
            fits: Flop::new(),
            offset: Register::new(offset_bits),
            start: Register::new(start_bits),
            sum: Register::new(bits_for(strata.spread)),
            out_of_turn: Table::new(mask_bits, strata.out_of_turn.iter().map(in_use)),
            most_offset: Table::new(offset_bits, limits),
            least_extra: Table::new(start_bits, starts),
        }
    }

    fn update() {
        /// The top bit is set, so no seed can stop the generator.
        following.operand = random;
        if rst {
            random = top_bit.replace_bit(0, seed);
        } else if tick {
            random = following.result;
        }

        /// The turn counts random waits through the cycle of blocks. Before the first, it steps at
        /// random, so that each beacon starts at a place of its own.
        advance = if rst {
            false
        } else if is_random {
            fired
        } else {
            tick && drawing && random.get_bit(0)
        };
        if rst || (advance && turn == last_turn) {
            turn = 0;
        } else if advance {
            turn += 1;
        }
        slot = turn.resize(slot_bits);
        block = turn >> slot_bits;

        /// The last draw names a stratum. If that one is barred, the next free one serves.
        out_of_turn.address = slot;
        let taken = used | out_of_turn.entry;
        if drawing {
            stratum = (random >> STRATUM_AT).resize(stratum.bits());
        } else if taken.get_bit(stratum.index()) {
            stratum += 1;
        }
        let new_block = rst || !is_random || (fired && slot.all());
        if new_block {
            used = 0;
        } else if fired {
            used = used.replace_bit(stratum.index(), true);
        }

        /// A block's offset is the last draw of its first wait that is within the limit, so every
        /// value is equally likely. Each draw is compared a tick ahead.
        opens_block = !used.any();
        most_offset.address = block;
        limit = most_offset.entry;
        draw = following.result.resize(draw.bits());
        if tick {
            fits = draw <= limit;
        }
        if new_block {
            offset = 0;
        } else if opens_block && drawing && fits {
            offset = random.resize(offset.bits());
        }

        least_extra.address = turn.replace_bit(0, stratum);
        start = least_extra.entry;
        sum = if is_random { start + offset } else { 0 };
        extra = sum;
    }
}
