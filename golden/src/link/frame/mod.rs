//! TM and AOS transfer frames, built and parsed, and the packets that they carry.
//!
//! ```
//! use orbitgate_golden::link::frame::{Extractor, Format, Frame};
//!
//! let bytes = [0x0B, 0xB6, 0, 0, 0x18, 0, 0x03, 0x82, 0xC0, 0, 0, 0, 42];
//! let frame = Frame::parse(&bytes, Format::Tm)?;
//! assert_eq!((frame.spacecraft(), frame.channel()), (187, 3));
//!
//! let mut extractor = Extractor::default();
//! assert_eq!(extractor.push(&frame), [&bytes[6..]]);
//! # Ok::<(), orbitgate_golden::FormatError>(())
//! ```

mod aos;
mod clcw;
mod continuity;
mod counter;
mod extractor;
mod layout;
mod length;
mod pointer;
mod tm;

pub use aos::{AosFrame, AosIssue, AosOptions};
pub use clcw::Clcw;
pub use continuity::{Continuity, Gaps};
pub use extractor::{Extractor, Tally};
pub(crate) use layout::has_valid_header;
pub use layout::{Fit, Layout};
pub use length::find_length;
pub use pointer::Pointer;
pub use tm::TmFrame;

use crate::FormatError;
use crate::coding::crc;

const HEADER_BYTES: usize = 6;
const FECF_BYTES: usize = 2;

/// Which kind of frame a link carries.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// TM frames, whose header says what parts they have.
    Tm,
    /// AOS frames with these parts.
    Aos(AosOptions),
}

/// A frame of either format.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Frame<'a> {
    /// A TM frame.
    Tm(TmFrame<'a>),
    /// An AOS frame of issue 4.
    Aos(AosFrame<'a>),
    /// An AOS frame of issue 5.
    Aos5 {
        /// All that issue 4 has too.
        frame: AosFrame<'a>,
        /// The top two bits of the spacecraft ID.
        id_extension: u8,
    },
}

/// A field that both formats have.
macro_rules! either {
    ($frame:expr, $($field:tt)+) => {
        match $frame {
            Frame::Tm(frame) => frame.$($field)+,
            Frame::Aos(frame) | Frame::Aos5 { frame, .. } => frame.$($field)+,
        }
    };
}

impl<'a> Frame<'a> {
    /// Reads a frame that has no FECF. [`without_fecf`] checks and removes one.
    ///
    /// # Errors
    /// As [`TmFrame::parse`] and [`AosFrame::parse`].
    pub fn parse(bytes: &'a [u8], format: Format) -> Result<Self, FormatError> {
        match format {
            Format::Tm => TmFrame::parse(bytes).map(Self::Tm),
            Format::Aos(options) => {
                let (frame, id_extension) = AosFrame::parse_with_extension(bytes, options)?;
                Ok(match options.issue {
                    AosIssue::Four => Self::Aos(frame),
                    AosIssue::Five => Self::Aos5 {
                        frame,
                        id_extension,
                    },
                })
            }
        }
    }

    /// The frame as it is sent, short of a FECF.
    ///
    /// # Errors
    /// As [`TmFrame::to_bytes`] and [`AosFrame::to_bytes`].
    pub fn to_bytes(&self) -> Result<Vec<u8>, FormatError> {
        match self {
            Self::Tm(frame) => frame.to_bytes(),
            Self::Aos(frame) => frame.to_bytes(),
            Self::Aos5 {
                frame,
                id_extension,
            } => frame.bytes_in_issue(AosIssue::Five, *id_extension),
        }
    }

    /// The spacecraft ID.
    pub fn spacecraft(&self) -> u16 {
        match self {
            Self::Tm(frame) => frame.spacecraft,
            Self::Aos(frame) => frame.spacecraft.into(),
            Self::Aos5 {
                frame,
                id_extension,
            } => u16::from_be_bytes([*id_extension, frame.spacecraft]),
        }
    }

    /// The virtual channel.
    pub fn channel(&self) -> u8 {
        either!(self, channel)
    }

    /// The virtual channel's frame count.
    pub fn count(&self) -> u32 {
        match self {
            Self::Tm(frame) => frame.count.into(),
            Self::Aos(frame) | Self::Aos5 { frame, .. } => frame.count,
        }
    }

    /// Where packets start in the data, unless the frame is not one for packets.
    pub fn pointer(&self) -> Option<Pointer> {
        either!(self, pointer)
    }

    /// The data field, less any M_PDU header.
    pub fn data(&self) -> &'a [u8] {
        either!(self, data)
    }

    /// The operational control field.
    pub fn ocf(&self) -> Option<[u8; 4]> {
        either!(self, ocf)
    }

    /// Whether the data is only fill.
    pub fn is_idle(&self) -> bool {
        self.pointer() == Some(Pointer::Idle)
            || (!matches!(self, Self::Tm(_)) && self.channel() == AosFrame::IDLE_CHANNEL)
    }
}

/// A frame short of its frame error control field.
///
/// # Errors
/// If the field is wrong.
pub fn without_fecf(frame: &[u8]) -> Result<&[u8], FormatError> {
    let checked = frame.split_last_chunk().filter(|(rest, fecf)| {
        crc::value(crc::Parameters::CCSDS, rest) == u32::from(u16::from_be_bytes(**fecf))
    });
    checked.map(|(rest, _)| rest).ok_or(FormatError::Fecf)
}

/// The data field and the OCF that may follow it.
fn split_ocf(bytes: &[u8], has_ocf: bool) -> Result<(&[u8], Option<[u8; 4]>), FormatError> {
    let (data, ocf) = match (has_ocf, bytes.split_last_chunk()) {
        (false, _) => (bytes, None),
        (true, Some((data, ocf))) => (data, Some(*ocf)),
        (true, None) => (&[][..], None),
    };
    check_data(data).map(|()| (data, ocf))
}

fn check_data(data: &[u8]) -> Result<(), FormatError> {
    match data {
        [] => Err(FormatError::Length {
            what: "a frame's data",
            found: 0,
            expected: 1,
        }),
        _ => Ok(()),
    }
}
