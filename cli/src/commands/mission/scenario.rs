//! The scenario file.

use std::ops::{Range, RangeInclusive};

use orbitgate_golden::scheduler::Settings;
use orbitgate_hdl::yaml::{Entry, Fields, Node, Problem};
use orbitgate_hdl::{Core, CoreKind, Design};
use orbitgate_mission::{FRAME_HEADER_BYTES, Fade, Scenario, Station};

use crate::schedule::{Schedule, Timed};

/// Every packet of a mission and every frame of a pass are held in memory.
const MOST_SECONDS: usize = 200_000;
const MOST_PASS_SECONDS: usize = 900;
const MOST_STATIONS: usize = 16;

/// Also gives the commands of its schedule, for the report of any that is rejected.
pub fn read(root: &Node) -> Result<(Scenario, Vec<Timed>), Problem> {
    root.check_version()?;
    let fields = root.fields(&[
        "version",
        "seconds",
        "cores",
        "clocks_per_second",
        "upsets_per_second",
        "schedule",
        "passes",
        "stations",
        "merge_risk",
    ])?;
    let seconds = fields
        .require("seconds", "how long the mission lasts")?
        .integer(1..=MOST_SECONDS)?;
    let schedule = fields.require("schedule", "the packets, as for `orbitgate schedule`")?;
    let schedule = schedule.fields(&Schedule::KEYS)?;
    if let Some(link) = schedule.get("link") {
        let problem = link.problem("a mission's link has fixed rates");
        return Err(problem.help("remove `link`"));
    }
    let Schedule {
        scheduler,
        commands,
        ..
    } = Schedule::read(&schedule)?;
    let cores = fields.require("cores", "a `mass_memory` and a `downlink`, as in a design")?;
    let [memory, downlink] = read_cores(cores)?;

    let frame_bytes = FRAME_HEADER_BYTES + scheduler.settings().packet_bytes;
    if let CoreKind::Downlink(core) = downlink.kind()
        && core.input_bytes() != frame_bytes
    {
        let input = core.input_bytes();
        let problem = format!(
            "a packet and its headers take {frame_bytes} bytes, and the downlink takes {input}"
        );
        let help = match input.saturating_sub(FRAME_HEADER_BYTES) {
            fitting @ Settings::SHORTEST_PACKET.. => format!("set `packet_bytes: {fitting}`"),
            _ => format!("make the downlink take {frame_bytes} bytes"),
        };
        let help = format!("each frame holds one packet: {help}");
        return Err(schedule.problem("packet_bytes", problem).help(help));
    }
    if let CoreKind::MassMemory(core) = memory.kind()
        && core.page_bytes() < frame_bytes
    {
        let problem = cores.problem(format!("a page of {} cannot hold a frame", memory.name()));
        return Err(problem.help(format!(
            "make `page_bytes` at least {}",
            frame_bytes.next_power_of_two()
        )));
    }
    let scenario = Scenario {
        seconds: seconds as u32,
        scheduler,
        memory,
        downlink,
        clocks_per_second: fields.or("clocks_per_second", 4000, |x| x.integer(1..=100_000_000))?
            as u64,
        upsets_per_second: fields.or("upsets_per_second", 0.0, |x| decimal(x, 0.0..=10_000.0))?,
        passes: read_passes(
            fields.require("passes", "a list such as `[{at: 100, seconds: 5}]`")?,
            seconds,
        )?,
        stations: read_stations(fields.require("stations", "each station's name and `eb_n0`")?)?,
        merge_risk: fields.or("merge_risk", 1e-4, |x| decimal(x, 0.0..=1.0))?,
    };
    Ok((scenario, commands))
}

fn read_cores(node: &Node) -> Result<[Core; 2], Problem> {
    let design = Design::of_cores(node)?;
    let find = |name| {
        design
            .cores()
            .iter()
            .find(|core| core.kind().core_type().name() == name)
    };
    match (find("mass_memory"), find("downlink"), design.cores().len()) {
        (Some(memory), Some(downlink), 2) => Ok([memory.clone(), downlink.clone()]),
        _ => Err(node
            .problem("a mission has exactly two cores")
            .help("give one of type `mass_memory` and one of type `downlink`")),
    }
}

fn read_passes(list: &Node, last_second: usize) -> Result<Vec<Range<u32>>, Problem> {
    let mut passes: Vec<Range<u32>> = Vec::new();
    for node in list.list()? {
        let fields = node.fields(&["at", "seconds"])?;
        let start = fields
            .require("at", "its first second")?
            .integer(1..=last_second)?;
        let longest = MOST_PASS_SECONDS.min(last_second + 1 - start);
        let seconds = fields
            .require("seconds", "its length")?
            .integer(1..=longest)?;
        if passes
            .last()
            .is_some_and(|before| before.end as usize >= start)
        {
            let problem = fields.problem("at", "this pass does not start after the one before it");
            return Err(
                problem.help("list the passes in order, with at least a second between them")
            );
        }
        passes.push(start as u32..(start + seconds) as u32);
    }
    Ok(passes)
}

fn read_stations(node: &Node) -> Result<Vec<Station>, Problem> {
    let entries = node.entries()?;
    if !(1..=MOST_STATIONS).contains(&entries.len()) {
        return Err(node.problem(format!(
            "expected 1 to {MOST_STATIONS} stations, found {}",
            entries.len()
        )));
    }
    let station = |entry: &Entry| {
        let fields = entry.value.fields(&["eb_n0", "fades"])?;
        Ok(Station {
            name: entry.name().into(),
            eb_n0: required(
                &fields,
                "eb_n0",
                "the signal outside fades, in dB",
                -30.0..=60.0,
            )?,
            fades: fields
                .or("fades", &[][..], Node::list)?
                .iter()
                .map(read_fade)
                .collect::<Result<_, _>>()?,
        })
    };
    entries.iter().map(station).collect()
}

fn read_fade(node: &Node) -> Result<Fade, Problem> {
    let (fields, longest) = (
        node.fields(&["at", "seconds", "depth"])?,
        MOST_SECONDS as f64,
    );
    Ok(Fade {
        at: required(
            &fields,
            "at",
            "the second at which it starts",
            0.0..=longest,
        )?,
        seconds: required(&fields, "seconds", "its length", 0.001..=longest)?,
        depth: required(
            &fields,
            "depth",
            "the loss at its middle, in dB",
            0.0..=100.0,
        )?,
    })
}

fn required(
    fields: &Fields,
    key: &str,
    meaning: &str,
    range: RangeInclusive<f64>,
) -> Result<f64, Problem> {
    decimal(fields.require(key, meaning)?, range)
}

fn decimal(node: &Node, range: RangeInclusive<f64>) -> Result<f64, Problem> {
    let number = node.text().ok().and_then(|text| text.parse().ok());
    number
        .filter(|number| range.contains(number))
        .ok_or_else(|| {
            node.expected(&format!(
                "a number from {} to {}",
                range.start(),
                range.end()
            ))
        })
}
