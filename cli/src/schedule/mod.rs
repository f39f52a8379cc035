//! A scheduler's configuration in YAML, as a file or as a part of one.

mod commands;
mod packets;

use std::collections::BTreeMap;

use orbitgate_golden::packet;
use orbitgate_golden::scheduler::{
    Command, Event, Group, POSITIONS, Rejection, Scheduler, Settings,
};
use orbitgate_hdl::yaml::{Fields, Node, Problem};

pub use commands::{Timed, rejections};
use packets::Names;

/// A commented file, which also serves where none is given.
pub const EXAMPLE: &str = include_str!("example.yaml");

/// The last second that a file can name: over a hundred days.
pub const LAST_SECOND: usize = 10_000_000;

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
    /// The keys that [`read`](Self::read) takes.
    pub const KEYS: [&str; 12] = [
        "groups",
        "positions",
        "rate",
        "storage_only",
        "log",
        "events",
        "commands",
        "packet_bytes",
        "memory_bytes",
        "dump_apid",
        "log_entries",
        "link",
    ];

    pub fn read(fields: &Fields) -> Result<Self, Problem> {
        let settings = read_settings(fields)?;
        let mut scheduler = Scheduler::new(settings)
            .map_err(|rejection| fields.problem("link", rejection.to_string()))?;
        let mut names = Names::default();
        let groups = fields.require(
            "groups",
            "the packets of the `default` group, and of any others",
        )?;
        let groups = packets::read_groups(groups, &mut scheduler, &mut names)?;
        read_positions(fields.get("positions"), &groups, &mut scheduler)?;
        if let Some(node) = fields.get("storage_only") {
            packets::read_storage_only(node, &mut scheduler, &mut names)?;
        }
        if let Some(node) = fields.get("rate") {
            obey(&mut scheduler, &commands::read_rate(node)?, node)?;
        }
        if let Some(node) = fields.get("log") {
            obey(&mut scheduler, &commands::read_levels(node)?, node)?;
        }

        let from_the_start = names.by_apid();
        let commands = commands::read(fields.or("commands", &[][..], Node::list)?, &mut names)?;
        let mut last_second = 0;
        for timed in &commands {
            scheduler.command_at(timed.second, timed.command.clone());
            last_second = last_second.max(timed.second);
        }
        for node in fields.or("events", &[][..], Node::list)? {
            last_second = last_second.max(read_event(node, &mut scheduler)?);
        }
        Ok(Self {
            scheduler,
            names: from_the_start,
            commands,
            last_second,
        })
    }
}

fn read_settings(fields: &Fields) -> Result<Settings, Problem> {
    let mut settings = Settings::default();
    let number = |key, default, range| fields.or(key, default, |node| node.integer(range));
    let coding_bytes = settings.cadu_bytes - settings.packet_bytes;
    let lengths = Settings::SHORTEST_PACKET..=packet::LONGEST;
    settings.packet_bytes = number("packet_bytes", settings.packet_bytes, lengths)?;
    settings.cadu_bytes = settings.packet_bytes + coding_bytes;
    settings.memory_bytes = fields.or("memory_bytes", settings.memory_bytes, whole)?;
    settings.dump_apid = fields.or("dump_apid", settings.dump_apid, packets::read_apid)?;
    settings.log_entries = number("log_entries", settings.log_entries, 1..=4096)?;
    if let Some(link) = fields.get("link") {
        let link = link.fields(&["cadu_bytes", "low_bits_per_second", "high_bits_per_second"])?;
        let lengths = settings.packet_bytes..=2 * packet::LONGEST;
        settings.cadu_bytes = link.or("cadu_bytes", settings.cadu_bytes, |node| {
            node.integer(lengths)
        })?;
        let rate =
            |key, default| link.or(key, default, |node| Ok(node.integer(1..=1 << 40)? as u64));
        settings.low_bits_per_second = rate("low_bits_per_second", settings.low_bits_per_second)?;
        settings.high_bits_per_second =
            rate("high_bits_per_second", settings.high_bits_per_second)?;
    }
    Ok(settings)
}

/// Without a list, the groups that there are take the positions in order.
fn read_positions(
    list: Option<&Node>,
    groups: &[(Group, &Node)],
    scheduler: &mut Scheduler,
) -> Result<(), Problem> {
    let Some(list) = list else {
        return (1..)
            .zip(groups)
            .try_for_each(|(position, &(group, node))| {
                let group = Some(group);
                obey(scheduler, &Command::Assign { position, group }, node)
            });
    };
    let items = list.list()?;
    if !(2..=POSITIONS).contains(&items.len()) {
        let problem = list.problem(format!(
            "expected 2 to {POSITIONS} positions, found {}",
            items.len()
        ));
        return Err(problem.help("give each position's group, as in `[default, extended]`"));
    }
    (1..).zip(items).try_for_each(|(position, node)| {
        let group = commands::read_group_or_none(node)?;
        obey(scheduler, &Command::Assign { position, group }, node)
    })
}

/// Returns the event's second.
fn read_event(node: &Node, scheduler: &mut Scheduler) -> Result<u32, Problem> {
    let fields = node.fields(&["at", "id", "level", "times"])?;
    let second = read_second(&fields)?;
    let event = Event {
        id: required(&fields, "id", "the event's number")?,
        level: required(&fields, "level", "how much it matters, from 0")?,
    };
    scheduler.event_at(second, event, fields.or("times", 1, whole)?);
    Ok(second)
}

fn read_second(fields: &Fields) -> Result<u32, Problem> {
    let node = fields.require("at", "the second in which it happens, from 1")?;
    Ok(node.integer(1..=LAST_SECOND)? as u32)
}

/// Any number that a `T` holds. Whether it makes sense is for the scheduler to say.
fn whole<T: TryFrom<usize>>(node: &Node) -> Result<T, Problem> {
    let most = (1 << (8 * size_of::<T>()).min(32)) - 1;
    let number = node.integer(0..=most)?;
    T::try_from(number).map_err(|_| node.expected("a smaller number"))
}

fn required<T: TryFrom<usize>>(fields: &Fields, key: &str, meaning: &str) -> Result<T, Problem> {
    whole(fields.require(key, meaning)?)
}

/// A part of the configuration obeys the same rules as a command, but breaking one is an error.
fn obey(scheduler: &mut Scheduler, command: &Command, node: &Node) -> Result<(), Problem> {
    scheduler.command(command).map_err(refusal(node))
}

fn refusal(node: &Node) -> impl Fn(Rejection) -> Problem {
    |rejection| node.problem(rejection.to_string())
}
