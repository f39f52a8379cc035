//! CRCs, checksums, randomisers and error-correcting codes, with their decoders.

pub mod bch_encoder;
pub mod checksum;
pub mod convolutional;
pub mod crc;
pub mod lfsr;
pub mod randomiser;
pub mod rs_decoder;
pub mod rs_encoder;
pub mod turbo_decoder;
pub mod turbo_encoder;
pub mod viterbi;

pub(crate) mod nrzm;
mod reed_solomon;
pub(crate) mod trailer;
