//! The first header pointer (CCSDS 132.0-B-3, section 4.1.2.7.6).

use crate::FormatError;
use crate::link::format_error::within;

const NO_HEADER: u32 = 0x7FF;
const IDLE: u32 = 0x7FE;
/// What makes those two 16 bits wide, in issue 5 of CCSDS 732.0-B.
const WIDE: u32 = 0xF800;

/// Where packets start in a frame's data.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pointer {
    /// The first packet that starts here does so at this offset into the data.
    At(usize),
    /// All the data continues an earlier packet.
    NoHeader,
    /// The data is only fill.
    Idle,
}

impl Pointer {
    pub(super) fn parse(field: u32, data: &[u8]) -> Result<Self, FormatError> {
        match field {
            NO_HEADER => Ok(Self::NoHeader),
            IDLE => Ok(Self::Idle),
            offset => inside(offset as usize, data).map(Self::At),
        }
    }

    /// Reads 16 bits. Some senders keep the 11-bit codes, which mean the same unless they are an
    /// offset into the data.
    pub(super) fn parse_wide(field: u32, data: &[u8]) -> Result<Self, FormatError> {
        match field as usize {
            offset if offset < data.len().min((WIDE | IDLE) as usize) => Ok(Self::At(offset)),
            _ if field >= WIDE | IDLE => Self::parse(field ^ WIDE, data),
            _ => Self::parse(field, data),
        }
    }

    pub(super) fn wide_field(self, data: &[u8]) -> Result<u32, FormatError> {
        let last = data.len().min((WIDE | IDLE) as usize).saturating_sub(1);
        match self {
            Self::At(offset) => within("first header pointer", offset, 0, last).map(|at| at as u32),
            _ => self.field(data).map(|code| code | WIDE),
        }
    }

    pub(super) fn field(self, data: &[u8]) -> Result<u32, FormatError> {
        match self {
            Self::NoHeader => Ok(NO_HEADER),
            Self::Idle => Ok(IDLE),
            Self::At(offset) => inside(offset, data).map(|offset| offset as u32),
        }
    }
}

fn inside(offset: usize, data: &[u8]) -> Result<usize, FormatError> {
    let last = data.len().min(IDLE as usize).saturating_sub(1);
    within("first header pointer", offset, 0, last)
}
