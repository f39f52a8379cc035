//! The AOS transfer frame of CCSDS 732.0-B, section 4.1, with packets in its data field.

use super::{HEADER_BYTES, Pointer, check_data, split_ocf};
use crate::FormatError;
use crate::link::fields::{Reader, pack, take};

/// The header of the multiplexing protocol data unit, which holds the pointer.
const M_PDU_HEADER_BYTES: usize = 2;

/// An issue of CCSDS 732.0-B. Nothing in a frame says which it follows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum AosIssue {
    /// The spacecraft ID has 8 bits, and the first header pointer 11.
    #[default]
    Four,
    /// The spacecraft ID has 10 bits, and the first header pointer 16.
    Five,
}

/// The optional parts of an AOS frame. No flag announces them, so the reader must be told.
/// The default has none, and follows issue 4.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct AosOptions {
    /// Two bytes of frame header error control follow the header.
    pub header_check: bool,
    /// The length of the insert zone.
    pub insert_zone_bytes: usize,
    /// The frame ends in an OCF.
    pub ocf: bool,
    /// The issue of the standard.
    pub issue: AosIssue,
}

/// The primary header, short of its check. It is the same whatever other parts a frame has.
pub(super) struct AosHeader {
    pub spacecraft: u8,
    pub channel: u8,
    pub count: u32,
    replay: bool,
    /// Zero in issue 4.
    pub id_extension: u8,
    count_cycle: Option<u8>,
}

impl AosHeader {
    /// Reads it off the front of `bytes`.
    pub fn take(bytes: &mut &[u8]) -> Result<Self, FormatError> {
        let mut fields = Reader::new(take(bytes, HEADER_BYTES, "a frame's header")?);
        fields.version("an AOS frame", 2, 1)?;
        let (spacecraft, channel) = (fields.number(8) as u8, fields.number(6) as u8);
        let (count, replay, has_cycle) = (fields.number(24), fields.flag(), fields.flag());
        Ok(Self {
            spacecraft,
            channel,
            count,
            replay,
            id_extension: fields.number(2) as u8,
            count_cycle: has_cycle.then(|| fields.number(4) as u8),
        })
    }
}

/// An AOS frame, without its FECF.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct AosFrame<'a> {
    /// The spacecraft ID, or in issue 5 its low eight bits.
    pub spacecraft: u8,
    /// The virtual channel, of six bits.
    pub channel: u8,
    /// Counts the frames of this channel, in 24 bits.
    pub count: u32,
    /// The frame was stored and is being played back.
    pub replay: bool,
    /// Counts the times that `count` has wrapped, in four bits, if that is in use.
    pub count_cycle: Option<u8>,
    /// The frame header error control, which is carried but neither computed nor checked.
    pub header_check: Option<[u8; 2]>,
    /// The insert zone. Empty for none.
    pub insert_zone: &'a [u8],
    /// `None` if there is no M_PDU header, as on [`Self::IDLE_CHANNEL`].
    pub pointer: Option<Pointer>,
    /// The packet zone, or the whole data field if there is no pointer.
    pub data: &'a [u8],
    /// The operational control field, which usually holds a [`Clcw`](super::Clcw).
    pub ocf: Option<[u8; 4]>,
}

impl<'a> AosFrame<'a> {
    /// The virtual channel of frames that hold only fill.
    pub const IDLE_CHANNEL: u8 = 63;

    /// Reads a frame that has no FECF. [`Frame::parse`](super::Frame::parse) also keeps the top
    /// bits of issue 5's spacecraft ID.
    ///
    /// # Errors
    /// If the version is wrong, its parts leave no room for data, or the pointer is beyond the data.
    pub fn parse(bytes: &'a [u8], options: AosOptions) -> Result<Self, FormatError> {
        Self::parse_with_extension(bytes, options).map(|(frame, _)| frame)
    }

    /// The frame, and the two bits that are spare in issue 4 and extend the spacecraft ID in issue 5.
    pub(super) fn parse_with_extension(
        mut bytes: &'a [u8],
        options: AosOptions,
    ) -> Result<(Self, u8), FormatError> {
        let header = AosHeader::take(&mut bytes)?;
        let check_bytes = if options.header_check { 2 } else { 0 };
        let header_check = take(&mut bytes, check_bytes, "the header's check")?;
        let insert_zone = take(&mut bytes, options.insert_zone_bytes, "the insert zone")?;
        let (mut data, ocf) = split_ocf(bytes, options.ocf)?;
        let mut pointer = None;
        if header.channel != Self::IDLE_CHANNEL {
            let mut m_pdu = Reader::new(take(&mut data, M_PDU_HEADER_BYTES, "the M_PDU header")?);
            check_data(data)?;
            pointer = Some(match options.issue {
                AosIssue::Four => {
                    m_pdu.number(5);
                    Pointer::parse(m_pdu.number(11), data)?
                }
                AosIssue::Five => Pointer::parse_wide(m_pdu.number(16), data)?,
            });
        }
        let frame = Self {
            spacecraft: header.spacecraft,
            channel: header.channel,
            count: header.count,
            replay: header.replay,
            count_cycle: header.count_cycle,
            header_check: header_check.try_into().ok(),
            insert_zone,
            pointer,
            data,
            ocf,
        };
        Ok((frame, header.id_extension))
    }

    /// The frame as issue 4 sends it, short of a FECF.
    ///
    /// # Errors
    /// If a value does not fit its field, there is no data, or the pointer is beyond it.
    pub fn to_bytes(&self) -> Result<Vec<u8>, FormatError> {
        self.bytes_in_issue(AosIssue::Four, 0)
    }

    pub(crate) fn bytes_in_issue(
        &self,
        issue: AosIssue,
        id_extension: u8,
    ) -> Result<Vec<u8>, FormatError> {
        check_data(self.data)?;
        let mut bytes = Vec::from(pack::<HEADER_BYTES>(&[
            ("version", 2, 1),
            ("spacecraft ID", 8, self.spacecraft.into()),
            ("virtual channel", 6, self.channel.into()),
            ("virtual channel count", 24, self.count),
            ("replay flag", 1, self.replay.into()),
            ("count cycle flag", 1, self.count_cycle.is_some().into()),
            ("top of the spacecraft ID", 2, id_extension.into()),
            ("count cycle", 4, self.count_cycle.unwrap_or(0).into()),
        ])?);
        bytes.extend(self.header_check.iter().flatten());
        bytes.extend(self.insert_zone);
        if let Some(pointer) = self.pointer {
            let field = match issue {
                AosIssue::Four => pointer.field(self.data)?,
                AosIssue::Five => pointer.wide_field(self.data)?,
            };
            bytes.extend(pack::<M_PDU_HEADER_BYTES>(&[(
                "first header pointer",
                16,
                field,
            )])?);
        }
        bytes.extend(self.data);
        bytes.extend(self.ocf.iter().flatten());
        Ok(bytes)
    }
}
