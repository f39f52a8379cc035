//! Software models of spacecraft telemetry coding, written from the standards.
//!
//! | Subject | Holds |
//! |---|---|
//! | [`coding`] | CRCs, checksums, randomisers and error-correcting codes, with their decoders |
//! | [`link`] | Space packets, transfer frames, the framer and the whole downlink |
//! | [`beacons`] | The messages, basebands and timing of 406 MHz distress beacons |
//! | [`memory`] | Error-corrected words, and the memory that scrubs them |
//! | [`onboard`] | Flight software: the memory's manager and the packet scheduler |
//! | [`ground`] | The radio channel, the receiver and the merge of several stations |
//!
//! Within its subject each core has a module, with its parameters, a function for a whole frame,
//! and a [`Model`] that takes frames piece by piece. The most significant bit of a byte is sent
//! first.
//!
//! ```
//! use orbitgate_golden::coding::crc::{self, Crc};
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
//!
//! The re-exports below are the paths of the first release, and stay valid.

pub mod beacons;
pub mod coding;
pub mod ground;
pub mod link;
pub mod memory;
pub mod onboard;

mod bits;
mod error;
mod fixed_frame;
mod model;

pub use bits::Bits;
pub use coding::trailer::Mode;
pub use error::Error;
pub use link::format_error::FormatError;
pub use model::{Model, PartialByte, Verdict};

// The paths of the first release. A new module is listed in its subject only.
pub use beacons::{
    self as beacon, t001 as beacon_t001, t018 as beacon_t018, timer as beacon_timer,
};
pub use coding::{
    bch_encoder, checksum, convolutional, crc, lfsr, randomiser, rs_decoder, rs_encoder,
    turbo_decoder, turbo_encoder, viterbi,
};
pub use ground::{channel, merge, receiver};
#[doc(hidden)]
pub use link::self_test;
pub use link::{downlink, frame, framer, packet, serialiser};
pub use memory::{edac, mass_memory};
pub use onboard::{flight_manager, scheduler};
