//! Which register a request names, and whether it is legal.

use crate::blocks::prelude::*;
use crate::cores::MassMemory;
use crate::cores::mass_memory::registers::{self as map, ADDRESS_BITS, ALL, Access};

/// Its outputs follow a request by a clock.
#[derive(LogicBlock)]
pub struct Decode {
    pub clock: Signal<In, Clock>,
    pub address: Bus<In>,
    pub writes: Signal<In, Bit>,
    pub data: Bus<In>,
    pub initialising: Signal<In, Bit>,
    pub injecting: Signal<In, Bit>,
    /// A bit for each register, by address.
    pub selected: Bus<Out>,
    pub legal: Signal<Out, Bit>,
    one: Literal,
    read_only: Literal,
    holds_a_page: Literal,
    holds_a_word: Literal,
    initialises: Literal,
    injects: Literal,
    last_page: Literal,
    last_word: Literal,
    named: Register,
    no_such_page: Flop,
    no_such_word: Flop,
    is_fixed: Signal<Local, Bit>,
    is_beyond: Signal<Local, Bit>,
    is_busy: Signal<Local, Bit>,
}

/// A bit for each register, set for those that are `chosen`.
fn those(chosen: impl Fn(&map::Register) -> bool) -> Literal {
    Literal::new(Word::from_bits(ALL.iter().map(chosen)))
}

impl Decode {
    pub fn new(core: &MassMemory) -> Self {
        Self {
            clock: Signal::default(),
            address: Bus::new(ADDRESS_BITS),
            writes: Signal::default(),
            data: Bus::new(32),
            initialising: Signal::default(),
            injecting: Signal::default(),
            selected: Bus::new(ALL.len()),
            legal: Signal::default(),
            one: those(|register| register.address == 0),
            read_only: those(|register| register.access == Access::Read),
            holds_a_page: those(|register| register.fields == [map::NUMBER]),
            holds_a_word: those(|register| register.fields == [map::ADDRESS]),
            initialises: those(|register| *register == map::INITIALISE),
            injects: those(|register| [map::INJECT, map::INJECT_ADDRESS].contains(register)),
            last_page: Literal::new(Word::new(32, core.pages() - 1)),
            last_word: Literal::new(Word::new(32, core.words() - 1)),
            named: Register::new(ALL.len()),
            no_such_page: Flop::default(),
            no_such_word: Flop::default(),
            is_fixed: Signal::default(),
            is_beyond: Signal::default(),
            is_busy: Signal::default(),
        }
    }
}

impl Logic for Decode {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, named, no_such_page, no_such_word);
        comment!("Each of these words has a bit for each register, by address.");
        self.named.d.next = self.one.val() << self.address.val();
        self.no_such_page.d.next = self.data.val() > self.last_page.val();
        self.no_such_word.d.next = self.data.val() > self.last_word.val();
        self.selected.next = self.named.q.val();

        comment!("What a write is refused for.");
        self.is_fixed.next = (self.named.q.val() & self.read_only.val()).any();
        self.is_beyond.next = (self.no_such_page.q.val()
            && (self.named.q.val() & self.holds_a_page.val()).any())
            || (self.no_such_word.q.val() && (self.named.q.val() & self.holds_a_word.val()).any());
        self.is_busy.next = (self.initialising.val()
            && (self.named.q.val() & self.initialises.val()).any())
            || (self.injecting.val() && (self.named.q.val() & self.injects.val()).any());
        self.legal.next = self.named.q.val().any()
            && !(self.writes.val()
                && (self.is_fixed.val() || self.is_beyond.val() || self.is_busy.val()));
    }
}
