//! What no command can change.

use super::Rejection;
use super::command::within;
use super::log::REPORT_BYTES;
use crate::link::packet::{HEADER_BYTES, IDLE_APID, LONGEST};

/// Each packet's secondary header: the second in which it was made.
const TIME_BYTES: usize = 4;
/// A dump packet's ID, number, total and address.
const DUMP_HEADER_BYTES: usize = 10;

/// The sizes and the rates. The default is the published mission's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Settings {
    /// The length of every packet.
    pub packet_bytes: usize,
    /// The length of the CADU that carries one packet.
    pub cadu_bytes: usize,
    /// The bits of CADUs that the low rate carries.
    pub low_bits_per_second: u64,
    /// The same for the high rate.
    pub high_bits_per_second: u64,
    /// The size of the memory that packets report and dumps read.
    pub memory_bytes: u32,
    /// The APID of dump packets.
    pub dump_apid: u16,
    /// The entries that the event log holds.
    pub log_entries: usize,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            packet_bytes: 212,
            cadu_bytes: 256,
            low_bits_per_second: 4096,
            high_bits_per_second: 1_562_500,
            memory_bytes: 1 << 24,
            dump_apid: 0x7F0,
            log_entries: 64,
        }
    }
}

impl Settings {
    /// The shortest packet that has room for the event log.
    pub const SHORTEST_PACKET: usize = HEADER_BYTES + TIME_BYTES + REPORT_BYTES;

    pub(super) fn check(&self) -> Result<(), Rejection> {
        let (packet, cadu) = (self.packet_bytes as u64, self.cadu_bytes as u64);
        within(
            "the length of a packet",
            packet,
            Self::SHORTEST_PACKET as u64,
            LONGEST as u64,
        )?;
        within("the length of a CADU", cadu, packet, 2 * LONGEST as u64)?;
        within("an APID", self.dump_apid.into(), 0, (IDLE_APID - 1).into())
    }

    /// The bytes after a packet's two headers.
    pub(super) fn body_bytes(&self) -> usize {
        self.packet_bytes - HEADER_BYTES - TIME_BYTES
    }

    /// The bytes of memory in a dump packet.
    pub(super) fn dump_bytes(&self) -> usize {
        self.body_bytes() - DUMP_HEADER_BYTES
    }
}
