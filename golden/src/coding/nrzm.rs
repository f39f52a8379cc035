//! NRZ-M: a one toggles the level, and a zero keeps it.

/// The encoder, which starts at level 0.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Nrzm {
    level: bool,
}

impl Nrzm {
    pub(crate) fn encode(&mut self, byte: u8) -> u8 {
        // Each bit becomes the XOR of itself and all that were sent before it.
        let toggled = [1, 2, 4]
            .iter()
            .fold(byte, |bits, shift| bits ^ (bits >> shift));
        let levels = if self.level { !toggled } else { toggled };
        self.level = levels & 1 == 1;
        levels
    }

    pub(crate) fn encode_all(&mut self, bytes: &mut [u8]) {
        bytes.iter_mut().for_each(|byte| *byte = self.encode(*byte));
    }
}

/// Turns levels back into bits. The level before the first is in bit 0 of `previous`.
pub(crate) fn decode(mut previous: u8, bytes: &mut [u8]) {
    for byte in bytes {
        (*byte, previous) = (*byte ^ (*byte >> 1 | previous << 7), *byte);
    }
}
