//! The frames that a board's self-test sends, and the signature of what comes back.

use std::collections::VecDeque;

/// The stimulus is the sequence `s[n + 127] = s[n] ^ s[n + 63]`, whose period is 2^127 - 1.
const DEGREE: usize = 127;
const TAP: usize = 63;

/// CRC-32's polynomial, lowest power in the top bit.
const POLYNOMIAL: u32 = 0xEDB8_8320;

/// Endless pseudo-random frames of one length.
#[derive(Clone, Debug)]
pub struct Stimulus {
    upcoming: VecDeque<bool>,
    frame_bytes: usize,
    lanes: usize,
}

impl Stimulus {
    /// The low 127 bits of `seed` start the sequence, and it fills each byte from bit 0 up. So the
    /// first 15 bytes are those of `seed`, lowest first.
    ///
    /// A beat has `lanes` bytes, at least one. A frame's empty lanes use up the sequence too.
    pub fn new(seed: u128, frame_bytes: usize, lanes: usize) -> Self {
        let upcoming = (0..DEGREE).map(|bit| seed >> bit & 1 == 1).collect();
        Self {
            upcoming,
            frame_bytes,
            lanes: lanes.max(1),
        }
    }

    fn next_byte(&mut self) -> u8 {
        (0..8).fold(0, |byte, position| {
            let (bit, tap) = (self.upcoming[0], self.upcoming[TAP]);
            self.upcoming.pop_front();
            self.upcoming.push_back(bit ^ tap);
            byte | u8::from(bit) << position
        })
    }
}

impl Iterator for Stimulus {
    type Item = Vec<u8>;

    fn next(&mut self) -> Option<Vec<u8>> {
        let sent = self.frame_bytes.next_multiple_of(self.lanes);
        let mut frame: Vec<_> = (0..sent).map(|_| self.next_byte()).collect();
        frame.truncate(self.frame_bytes);
        Some(frame)
    }
}

/// A reflected CRC-32 over a stream's beats, from all ones and with no final inversion.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Signature {
    state: u32,
    data_bits: usize,
    keep_bits: usize,
}

impl Signature {
    /// For a stream whose `tdata` and `tkeep` have these widths. An absent `tkeep` has none.
    pub fn new(data_bits: usize, keep_bits: usize) -> Self {
        Self {
            state: u32::MAX,
            data_bits,
            keep_bits,
        }
    }

    /// Takes in `data`, with zeros in its empty lanes, then `keep`, `last` and `user`, each from
    /// its lowest bit up.
    pub fn absorb(&mut self, data: u128, keep: u16, last: bool, user: bool) {
        self.shift_in(data, self.data_bits);
        self.shift_in(keep.into(), self.keep_bits);
        self.shift_in(last.into(), 1);
        self.shift_in(user.into(), 1);
    }

    /// The signature of the beats so far.
    pub fn value(self) -> u32 {
        self.state
    }

    fn shift_in(&mut self, mut value: u128, bits: usize) {
        for _ in 0..bits {
            let feedback = (self.state ^ value as u32) & 1;
            self.state = (self.state >> 1) ^ (feedback * POLYNOMIAL);
            value >>= 1;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{Signature, Stimulus};

    #[test]
    fn the_stimulus_opens_with_its_seed_and_skips_empty_lanes() {
        let seed = u128::from_le_bytes(*b"abcdefghijklmno\0");
        let frames: Vec<_> = Stimulus::new(seed, 3, 4).take(3).collect();
        assert_eq!(frames, [b"abc", b"efg", b"ijk"]);
    }

    #[test]
    fn a_lone_one_comes_back_where_the_polynomial_says() {
        let frame = Stimulus::new(1, 32, 1).next().unwrap();
        let ones: Vec<_> = (0..256)
            .filter(|n| frame[n / 8] >> (n % 8) & 1 == 1)
            .collect();
        assert_eq!(ones, [0, 127, 191, 254, 255]);
    }

    #[test]
    fn beats_of_eight_bits_in_all_give_the_crc_32_check_value() {
        let mut signature = Signature::new(4, 2);
        for byte in *b"123456789" {
            signature.absorb(
                byte.into(),
                (byte >> 4).into(),
                byte & 0x40 != 0,
                byte & 0x80 != 0,
            );
        }
        assert_eq!(!signature.value(), 0xCBF4_3926);
    }
}
