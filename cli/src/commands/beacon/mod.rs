//! `orbitgate beacon`

mod burst;
mod decode;
mod description;
mod encode;
mod overwritten;
mod recording;
mod schema;

use crate::console::print;
use crate::error::Result;
use description::Example;
pub use overwritten::Overwritten;
pub use schema::schema;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Print a message's description in commented YAML, to start from
    Example {
        /// The generation of beacon
        #[arg(value_enum, default_value_t = Example::T018, ignore_case = true)]
        standard: Example,
    },
    /// Turn a YAML description into a message in hex, with its parity
    Encode(encode::Args),
    /// Explain a message or a beacon's ID, and correct its errors
    Decode(decode::Args),
    /// Write the baseband I/Q samples of a message's burst, as SigMF or WAV
    Burst(burst::Args),
}

impl Command {
    pub fn run(&self) -> Result {
        match self {
            Self::Example { standard } => print(standard.text().trim_end()),
            Self::Encode(args) => encode::run(args),
            Self::Decode(args) => decode::run(args),
            Self::Burst(args) => burst::run(args),
        }
    }
}
