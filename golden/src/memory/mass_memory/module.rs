//! The model as a flight manager sees it.

use std::ops::Range;

use super::{Counts, Geometry, InterfaceFault, MassMemory, MemoryModule, Uncorrectable};

/// The part of a run of bytes that lies in one word. The first byte is in the lowest lane.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Span {
    /// The word's address.
    pub address: usize,
    lanes: Range<usize>,
    in_run: Range<usize>,
}

/// The words of `word_bytes` bytes that hold `length` bytes from the byte address `start`.
pub fn spans(word_bytes: usize, start: usize, length: usize) -> impl Iterator<Item = Span> {
    let end = start + length;
    let words = match length {
        0 => 0..0,
        _ => start / word_bytes..end.div_ceil(word_bytes),
    };
    words.map(move |address| {
        let base = address * word_bytes;
        let (from, to) = (start.max(base), end.min(base + word_bytes));
        Span {
            address,
            lanes: from - base..to - base,
            in_run: from - start..to - start,
        }
    })
}

impl Span {
    /// A bit for each lane that it covers.
    pub fn lanes(&self) -> u8 {
        self.lanes.clone().map(|lane| 1 << lane).sum()
    }

    /// A word with its bytes of `run` in their lanes.
    pub fn pack(&self, run: &[u8]) -> u64 {
        let mut word = [0; 8];
        word[self.lanes.clone()].copy_from_slice(&run[self.in_run.clone()]);
        u64::from_le_bytes(word)
    }

    /// Copies its lanes of `word` to their place in `run`.
    pub fn unpack(&self, word: u64, run: &mut [u8]) {
        run[self.in_run.clone()].copy_from_slice(&word.to_le_bytes()[self.lanes.clone()]);
    }
}

impl MassMemory {
    fn reach(&mut self) -> Result<&mut Self, InterfaceFault> {
        self.connected.then_some(self).ok_or(InterfaceFault)
    }

    fn word_bytes(&self) -> usize {
        self.code.data_bits() / 8
    }
}

impl MemoryModule for MassMemory {
    fn geometry(&self) -> Geometry {
        Geometry {
            pages: self.records.len(),
            page_bytes: self.page_words * self.word_bytes(),
        }
    }

    fn start_initialising(&mut self, page: usize) -> Result<(), InterfaceFault> {
        self.reach().map(|memory| memory.initialise(page))
    }

    fn is_initialising(&mut self) -> Result<bool, InterfaceFault> {
        self.reach().map(|_| false)
    }

    fn write(
        &mut self,
        at: usize,
        bytes: &[u8],
    ) -> Result<Result<(), Uncorrectable>, InterfaceFault> {
        let memory = self.reach()?;
        let mut outcome = Ok(());
        for span in spans(memory.word_bytes(), at, bytes.len()) {
            outcome = outcome.and(memory.write_word(span.address, span.pack(bytes), span.lanes()));
        }
        Ok(outcome)
    }

    fn read(
        &mut self,
        at: usize,
        bytes: &mut [u8],
    ) -> Result<Result<(), Uncorrectable>, InterfaceFault> {
        let memory = self.reach()?;
        let mut outcome = Ok(());
        for span in spans(memory.word_bytes(), at, bytes.len()) {
            let word = memory.read_word(span.address);
            outcome = outcome.and(word.map(|word| span.unpack(word, bytes)));
        }
        Ok(outcome)
    }

    fn scrub(&mut self, pages: Range<usize>) -> Result<(), InterfaceFault> {
        self.reach().map(|memory| memory.scrubbed = pages)
    }

    fn switch_scrubbing(&mut self, page: usize, on: bool) -> Result<(), InterfaceFault> {
        self.reach().map(|memory| memory.records[page].skip = !on)
    }

    fn take_counts(&mut self, page: usize) -> Result<Counts, InterfaceFault> {
        self.reach()
            .map(|memory| std::mem::take(&mut memory.records[page].counts))
    }
}
