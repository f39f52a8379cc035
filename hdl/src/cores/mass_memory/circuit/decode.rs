//! Which register a request names, and whether it is legal.

use crate::blocks::prelude::*;
use crate::cores::MassMemory;
use crate::cores::mass_memory::registers::{self as map, ADDRESS_BITS, ALL, Access};

/// A bit for each register, set for those that are `chosen`.
fn those(chosen: impl Fn(&map::Register) -> bool) -> Literal {
    Literal::new(Word::from_bits(ALL.iter().map(chosen)))
}

/// Its outputs follow a request by a clock.
#[block(no_reset)]
impl Decode {
    pub fn new(core: &MassMemory) -> Self {
        Self {
            address: Input::new(ADDRESS_BITS),
            writes: Input::bit(),
            data: Input::new(32),
            initialising: Input::bit(),
            injecting: Input::bit(),
            /// A bit for each register, by address.
            selected: Output::new(ALL.len()),
            legal: Output::bit(),
            one: those(|register| register.address == 0) as Literal,
            read_only: those(|register| register.access == Access::Read) as Literal,
            holds_a_page: those(|register| register.fields == [map::NUMBER]) as Literal,
            holds_a_word: those(|register| register.fields == [map::ADDRESS]) as Literal,
            initialises: those(|register| *register == map::INITIALISE) as Literal,
            injects: those(|register| [map::INJECT, map::INJECT_ADDRESS].contains(register))
                as Literal,
            last_page: Literal::new(Word::new(32, core.pages() - 1)),
            last_word: Literal::new(Word::new(32, core.words() - 1)),
            named: Register::new(ALL.len()),
            no_such_page: Flop::new(),
            no_such_word: Flop::new(),
        }
    }

    fn update() {
        /// Each of these words has a bit for each register, by address.
        named = one << address;
        no_such_page = data > last_page;
        no_such_word = data > last_word;
        selected = named;

        /// What a write is refused for.
        let is_fixed = (named & read_only).any();
        let is_beyond = (no_such_page && (named & holds_a_page).any())
            || (no_such_word && (named & holds_a_word).any());
        let is_busy =
            (initialising && (named & initialises).any()) || (injecting && (named & injects).any());
        legal = named.any() && !(writes && (is_fixed || is_beyond || is_busy));
    }
}
