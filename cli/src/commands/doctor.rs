//! `orbitgate doctor`

use std::process::Command;

use orbitgate_constraints::{Family, FlowError, Step, Toolbox};
use orbitgate_cosim::{self as cosim, Settings, Toolchain};
use orbitgate_process::{SearchPath, output_within, path_in};

use crate::console::print;
use crate::error::{Error, Result};

/// What was found, or what is wrong.
type Finding = std::result::Result<String, Trouble>;

struct Trouble {
    missing: bool,
    /// The cause, and how to fix it.
    message: String,
}

pub fn run() -> Result {
    let (settings, toolbox) = (Settings::from_env(), Toolbox::from_environment());
    let can_verify = simulation(&settings)?;
    for &family in Family::ALL {
        synthesis(&toolbox, family)?;
    }
    print("\nFor `verify --prove`, beside Yosys, and for `verify --icarus`:")?;
    let z3 = orbitgate_formal::find_z3(&toolbox);
    let z3 = z3.map(|z3| z3.path().display().to_string());
    row("z3", &z3.map_err(Trouble::from))?;
    let icarus = banner(&settings, "iverilog", "-V", "`sudo apt install iverilog`");
    row("iverilog", &icarus)?;
    // Orbitgate calls the compiler itself, but `verilator --build` and cocotb go through make.
    print("\nFor simulation flows of your own:")?;
    let help = "`sudo apt install make`; Orbitgate itself does not need it";
    row("make", &banner(&settings, "make", "--version", help))?;
    if !can_verify {
        return Err(Error::Tool(
            "`verify` cannot run until the tools in the first group are fixed".into(),
        ));
    }
    print("\n`verify` is ready to run.")
}

fn simulation(settings: &Settings) -> Result<bool> {
    print("For `verify` and `run`:")?;
    for variable in ["ORBITGATE_VERILATOR", "VERILATOR_ROOT"] {
        if let Some(value) = path_in(variable) {
            print(format_args!("  {variable} is {}", value.display()))?;
        }
    }
    let found = |path: &std::path::Path, version: cosim::Result<String>| -> Finding {
        Ok(format!("{} ({})", version?, path.display()))
    };
    let verilator = row(
        "Verilator",
        &found(&settings.verilator, settings.verilator_version()),
    )?;
    let compiler = row(
        "C++ compiler",
        &found(&settings.compiler, settings.compiler_version()),
    )?;
    if !(verilator && compiler) {
        return Ok(false);
    }
    let trial = Toolchain::new(settings).and_then(|tools| tools.try_out());
    let trial = trial.map(|()| {
        format!(
            "built and ran, with the cache at {}",
            settings.cache.display()
        )
    });
    row("trial model", &trial.map_err(Trouble::from))
}

fn synthesis(toolbox: &Toolbox, family: Family) -> Result {
    print(format_args!("\nFor `synth` on {family}:"))?;
    for &step in Step::ALL {
        let found = toolbox.find(step, family);
        let found = found.map(|tool| format!("{} ({})", tool.label(), tool.path().display()));
        row(step.program(family), &found.map_err(Trouble::from))?;
    }
    Ok(())
}

/// The first line that a program prints for this option.
fn banner(settings: &Settings, program: &str, option: &str, help: &str) -> Finding {
    let path = SearchPath::from_environment()
        .find(program)
        .ok_or(Trouble {
            missing: true,
            message: format!("`{program}` is not on the PATH\nhelp: {help}"),
        })?;
    let output = output_within(Command::new(path).arg(option), settings.timeout);
    let output = output.map_err(|cause| Trouble {
        missing: false,
        message: cause.to_string(),
    })?;
    let text = String::from_utf8_lossy(&output.stdout);
    Ok(text
        .lines()
        .next()
        .unwrap_or("of an unknown version")
        .to_owned())
}

/// Prints a finding, and returns whether all is well.
fn row(name: &str, finding: &Finding) -> Result<bool> {
    let (status, text) = match finding {
        Ok(found) => ("ok", found),
        Err(Trouble { missing, message }) => (if *missing { "missing" } else { "broken" }, message),
    };
    let text = text.replace('\n', &format!("\n{:25}", ""));
    print(format_args!("  {status:7} {name:14} {text}"))?;
    Ok(finding.is_ok())
}

impl From<cosim::Error> for Trouble {
    fn from(error: cosim::Error) -> Self {
        Self {
            missing: matches!(error, cosim::Error::ToolMissing { .. }),
            message: error.to_string(),
        }
    }
}

impl From<FlowError> for Trouble {
    fn from(error: FlowError) -> Self {
        match error {
            FlowError::MissingTool { mend, .. } => Self {
                missing: true,
                message: format!("{error}\nhelp: {mend}"),
            },
            FlowError::Scratch { .. } => Self {
                missing: false,
                message: format!("{error}\nhelp: set TMPDIR to a folder that exists and has room"),
            },
            _ => Self {
                missing: false,
                message: error.to_string(),
            },
        }
    }
}
