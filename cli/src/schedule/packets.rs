//! The packets, and their names.

use std::collections::BTreeMap;
use std::ops::Range;

use orbitgate_golden::packet::IDLE_APID;
use orbitgate_golden::scheduler::{Command, Definition, Group, Scheduler};
use orbitgate_hdl::keys::*;
use orbitgate_hdl::yaml::closest;

use super::{NOT_ZERO, U32, obey, refusal};

const LONGEST_NAME: usize = 32;
pub(super) const NAME: Text = Text(
    "up to 32 letters, digits, dots, underscores and hyphens",
    r"^([0-9A-Za-z._-]|[^\x00-\x7F]){1,32}$",
);
pub(super) const NAME_LIST: Hinted<List<Text>> = Hinted(
    List::of("names", NAME),
    r#"{"minItems": 1, "maxItems": 4096}"#,
);
pub(super) const APIDS: Whole<u16> = Whole(0..=IDLE_APID - 1);
pub(super) const GROUP_WORDS: Words<Group> = Words(
    "group",
    &[
        (DEFAULT.name(), Group::Default),
        (EXTENDED.name(), Group::Extended),
        (ATTITUDE.name(), Group::Attitude),
        (PAYLOAD.name(), Group::Payload),
    ],
);
const GROUP_PACKETS: NamedLike<Shorthand<u16>> = NamedLike(
    NAME,
    Named("packets", 1..=usize::MAX, Shorthand(&PACKET_KEYS, &APID)),
);
pub(super) const STORAGE_ONLY_PACKETS: Hinted<NamedLike<Mapping>> = Hinted(
    NamedLike(
        NAME,
        Named("packets", 0..=usize::MAX, Mapping(&PERIODIC_KEYS)),
    ),
    r#"{"maxProperties": 32}"#,
);

keys! {
    GROUPS_KEYS {
        /// The group that position 1 plays.
        DEFAULT: Values = key("default", &Mapping(&GROUP_KEYS));
        /// The group whose packets also carry the event log.
        EXTENDED: Values = key("extended", &Mapping(&GROUP_KEYS)).optional();
        /// The attitude packets.
        ATTITUDE: Values = key("attitude", &Mapping(&GROUP_KEYS)).optional();
        /// The payload's packets.
        PAYLOAD: Values = key("payload", &Mapping(&GROUP_KEYS)).optional();
    }

    GROUP_KEYS {
        /// Each packet's name, with its APID or with {apid, contents}.
        PACKETS: Vec<(Node, Values)> = key("packets", &GROUP_PACKETS)
            .if_missing("each packet's name and APID, as in `{P1.1: 0x101}`");
        /// Cyclic sequence of those names: by default, all in order.
        SEQUENCE: Vec<Node> = key("sequence", &NAME_LIST).optional();
    }

    PACKET_KEYS {
        /// Application process ID.
        APID: u16 = key("apid", &APIDS);
        /// Stretches of memory that the packet reports.
        CONTENTS: Vec<Values> =
            key("contents", &List::of("stretches", Mapping(&STRETCH_KEYS))).or("[]");
    }

    PERIODIC_KEYS {
        PACKET_KEYS;
        /// Seconds from one packet to the next.
        PERIOD: u32 = key("period", &Hinted(U32, NOT_ZERO))
            .if_missing("the seconds from one packet to the next");
        /// Seconds before the first packet.
        DELAY: u32 = key("delay", &U32).or("0");
    }

    STRETCH_KEYS {
        /// Where in memory it starts.
        ADDRESS: u32 = key("address", &U32);
        /// Its length.
        BYTES: u32 = key("bytes", &U32);
    }
}

/// Each name's APID, and the line that gave it.
#[derive(Default)]
pub(super) struct Names(BTreeMap<String, (u16, usize)>);

