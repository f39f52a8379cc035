//! `orbitgate verify`

mod case;
mod evidence;
mod json;
mod junit;
mod shard;

use std::path::{Path, PathBuf};
use std::time::Instant;

use clap::builder::PossibleValuesParser;
use orbitgate_cosim::{Source, Toolchain};
use orbitgate_hdl::yaml::alternatives;
use orbitgate_hdl::{Core, CoreType, Design};

use crate::console::{count, note, print};
use crate::dash::is_dash;
use crate::design::{self, DesignArgs};
use crate::error::{Error, Result};
use crate::input;
use crate::output::{self, Output, pipe};
use case::{Case, Outcome};
use evidence::EvidenceArgs;
use shard::Shard;

const DEFAULT_WAVEFORMS: &str = "build/waveforms";

const AFTER_HELP: &str = "\
Examples:
  orbitgate verify design.yaml
  orbitgate verify design.yaml --core leo_tx --rtl mine.v

Environment:
  ORBITGATE_VERILATOR     Verilator's command [default: verilator]
  VERILATOR_ROOT          The folder of a Verilator installation
  CXX                     The C++ compiler's command [default: g++]
  ORBITGATE_CACHE         The folder for compiled models [default: ~/.cache/orbitgate]
  ORBITGATE_TOOL_TIMEOUT  The seconds that one call of Verilator or CXX may take [default: 300]";

#[derive(clap::Args)]
#[command(after_help = AFTER_HELP)]
pub struct Args {
    #[command(flatten)]
    design: DesignArgs,

    /// In place of a design, take cores of every type with each legal pair of parameter values
    #[arg(long, conflicts_with_all = ["design", "rtl"])]
    sweep: bool,

    /// Take only the cores of this type, as `orbitgate list` names it; may be repeated
    #[arg(
        long = "type",
        value_name = "TYPE",
        value_parser = PossibleValuesParser::new(CoreType::all().map(CoreType::name)),
        hide_possible_values = true
    )]
    types: Vec<String>,

    /// The seed of all random frames, stalls and power-up states
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,

    /// Repeat with the following seeds until each core has run N clock cycles [default: one seed]
    #[arg(long, value_name = "N", value_parser = crate::input::amount)]
    cycles: Option<u64>,

    /// Check your own Verilog in place of one core, whose ports it must have; `-` is standard input
    #[arg(long, value_name = "FILE")]
    rtl: Option<PathBuf>,

    /// Also write the results as JUnit XML, to a file or to `-`
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,

    /// Print the results as JSON
    #[arg(long)]
    json: bool,

    /// Take every Nth core from the Ith, to share the work among N machines; I counts from 1
    #[arg(
        long,
        value_name = "I/N",
        default_value = "1/1",
        hide_default_value = true
    )]
    shard: Shard,

    /// The folder for a VCD waveform of each failure
    #[arg(long, value_name = "DIR", default_value = DEFAULT_WAVEFORMS)]
    waveforms: PathBuf,

    #[command(flatten)]
    evidence: EvidenceArgs,
}

pub fn run(args: &Args) -> Result {
    args.check_files()?;
    let cores = args.cores()?;
    let own = args
        .rtl
        .as_deref()
        .map(|path| own_verilog(path, &cores))
        .transpose()?;
    let cores = args.shard.select(cores);
    pipe::fail_before("every core was checked");
    pipe::watch(std::io::stdout());
    // Opened first, so that a wrong path does not cost a whole run.
    let junit = args.junit.as_deref().map(Output::create).transpose()?;

    let tools = Toolchain::find().map_err(Error::from);
    let checks = args.evidence.checks(args.seed, args.cycles.unwrap_or(0));
    let work = |core: &Core| {
        let start = Instant::now();
        let report = tools.as_ref().map_err(Error::clone).and_then(|tools| {
            let source = match &own {
                Some(own) => own.clone(),
                None if args.evidence.netlist => orbitgate_kit::netlist_of(&core.rtl())?,
                None => Source::from(&core.rtl()),
            };
            Ok(checks.run(tools, &core.into(), &source, note)?)
        });
        (report, start.elapsed())
    };
    if let Ok(tools) = &tools {
        note(format_args!(
            "Verifying {} with seed {} in {}",
            count(cores.len(), "core"),
            args.seed,
            tools.verilator_version()
        ));
    }
    let mut cases = Vec::new();
    orbitgate_process::in_order(&cores, work, |core, (report, time)| {
        let case = cases.push_mut(Case::new(args, core, report, time));
        if tools.is_ok() {
            args.show(case)
        } else {
            Ok(())
        }
    })?;

    if let Some(output) = junit {
        match output.finish_with(junit::document(&cases, args.seed)) {
            // The status is known, whether or not anyone reads the report.
            Ok(()) | Err(Error::OutputClosed) => output::publish()?,
            Err(error) => return Err(error),
        }
    }
    if args.json {
        print(format_args!(
            "{:#}",
            json::document(&cases, args.seed, tools.as_ref().ok())
        ))?;
    }
    conclude(args, &cases)
}

