//! `orbitgate init`

use orbitgate_hdl::yaml::suggestion;

use crate::console::print;
use crate::error::{Error, Result};
use crate::presets::{BUILT_IN, PRESETS, Preset};

const AFTER_HELP: &str = "\
It prints to standard output, so save it:
  orbitgate init leo > design.yaml";

#[derive(clap::Args)]
#[command(after_help = AFTER_HELP)]
pub struct Args {
    /// One of the presets that `orbitgate list` shows
    #[arg(default_value = BUILT_IN.name)]
    preset: String,
}

pub fn run(Args { preset: name }: &Args) -> Result {
    let preset = Preset::find(name).ok_or_else(|| {
        let names: Vec<_> = PRESETS.iter().map(|preset| preset.name).collect();
        let help = suggestion(name, &names);
        Error::BadInput(format!("there is no preset called `{name}`\nhelp: {help}"))
    })?;
    print(preset.text.trim_end())
}
