//! What checksums and CRCs share: check bytes that are added to a frame, or tested.

use fastrand::Rng;
use orbitgate_golden::{self as golden, Model};
use orbitgate_hdl::cores::{Mode, Width};

use crate::stream::{Case, Lengths, StreamCore, random_bytes};

/// A core whose frames end in check bytes.
pub(super) trait Trailer {
    /// A length that takes the core's arithmetic through its whole range.
    const LONG_FRAME: usize;

    fn shape(&self) -> (Width, Mode);
    fn model(&self, mode: golden::Mode) -> Option<Box<dyn Model>>;

    fn checks(&self) -> bool {
        self.shape().1 == Mode::Check
    }

    /// The payload and its right check bytes.
    fn good_frame(&self, payload: &[u8]) -> Vec<u8> {
        let mut frame = Vec::new();
        if let Some(mut model) = self.model(golden::Mode::Append) {
            model.frame(payload, &mut frame);
        }
        frame
    }
}

impl<T: Trailer> StreamCore for T {
    fn lengths(&self) -> Lengths {
        Lengths::any(Self::LONG_FRAME)
    }

    fn golden(&self) -> Option<Box<dyn Model>> {
        self.model(if self.checks() {
            golden::Mode::Check
        } else {
            golden::Mode::Append
        })
    }

    fn cases(&self, random: &mut Rng) -> Vec<Case> {
        let lanes = self.shape().0.bytes();
        // These give a beat's sum every value, and so each side of each multiple of its modulus.
        let every_byte = (0..=lanes + 1)
            .flat_map(|ones| (0..=255).map(move |byte| [vec![0xFF; ones], vec![byte]].concat()));
        if !self.checks() {
            return vec![Case::new("every byte value", every_byte)];
        }
        let bare = self.good_frame(&[]);
        let good: Vec<_> = (0..=2 * lanes + 1)
            .map(|bytes| self.good_frame(&random_bytes(bytes, random)))
            .collect();
        let solid = [0x00, 0xFF].map(|byte| self.good_frame(&vec![byte; Self::LONG_FRAME]));
        let flipped = good.iter().flat_map(|frame| {
            let check_bits = 8 * (frame.len() - bare.len())..8 * frame.len();
            check_bits.chain([0]).map(|bit| flip(frame.clone(), bit))
        });
        // Each would pass if the core took its missing bytes for zeros, or from the frame before.
        let short = (1..bare.len()).flat_map(|bytes| {
            let (head, tail) = bare.split_at(bytes);
            [head, tail, &vec![0; bytes], &bare, tail].map(<[u8]>::to_vec)
        });
        vec![
            Case::new("good frames", good.iter().cloned().chain(solid)),
            Case::new(
                "good frames of every byte value",
                every_byte.map(|frame| self.good_frame(&frame)),
            ),
            Case::new("frames with one wrong bit", flipped),
            Case::new("frames shorter than their check bytes", short),
        ]
    }

    fn random_frame(&self, bytes: usize, random: &mut Rng) -> Vec<u8> {
        let payload = random_bytes(bytes, random);
        match (self.checks(), random.u8(..4)) {
            (true, 0 | 1) => self.good_frame(&payload),
            (true, 2) => flip(self.good_frame(&payload), random.usize(..8 * bytes)),
            _ => payload,
        }
    }
}

fn flip(mut frame: Vec<u8>, bit: usize) -> Vec<u8> {
    frame[bit / 8] ^= 1 << (bit % 8);
    frame
}
