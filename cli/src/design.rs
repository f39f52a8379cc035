//! The design that a command works on, and the choice of its cores.

use std::path::{Path, PathBuf};

use orbitgate_hdl::yaml::{alternatives, suggestion};
use orbitgate_hdl::{Core, Design};

use crate::console::note;
use crate::error::{Error, Result};
use crate::presets::{BUILT_IN, Preset};
use crate::{input, output};

/// `[DESIGN] [--core NAME]...`, for a command to flatten into its arguments.
#[derive(clap::Args)]
pub struct DesignArgs {
    /// The design file, or `-` for standard input [default: the `leo` preset]
    pub design: Option<PathBuf>,

    /// Take only the core of this name; may be repeated [default: all]
    #[arg(long = "core", value_name = "NAME")]
    pub cores: Vec<String>,
}

impl DesignArgs {
    /// The chosen cores, or else all, in the order of the file.
    pub fn load(&self) -> Result<Vec<Core>> {
        load_and_warn(self.design.as_deref(), &self.cores)
    }
}

/// `[DESIGN] [--core NAME]`, for a command that sends an input through one core.
#[derive(clap::Args)]
pub struct CoreArgs {
    /// The design file, or `-` for standard input [default: the `leo` preset]
    design: Option<PathBuf>,

    /// The core to use, if the design has several that would serve
    #[arg(long, value_name = "NAME")]
    core: Option<String>,
}

impl CoreArgs {
    /// The chosen core, or else all. First it checks that the command's files do not clash.
    pub fn load(&self, input: &Path, output: &Path) -> Result<Vec<Core>> {
        let inputs = [self.design.as_deref(), Some(input)];
        input::check_one_stdin(&inputs)?;
        output::check_spares(output, &inputs)?;
        load_and_warn(self.design.as_deref(), self.core.as_slice())
    }
}

fn load_and_warn(path: Option<&Path>, names: &[String]) -> Result<Vec<Core>> {
    let cores = choose(&load(path)?, names)?;
    let file = path.map_or_else(|| BUILT_IN.name.into(), input::label);
    for core in &cores {
        for warning in core.warnings() {
            note(format_args!(
                "warning: {file}: `{}`: {warning}",
                core.name()
            ));
        }
    }
    Ok(cores)
}

/// The cores of these names, or all if there are none, in the order of the design.
pub fn choose(design: &Design, names: &[String]) -> Result<Vec<Core>> {
    for name in names {
        find_core(design, name)?;
    }
    let chosen = |core: &&Core| names.is_empty() || names.iter().any(|name| name == core.name());
    Ok(design.cores().iter().filter(chosen).cloned().collect())
}

/// Reads the design at `path`, or the built-in one.
pub fn load(path: Option<&Path>) -> Result<Design> {
    let Some(path) = path else {
        return Ok(Design::parse(BUILT_IN.name, BUILT_IN.text.as_bytes())?);
    };
    if let Some(Preset { name, .. }) = path.to_str().and_then(Preset::find)
        && !path.is_file()
    {
        return Err(Error::BadInput(format!(
            "there is no file called {}\n\
             help: `orbitgate init {name} > {name}.yaml` saves the preset as a design file",
            path.display()
        )));
    }
    Ok(Design::parse(
        &input::label(path),
        &input::read_yaml(path)?,
    )?)
}

/// The one core of `cores`, for a command or an option that cannot take several.
pub fn only(cores: &[Core]) -> Result<&Core> {
    match cores {
        [core] => Ok(core),
        _ => Err(Error::BadInput(format!(
            "this needs one core, not {}\nhelp: choose {} with `--core NAME`",
            cores.len(),
            alternatives(cores.iter().map(Core::name))
        ))),
    }
}

fn find_core<'a>(design: &'a Design, name: &str) -> Result<&'a Core> {
    design.core(name).ok_or_else(|| {
        let names: Vec<_> = design.cores().iter().map(Core::name).collect();
        let help = suggestion(name, &names);
        Error::BadInput(format!(
            "the design has no core called `{name}`\nhelp: {help}"
        ))
    })
}
