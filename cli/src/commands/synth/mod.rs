//! `orbitgate synth`

mod folder;
mod report;
mod table;
mod target;

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::time::Duration;

use orbitgate_constraints::{
    Board, Clock, Constraints, Flow, FlowError, Miss, Step, Tool, Toolbox, UnknownName,
};
use orbitgate_cosim::SelfTest;
use orbitgate_hdl::{Core, self_test};

use crate::console::{note, print};
use crate::design::DesignArgs;
use crate::error::{Error, Result};
use crate::output::{self, pipe};
use folder::Folder;
use report::{CoreReport, Report, SelfTestReport};
use target::TargetArgs;

const MAX_SEEDS: usize = 100;
const BITSTREAM_FOLDER: &str = "build";

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    design: DesignArgs,

    #[command(flatten)]
    target: TargetArgs,

    /// Print the figures as JSON
    #[arg(long)]
    json: bool,

    /// Fail if a core's Fmax is below this
    #[arg(long, value_name = "MHZ", allow_negative_numbers = true)]
    clock: Option<Clock>,

    /// Place and route with seeds 1 to N, and report the median Fmax
    #[arg(long, value_name = "N", default_value_t = Flow::DEFAULT_SEEDS, value_parser = seeds)]
    seeds: NonZeroUsize,

    /// Write Verilog, constraints, figures and bitstreams below this folder [default for a board: build]
    #[arg(short, long, value_name = "DIR")]
    output: Option<PathBuf>,

    /// Keep the tools' inputs, netlists and logs below this folder
    #[arg(long, value_name = "DIR")]
    keep_work: Option<PathBuf>,

    /// Stop a tool that runs for longer than this
    #[arg(
        long,
        value_name = "SECONDS",
        default_value_t = Toolbox::DEFAULT_TIME_LIMIT.as_secs(),
        value_parser = clap::value_parser!(u64).range(1..),
    )]
    timeout: u64,
}

fn seeds(text: &str) -> std::result::Result<NonZeroUsize, String> {
    let seeds = text
        .parse::<NonZeroUsize>()
        .ok()
        .filter(|seeds| seeds.get() <= MAX_SEEDS);
    seeds.ok_or_else(|| format!("give a whole number from 1 to {MAX_SEEDS}"))
}

pub fn run(args: &Args) -> Result {
    let cores = args.design.load()?;
    let target = args.target.load()?;
    if target.board().is_some()
        && let Some(core) = cores.iter().find(|core| !self_test::can_drive(&core.rtl()))
    {
        return Err(Error::BadInput(format!(
            "the self-test cannot drive the ports of `{}`\nhelp: `--device {}` measures it without one",
            core.name(),
            target.device().id()
        )));
    }
    let toolbox = Toolbox::from_environment().with_time_limit(Duration::from_secs(args.timeout));
    let family = target.device().family();
    let output = (args.output.as_deref()).or(target.board().map(|_| Path::new(BITSTREAM_FOLDER)));
    for folder in output.into_iter().chain(args.keep_work.as_deref()) {
        prepare(folder)?;
    }

    pipe::fail_before("every core was measured");
    pipe::watch(std::io::stdout());

    note(format_args!(
        "Finding the {family} tools (YoWASP's take a minute or two the first time)"
    ));
    let packer = target
        .board()
        .map(|_| toolbox.find(Step::Pack, family))
        .transpose()?;
    let mut flow = Flow::new(&toolbox, target.device())?;
    if let Some(folder) = &args.keep_work {
        flow = flow.keeping_work_in(folder);
    }
    let mut report = Report::new(&target, &flow, args.clock);
    if !args.json {
        print(table::heading(&report))?;
    }
    for core in &cores {
        note(format_args!("Measuring {}", core.name()));
        let rtl = core.rtl();
        let mut figures =
            CoreReport::new(core, flow.measure((&rtl).into(), args.seeds)?, args.clock);
        if let Some(output) = output {
            let folder = Folder::create(output, core, &target)?;
            if let Some((board, packer)) = target.board().zip(packer.as_ref())
                && figures.placement.is_some()
            {
                match build_self_test(&flow, packer, core, board, &folder)? {
                    Ok(built) => figures.self_test = Some(built),
                    Err(failure) => figures
                        .failures
                        .push(format!("with its self-test {failure}")),
                }
            }
            folder.save_core(&rtl, &figures, args.clock)?;
            // A core that misses its target has figures too.
            output::publish()?;
        }
        if !args.json {
            print(table::core(&figures))?;
        }
        report.add(figures);
    }
    if args.json {
        print(report::json(&report))?;
    }
    report.verdict()
}

/// Refuses an unusable folder before the long work starts.
fn prepare(folder: &Path) -> Result {
    if output::is_stdout(folder) {
        return Err(Error::BadInput(
            "`-` cannot stand for a folder\nhelp: name one; `--json` prints the figures".to_owned(),
        ));
    }
    output::create_folder(folder)
}

/// Saves the bitstream, or says why the board could not run it.
fn build_self_test(
    flow: &Flow,
    packer: &Tool,
    core: &Core,
    board: &Board,
    folder: &Folder,
) -> Result<std::result::Result<SelfTestReport, Miss>> {
    note(format_args!(
        "Building its self-test for the {}",
        board.name()
    ));
    let test = SelfTest::new(core, &board.panel())?;
    let pins = Constraints::for_board(board);
    let built = flow.bitstream(packer, (&test.rtl).into(), &pins)?;
    let built = match board.accept(built) {
        Ok(built) => built,
        Err(miss) => return Ok(Err(miss)),
    };
    let path = folder.save_self_test(&test.rtl, &pins, &built)?;
    Ok(Ok(SelfTestReport::new(board, &test.plan, &built, &path)))
}

impl From<UnknownName> for Error {
    fn from(error: UnknownName) -> Self {
        Self::BadInput(error.to_string())
    }
}

impl From<FlowError> for Error {
    fn from(error: FlowError) -> Self {
        Self::Tool(match error {
            FlowError::MissingTool { mend, .. } => format!("{error}\nhelp: {mend}"),
            FlowError::HungTool { .. } => {
                format!("{error}\nhelp: `--timeout SECONDS` allows longer")
            }
            FlowError::Scratch { .. } => format!(
                "{error}\nhelp: TMPDIR, and any folder of `--keep-work`, must exist and have room"
            ),
            _ => error.to_string(),
        })
    }
}
