//! A scheduler's configuration in YAML, as a file or as a part of one.

mod commands;
mod packets;

use std::collections::BTreeMap;
use std::iter::zip;

use orbitgate_golden::packet;
use orbitgate_golden::scheduler::{
    self, Command, Event, Group, Rate, Rejection, Scheduler, Settings,
};
use orbitgate_hdl::keys::*;

use commands::{AT, COMMAND_LIST, LEVEL_KEYS, RATES};
pub use commands::{Timed, rejections};
use packets::{APIDS, GROUP_WORDS, GROUPS_KEYS, Names, STORAGE_ONLY_PACKETS};

/// A commented file, which also serves where none is given.
pub const EXAMPLE: &str = include_str!("example.yaml");

/// The last second that a file can name: over a hundred days.
pub const LAST_SECOND: u32 = 10_000_000;
const LONGEST_CADU: usize = 2 * packet::LONGEST;

// Any number that fits. Whether it makes sense is for the scheduler to say.
const U8: Whole<u8> = Whole(0..=u8::MAX);
const U16: Whole<u16> = Whole(0..=u16::MAX);
const U32: Whole<u32> = Whole(0..=u32::MAX);
const NOT_ZERO: &str = r#"{"minimum": 1}"#;

const BIT_RATE: Whole<u64> = Whole(1..=1 << 40);
const POSITION_LIST: Hinted<List<Or<Words<Group>>>> = Hinted(
    List("positions", 2..=scheduler::POSITIONS, or_none(GROUP_WORDS)),
    r#"{"allOf": [{"items": [{"const": "default"}, {"not": {"const": "none"}}]}]}"#,
);

