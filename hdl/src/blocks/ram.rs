//! Block RAM.

use std::collections::HashMap;

use super::prelude::*;

/// The name of the `timing` by which the printer knows a memory.
pub(crate) const RAM: &str = "ram";

/// A memory with a write port and a registered read port, printed as a module of its own.
///
/// It has no reset, and powers up holding anything. Block RAM gives no defined answer to a read of
/// the word that is written at the same edge, so a circuit must not use one. Simulators give the
/// old word. Addresses must be below the number of words.
#[derive(LogicBlock)]
pub struct Ram {
    /// Rising-edge clock.
    pub clock: Signal<In, Clock>,
    /// Stores `write_data` at the next edge.
    pub write: Signal<In, Bit>,
    /// The word to write.
    pub write_address: Bus<In>,
    /// What to write.
    pub write_data: Bus<In>,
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

impl Ram {
    /// A RAM of `words` words of `bits` bits, both at least 1.
    pub fn new(words: usize, bits: usize) -> Self {
        let address_bits = Self::address_bits(words);
        let purpose = format!(
            "Block RAM, {words} x {bits} bits. A read takes one clock. Nothing uses a read of the \
             word that is written at the same edge."
        );
        Self {
            clock: Signal::default(),
            write: Signal::default(),
            write_address: Bus::new(address_bits),
            write_data: Bus::new(bits),
            read: Signal::default(),
            read_address: Bus::new(address_bits),
            read_data: Bus::new(bits),
            words: Number::new(words),
            title: Title::new("ram", purpose),
            size: Self::size(words, bits),
            _contents: HashMap::new(),
        }
    }

    /// The width of an address among `words` words. It is never 0.
    pub fn address_bits(words: usize) -> usize {
        bits_for(words.saturating_sub(1)).max(1)
    }

    pub(super) fn size(words: usize, bits: usize) -> Requirement {
        let cause = format!("a memory of {words} words of {bits} bits holds nothing");
        Requirement::that(words > 0 && bits > 0, cause, "make both at least 1")
    }
}

impl Child for Ram {
    __block::child_items!(clock);
}

impl Logic for Ram {
    fn update(&mut self) {
        if !self.clock.pos_edge() {
            return;
        }
        if self.read.val() {
            let word = self._contents.get(&self.read_address.val().index());
            self.read_data.next = word.cloned().unwrap_or_default();
        }
        if self.write.val() {
            let address = self.write_address.val().index();
            self._contents.insert(address, self.write_data.val());
        }
    }

    fn connect(&mut self) {
        self.read_data.connect();
    }

    fn timing(&self) -> Vec<TimingInfo> {
        timing("clock", Some("clock"))
    }
}

/// The `timing` of a memory's ports.
pub(super) fn timing(read_clock: &str, write_clock: Option<&str>) -> Vec<TimingInfo> {
    let port = |clock: &str, inputs: &[&str], outputs: &[&str]| TimingInfo {
        name: RAM.into(),
        clock: clock.into(),
        inputs: inputs.iter().map(|&name| name.into()).collect(),
        outputs: outputs.iter().map(|&name| name.into()).collect(),
    };
    let mut ports = vec![port(read_clock, &["read", "read_address"], &["read_data"])];
    ports.extend(
        write_clock.map(|clock| port(clock, &["write", "write_address", "write_data"], &[])),
    );
    ports
}
