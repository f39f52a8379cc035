//! What the ground can ask of the scheduler, and why it may refuse.

use std::fmt;
use std::ops::Range;

use super::{Levels, POSITIONS};

/// A group of housekeeping packets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Group {
    /// What the first position always plays.
    Default,
    /// Its packets also carry the event log.
    Extended,
    /// Attitude control.
    Attitude,
    /// The payload's.
    Payload,
}

impl Group {
    /// Every group, in the order of their numbers.
    pub const ALL: [Self; 4] = [Self::Default, Self::Extended, Self::Attitude, Self::Payload];

    /// Its name in lower case.
    pub fn name(self) -> &'static str {
        ["default", "extended", "attitude", "payload"][self as usize]
    }
}

impl fmt::Display for Group {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// The rate of the link.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rate {
    /// Two real-time positions, and nothing else.
    Low,
    /// Up to four, and then playback.
    High,
}

impl Rate {
    /// The real-time positions in a second.
    pub fn positions(self) -> usize {
        match self {
            Self::Low => 2,
            Self::High => POSITIONS,
        }
    }

    /// Its name in lower case.
    pub fn name(self) -> &'static str {
        ["low", "high"][self as usize]
    }
}

/// A kind of packet.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Definition {
    /// Its APID, by which commands name it.
    pub apid: u16,
    /// The addresses in memory that it reports, in order. Zeros fill the rest of the packet.
    pub contents: Vec<Range<u32>>,
}

/// A ground command. Positions count from 1.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Command {
    /// Changes the rate of the link.
    Rate(Rate),
    /// Replaces a group's sequence, which starts again.
    Sequence {
        /// The group.
        group: Group,
        /// Packets of that group, which may repeat.
        apids: Vec<u16>,
    },
    /// Gives a position to a group.
    Assign {
        /// The position.
        position: usize,
        /// `None` leaves position 3 or 4 unused.
        group: Option<Group>,
    },
    /// Repeats one packet at a position, whose sequence then resumes where it stopped.
    Dwell {
        /// The position.
        position: usize,
        /// A packet of any group.
        apid: u16,
        /// For how long.
        seconds: u32,
    },
    /// Sends a stretch of memory at a position, a packet each second.
    Dump {
        /// The position.
        position: usize,
        /// What the packets call this dump.
        id: u16,
        /// Where it starts.
        address: u32,
        /// How many packets it fills.
        packets: u16,
    },
    /// Ends the dwell or the dump at a position.
    Cancel {
        /// The position.
        position: usize,
    },
    /// Defines a packet that is outside the groups, and is made at fixed intervals.
    Define {
        /// A new APID, and its contents.
        packet: Definition,
        /// The seconds from one to the next.
        period: u32,
        /// The seconds before the first.
        delay: u32,
        /// It goes to the mass memory, and takes no real-time position.
        storage_only: bool,
    },
    /// Forgets a packet that [`Command::Define`] made.
    Remove {
        /// The packet.
        apid: u16,
    },
    /// Changes which events are logged.
    Levels(Levels),
}

/// Why a command or a setting was refused. Nothing has changed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message says what its variant means")]
pub enum Rejection {
    #[error("{name} cannot be {value}: use {least} to {most}")]
    #[non_exhaustive]
    OutOfRange {
        name: &'static str,
        value: u64,
        least: u64,
        most: u64,
    },
    #[error("position 1 always plays the default group")]
    FirstPosition,
    #[error("a dump cannot take position 1: use 2, 3 or 4")]
    DumpAtFirstPosition,
    #[error("position 2 cannot be unused: give it a group")]
    SecondPosition,
    #[error("the low rate has no position {0}: change to the high rate first")]
    NotAtLowRate(usize),
    #[error("position {position} is busy with a {with}: cancel that first")]
    #[non_exhaustive]
    Busy { position: usize, with: &'static str },
    #[error("position {0} has no dwell or dump to cancel")]
    NothingToCancel(usize),
    #[error("dump {0} is still being sent: use another ID")]
    DumpInProgress(u16),
    #[error("the {0} group has no packets")]
    EmptyGroup(Group),
    #[error("APID {apid:#05X} is not in the {group} group")]
    #[non_exhaustive]
    NotInGroup { apid: u16, group: Group },
    #[error("APID {0:#05X} is in no group")]
    InNoGroup(u16),
    #[error("APID {0:#05X} is not an additional or storage-only packet")]
    NotPeriodic(u16),
    #[error("APID {0:#05X} is already in use")]
    ApidInUse(u16),
    #[error("the contents take {bytes} bytes, and the packet has room for {room}")]
    #[non_exhaustive]
    TooLong { bytes: u64, room: usize },
    #[error("it reads up to address {last:#X}, and the memory has {memory_bytes} bytes")]
    #[non_exhaustive]
    BeyondMemory { last: u64, memory_bytes: u64 },
    #[error(
        "{0} storage-only packets would fall in one second, and the most is {max}: change a period or a delay",
        max = super::MOST_STORAGE_ONLY
    )]
    StorageOverload(usize),
}

/// Refuses a `value` outside `least..=most`.
pub(super) fn within(
    name: &'static str,
    value: u64,
    least: u64,
    most: u64,
) -> Result<(), Rejection> {
    if (least..=most).contains(&value) {
        return Ok(());
    }
    Err(Rejection::OutOfRange {
        name,
        value,
        least,
        most,
    })
}
