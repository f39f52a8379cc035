//! `orbitgate schema`

use clap::ValueEnum;
use orbitgate_hdl::Design;
use serde_json::{Map, Value};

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

impl Kind {
    fn text(self) -> &'static str {
        match self {
            Self::Design => Design::SCHEMA,
            Self::Layout => include_str!("../../schemas/layout.json"),
            Self::Scenario => include_str!("../../schemas/scenario.json"),
            Self::Beacon => include_str!("../../schemas/beacon.json"),
            Self::Schedule => include_str!("../../schemas/schedule.json"),
        }
    }

    fn json(self) -> Value {
        serde_json::from_str(self.text()).expect("the schemas are JSON")
    }
}

pub fn run(args: &Args) -> Result {
    let Kind::Scenario = args.kind else {
        return print(args.kind.text().trim_end());
    };
    // A scenario holds cores and a schedule, and refers to their definitions.
    let mut definitions = Map::new();
    for kind in [Kind::Design, Kind::Schedule, Kind::Scenario] {
        if let Value::Object(own) = kind.json()["definitions"].take() {
            definitions.extend(own);
        }
    }
    let mut schema = args.kind.json();
    schema["definitions"] = definitions.into();
    print(format_args!("{schema:#}"))
}
