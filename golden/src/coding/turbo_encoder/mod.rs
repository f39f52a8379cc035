//! The turbo codes of CCSDS 131.0-B-5, section 6.
//!
//! ```
//! use orbitgate_golden::coding::turbo_encoder::{self, Code, Rate};
//!
//! let codeword = turbo_encoder::encode(Code::new(223, Rate::Third)?, &[0xA5; 223])?;
//! assert_eq!(codeword.len(), 3 * (1784 + 4));
//! # Ok::<(), orbitgate_golden::Error>(())
//! ```

pub(crate) mod code;

pub use code::{Code, Rate};
use code::{State, TAIL_STEPS};

use crate::fixed_frame::FixedFrame;
use crate::model::output_of;
use crate::{Bits, Error, Model, Verdict};

/// The codeword of `frame`, with its tail.
///
/// # Errors
/// If the frame does not have the code's length.
pub fn encode(code: Code, frame: &[u8]) -> Result<Bits, Error> {
    if frame.len() != code.frame_bytes() {
        return Err(Error::FrameLength {
            bytes: frame.len(),
            nearest: vec![code.frame_bytes()],
        });
    }
    let mut codeword = Bits::from_vec(output_of(TurboEncoder::new(code), frame));
    codeword.truncate(code.codeword_bits());
    Ok(codeword)
}

/// The streaming model of the `turbo_encoder` core. A codeword comes when its frame ends, and zeros
/// fill its last byte.
///
/// A short frame is padded with zeros and a long one is cut. Either gets [`Verdict::WrongLength`].
#[derive(Clone, Debug)]
pub struct TurboEncoder {
    code: Code,
    frame: FixedFrame,
}

impl TurboEncoder {
    /// A model at the start of a frame.
    pub fn new(code: Code) -> Self {
        let frame = FixedFrame::new(code.frame_bytes());
        Self { code, frame }
    }
}

impl Model for TurboEncoder {
    fn push(&mut self, bytes: &[u8], _out: &mut Vec<u8>) {
        self.frame.push(bytes);
    }

    fn end_frame(&mut self, out: &mut Vec<u8>) -> Verdict {
        let mut frame = Vec::new();
        let verdict = self.frame.end(&mut frame);
        append_codeword(self.code, &frame, out);
        verdict
    }

    fn reset(&mut self) {
        self.frame.clear();
    }
}

fn append_codeword(code: Code, frame: &[u8], out: &mut Vec<u8>) {
    let bit = |index: usize| frame[index / 8] << (index % 8) & 0x80 != 0;
    let permutation = code.permutation();
    let mut states = [State::default(); 2];
    let (mut latest, mut waiting) = (0u32, 0);
    for step in 0..permutation.len() + TAIL_STEPS {
        let inputs = match permutation.get(step) {
            Some(&permuted) => [bit(step), bit(permuted.into())],
            None => states.map(State::terminating_input),
        };
        let stepped = [0, 1].map(|encoder| states[encoder].step(inputs[encoder]));
        states = stepped.map(|(state, _)| state);
        for &(encoder, output) in code.rate().sent(step) {
            latest = latest << 1 | u32::from(stepped[encoder as usize].1[output]);
            waiting += 1;
        }
        if waiting >= 8 {
            waiting -= 8;
            out.push((latest >> waiting) as u8);
        }
    }
    if waiting > 0 {
        out.push((latest << (8 - waiting)) as u8);
    }
}
