//! A large table of constants.

use super::prelude::*;
use super::ram::timing;

/// Constant words behind a registered read port, printed as a module of its own.
///
/// Synthesis makes a large one of block RAM, which the bitstream loads, and a small one of logic.
/// Addresses must be below the number of words. [`Table`] answers within the clock instead.
#[derive(LogicBlock)]
pub struct Rom {
    /// Rising-edge clock.
    pub clock: Signal<In, Clock>,
    /// Loads `read_data` at the next edge. It holds otherwise.
    pub read: Signal<In, Bit>,
    /// The word to read.
    pub read_address: Bus<In>,
    /// The word that was last read.
    pub read_data: Bus<Out>,
    contents: Vec<Literal>,
    title: Title,
    size: Requirement,
}

impl Rom {
    /// A ROM of at least one word, each of which fits in `bits` bits. A signed one is extended.
    pub fn new(bits: usize, words: impl IntoIterator<Item = impl Into<Word>>) -> Self {
        let words = Vec::from_iter(words.into_iter().map(Into::into));
        let stored = |word: &Word| Literal::new(bit_cast_to(word.clone(), bits));
        let count = words.len();
        let purpose = format!("ROM, {count} x {bits} bits. A read takes one clock.");
        Self {
            clock: Signal::default(),
            read: Signal::default(),
            read_address: Bus::new(Ram::address_bits(count)),
            read_data: Bus::new(bits),
            contents: words.iter().map(stored).collect(),
            title: Title::new("rom", purpose),
            size: Ram::size(count, bits).fitting(bits, &words),
        }
    }
}

impl Child for Rom {
    __block::child_items!(clock);
}

impl Logic for Rom {
    fn update(&mut self) {
        if self.clock.pos_edge() && self.read.val() {
            let word = self.contents.get(self.read_address.val().index());
            self.read_data.next = word.map(Literal::val).unwrap_or_default();
        }
    }

    fn connect(&mut self) {
        self.read_data.connect();
    }

    fn timing(&self) -> Vec<TimingInfo> {
        timing("clock", None)
    }
}
