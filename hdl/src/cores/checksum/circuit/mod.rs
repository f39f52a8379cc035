//! The digests of the simple checksums. Zeros before a frame change none of them.

mod fletcher;
mod sum;

use crate::blocks::prelude::*;
use crate::cores::ChecksumAlgorithm;
use fletcher::Fletcher;
use sum::Sum;

/// The digest of `algorithm`, for input of that shape.
pub fn digest(algorithm: ChecksumAlgorithm, shape: Shape) -> Stage {
    match algorithm {
        ChecksumAlgorithm::Sum8 => Stage::new("sum", Sum::new(shape, 1, true)),
        ChecksumAlgorithm::Sum16 => Stage::new("sum", Sum::new(shape, 2, true)),
        ChecksumAlgorithm::Xor8 => Stage::new("sum", Sum::new(shape, 1, false)),
        ChecksumAlgorithm::Fletcher16 => Stage::new("fletcher", Fletcher::new(shape)),
    }
}
