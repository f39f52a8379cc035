//! Every packet that was made, and what became of it.

use std::collections::HashMap;

use crate::{FRAME_HEADER_BYTES, PLAYBACK, REAL_TIME, identity};

/// What became of a packet. If its two copies fared differently, the earlier in this list counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fate {
    /// The merge gave it, unchanged, from a station's good frame.
    Received,
    /// The merge gave it, unchanged, though no station had a good frame.
    Repaired,
    /// It is in a memory, and has not been played back yet.
    OnBoard,
    /// Neither memory had room for it.
    MemoryFull,
    /// Two upsets met in one of its words.
    DoubleError,
    /// Stations had damaged copies, which the merge could not repair.
    BeyondRepair,
    /// It was played back, and no station kept its frame.
    NotHeard,
    /// No stage owns up to it: a fault in the chain.
    Unaccounted,
}

impl Fate {
    /// Every fate, in order.
    pub const ALL: [Self; 8] = [
        Self::Received,
        Self::Repaired,
        Self::OnBoard,
        Self::MemoryFull,
        Self::DoubleError,
        Self::BeyondRepair,
        Self::NotHeard,
        Self::Unaccounted,
    ];
}

#[derive(Default)]
pub(crate) struct Ledger {
    packets: Vec<(Vec<u8>, Fate)>,
    /// The packet in the real-time frame of each count.
    real_time: HashMap<usize, usize>,
    altered: usize,
}

impl Ledger {
    /// Returns the packet's number.
    pub fn add(&mut self, packet: &[u8]) -> usize {
        self.packets.push((packet.into(), Fate::Unaccounted));
        self.packets.len() - 1
    }

    pub fn packet(&self, number: usize) -> &[u8] {
        &self.packets[number].0
    }

    pub fn sent_in_real_time(&mut self, count: usize, number: usize) {
        self.real_time.insert(count, number);
    }

    pub fn note(&mut self, number: usize, fate: Fate) {
        if let Some((_, known)) = self.packets.get_mut(number) {
            *known = fate.min(*known);
        }
    }

    /// A frame that the ground believes. Its packet must be the very one that was made.
    pub fn deliver(&mut self, frame: &[u8], fate: Fate) {
        let number = match identity(frame) {
            (PLAYBACK, count) => Some(count),
            (REAL_TIME, count) => self.real_time.get(&count).copied(),
            _ => None,
        };
        let is_same = |&number: &usize| {
            let made = self.packets.get(number);
            made.is_some_and(|(packet, _)| frame[FRAME_HEADER_BYTES..].starts_with(packet))
        };
        match number.filter(is_same) {
            Some(number) => self.note(number, fate),
            None => self.altered += 1,
        }
    }

    /// Each packet's fate, and the number of altered frames.
    pub fn close(self) -> (Vec<Fate>, usize) {
        (
            self.packets.into_iter().map(|(_, fate)| fate).collect(),
            self.altered,
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::frame;

    #[test]
    fn an_altered_frame_is_counted_and_delivers_nothing() {
        let mut ledger = Ledger::default();
        for packet in [b"one", b"two"] {
            ledger.add(packet);
        }
        ledger.deliver(&frame(PLAYBACK, 0, b"one"), Fate::Received);
        ledger.deliver(&frame(PLAYBACK, 1, b"tw0"), Fate::Received);
        ledger.deliver(&frame(PLAYBACK, 2, b"two"), Fate::Received);
        assert_eq!(ledger.close(), (vec![Fate::Received, Fate::Unaccounted], 2));
    }
}
