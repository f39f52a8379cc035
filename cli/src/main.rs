//! Verified Verilog cores for spacecraft telemetry from a few lines of YAML.

mod commands;
mod console;
mod dash;
mod design;
mod engine;
mod error;
mod input;
mod output;
mod plot;
mod presets;
mod progress;
mod schedule;

use std::process::ExitCode;

use clap::Parser;

use commands::Command;

const AFTER_HELP: &str = "\
A first run:
  orbitgate init leo > design.yaml
  orbitgate generate design.yaml -o build
  orbitgate verify design.yaml

A design is a YAML file that names cores and gives their parameters. A core's golden model is
software, written from the standards, that says what its Verilog must do.

Exit status: 0 success, 1 a check failed, 2 bad input or usage, 3 a tool is missing or broke.";

#[derive(Parser)]
#[command(version, about, after_help = AFTER_HELP)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

fn main() -> ExitCode {
    let outcome = Cli::parse().command.run().and_then(|()| output::publish());
    output::discard();
    outcome.map_or_else(|error| output::report(error).into(), |()| ExitCode::SUCCESS)
}
