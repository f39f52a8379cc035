//! The timed ground commands. Only their form is checked here: the scheduler judges each in its second.

use orbitgate_golden::scheduler::{Command, Group, Levels, Rate, Rejection};
use orbitgate_hdl::yaml::{Fields, Node, Problem, alternatives};

use super::packets::{Names, PERIODIC_KEYS, read_periodic, read_sequence};
use super::{read_second, required};
use crate::console::count;

const KINDS: [&str; 9] = [
    "rate", "sequence", "assign", "dwell", "dump", "cancel", "define", "remove", "log",
];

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
pub(super) fn read(list: &[Node], names: &mut Names) -> Result<Vec<Timed>, Problem> {
    let keys = [&["at"][..], &KINDS].concat();
    let mut found = Vec::new();
    for node in list {
        let fields = node.fields(&keys)?;
        let mut given = KINDS
            .into_iter()
            .filter_map(|kind| Some((kind, fields.get(kind)?)));
        match (given.next(), given.next()) {
            (Some((kind, body)), None) => {
                found.push((read_second(&fields)?, node.line(), kind, body))
            }
            (None, _) => {
                let problem = node.problem("this command does not say what to do");
                return Err(problem.help(format!("add one of {}", alternatives(KINDS))));
            }
            (Some((first, _)), Some((second, body))) => {
                let problem =
                    body.problem(format!("this command has both `{first}` and `{second}`"));
                return Err(problem.help("make two commands with the same `at`"));
            }
        }
    }
    found.sort_by_key(|&(second, ..)| second);
    let timed = |(second, line, kind, body)| {
        let (name, command) = read_body(kind, body, names)?;
        Ok(Timed {
            second,
            line,
            kind,
            name,
            command,
        })
    };
    found.into_iter().map(timed).collect()
}

fn read_body(
    kind: &str,
    body: &Node,
    names: &mut Names,
) -> Result<(Option<String>, Command), Problem> {
    let position = |fields: &Fields| required(fields, "position", "1 to 4");
    let command = match kind {
        "rate" => read_rate(body)?,
        "log" => read_levels(body)?,
        "sequence" => {
            let fields = body.fields(&["group", "packets"])?;
            let groups = Group::ALL.map(|group| (group.name(), group));
            let group = fields
                .require("group", "whose sequence it is")?
                .one_of("group", groups)?;
            read_sequence(
                group,
                fields.require("packets", "a list of their names")?,
                names,
            )?
        }
        "assign" => {
            let fields = body.fields(&["position", "group"])?;
            Command::Assign {
                position: position(&fields)?,
                group: read_group_or_none(fields.require("group", "what the position plays")?)?,
            }
        }
        "dwell" => {
            let fields = body.fields(&["position", "packet", "seconds"])?;
            Command::Dwell {
                position: position(&fields)?,
                apid: names.apid(fields.require("packet", "its name")?)?,
                seconds: required(&fields, "seconds", "how long to dwell")?,
            }
        }
        "dump" => {
            let fields = body.fields(&["position", "id", "address", "packets"])?;
            Command::Dump {
                position: position(&fields)?,
                id: required(&fields, "id", "a number for the ground to know the dump by")?,
                address: required(&fields, "address", "where in memory it starts")?,
                packets: required(&fields, "packets", "how many it fills")?,
            }
        }
        "cancel" => Command::Cancel {
            position: position(&body.fields(&["position"])?)?,
        },
        "remove" => Command::Remove {
            apid: names.apid(body.fields(&["packet"])?.require("packet", "its name")?)?,
        },
        _ => {
            let fields = body.fields(&[&["name", "storage_only"][..], &PERIODIC_KEYS].concat())?;
            let name = fields.require("name", "what to call the packet")?;
            let storage_only = fields.or("storage_only", false, Node::flag)?;
            let (name, command) = read_periodic(name, &fields, storage_only, names)?;
            return Ok((Some(name), command));
        }
    };
    Ok((None, command))
}

pub(super) fn read_rate(node: &Node) -> Result<Command, Problem> {
    let rates = [Rate::Low, Rate::High].map(|rate| (rate.name(), rate));
    node.one_of("rate", rates).map(Command::Rate)
}

pub(super) fn read_levels(node: &Node) -> Result<Command, Problem> {
    let fields = node.fields(&["logging_level", "occurrence_level"])?;
    Ok(Command::Levels(Levels {
        logging: required(&fields, "logging_level", "the lowest level that is logged")?,
        occurrence: required(
            &fields,
            "occurrence_level",
            "the lowest that gets an entry each time",
        )?,
    }))
}

pub(super) fn read_group_or_none(node: &Node) -> Result<Option<Group>, Problem> {
    let groups = Group::ALL.map(|group| (group.name(), Some(group)));
    node.one_of("group", groups.into_iter().chain([("none", None)]))
}