impl Names {
    /// A name may be given again only to the same APID.
    pub fn add(&mut self, node: &Node, apid: u16) -> Result<(), Problem> {
        let name = node.text()?;
        let is_plain = |c: char| c.is_alphanumeric() || "._-".contains(c);
        if !name.chars().all(is_plain) || !(1..=LONGEST_NAME).contains(&name.chars().count()) {
            let problem = node.problem(format!("a packet cannot be called {}", node.describe()));
            return Err(problem.help(format!(
                "use up to {LONGEST_NAME} letters, digits, `.`, `_` and `-`"
            )));
        }
        match *self.0.entry(name.to_owned()).or_insert((apid, node.line())) {
            (known, _) if known == apid => Ok(()),
            (_, line) => Err(node
                .problem(format!(
                    "{} is already the name of the packet on line {line}",
                    node.describe()
                ))
                .help("give each packet a name of its own")),
        }
    }

    pub fn apid(&self, node: &Node) -> Result<u16, Problem> {
        let name = node.text()?;
        self.0.get(name).map(|&(apid, _)| apid).ok_or_else(|| {
            let problem = node.problem(format!("there is no packet called {}", node.describe()));
            problem.help(match closest(name, self.0.keys().map(String::as_str)) {
                Some(near) => format!("did you mean `{near}`?"),
                None => {
                    "list it under a group's `packets`, or `define` it in an earlier second".into()
                }
            })
        })
    }

    pub fn by_apid(&self) -> BTreeMap<u16, String> {
        self.0
            .iter()
            .map(|(name, &(apid, _))| (apid, name.clone()))
            .collect()
    }
}

/// Returns the groups that are given, in the order of their numbers.
pub(super) fn read_groups(
    keys: &Values,
    scheduler: &mut Scheduler,
    names: &mut Names,
) -> Result<Vec<(Group, Values)>, Problem> {
    let mut groups = vec![(Group::Default, keys.value(&DEFAULT)?)];
    for (&group, key) in Group::ALL[1..].iter().zip([EXTENDED, ATTITUDE, PAYLOAD]) {
        groups.extend(keys.get(&key)?.map(|keys| (group, keys)));
    }
    for (group, keys) in &groups {
        for (name, packet) in keys.value(&PACKETS)? {
            let definition = read_definition(&name, &packet, names)?;
            (scheduler.add_packet(*group, definition)).map_err(refusal(packet.mapping()))?;
        }
    }
    for (group, keys) in &groups {
        if let Some(list) = keys.get(&SEQUENCE)? {
            let command = read_sequence(*group, &list, names)?;
            obey(scheduler, &command, keys.node(&SEQUENCE))?;
        }
    }
    Ok(groups)
}

pub(super) fn read_sequence(
    group: Group,
    list: &[Node],
    names: &Names,
) -> Result<Command, Problem> {
    let apids = list.iter().map(|name| names.apid(name));
    let apids = apids.collect::<Result<_, _>>()?;
    Ok(Command::Sequence { group, apids })
}

pub(super) fn read_periodic(
    name: &Node,
    keys: &Values,
    storage_only: bool,
    names: &mut Names,
) -> Result<Command, Problem> {
    Ok(Command::Define {
        packet: read_definition(name, keys, names)?,
        period: keys.value(&PERIOD)?,
        delay: keys.value(&DELAY)?,
        storage_only,
    })
}

fn read_definition(name: &Node, keys: &Values, names: &mut Names) -> Result<Definition, Problem> {
    let apid = keys.value(&APID)?;
    let contents = (keys.value(&CONTENTS)?.iter())
        .map(read_stretch)
        .collect::<Result<_, _>>()?;
    names.add(name, apid)?;
    Ok(Definition { apid, contents })
}

fn read_stretch(keys: &Values) -> Result<Range<u32>, Problem> {
    let start = keys.value(&ADDRESS)?;
    let end = start.checked_add(keys.value(&BYTES)?);
    let problem = "this goes beyond the last address, 0xFFFFFFFF";
    Ok(start..end.ok_or_else(|| keys.mapping().problem(problem))?)
}
