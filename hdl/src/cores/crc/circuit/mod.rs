//! Any CRC of up to 32 bits.

mod byte_appender;
mod digest;
mod polynomial;

use crate::blocks::prelude::*;
use crate::cores::parts::trailer::{self, Appender};
use crate::cores::{CrcAlgorithm, Mode};
use byte_appender::ByteAppender;
use digest::{CrcDigest, Framing};

/// The stages of a `crc` core, for frames of any length.
pub fn stages(algorithm: CrcAlgorithm, mode: Mode, lanes: usize) -> Vec<Stage> {
    if mode == Mode::Append && lanes == 1 {
        return vec![Stage::new(
            "crc",
            ByteAppender::new(algorithm, Shape::bytes(1)),
        )];
    }
    let digest = |shape, leading_zeros| {
        let framing = Framing {
            leading_zeros,
            empty_lanes: None,
        };
        Stage::new("crc", CrcDigest::new(algorithm, shape, framing))
    };
    trailer::stages(mode, lanes, algorithm.check_bytes(), digest)
}

/// The stages that add the FECF to frames of `bytes` bytes, with zeros in their empty lanes.
/// A frame whose last beat has `tuser` high gets the complement.
pub fn fecf_stages(bytes: usize, lanes: usize) -> Vec<Stage> {
    let (fecf, marked) = (CrcAlgorithm::CCSDS, Shape::bytes(lanes).with_user(1));
    if lanes == 1 {
        return vec![Stage::new("fecf", ByteAppender::new(fecf, marked))];
    }
    let framing = Framing {
        leading_zeros: 0,
        empty_lanes: Some(lanes - marked.last_lanes(bytes)),
    };
    vec![
        Stage::new("crc", CrcDigest::new(fecf, marked, framing)),
        Stage::new("fecf", Appender::new(marked, fecf.check_bytes())),
    ]
}
