//! `orbitgate beacon encode`

use std::path::PathBuf;

use serde_json::json;

use super::description;
use crate::console::{note, print};
use crate::error::Result;

#[derive(clap::Args)]
pub struct Args {
    /// The message's YAML description, or `-` for standard input [default: the T.018 example]
    description: Option<PathBuf>,

    /// Print JSON, which also has the beacon's ID and the bytes that its core takes
    #[arg(long)]
    json: bool,
}

pub fn run(args: &Args) -> Result {
    let built = description::load(args.description.as_deref())?;
    let message = &built.message;
    if !args.json {
        note(format_args!("Beacon ID {}", message.id()));
        return print(message.hex());
    }
    let core_input: String = (message.core_input().iter())
        .map(|byte| format!("{byte:02X}"))
        .collect();
    print(json!({
        "standard": message.standard().name(),
        "self_test": message.is_self_test(),
        "hex": message.hex(),
        "id": message.id(),
        "core_input": core_input,
        "remarks": built.remarks,
        "warnings": built.warnings,
    }))
}
