//! `orbitgate generate`

use std::path::PathBuf;

use orbitgate_constraints::Clock;
use orbitgate_package::{self as package, Options, Overwrite, Package};

use crate::console::{count, note, print};
use crate::design::DesignArgs;
use crate::error::{Error, Result};
use crate::output;

const AFTER_HELP: &str = "\
Each core NAME gets the folder DIR/NAME. Its Verilog is DIR/NAME/NAME.v: one self-contained
Verilog-2005 file whose top module is NAME. No other tool is needed.";

#[derive(clap::Args)]
#[command(after_help = AFTER_HELP)]
pub struct Args {
    #[command(flatten)]
    design: DesignArgs,

    /// The folder for the packages, or `-` to print only the Verilog
    #[arg(short, long, value_name = "DIR", default_value = "build")]
    output: PathBuf,

    /// Write nothing, and fail if any file in DIR differs from what would be written
    #[arg(long, conflicts_with = "force")]
    check: bool,

    /// Replace files even if they have been edited, or Orbitgate did not write them
    #[arg(long)]
    force: bool,

    /// The frequency in the timing constraints; a `beacon_timer` keeps its own [default: 100]
    #[arg(long, value_name = "MHZ", allow_negative_numbers = true)]
    clock: Option<Clock>,
}

pub fn run(args: &Args) -> Result {
    let cores = args.design.load()?;
    if output::is_stdout(&args.output) {
        if args.check {
            let problem = "`--check` compares a folder\nhelp: name it with `-o DIR`";
            return Err(Error::BadInput(problem.into()));
        }
        return (cores.iter()).try_for_each(|core| print(core.rtl().verilog().trim_end()));
    }
    let (mut options, mut packages) = (Options::default(), Vec::new());
    options.clock = args.clock;
    orbitgate_process::in_order(
        &cores,
        |core| Package::new(core, &options),
        |_, package| {
            packages.push(package?);
            Result::<()>::Ok(())
        },
    )?;
    match args.check {
        true => args.compare(&packages),
        false => args.write(&packages),
    }
}

impl Args {
    fn write(&self, packages: &[Package]) -> Result {
        let overwrite = match self.force {
            true => Overwrite::Always,
            false => Overwrite::OnlyGenerated,
        };
        package::write(&self.output, packages, overwrite)?;
        for package in packages {
            let folder = self.output.join(package.name());
            (package.files()).try_for_each(|(name, _)| print(folder.join(name).display()))?;
        }
        Ok(())
    }

    fn compare(&self, packages: &[Package]) -> Result {
        let mut stale = Vec::new();
        for package in packages {
            stale.extend(package::check(&self.output, package)?);
        }
        stale.iter().try_for_each(print)?;
        let folder = self.output.display();
        if stale.is_empty() {
            let cores = count(packages.len(), "core");
            note(format_args!("{folder} is up to date for {cores}"));
            return Ok(());
        }
        let help = match stale.iter().any(package::Stale::is_users) {
            true => {
                "save any changes of your own, and run this with `--force` in place of `--check`"
            }
            false => "run this again without `--check`",
        };
        let files = count(stale.len(), "stale file");
        Err(Error::CheckFailed(format!(
            "{folder} has {files}\nhelp: {help}"
        )))
    }
}

impl From<package::Error> for Error {
    fn from(error: package::Error) -> Self {
        match error {
            package::Error::InTheWay(_) => Self::BadInput(format!(
                "{error}\nhelp: nothing was written. Move your work away, choose another folder \
                 with `-o`, or replace it with `--force`"
            )),
            package::Error::Faulty { .. } => Self::CheckFailed(format!(
                "{error}\nhelp: this is a fault in Orbitgate, of which `verify` shows more"
            )),
            _ => Self::BadInput(error.to_string()),
        }
    }
}
