//! The telemetry packet scheduler of a low-orbit satellite, after Lee, Lee and Suk, "Communication
//! Data Format Design for LEO Satellite with Packet Utilization Standard" (2008).
//!
//! Each second has two or four real-time positions, and each position plays the cyclic sequence of
//! one group of packets, unless a ground command has given it something else.
//!
//! ```
//! use orbitgate_golden::onboard::scheduler::{Command, Definition, Group, Scheduler, Settings, test_pattern};
//!
//! let mut scheduler = Scheduler::new(Settings::default())?;
//! for apid in [0x101, 0x102, 0x103] {
//!     scheduler.add_packet(Group::Default, Definition { apid, contents: vec![0..16] })?;
//! }
//! let dump = Command::Dump { position: 1, id: 7, address: 0, packets: 10 };
//! assert!(scheduler.command(&dump).is_err());
//!
//! let second = scheduler.next_second(test_pattern);
//! let packets: Vec<_> = second.real_time().map(|packet| (packet.apid, packet.bytes.len())).collect();
//! assert_eq!(packets, [(0x101, 212), (0x102, 212)]);
//! # Ok::<(), orbitgate_golden::onboard::scheduler::Rejection>(())
//! ```

mod command;
mod load;
mod log;
mod rules;
mod second;
mod settings;

use std::collections::{BTreeMap, VecDeque};

pub use command::{Command, Definition, Group, Rate, Rejection};
use load::Cycle;
pub use load::Load;
#[doc(hidden)]
pub use load::WorstLoads;
use log::Log;
pub use log::{Entry, Event, Levels};
pub use second::{Origin, Scheduled, Second};
pub use settings::Settings;

/// The real-time positions at the high rate.
pub const POSITIONS: usize = 4;
/// The most storage-only packets in a second.
const MOST_STORAGE_ONLY: usize = 5;

/// Makes each second's packets.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Scheduler {
    settings: Settings,
    /// The second that comes next.
    second: u32,
    rate: Rate,
    positions: [Position; POSITIONS],
    grouped: BTreeMap<u16, (Group, Definition)>,
    /// For each group, with the packet that is next at the front.
    sequences: [VecDeque<u16>; Group::ALL.len()],
    periodic: Vec<Periodic>,
    /// Each APID's next sequence count.
    counts: BTreeMap<u16, u16>,
    log: Log,
    timed_commands: BTreeMap<u32, Vec<(usize, Command)>>,
    commands_given: usize,
    timed_events: BTreeMap<u32, Vec<(Event, u16)>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Position {
    group: Option<Group>,
    task: Option<Task>,
}

/// What a position does in place of its group's sequence.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Task {
    Dwell {
        apid: u16,
        seconds: u32,
    },
    Dump {
        id: u16,
        address: u32,
        packets: u16,
        sent: u16,
    },
}

impl Task {
    fn is_done(self) -> bool {
        match self {
            Self::Dwell { seconds, .. } => seconds == 0,
            Self::Dump { packets, sent, .. } => sent == packets,
        }
    }
}

/// An additional or a storage-only packet.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Periodic {
    packet: Definition,
    cycle: Cycle,
    storage_only: bool,
    /// Since when it has waited for a real-time position.
    due_since: Option<u32>,
}

impl Scheduler {
    /// A scheduler before second 1, at the low rate, with no packets yet. Positions 1 and 2 play
    /// the default group. The logging level is 1 and the occurrence level 3.
    ///
    /// # Errors
    /// If a setting is out of range.
    pub fn new(settings: Settings) -> Result<Self, Rejection> {
        settings.check()?;
        let groups = [Some(Group::Default), Some(Group::Default), None, None];
        Ok(Self {
            settings,
            second: 1,
            rate: Rate::Low,
            positions: groups.map(|group| Position { group, task: None }),
            grouped: BTreeMap::new(),
            sequences: Default::default(),
            periodic: Vec::new(),
            counts: BTreeMap::new(),
            log: Log::new(settings.log_entries),
            timed_commands: BTreeMap::new(),
            commands_given: 0,
            timed_events: BTreeMap::new(),
        })
    }

    /// Its sizes and rates.
    pub fn settings(&self) -> Settings {
        self.settings
    }

    /// Keeps a command for the start of `second`, or of the next second if that one has passed.
    /// Returns its number in [`Second::commands`], which counts these calls from 0.
    pub fn command_at(&mut self, second: u32, command: Command) -> usize {
        let index = self.commands_given;
        let timed = self.timed_commands.entry(second.max(self.second));
        timed.or_default().push((index, command));
        self.commands_given += 1;
        index
    }

    /// Logs an event, in time for the next second's packets.
    pub fn event(&mut self, event: Event) {
        self.log.record(self.second, event);
    }

    /// Has an event happen so many `times` in `second`, after that second's commands.
    pub fn event_at(&mut self, second: u32, event: Event, times: u16) {
        let timed = self.timed_events.entry(second.max(self.second));
        timed.or_default().push((event, times));
    }
}

/// A memory for trials: each byte is the XOR of the four bytes of its address.
pub fn test_pattern(address: u32) -> u8 {
    address.to_be_bytes().iter().fold(0, |sum, byte| sum ^ byte)
}
