//! `orbitgate schema`

use clap::ValueEnum;
use orbitgate_hdl::Design;
use orbitgate_hdl::keys::schema::text;

use super::{beacon, merge, mission, schedule};
use crate::console::print;
use crate::error::Result;

const AFTER_HELP: &str = "\
For an editor with the YAML language server:
  orbitgate schema > design.schema.json
and start the design with:
  # yaml-language-server: $schema=design.schema.json";

#[derive(clap::Args)]
#[command(after_help = AFTER_HELP)]
pub struct Args {
    /// The kind of file
    #[arg(value_enum, default_value_t = Kind::Design)]
    kind: Kind,
}

#[derive(Clone, Copy, ValueEnum)]
enum Kind {
    /// Cores, for `generate`, `verify` and most other commands
    Design,
    /// The records that `merge` reads
    Layout,
    /// What `mission` flies
    Scenario,
    /// The message that `beacon encode` builds
    Beacon,
    /// The telemetry that `schedule` plays
    Schedule,
}

pub fn run(args: &Args) -> Result {
    let schema = match args.kind {
        Kind::Design => Design::SCHEMA.into(),
        Kind::Layout => text(&merge::schema()),
        Kind::Scenario => text(&mission::schema()),
        Kind::Beacon => text(&beacon::schema()),
        Kind::Schedule => text(&schedule::schema()),
    };
    print(schema.trim_end())
}
