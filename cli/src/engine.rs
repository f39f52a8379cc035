//! The option `--engine`.

use orbitgate_cosim::{self as cosim, Source, Toolchain};
use orbitgate_hdl::Core;

use crate::error::{Error, Result};

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Engine {
    /// The generated Verilog, in Verilator
    Rtl,
    /// The software model, which is faster and needs no tools
    Golden,
}

impl Engine {
    /// Builds the core's model if this engine needs one, and does `work` with it.
    pub fn with<T>(self, core: &Core, work: impl FnOnce(cosim::Engine) -> Result<T>) -> Result<T> {
        if let Self::Golden = self {
            return work(cosim::Engine::Golden);
        }
        let tools = Toolchain::find().map_err(|error| {
            Error::Tool(format!(
                "{}\nhelp: `--engine golden` needs no tools",
                Error::from(error)
            ))
        })?;
        work(cosim::Engine::Rtl(
            &tools.build(&Source::from(&core.rtl()))?,
        ))
    }
}
