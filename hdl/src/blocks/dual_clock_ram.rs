//! Block RAM between two clock domains.

use std::collections::HashMap;

use super::prelude::*;
use super::ram::timing;

/// A [`Ram`] whose write port and read port each have a clock.
///
/// A read of a word that is being written has no defined answer. So read a word only after the
/// news that it was written has come through a synchroniser.
#[derive(LogicBlock)]
pub struct DualClockRam {
    /// Rising-edge clock of the write port.
    pub write_clock: Signal<In, Clock>,
    /// Stores `write_data` at the next edge.
    pub write: Signal<In, Bit>,
    /// The word to write.
    pub write_address: Bus<In>,
    /// What to write.
    pub write_data: Bus<In>,
    /// Rising-edge clock of the read port.
    pub read_clock: Signal<In, Clock>,
    /// Loads `read_data` at the next edge. It holds otherwise.
    pub read: Signal<In, Bit>,
    /// The word to read.
    pub read_address: Bus<In>,
    /// The word that was last read.
    pub read_data: Bus<Out>,
    words: Number,
    title: Title,
    size: Requirement,
    _contents: HashMap<usize, Word>,
}

impl DualClockRam {
    /// A RAM of `words` words of `bits` bits, both at least 1.
    pub fn new(words: usize, bits: usize) -> Self {
        let address_bits = Ram::address_bits(words);
        let purpose = format!(
            "Block RAM with two clocks, {words} x {bits} bits. A read takes one clock. Nothing \
             uses a read of a word that is being written."
        );
        Self {
            write_clock: Signal::default(),
            write: Signal::default(),
            write_address: Bus::new(address_bits),
            write_data: Bus::new(bits),
            read_clock: Signal::default(),
            read: Signal::default(),
            read_address: Bus::new(address_bits),
            read_data: Bus::new(bits),
            words: Number::new(words),
            title: Title::new("dual_clock_ram", purpose),
            size: Ram::size(words, bits),
            _contents: HashMap::new(),
        }
    }
}

impl Logic for DualClockRam {
    fn update(&mut self) {
        if self.read_clock.pos_edge() && self.read.val() {
            let word = self._contents.get(&self.read_address.val().index());
            self.read_data.next = word.cloned().unwrap_or_default();
        }
        if self.write_clock.pos_edge() && self.write.val() {
            let address = self.write_address.val().index();
            self._contents.insert(address, self.write_data.val());
        }
    }

    fn connect(&mut self) {
        self.read_data.connect();
    }

    fn timing(&self) -> Vec<TimingInfo> {
        timing("read_clock", Some("write_clock"))
    }
}
