//! The timed ground commands. Only their form is checked here: the scheduler judges each in its second.

use orbitgate_golden::scheduler::{Command, Group, Levels, Rate, Rejection};
use orbitgate_hdl::keys::*;
use orbitgate_hdl::yaml::alternatives;

use super::packets::{
    ADDRESS, GROUP_WORDS, NAME, NAME_LIST, Names, PERIODIC_KEYS, read_periodic, read_sequence,
};
use super::{LAST_SECOND, NOT_ZERO, U8, U16, U32};
use crate::console::count;

pub(super) const RATES: Words<Rate> = Words("rate", &[("low", Rate::Low), ("high", Rate::High)]);
pub(super) const COMMAND_LIST: List<Hinted<Mapping>> = List::of(
    "commands",
    Hinted(
        Mapping(&COMMAND_KEYS),
        r#"{"description": "The key at, and one command", "minProperties": 2, "maxProperties": 2}"#,
    ),
);
const ANY_POSITION: Whole = Whole(0..=u32::MAX as usize);

keys! {
    COMMAND_KEYS {
        /// Second in which it happens, from 1.
        AT: u32 = key("at", &Whole(1..=LAST_SECOND));
        KINDS;
    }

    KINDS {
        /// Changes the rate.
        RATE: Rate = key("rate", &RATES).optional();
        /// Replaces a group's cyclic sequence.
        SEQUENCE: Values = key("sequence", &Mapping(&SEQUENCE_KEYS)).optional();
        /// Gives a position another group.
        ASSIGN: Values = key("assign", &Mapping(&ASSIGN_KEYS)).optional();
        /// Repeats one packet at a position.
        DWELL: Values = key("dwell", &Mapping(&DWELL_KEYS)).optional();
        /// Sends memory at a position.
        DUMP: Values = key("dump", &Mapping(&DUMP_KEYS)).optional();
        /// Ends a position's dwell or dump.
        CANCEL: Values = key("cancel", &Mapping(&CANCEL_KEYS)).optional();
        /// Adds a periodic packet.
        DEFINE: Values = key("define", &Mapping(&DEFINE_KEYS)).optional();
        /// Removes an additional or a storage-only packet.
        REMOVE: Values = key("remove", &Mapping(&REMOVE_KEYS)).optional();
        /// Changes the event log's levels.
        LOG: Values = key("log", &Mapping(&LEVEL_KEYS)).optional();
    }

    SEQUENCE_KEYS {
        /// Whose sequence it is.
        GROUP: Group = key("group", &GROUP_WORDS);
        /// Names of the group's packets, in order.
        PACKETS: Vec<Node> = key("packets", &NAME_LIST).if_missing("a list of their names");
    }

    ASSIGN_KEYS {
        /// Real-time position.
        POSITION: usize = key("position", &Hinted(ANY_POSITION, r#"{"minimum": 1, "maximum": 4}"#))
            .if_missing("1 to 4");
        /// What the position plays.
        NEW_GROUP: Option<Group> = key("group", &or_none(GROUP_WORDS));
    }

    DWELL_KEYS {
        POSITION;
        /// Name of the packet.
        PACKET: Node = key("packet", &NAME).if_missing("its name");
        /// How long to dwell.
        SECONDS: u32 = key("seconds", &Hinted(U32, NOT_ZERO)).if_missing("how long to dwell");
    }

    DUMP_KEYS {
        DUMP_POSITION: usize = POSITION
            .within(&Hinted(ANY_POSITION, r#"{"minimum": 2, "maximum": 4}"#))
            .if_missing("2 to 4");
        /// Number by which the ground knows the dump.
        ID: u16 = key("id", &U16);
        ADDRESS;
        /// Packets that it fills.
        DUMP_PACKETS: u16 = key("packets", &Hinted(U16, NOT_ZERO)).if_missing("how many it fills");
    }

    CANCEL_KEYS {
        POSITION;
    }

    DEFINE_KEYS {
        /// Name of the packet.
        NEW_NAME: Node = key("name", &NAME);
        /// The packet is stored, and takes no position.
        STORAGE_ONLY: bool = key("storage_only", &Flag).or("false");
        PERIODIC_KEYS;
    }

    REMOVE_KEYS {
        PACKET;
    }

    LEVEL_KEYS {
        /// Lowest level that is logged.
        LOGGING: u8 = key("logging_level", &U8);
        /// Lowest level that gets an entry each time.
        OCCURRENCE: u8 = key("occurrence_level", &U8);
    }
}

/// A command of the file.
pub struct Timed {
    pub second: u32,
    pub line: usize,
    /// Its key, such as `dump`.
    pub kind: &'static str,
    /// What a `define` calls its packet.
    pub name: Option<String>,
    pub command: Command,
}

impl Timed {
    /// A line of the report of rejected commands.
    pub fn rejection(&self, reason: Rejection) -> String {
        let Self {
            line, kind, second, ..
        } = self;
        format!("line {line}, `{kind}` at {second}: {reason}")
    }
}

/// The report, if there are any.
pub fn rejections(lines: &[String]) -> Option<String> {
    let (commands, list) = (count(lines.len(), "command"), lines.join("\n  "));
    (!lines.is_empty()).then(|| format!("the scheduler rejected {commands}:\n  {list}"))
}

/// In order of time, and within a second in the order of the file.
pub(super) fn read(list: &[Values], names: &mut Names) -> Result<Vec<Timed>, Problem> {
    let mut found = Vec::new();
    for keys in list {
        found.push((read_kind(keys)?, keys.value(&AT)?, keys));
    }
    found.sort_by_key(|&(_, second, _)| second);
    let timed = |(kind, second, keys): (_, _, &Values)| {
        let (name, command) = read_body(keys, names)?;
        Ok(Timed {
            second,
            line: keys.mapping().line(),
            kind,
            name,
            command,
        })
    };
    found.into_iter().map(timed).collect()
}

fn read_kind(keys: &Values) -> Result<&'static str, Problem> {
    let kinds = Vec::from_iter(KINDS.rows().iter().map(|row| row.name));
    let mut given = (kinds.iter()).filter_map(|&kind| Some((kind, keys.given(kind)?)));
    match (given.next(), given.next()) {
        (Some((kind, _)), None) => Ok(kind),
        (None, _) => {
            let problem = keys
                .mapping()
                .problem("this command does not say what to do");
            Err(problem.help(format!("add one of {}", alternatives(&kinds))))
        }
        (Some((first, _)), Some((second, body))) => {
            let problem = body.problem(format!("this command has both `{first}` and `{second}`"));
            Err(problem.help("make two commands with the same `at`"))
        }
    }
}

/// Also gives the name of the packet that it defines.
fn read_body(keys: &Values, names: &mut Names) -> Result<(Option<String>, Command), Problem> {
    let command = if let Some(rate) = keys.get(&RATE)? {
        Command::Rate(rate)
    } else if let Some(body) = keys.get(&LOG)? {
        read_levels(&body)?
    } else if let Some(body) = keys.get(&SEQUENCE)? {
        read_sequence(body.value(&GROUP)?, &body.value(&PACKETS)?, names)?
    } else if let Some(body) = keys.get(&ASSIGN)? {
        Command::Assign {
            position: body.value(&POSITION)?,
            group: body.value(&NEW_GROUP)?,
        }
    } else if let Some(body) = keys.get(&DWELL)? {
        Command::Dwell {
            position: body.value(&POSITION)?,
            apid: names.apid(&body.value(&PACKET)?)?,
            seconds: body.value(&SECONDS)?,
        }
    } else if let Some(body) = keys.get(&DUMP)? {
        Command::Dump {
            position: body.value(&DUMP_POSITION)?,
            id: body.value(&ID)?,
            address: body.value(&ADDRESS)?,
            packets: body.value(&DUMP_PACKETS)?,
        }
    } else if let Some(body) = keys.get(&CANCEL)? {
        let position = body.value(&POSITION)?;
        Command::Cancel { position }
    } else if let Some(body) = keys.get(&REMOVE)? {
        let apid = names.apid(&body.value(&PACKET)?)?;
        Command::Remove { apid }
    } else {
        let body = keys.value(&DEFINE)?;
        let name = body.value(&NEW_NAME)?;
        let command = read_periodic(&name, &body, body.value(&STORAGE_ONLY)?, names)?;
        return Ok((Some(name.text()?.into()), command));
    };
    Ok((None, command))
}

pub(super) fn read_levels(keys: &Values) -> Result<Command, Problem> {
    Ok(Command::Levels(Levels {
        logging: keys.value(&LOGGING)?,
        occurrence: keys.value(&OCCURRENCE)?,
    }))
}
