//! The scenario file.

use std::ops::Range;

use orbitgate_golden::scheduler::Settings;
use orbitgate_hdl::keys::*;
use orbitgate_hdl::{Core, CoreKind, Cores, Design};
use orbitgate_mission::{FRAME_HEADER_BYTES, Fade, Scenario, Station};

use crate::schedule::{KEYS as ANY_SCHEDULE, LINK, PACKET_BYTES, Schedule, Timed};

/// Every packet of a mission and every frame of a pass are held in memory.
const MOST_SECONDS: usize = 200_000;
const MOST_PASS_SECONDS: usize = 900;

const TWO_CORES: &str = r#"{"minProperties": 2, "maxProperties": 2, "allOf": [
    {"additionalProperties": {"properties": {"type": {"enum": ["mass_memory", "downlink"]}}}}]}"#;

keys! {
    KEYS {
        VERSION;
        /// How long the mission lasts.
        SECONDS: usize = key("seconds", &Whole(1..=MOST_SECONDS));
        /// One mass_memory, of which two fly, and one downlink.
        CORES: Design = key("cores", &Hinted(Cores, TWO_CORES))
            .if_missing("a `mass_memory` and a `downlink`, as in a design");
        /// Clocks that each memory runs in a second, besides its transfers.
        CLOCKS: u64 = key("clocks_per_second", &Whole(1..=100_000_000)).or("4000");
        /// Mean upsets in each memory in a second.
        UPSETS: f64 = key("upsets_per_second", &Real(0.0..=10_000.0)).or("0");
        /// The packets: packet_bytes is 8 less than the downlink's input.
        SCHEDULE: Values = key("schedule", &Mapping(&SCHEDULE_KEYS))
            .if_missing("the packets, as for `orbitgate schedule`");
        /// Passes over the stations, in order.
        PASSES: Vec<Values> = key("passes", &List::of("passes", Mapping(&PASS_KEYS)))
            .if_missing("a list such as `[{at: 100, seconds: 5}]`");
        /// Each ground station, by name.
        STATIONS: Vec<(Node, Values)> =
            key("stations", &Named("stations", 1..=16, Mapping(&STATION_KEYS)))
                .if_missing("each station's name and `eb_n0`");
        /// Greatest chance of being wrong that a repair may have.
        MERGE_RISK: f64 = key("merge_risk", &Real(0.0..=1.0)).or("0.0001");
    }

    SCHEDULE_KEYS {
        ANY_SCHEDULE;

        [] => Refuse(&[&LINK], "cannot be set: a mission's link has fixed rates", "remove `link`");
    }

    PASS_KEYS {
        /// Its first second.
        PASS_AT: usize = key("at", &Whole(1..=MOST_SECONDS));
        /// Its length.
        PASS_SECONDS: usize = key("seconds", &Whole(1..=MOST_PASS_SECONDS));
    }

    STATION_KEYS {
        /// Eb/N0 outside fades, in dB.
        EB_N0: f64 = key("eb_n0", &Real(-30.0..=60.0));
        /// Fades, each a raised cosine.
        FADES: Vec<Values> = key("fades", &List::of("fades", Mapping(&FADE_KEYS))).or("[]");
    }

    FADE_KEYS {
        /// Second at which it starts.
        FADE_AT: f64 = key("at", &Real(0.0..=MOST_SECONDS as f64));
        /// Its length.
        FADE_SECONDS: f64 = key("seconds", &Real(0.001..=MOST_SECONDS as f64));
        /// Loss at its middle, in dB.
        DEPTH: f64 = key("depth", &Real(0.0..=100.0));
    }
}

pub fn schema() -> Json {
    let mut body = KEYS.schema();
    body["definitions"] = Cores::definitions();
    let description = "A satellite, its passes and the stations that hear them";
    schema::document("Orbitgate mission scenario", description, body)
}

/// Also gives the commands of its schedule, for the report of any that is rejected.
pub fn read(root: &Node) -> Result<(Scenario, Vec<Timed>), Problem> {
    root.check_version()?;
    let keys = KEYS.open(root)?;
    let seconds = keys.value(&SECONDS)?;
    let schedule = keys.value(&SCHEDULE)?;
    let Schedule {
        scheduler,
        commands,
        ..
    } = Schedule::read(&schedule)?;
    let [memory, downlink] = read_cores(&keys)?;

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
        return Err(schedule.problem(&PACKET_BYTES, problem).help(help));
    }
    if let CoreKind::MassMemory(core) = memory.kind()
        && core.page_bytes() < frame_bytes
    {
        let problem = format!("a page of {} cannot hold a frame", memory.name());
        return Err(keys.problem(&CORES, problem).help(format!(
            "make `page_bytes` at least {}",
            frame_bytes.next_power_of_two()
        )));
    }
    let scenario = Scenario {
        seconds: seconds as u32,
        scheduler,
        memory,
        downlink,
        clocks_per_second: keys.value(&CLOCKS)?,
        upsets_per_second: keys.value(&UPSETS)?,
        passes: read_passes(&keys.value(&PASSES)?, seconds)?,
        stations: (keys.value(&STATIONS)?.iter())
            .map(read_station)
            .collect::<Result<_, _>>()?,
        merge_risk: keys.value(&MERGE_RISK)?,
    };
    Ok((scenario, commands))
}

fn read_cores(keys: &Values) -> Result<[Core; 2], Problem> {
    let design = keys.value(&CORES)?;
    let find = |name| {
        design
            .cores()
            .iter()
            .find(|core| core.kind().core_type().name() == name)
    };
    match (find("mass_memory"), find("downlink"), design.cores().len()) {
        (Some(memory), Some(downlink), 2) => Ok([memory.clone(), downlink.clone()]),
        _ => Err(keys
            .problem(&CORES, "a mission has exactly two cores")
            .help("give one of type `mass_memory` and one of type `downlink`")),
    }
}

fn read_passes(list: &[Values], last_second: usize) -> Result<Vec<Range<u32>>, Problem> {
    let mut passes: Vec<Range<u32>> = Vec::new();
    for pass in list {
        let start = pass.checked(&PASS_AT, |at| at.integer(1..=last_second))?;
        let longest = MOST_PASS_SECONDS.min(last_second + 1 - start);
        let seconds = pass.checked(&PASS_SECONDS, |seconds| seconds.integer(1..=longest))?;
        if passes
            .last()
            .is_some_and(|before| before.end as usize >= start)
        {
            let problem =
                pass.problem(&PASS_AT, "this pass does not start after the one before it");
            return Err(
                problem.help("list the passes in order, with at least a second between them")
            );
        }
        passes.push(start as u32..(start + seconds) as u32);
    }
    Ok(passes)
}

fn read_station((name, keys): &(Node, Values)) -> Result<Station, Problem> {
    Ok(Station {
        name: name.text().unwrap_or_default().into(),
        eb_n0: keys.value(&EB_N0)?,
        fades: (keys.value(&FADES)?.iter())
            .map(read_fade)
            .collect::<Result<_, _>>()?,
    })
}

fn read_fade(keys: &Values) -> Result<Fade, Problem> {
    Ok(Fade {
        at: keys.value(&FADE_AT)?,
        seconds: keys.value(&FADE_SECONDS)?,
        depth: keys.value(&DEPTH)?,
    })
}
