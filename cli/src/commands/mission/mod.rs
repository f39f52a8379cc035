//! `orbitgate mission`

mod page;
mod report;
mod scenario;

use std::path::PathBuf;

use orbitgate_cosim::Toolchain;
use orbitgate_hdl::yaml;
use orbitgate_mission::{Fate, Step};

use crate::console::{self, count, note};
use crate::error::{Error, Result};
use crate::input;
use crate::output::{self, Output};
use crate::schedule::rejections;
use report::Report;
pub use scenario::schema;

const BUILT_IN: &str = include_str!("leo.yaml");

const AFTER_HELP: &str = "\
The memories and the downlink are the generated Verilog, in Verilator. The rest is software.
For a scenario of your own:
  orbitgate mission --example > scenario.yaml
  orbitgate mission scenario.yaml";

#[derive(clap::Args)]
#[command(after_help = AFTER_HELP)]
pub struct Args {
    /// The scenario file, or `-` for standard input [default: a low-orbit satellite]
    scenario: Option<PathBuf>,

    /// Print the built-in scenario, with comments, to start from
    #[arg(long, exclusive = true)]
    example: bool,

    /// The seed of all upsets and noise
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,

    /// The file for the HTML page of plots, or `-` for standard output
    #[arg(short, long, value_name = "HTML", default_value = "mission.html")]
    output: PathBuf,

    /// Print the results as JSON
    #[arg(long)]
    json: bool,
}

pub fn run(args: &Args) -> Result {
    if args.example {
        return console::print(BUILT_IN.trim_end());
    }
    let label = args
        .scenario
        .as_deref()
        .map_or("the built-in scenario".into(), input::label);
    let text = args
        .scenario
        .as_deref()
        .map_or(Ok(BUILT_IN.into()), input::read_yaml)?;
    let (scenario, commands) = yaml::read(&label, &text, scenario::read)?;
    output::check_spares(&args.output, &[args.scenario.as_deref()])?;
    page::check_replaceable(&args.output)?;
    // Opened first, so that a wrong path does not cost a whole run.
    let page = Output::create(&args.output)?;

    let tools = Toolchain::find()?;
    let (seconds, passes) = (scenario.seconds, scenario.passes.len());
    let stations = scenario
        .stations
        .iter()
        .map(|station| station.name.clone())
        .collect();
    note(format_args!(
        "Flying {label} with seed {} in {}",
        args.seed,
        tools.verilator_version()
    ));
    let outcome = orbitgate_mission::fly(&tools, scenario, args.seed, |step| match step {
        Step::Second(second) if second % seconds.div_ceil(10) == 0 => {
            note(format_args!("second {second} of {seconds}"));
        }
        Step::Second(_) => {}
        Step::Pass(pass) => note(format_args!("receiving pass {pass} of {passes}")),
    })?;

    let line = |&(command, reason): &(usize, _)| Some(commands.get(command)?.rejection(reason));
    let rejected = Vec::from_iter(outcome.rejections.iter().filter_map(line));
    let report = Report {
        label,
        seed: args.seed,
        stations,
        outcome,
    };
    page.finish_with(page::html(&report))?;
    // The page shows what went wrong, too.
    output::publish()?;
    match args.json {
        true => output::print_beside(&args.output, format_args!("{:#}", report.json()))?,
        false => output::print_beside(&args.output, &report)?,
    }
    if !output::is_stdout(&args.output) {
        note(format_args!("The plots are in {}", args.output.display()));
    }
    let outcome = &report.outcome;
    if !outcome.is_accounted_for() {
        return Err(Error::CheckFailed(format!(
            "{} arrived altered, and {} went missing at no known stage",
            count(outcome.altered, "frame"),
            count(outcome.packets(Fate::Unaccounted), "packet")
        )));
    }
    rejections(&rejected).map_or(Ok(()), |report| Err(Error::CheckFailed(report)))
}
