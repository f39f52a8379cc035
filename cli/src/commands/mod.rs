//! One module for each command, with its arguments and its `run`.

mod beacon;
mod ber;
mod completions;
mod decode;
mod doctor;
mod generate;
mod init;
mod list;
mod merge;
mod mission;
mod run;
mod schedule;
mod schema;
mod synth;
mod verify;

use crate::error::Result;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Show the core types, presets, FPGAs and boards
    List,
    /// Print a commented design to start from
    Init(init::Args),
    /// Check the tools for simulation and synthesis, and say how to mend them
    Doctor,
    /// Write each core's package: Verilog, testbench, datasheet and more
    Generate(generate::Args),
    /// Simulate a design's cores in Verilator, and compare them with their golden models
    Verify(verify::Args),
    /// Send your own bytes through a core's Verilog or its golden model
    Run(run::Args),
    /// Simulate a schedule of telemetry packets and ground commands, and write the packets
    Schedule(schedule::Args),
    /// Measure area and Fmax on an FPGA, or build a self-test bitstream for a board
    Synth(synth::Args),
    /// Decode a downlink in software: demodulated symbols in, frames or packets out
    Decode(decode::Args),
    /// Plot bit and frame error rates against Eb/N0 for the codes in a design
    Ber(ber::Args),
    /// Build and explain 406 MHz beacon messages, and write their bursts
    #[command(subcommand)]
    Beacon(beacon::Command),
    /// Merge several stations' recordings, and repair frames that none received whole
    Merge(merge::Args),
    /// Simulate a mission, from packets through memory and downlink to the ground, and plot it
    Mission(mission::Args),
    /// Print the JSON Schema of a design or another YAML input, for an editor
    Schema(schema::Args),
    /// Print completions for a shell
    Completions(completions::Args),
}

impl Command {
    pub fn run(self) -> Result {
        match self {
            Self::List => list::run(),
            Self::Init(args) => init::run(&args),
            Self::Doctor => doctor::run(),
            Self::Generate(args) => generate::run(&args),
            Self::Verify(args) => verify::run(&args),
            Self::Run(args) => run::run(&args),
            Self::Schedule(args) => schedule::run(&args),
            Self::Synth(args) => synth::run(&args),
            Self::Beacon(command) => command.run(),
            Self::Decode(args) => decode::run(&args),
            Self::Ber(args) => ber::run(&args),
            Self::Merge(args) => merge::run(&args),
            Self::Mission(args) => mission::run(&args),
            Self::Schema(args) => schema::run(&args),
            Self::Completions(args) => completions::run(&args),
        }
    }
}
