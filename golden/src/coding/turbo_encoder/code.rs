//! What the standard fixes: the lengths, the rates, the permutation and the component encoder.

use std::sync::OnceLock;

use crate::Error;

pub(crate) const FRAME_BYTES: [usize; 4] = [223, 446, 892, 1115];

/// The steps that bring both component encoders back to zero after a frame.
pub(crate) const TAIL_STEPS: usize = 4;

/// Information bits for each channel symbol, leaving the tail aside.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rate {
    /// 1/2.
    Half,
    /// 1/3.
    Third,
    /// 1/4.
    Quarter,
    /// 1/6.
    Sixth,
}

/// One of the two component encoders.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Encoder {
    /// Takes the frame in order.
    A,
    /// Takes the permuted frame.
    B,
}

impl Rate {
    /// The symbols that are sent for each information bit.
    pub fn symbols_per_bit(self) -> usize {
        self.sent(0).len()
    }

    /// The outputs that are sent at a step, counted from 0, in their order (section 6.3).
    pub(crate) fn sent(self, step: usize) -> &'static [(Encoder, usize)] {
        use Encoder::{A, B};
        match self {
            Self::Half if step.is_multiple_of(2) => &[(A, 0), (A, 1)],
            Self::Half => &[(A, 0), (B, 1)],
            Self::Third => &[(A, 0), (A, 1), (B, 1)],
            Self::Quarter => &[(A, 0), (A, 2), (A, 3), (B, 1)],
            Self::Sixth => &[(A, 0), (A, 1), (A, 2), (A, 3), (B, 1), (B, 3)],
        }
    }
}

/// The turbo code for one frame length at one rate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Code {
    /// Which of [`FRAME_BYTES`].
    length: usize,
    rate: Rate,
}

impl Code {
    /// The code for frames of that length.
    ///
    /// # Errors
    /// Unless `frame_bytes` is 223, 446, 892 or 1115.
    pub fn new(frame_bytes: usize, rate: Rate) -> Result<Self, Error> {
        let length = FRAME_BYTES.binary_search(&frame_bytes).map_err(|above| {
            let around = above.saturating_sub(1)..FRAME_BYTES.len().min(above + 1);
            Error::FrameLength {
                bytes: frame_bytes,
                nearest: FRAME_BYTES[around].to_vec(),
            }
        })?;
        Ok(Self { length, rate })
    }

    /// The length of a frame.
    pub fn frame_bytes(self) -> usize {
        FRAME_BYTES[self.length]
    }

    /// The rate.
    pub fn rate(self) -> Rate {
        self.rate
    }

    /// The length of a codeword, its tail included.
    pub fn codeword_bits(self) -> usize {
        (8 * self.frame_bytes() + TAIL_STEPS) * self.rate.symbols_per_bit()
    }

    /// For each step, the frame bit that encoder b takes. Both count from 0.
    pub fn permutation(self) -> &'static [u16] {
        static TABLES: [OnceLock<Vec<u16>>; 4] = [const { OnceLock::new() }; 4];
        let k2 = self.frame_bytes();
        TABLES[self.length].get_or_init(|| (1..=8 * k2).map(|s| pi(s, k2) as u16 - 1).collect())
    }
}

/// Section 6.3, in its own letters, and counting from 1 as it does.
fn pi(s: usize, k2: usize) -> usize {
    const K1: usize = 8;
    const PRIMES: [usize; 8] = [31, 37, 43, 47, 53, 59, 61, 67];
    let m = (s - 1) % 2;
    let i = (s - 1) / (2 * k2);
    let j = (s - 1) / 2 - i * k2;
    let t = (19 * i + 1) % (K1 / 2);
    let c = (PRIMES[t % 8] * j + 21 * m) % k2;
    2 * (t + c * K1 / 2 + 1) - m
}

/// The register of a component encoder, with the newest bit in bit 3.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct State(pub(crate) u8);

impl State {
    /// G0, the feedback. Its top bit stands for the bit that enters the register.
    const BACKWARD: u8 = 0b10011;
    /// G1, G2 and G3.
    const FORWARD: [u8; 3] = [0b11011, 0b10101, 0b11111];

    /// The input that shifts a zero in, which is what the tail takes.
    pub(crate) const fn terminating_input(self) -> bool {
        taps(self.0, Self::BACKWARD)
    }

    /// The next state, and outputs 0 to 3.
    pub(crate) const fn step(self, input: bool) -> (Self, [bool; 4]) {
        let window = ((input ^ self.terminating_input()) as u8) << 4 | self.0;
        let [g1, g2, g3] = Self::FORWARD;
        let outputs = [input, taps(window, g1), taps(window, g2), taps(window, g3)];
        (Self(window >> 1), outputs)
    }
}

const fn taps(window: u8, vector: u8) -> bool {
    (window & vector).count_ones() % 2 == 1
}
