//! The TM transfer frame of CCSDS 132.0-B-3, section 4.1.

use super::{HEADER_BYTES, Pointer, check_data, split_ocf};
use crate::FormatError;
use crate::link::fields::{Reader, pack, take};
use crate::link::format_error::within;

/// The segment length identifier of a frame that carries packets.
const UNSEGMENTED: u32 = 0b11;

/// The primary header, which is the same whatever other parts a frame has.
pub(super) struct TmHeader {
    pub spacecraft: u16,
    pub channel: u8,
    has_ocf: bool,
    pub master_count: u8,
    pub count: u8,
    has_secondary_header: bool,
    pointer: Option<u32>,
}

impl TmHeader {
    /// Reads it off the front of `bytes`.
    pub fn take(bytes: &mut &[u8]) -> Result<Self, FormatError> {
        let mut fields = Reader::new(take(bytes, HEADER_BYTES, "a frame's header")?);
        fields.version("a TM frame", 2, 0)?;
        Ok(Self {
            spacecraft: fields.number(10) as u16,
            channel: fields.number(3) as u8,
            has_ocf: fields.flag(),
            master_count: fields.number(8) as u8,
            count: fields.number(8) as u8,
            has_secondary_header: fields.flag(),
            pointer: {
                let (synchronised, _order_and_segment) = (fields.flag(), fields.number(3));
                (!synchronised).then(|| fields.number(11))
            },
        })
    }
}

/// A TM frame, without its FECF.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TmFrame<'a> {
    /// The spacecraft ID, of ten bits.
    pub spacecraft: u16,
    /// The virtual channel, of three bits.
    pub channel: u8,
    /// Counts the frames of all channels.
    pub master_count: u8,
    /// Counts the frames of this channel.
    pub count: u8,
    /// `None` stands for the synchronisation flag: the data is not packets.
    pub pointer: Option<Pointer>,
    /// The 1 to 63 bytes of the secondary header that follow its length byte. Empty for none.
    pub secondary_header: &'a [u8],
    /// The data field.
    pub data: &'a [u8],
    /// The operational control field, which usually holds a [`Clcw`](super::Clcw).
    pub ocf: Option<[u8; 4]>,
}

impl<'a> TmFrame<'a> {
    /// Reads a frame that has no FECF.
    ///
    /// # Errors
    /// If a version is wrong, its parts leave no room for data, or the pointer is beyond the data.
    pub fn parse(bytes: &'a [u8]) -> Result<Self, FormatError> {
        Self::parse_with(bytes, None)
    }

    /// The same for a mission whose secondary header has `secondary_bytes` in all, and does not say.
    pub(super) fn parse_with(
        mut bytes: &'a [u8],
        secondary_bytes: Option<usize>,
    ) -> Result<Self, FormatError> {
        let header = TmHeader::take(&mut bytes)?;
        let mut secondary_header = &[][..];
        if let Some(length) = secondary_bytes.filter(|_| header.has_secondary_header) {
            let whole = take(&mut bytes, length, "the secondary header")?;
            secondary_header = whole.get(1..).unwrap_or_default();
        } else if header.has_secondary_header {
            let mut id = Reader::new(take(&mut bytes, 1, "the secondary header")?);
            id.version("a secondary header", 2, 0)?;
            let length = secondary_length(id.number(6) as usize)?;
            secondary_header = take(&mut bytes, length, "the secondary header")?;
        }
        let (data, ocf) = split_ocf(bytes, header.has_ocf)?;
        let pointer = header.pointer.map(|field| Pointer::parse(field, data));
        Ok(Self {
            spacecraft: header.spacecraft,
            channel: header.channel,
            master_count: header.master_count,
            count: header.count,
            pointer: pointer.transpose()?,
            secondary_header,
            data,
            ocf,
        })
    }

    /// The frame as it is sent, short of a FECF.
    ///
    /// # Errors
    /// If a value does not fit its field, there is no data, or the pointer is beyond it.
    pub fn to_bytes(&self) -> Result<Vec<u8>, FormatError> {
        check_data(self.data)?;
        let has_secondary_header = !self.secondary_header.is_empty();
        let (segment_length, pointer) = match self.pointer {
            Some(pointer) => (UNSEGMENTED, pointer.field(self.data)?),
            None => (0, 0),
        };
        let mut bytes = Vec::from(pack::<HEADER_BYTES>(&[
            ("version", 2, 0),
            ("spacecraft ID", 10, self.spacecraft.into()),
            ("virtual channel", 3, self.channel.into()),
            ("OCF flag", 1, self.ocf.is_some().into()),
            ("master channel count", 8, self.master_count.into()),
            ("virtual channel count", 8, self.count.into()),
            ("secondary header flag", 1, has_secondary_header.into()),
            ("synchronisation flag", 1, self.pointer.is_none().into()),
            ("packet order flag", 1, 0),
            ("segment length ID", 2, segment_length),
            ("first header pointer", 11, pointer),
        ])?);
        if has_secondary_header {
            bytes.push(secondary_length(self.secondary_header.len())? as u8);
            bytes.extend(self.secondary_header);
        }
        bytes.extend(self.data);
        bytes.extend(self.ocf.iter().flatten());
        Ok(bytes)
    }
}

/// The field gives the whole length less one, which is the length of what follows it.
fn secondary_length(bytes: usize) -> Result<usize, FormatError> {
    within("length of a secondary header's data", bytes, 1, 63)
}
