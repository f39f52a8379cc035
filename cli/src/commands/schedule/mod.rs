//! `orbitgate schedule`

mod report;

use std::io::Write;
use std::path::{Path, PathBuf};

use orbitgate_golden::scheduler::{Command, WorstLoads, test_pattern};
use orbitgate_hdl::keys::{Json, Node, Problem, VERSION, Whole, key, keys, schema};
use orbitgate_hdl::yaml;

use crate::console::{self, count};
use crate::error::{Error, Result};
use crate::input;
use crate::output::{self, Output, pipe};
use crate::schedule::{EXAMPLE, KEYS as SCHEDULE_KEYS, LAST_SECOND, Schedule};
use report::Report;

/// Without `seconds`, a run goes on for this long after the last command or event.
const AFTERMATH: u32 = 16;

const AFTER_HELP: &str = "\
It prints each second's packets, and then the worst load on the link. The status is 1 if a command
is rejected or the link is overloaded. `orbitgate run` sends OUT through a `framer`.";

#[derive(clap::Args)]
#[command(after_help = AFTER_HELP)]
pub struct Args {
    /// The schedule file, or `-` for standard input [default: what `--example` prints]
    schedule: Option<PathBuf>,

    /// Print a commented schedule to start from
    #[arg(long, exclusive = true)]
    example: bool,

    /// Simulate this many seconds [default: the schedule's own]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=i64::from(LAST_SECOND)))]
    seconds: Option<u32>,

    /// The file for the real-time space packets, end to end, or `-` for standard output
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,

    /// Write the storage-only packets too, after each second's others
    #[arg(long, requires = "output")]
    storage_only: bool,

    /// Print a line of JSON for each second, and a last one for the worst case
    #[arg(long)]
    json: bool,
}

pub fn run(args: &Args) -> Result {
    if args.example {
        return console::print(EXAMPLE.trim_end());
    }
    let (mut schedule, seconds) = match &args.schedule {
        None => yaml::read("the example", EXAMPLE.as_bytes(), read)?,
        Some(path) => yaml::read(&input::label(path), &input::read_yaml(path)?, read)?,
    };
    let seconds = args.seconds.unwrap_or(seconds);
    let mut packets = None;
    if let Some(path) = &args.output {
        output::check_spares(path, &[args.schedule.as_deref()])?;
        packets = Some((path, Output::create(path)?));
    }
    pipe::watch(std::io::stdout());
    let print =
        |text: String| output::print_beside(args.output.as_deref().unwrap_or(Path::new("")), text);

    let mut report = Report::new(&schedule, args.json);
    let (mut worst, mut rejections) = (WorstLoads::of(&schedule.scheduler), Vec::new());
    fail_early(&[], &worst);
    report.heading().map_or(Ok(()), print)?;
    for _ in 0..seconds {
        let second = schedule.scheduler.next_second(test_pattern);
        for &(index, outcome) in &second.commands {
            let timed = &schedule.commands[index];
            match (outcome, &timed.command, &timed.name) {
                (Err(reason), ..) => {
                    rejections.push(timed.rejection(reason));
                    fail_early(&rejections[..1], &worst);
                }
                (Ok(()), Command::Define { packet, .. }, Some(name)) => {
                    report.names.insert(packet.apid, name.clone());
                    worst.update(&schedule.scheduler);
                }
                _ => {}
            }
        }
        print(report.second(&second, &schedule.commands))?;
        if let Some((path, output)) = &mut packets {
            let stored = second.storage_only.iter().filter(|_| args.storage_only);
            let mut all = second.real_time().chain(stored);
            all.try_for_each(|packet| output.write_all(&packet.bytes))
                .map_err(|error| Error::writing(path, &error))?;
        }
    }
    packets.map_or(Ok(()), |(_, output)| output.finish())?;
    // The packets are what would be sent, even if a command is rejected.
    output::publish()?;
    print(report.worst_case(&worst.0))?;

    let late = schedule
        .commands
        .iter()
        .filter(|timed| timed.second > seconds)
        .count();
    if late > 0 {
        console::note(format_args!(
            "note: the run ended before {} could be tried",
            count(late, "command")
        ));
    }
    conclude(&rejections, &worst)
}

keys! {
    KEYS {
        VERSION;
        /// Seconds to run: by default, 16 after the last command or event.
        SECONDS: u32 = key("seconds", &Whole(1..=LAST_SECOND)).optional();
        SCHEDULE_KEYS;
    }
}

pub fn schema() -> Json {
    let description = "A satellite's telemetry packets, events and ground commands";
    schema::document("Orbitgate schedule", description, KEYS.schema())
}

/// The schedule, and the seconds to run it for.
fn read(root: &Node) -> std::result::Result<(Schedule, u32), Problem> {
    root.check_version()?;
    let keys = KEYS.open(root)?;
    let schedule = Schedule::read(&keys)?;
    let seconds = keys.value_or(&SECONDS, schedule.last_second + AFTERMATH)?;
    Ok((schedule, seconds))
}

/// A reader that leaves early must not hide a fault that was already found.
fn fail_early(rejections: &[String], worst: &WorstLoads) {
    conclude(rejections, worst).unwrap_or_else(pipe::fail_with);
}

fn conclude(rejections: &[String], worst: &WorstLoads) -> Result {
    let mut faults = Vec::from_iter(crate::schedule::rejections(rejections));
    for (rate, load) in worst.overloads() {
        faults.push(format!(
            "the {0} rate needs up to {1} bit/s, and the link has {2}\n\
             help: shorten the packets, or raise `{0}_bits_per_second` under `link`",
            rate.name(),
            load.bits_per_second,
            load.link_bits_per_second
        ));
    }
    match faults.is_empty() {
        true => Ok(()),
        false => Err(Error::CheckFailed(faults.join("\nerror: "))),
    }
}
