//! The turbo code of CCSDS 131.0-B, section 6, at one information bit a clock.
//!
//! The stages are one pipeline, which moves whenever the last one's buffer has room.

mod encoders;
mod packer;
mod sequencer;
mod store;

use crate::blocks::prelude::*;
use crate::cores::TurboCode;
use encoders::Encoders;
use packer::Packer;
use store::Store;

/// The stages, for frames of the right length, a byte a beat.
pub fn stages(code: TurboCode) -> [Stage; 3] {
    // Once terminated, the encoders send zeros, so more steps of tail pad the last byte.
    let tail_steps = code.codeword_clocks() - 8 * code.frame_bytes();
    [
        Stage::new("store", Store::new(code.frame_bytes(), tail_steps)),
        Stage::new("encoders", Encoders::new(code.rate())),
        Stage::new("packer", Packer::new(code.rate().symbols_per_bit())),
    ]
}
