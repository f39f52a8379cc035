//! One transfer on a stream.

use super::RawBeat;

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
            ..Self::default()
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

    /// The bytes in the order that they are sent, and then the other signals that the stream has.
    pub(super) fn show(&self, lanes: usize, has_user: bool, has_dest: bool) -> String {
        let bytes = self.data().to_le_bytes();
        let lane = |lane: usize| match self.keep >> lane & 1 {
            1 => format!("{:02X}", bytes[lane]),
            _ => "--".into(),
        };
        let lanes = Vec::from_iter((0..lanes).map(lane)).join(" ");
        let mut text = format!("{lanes}, tlast {}", u8::from(self.last));
        text.extend(has_user.then(|| format!(", tuser {}", u8::from(self.user))));
        text.extend(has_dest.then(|| format!(", tdest {}", self.dest)));
        text
    }
}
