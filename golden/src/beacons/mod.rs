//! 406 MHz distress beacons: C/S T.018 Issue 1 and C/S T.001 Issue 4, both Rev. 12.
//!
//! A [`Message`] is built from keys and values, which the manual lists, and a [`Report`] explains
//! one. Bits count from 1, as they do in the standards. [`t001`] and [`t018`] turn messages into
//! [`Sample`]s and back, and [`timer`] says when a beacon may send.
//!
//! ```
//! use orbitgate_golden::beacons::{Message, Report};
//!
//! let built = Message::build(&[
//!     ("standard", "t001"),
//!     ("protocol", "standard_test"),
//!     ("country", "227"),
//!     ("latitude", "43.56 N"),
//!     ("longitude", "1.48 E"),
//! ])?;
//! let report = Report::of_hex(&built.message.hex())?;
//! assert_eq!(report.id.as_deref(), Some("1C7C000000FFBFF"));
//! assert_eq!(report.value("latitude"), Some("43.56000"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub mod t001;
pub mod t018;
pub mod timer;

mod message;
mod signal;
mod standard;

pub use message::{Built, Entry, FieldError, HexError, KEYS, Message, Parity, Report};
#[doc(hidden)]
pub use message::{Key, Syntax};
pub use signal::{Reception, Sample, SampleBits};
pub use standard::Standard;
