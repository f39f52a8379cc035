//! The communications link control word of CCSDS 232.0-B-4, section 4.2.

use crate::FormatError;
use crate::link::fields::{Reader, pack};

/// The telecommand receiver's report, which rides in a frame's OCF.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Clcw {
    /// Three bits for the mission's own use.
    pub status: u8,
    /// The procedure in effect, of two bits: 1 is COP-1.
    pub cop: u8,
    /// The telecommand virtual channel that this is about, of six bits.
    pub channel: u8,
    /// The receiver has no carrier.
    pub no_rf: bool,
    /// The receiver has no bit lock.
    pub no_bit_lock: bool,
    /// Sequence-controlled frames are refused until an unlock command.
    pub lockout: bool,
    /// There is no room for another frame.
    pub wait: bool,
    /// A frame was missed and must be sent again.
    pub retransmit: bool,
    /// The low two bits of the count of bypass frames accepted.
    pub farm_b_count: u8,
    /// The sequence number of the frame expected next.
    pub report: u8,
}

impl Clcw {
    /// Reads an OCF. Spare bits are ignored.
    ///
    /// # Errors
    /// If it holds another type of report, or another version.
    pub fn parse(ocf: [u8; 4]) -> Result<Self, FormatError> {
        let mut fields = Reader::new(&ocf);
        // The control word type and the version are all zeros.
        fields.version("a CLCW", 3, 0)?;
        let (status, cop, channel) = (fields.number(3), fields.number(2), fields.number(6));
        fields.number(2);
        Ok(Self {
            status: status as u8,
            cop: cop as u8,
            channel: channel as u8,
            no_rf: fields.flag(),
            no_bit_lock: fields.flag(),
            lockout: fields.flag(),
            wait: fields.flag(),
            retransmit: fields.flag(),
            farm_b_count: fields.number(2) as u8,
            report: ocf[3],
        })
    }

    /// The OCF that holds it.
    ///
    /// # Errors
    /// If a value does not fit its field.
    pub fn to_bytes(&self) -> Result<[u8; 4], FormatError> {
        pack(&[
            ("type and version", 3, 0),
            ("status", 3, self.status.into()),
            ("COP in effect", 2, self.cop.into()),
            ("virtual channel", 6, self.channel.into()),
            ("spare", 2, 0),
            ("no RF flag", 1, self.no_rf.into()),
            ("no bit lock flag", 1, self.no_bit_lock.into()),
            ("lockout flag", 1, self.lockout.into()),
            ("wait flag", 1, self.wait.into()),
            ("retransmit flag", 1, self.retransmit.into()),
            ("FARM-B count", 2, self.farm_b_count.into()),
            ("spare", 1, 0),
            ("report value", 8, self.report.into()),
        ])
    }
}