keys! {
    /// The keys that [`Schedule::read`] takes.
    KEYS {
        /// The groups of real-time packets.
        GROUPS: Values = key("groups", &Mapping(&GROUPS_KEYS))
            .if_missing("the packets of the `default` group, and of any others");
        /// The group of each position.
        POSITIONS: Vec<Option<Group>> = key("positions", &POSITION_LIST)
            .optional()
            .help("give each position's group, as in `[default, extended]`");
        /// Rate at the start: low plays 2 positions, and high 4.
        RATE: Rate = key("rate", &RATES).or("low");
        /// Packets that are sent only in playback, by name.
        STORAGE_ONLY: Vec<(Node, Values)> = key("storage_only", &STORAGE_ONLY_PACKETS).or("{}");
        /// The event log's levels.
        LOG: Values = key("log", &Mapping(&LEVEL_KEYS))
            .or(r#"{"logging_level": 1, "occurrence_level": 3}"#);
        /// Events for the log.
        EVENTS: Vec<Values> = key("events", &List::of("events", Mapping(&EVENT_KEYS))).or("[]");
        /// Timed ground commands.
        COMMANDS: Vec<Values> = key("commands", &COMMAND_LIST).or("[]");
        /// Bytes in every packet.
        PACKET_BYTES: usize =
            key("packet_bytes", &Whole(Settings::SHORTEST_PACKET..=packet::LONGEST)).or("212");
        /// Size of the memory that packets report.
        MEMORY_BYTES: u32 = key("memory_bytes", &U32).or("16777216");
        /// APID of dump packets.
        DUMP_APID: u16 = key("dump_apid", &APIDS).or("2032");
        /// Entries that the event log holds.
        LOG_ENTRIES: usize = key("log_entries", &Whole(1..=4096)).or("64");
        /// The link whose load is reported.
        LINK: Values = key("link", &Mapping(&LINK_KEYS)).or("{}");
    }

    LINK_KEYS {
        /// Bytes sent for each packet: by default, packet_bytes + 44.
        CADU_BYTES: usize =
            key("cadu_bytes", &Whole(Settings::SHORTEST_PACKET..=LONGEST_CADU)).optional();
        /// Capacity at the low rate.
        LOW_RATE: u64 = key("low_bits_per_second", &BIT_RATE).or("4096");
        /// Capacity at the high rate.
        HIGH_RATE: u64 = key("high_bits_per_second", &BIT_RATE).or("1562500");
    }

    EVENT_KEYS {
        AT;
        /// The event's number.
        ID: u16 = key("id", &U16);
        /// How much it matters: higher is more.
        LEVEL: u8 = key("level", &U8);
        /// Times that it happens in that second.
        TIMES: u16 = key("times", &U16).or("1");
    }
}

/// A scheduler before its first second, and what its file calls things.
pub struct Schedule {
    pub scheduler: Scheduler,
    /// The name of each APID that is there from the start.
    pub names: BTreeMap<u16, String>,
    /// By their numbers in `Second::commands`.
    pub commands: Vec<Timed>,
    /// The last second that has a command or an event.
    pub last_second: u32,
}

impl Schedule {
    pub fn read(keys: &Values) -> Result<Self, Problem> {
        let mut scheduler =
            Scheduler::new(read_settings(keys)?).map_err(refusal(keys.node(&LINK)))?;
        let mut names = Names::default();
        let groups = packets::read_groups(&keys.value(&GROUPS)?, &mut scheduler, &mut names)?;
        for (position, (group, node)) in (1..).zip(read_positions(keys, groups)?) {
            obey(&mut scheduler, &Command::Assign { position, group }, &node)?;
        }
        for (name, packet) in keys.value(&STORAGE_ONLY)? {
            let command = packets::read_periodic(&name, &packet, true, &mut names)?;
            obey(&mut scheduler, &command, packet.mapping())?;
        }
        let rate = Command::Rate(keys.value(&RATE)?);
        obey(&mut scheduler, &rate, keys.node(&RATE))?;
        let levels = commands::read_levels(&keys.value(&LOG)?)?;
        obey(&mut scheduler, &levels, keys.node(&LOG))?;

        let from_the_start = names.by_apid();
        let commands = commands::read(&keys.value(&COMMANDS)?, &mut names)?;
        let mut last_second = 0;
        for timed in &commands {
            scheduler.command_at(timed.second, timed.command.clone());
            last_second = last_second.max(timed.second);
        }
        for event in keys.value(&EVENTS)? {
            let (second, id, level) = (event.value(&AT)?, event.value(&ID)?, event.value(&LEVEL)?);
            scheduler.event_at(second, Event { id, level }, event.value(&TIMES)?);
            last_second = last_second.max(second);
        }
        Ok(Self {
            scheduler,
            names: from_the_start,
            commands,
            last_second,
        })
    }
}

fn read_settings(keys: &Values) -> Result<Settings, Problem> {
    let mut settings = Settings::default();
    let coding_bytes = settings.cadu_bytes - settings.packet_bytes;
    settings.packet_bytes = keys.value(&PACKET_BYTES)?;
    settings.memory_bytes = keys.value(&MEMORY_BYTES)?;
    settings.dump_apid = keys.value(&DUMP_APID)?;
    settings.log_entries = keys.value(&LOG_ENTRIES)?;
    let link = keys.value(&LINK)?;
    let lengths = settings.packet_bytes..=LONGEST_CADU;
    settings.cadu_bytes = match link.has(&CADU_BYTES) {
        true => link.checked(&CADU_BYTES, |bytes| bytes.integer(lengths))?,
        false => settings.packet_bytes + coding_bytes,
    };
    settings.low_bits_per_second = link.value(&LOW_RATE)?;
    settings.high_bits_per_second = link.value(&HIGH_RATE)?;
    Ok(settings)
}

/// Without a list, the groups that there are take the positions in order.
fn read_positions(
    keys: &Values,
    groups: Vec<(Group, Values)>,
) -> Result<Vec<(Option<Group>, Node)>, Problem> {
    let in_order = |(group, keys): (_, Values)| (Some(group), keys.mapping().clone());
    Ok(match keys.get(&POSITIONS)? {
        Some(list) => zip(list, keys.node(&POSITIONS).list()?.to_vec()).collect(),
        None => groups.into_iter().map(in_order).collect(),
    })
}

/// A part of the configuration obeys the same rules as a command, but breaking one is an error.
fn obey(scheduler: &mut Scheduler, command: &Command, node: &Node) -> Result<(), Problem> {
    scheduler.command(command).map_err(refusal(node))
}

fn refusal(node: &Node) -> impl Fn(Rejection) -> Problem {
    |rejection| node.problem(rejection.to_string())
}

#[test]
fn the_defaults_of_the_keys_are_those_of_the_model() {
    let settings = orbitgate_hdl::yaml::read("", b"{}", |root| read_settings(&KEYS.open(root)?));
    assert_eq!(settings, Ok(Settings::default()));
}