/// A core that could not be checked outranks one that failed: the run is not complete.
fn conclude(args: &Args, cases: &[Case]) -> Result {
    let mut failed = Vec::new();
    for case in cases {
        match &case.outcome {
            Outcome::NotChecked(error) => return Err(error.clone()),
            _ => failed.extend((!case.passed()).then(|| case.core.name())),
        }
    }
    let cores = count(cases.len(), "core");
    if failed.is_empty() {
        return args.show(format_args!("{cores} passed"));
    }
    Err(Error::CheckFailed(format!(
        "{} of {cores} failed: {}",
        failed.len(),
        failed.join(", ")
    )))
}

fn own_verilog(path: &Path, cores: &[Core]) -> Result<Source> {
    let top = design::only(cores)?.name();
    let source = Source::from_reader(top, input::open(path)?)
        .map_err(|error| Error::reading(path, &error))?;
    Ok(if is_dash(path) {
        source
    } else {
        source.located_at(path)
    })
}

impl Args {
    fn cores(&self) -> Result<Vec<Core>> {
        let is_wanted = |name: &str| self.types.is_empty() || self.types.iter().any(|x| x == name);
        let mut cores = match self.sweep {
            true => Design::sweep(is_wanted)
                .map_or(Ok(Vec::new()), |x| design::choose(&x, &self.design.cores))?,
            false => self.design.load()?,
        };
        cores.retain(|core| is_wanted(core.kind().core_type().name()));
        if cores.is_empty() {
            let types = alternatives(&self.types);
            return Err(Error::BadInput(format!(
                "the design has no core of type {types}\nhelp: `--sweep` makes cores of every type"
            )));
        }
        Ok(cores)
    }

    fn check_files(&self) -> Result {
        let inputs = [self.design.design.as_deref(), self.rtl.as_deref()];
        input::check_one_stdin(&inputs)?;
        if self.json && self.junit_is_stdout() {
            return Err(Error::BadInput(
                "`--json` and `--junit -` cannot share standard output\nhelp: give `--junit` a file".into(),
            ));
        }
        self.junit
            .iter()
            .try_for_each(|junit| output::check_spares(junit, &inputs))
    }

    fn junit_is_stdout(&self) -> bool {
        self.junit.as_deref().is_some_and(output::is_stdout)
    }

    /// Results for people make way for those for programs.
    fn show(&self, text: impl std::fmt::Display) -> Result {
        if self.json || self.junit_is_stdout() {
            note(text);
            return Ok(());
        }
        print(text)
    }

    /// The shell command that verifies this core again in the same way.
    fn command_for(&self, core: &Core, seed: u64) -> String {
        let quoted = |path: &Path| {
            let looks_like_a_flag = !is_dash(path) && path.to_string_lossy().starts_with('-');
            let path = Path::new(if looks_like_a_flag { "." } else { "" }).join(path);
            shlex::try_quote(&path.to_string_lossy())
                .unwrap_or_default()
                .into_owned()
        };
        let mut words = vec!["orbitgate verify".to_owned()];
        words.extend(self.design.design.as_deref().map(quoted));
        words.extend(
            self.sweep
                .then(|| format!("--sweep --type {}", core.kind().core_type().name())),
        );
        words.push(format!("--core {} --seed {seed}", core.name()));
        words.extend(
            self.rtl
                .as_deref()
                .map(|path| format!("--rtl {}", quoted(path))),
        );
        words.extend(self.evidence.netlist.then(|| "--netlist".to_owned()));
        if self.waveforms != Path::new(DEFAULT_WAVEFORMS) {
            words.push(format!("--waveforms {}", quoted(&self.waveforms)));
        }
        words.join(" ")
    }
}
