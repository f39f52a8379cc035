//! One transfer on a stream.

use crate::sim::bridge::RawBeat;

impl RawBeat {
    /// A beat of 1 to 16 bytes.
    pub(crate) fn of(bytes: &[u8], last: bool) -> Self {
        let data = bytes
            .iter()
            .rev()
            .fold(0, |data, &byte| data << 8 | u128::from(byte));
        let keep = u16::MAX >> (16 - bytes.len());
        Self {
            low: data as u64,
            high: (data >> 64) as u64,
            keep,
            last,
            user: false,
        }
    }

    /// Appends the beats of `bytes`, which end a frame if `last`.
    pub(crate) fn pack(bytes: &[u8], lanes: usize, last: bool, beats: &mut Vec<Self>) {
        let count = bytes.len().div_ceil(lanes);
        let chunks = bytes.chunks(lanes).enumerate();
        beats.extend(chunks.map(|(index, chunk)| Self::of(chunk, last && index + 1 == count)));
    }

    pub(crate) fn data(&self) -> u128 {
        u128::from(self.high) << 64 | u128::from(self.low)
    }

    /// The bytes in the lanes that are not empty.
    pub(crate) fn bytes(&self) -> impl Iterator<Item = u8> + use<> {
        self.data()
            .to_le_bytes()
            .into_iter()
            .take(self.keep.trailing_ones() as usize)
    }
}
