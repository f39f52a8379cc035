//! Software models of spacecraft telemetry coding, written from the standards.
//!
//! Each core has a module of its own name, with its parameters, a function for a whole frame,
//! and a [`Model`] that takes frames piece by piece. The most significant bit of a byte is sent
//! first.
//!
//! ```
//! use orbitgate_golden::crc::{self, Crc};
//! use orbitgate_golden::{Mode, Model, Verdict};
//!
//! let frame = crc::append(crc::Parameters::CCSDS, b"123456789");
//! assert_eq!(frame[9..], [0x29, 0xB1]);
//!
//! let mut checker = Crc::new(crc::Parameters::CCSDS, Mode::Check);
//! let mut out = Vec::new();
//! for piece in frame.chunks(4) {
//!     checker.push(piece, &mut out);
//! }
//! assert_eq!(checker.end_frame(&mut out), Verdict::Good);
//! assert_eq!(out, frame);
//! ```

pub mod bch_encoder;
pub mod beacon;
pub mod beacon_t001;
pub mod beacon_t018;
pub mod beacon_timer;
pub mod channel;
pub mod checksum;
pub mod convolutional;
pub mod crc;
pub mod downlink;
pub mod edac;
pub mod flight_manager;
pub mod frame;
pub mod framer;
pub mod lfsr;
pub mod mass_memory;
pub mod merge;
pub mod packet;
pub mod randomiser;
pub mod receiver;
pub mod rs_decoder;
pub mod rs_encoder;
pub mod scheduler;
#[doc(hidden)]
pub mod self_test;
pub mod serialiser;
pub mod turbo_decoder;
pub mod turbo_encoder;
pub mod viterbi;

mod bits;
mod error;
mod fields;
mod fixed_frame;
mod format_error;
mod model;
mod nrzm;
mod reed_solomon;
mod trailer;

pub use bits::Bits;
pub use error::Error;
pub use format_error::FormatError;
pub use model::{Model, PartialByte, Verdict};
pub use trailer::Mode;
