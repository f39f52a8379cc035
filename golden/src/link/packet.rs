//! The space packet of CCSDS 133.0-B-2, section 4.1.
//!
//! ```
//! use orbitgate_golden::link::packet::Packet;
//!
//! let bytes = Packet::telemetry(0x1AF, 5, b"hi").to_bytes()?;
//! assert_eq!(bytes, [0x01, 0xAF, 0xC0, 0x05, 0x00, 0x01, b'h', b'i']);
//! assert_eq!(Packet::parse(&bytes)?.apid, 0x1AF);
//! # Ok::<(), orbitgate_golden::FormatError>(())
//! ```

use crate::FormatError;
use crate::link::fields::{Reader, pack, take};
use crate::link::format_error::within;

/// The length of the primary header.
pub const HEADER_BYTES: usize = 6;
/// The length of a packet with one byte of data, the least that there can be.
pub const SHORTEST: usize = HEADER_BYTES + 1;
/// The length of the longest packet.
pub const LONGEST: usize = HEADER_BYTES + (1 << 16);
/// The APID of packets that only fill space.
pub const IDLE_APID: u16 = 0x7FF;
/// The sequence count goes back to zero on reaching this.
pub const COUNT_MODULUS: u16 = 1 << 14;

/// The sequence flags: which part of the user's data a packet holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Segment {
    /// Neither the first nor the last.
    Middle = 0b00,
    /// The first.
    First = 0b01,
    /// The last.
    Last = 0b10,
    /// All of it.
    Whole = 0b11,
}

/// A space packet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Packet<'a> {
    /// The packet type: a telecommand, and not telemetry.
    pub telecommand: bool,
    /// Whether `data` starts with a secondary header.
    pub secondary_header: bool,
    /// The application process identifier, of 11 bits.
    pub apid: u16,
    /// The sequence flags.
    pub segment: Segment,
    /// The sequence count, of 14 bits. Each APID has its own.
    pub count: u16,
    /// The packet data field, of 1 to 65536 bytes.
    pub data: &'a [u8],
}

impl<'a> Packet<'a> {
    /// An unsegmented telemetry packet with no secondary header.
    pub fn telemetry(apid: u16, count: u16, data: &'a [u8]) -> Self {
        Self {
            telecommand: false,
            secondary_header: false,
            apid,
            segment: Segment::Whole,
            count,
            data,
        }
    }

    /// Reads exactly one packet.
    ///
    /// # Errors
    /// If the version is not a space packet's, or the length field disagrees with `bytes`.
    pub fn parse(bytes: &'a [u8]) -> Result<Self, FormatError> {
        let expected = length(bytes)?;
        if bytes.len() != expected {
            return Err(FormatError::Length {
                what: "the packet",
                found: bytes.len(),
                expected,
            });
        }
        let (header, data) = bytes.split_at(HEADER_BYTES);
        let mut fields = Reader::new(header);
        fields.number(3);
        let segments = [
            Segment::Middle,
            Segment::First,
            Segment::Last,
            Segment::Whole,
        ];
        Ok(Self {
            telecommand: fields.flag(),
            secondary_header: fields.flag(),
            apid: fields.number(11) as u16,
            segment: segments[fields.number(2) as usize],
            count: fields.number(14) as u16,
            data,
        })
    }

    /// The header, then the data.
    ///
    /// # Errors
    /// If a value does not fit its field.
    pub fn to_bytes(&self) -> Result<Vec<u8>, FormatError> {
        let longest = LONGEST - HEADER_BYTES;
        let data_bytes = within("length of a packet's data", self.data.len(), 1, longest)?;
        let header: [u8; HEADER_BYTES] = pack(&[
            ("version", 3, 0),
            ("type", 1, self.telecommand.into()),
            ("secondary header flag", 1, self.secondary_header.into()),
            ("APID", 11, self.apid.into()),
            ("sequence flags", 2, self.segment as u32),
            ("sequence count", 14, self.count.into()),
            ("data length", 16, data_bytes as u32 - 1),
        ])?;
        Ok([&header, self.data].concat())
    }

    /// Whether it only fills space.
    pub fn is_idle(&self) -> bool {
        self.apid == IDLE_APID
    }
}

/// The whole length of the packet that `bytes` start with, going by its header.
///
/// # Errors
/// If there is less than a header, or the version is not a space packet's.
pub fn length(mut bytes: &[u8]) -> Result<usize, FormatError> {
    let mut fields = Reader::new(take(&mut bytes, HEADER_BYTES, "a packet's header")?);
    fields.version("a space packet", 3, 0)?;
    fields.number(29);
    Ok(SHORTEST + fields.number(16) as usize)
}

/// Whether `bytes` start with an encapsulation packet, of CCSDS 133.1-B.
fn is_encapsulation(bytes: &[u8]) -> bool {
    bytes.first().is_some_and(|first| first >> 5 == 0b111)
}

/// The least that a space packet or an encapsulation packet which starts so can be long. Once its
/// header is whole, that is its length. `None` if it is neither.
pub(crate) fn length_so_far(start: &[u8]) -> Option<usize> {
    if !is_encapsulation(start) {
        return match start.first() {
            Some(first) if first >> 5 != 0 => None,
            _ => Some(length(start).unwrap_or(SHORTEST)),
        };
    }
    // The header has 1, 2, 4 or 8 bytes, and its second half is the length of the whole.
    let header_bytes = 1 << (start[0] % 4);
    match start.get(header_bytes / 2..header_bytes) {
        // Only an idle packet, of protocol 0, can go without a length.
        _ if header_bytes == 1 => (start[0] == 0xE0).then_some(1),
        None => Some(header_bytes),
        Some(field) => {
            let length = field
                .iter()
                .fold(0, |all, &byte| all << 8 | usize::from(byte));
            (length >= header_bytes).then_some(length)
        }
    }
}

/// Whether `bytes` are all zero. They read as a packet, but are fill or a sign of a wrong layout.
pub fn is_blank(bytes: &[u8]) -> bool {
    bytes.iter().all(|&byte| byte == 0)
}

/// An idle packet of `bytes` bytes in all, whose count is 0 and whose data is all `0x55`.
///
/// # Errors
/// Unless `bytes` is from [`SHORTEST`] to [`LONGEST`].
pub fn idle(bytes: usize) -> Result<Vec<u8>, FormatError> {
    let bytes = within("length of a packet", bytes, SHORTEST, LONGEST)?;
    Packet::telemetry(IDLE_APID, 0, &vec![0x55; bytes - HEADER_BYTES]).to_bytes()
}
