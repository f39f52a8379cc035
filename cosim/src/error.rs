//! Why a simulation could not be built or run. A core that runs and is wrong is a
//! [`Failure`](crate::Failure) instead.

use std::io;
use std::path::{Path, PathBuf};

/// Why a simulation could not be built or run.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Verilator or the C++ compiler is not installed.
    #[error("cannot find `{tool}`\nhelp: {mend}")]
    #[non_exhaustive]
    ToolMissing {
        /// The command that was looked for.
        tool: String,
        /// How to get it.
        mend: &'static str,
    },
    /// A tool failed, or did not finish in time.
    #[error("`{tool}` {problem}")]
    #[non_exhaustive]
    ToolBroke {
        /// The command.
        tool: String,
        /// What it did, with its own words.
        problem: String,
    },
    /// The cache of models cannot be read or written.
    #[error(
        "cannot use the model cache at {}: {cause}\nhelp: set ORBITGATE_CACHE to a folder with room that you can write to",
        path.display()
    )]
    #[non_exhaustive]
    Cache {
        /// The file or folder.
        path: PathBuf,
        /// The system's reason.
        cause: io::Error,
    },
    /// A working file cannot be written or read back.
    #[error("cannot use {}: {cause}\nhelp: set TMPDIR to a folder that exists and has room", path.display())]
    #[non_exhaustive]
    Scratch {
        /// The file or folder.
        path: PathBuf,
        /// The system's reason.
        cause: io::Error,
    },
    /// The Verilog cannot be read, or Verilator refuses it.
    #[error("{file} {problem}")]
    #[non_exhaustive]
    Verilog {
        /// The file's name.
        file: String,
        /// What is wrong with it.
        problem: String,
    },
    /// The module's ports are not the ones that were asked for.
    #[error("{file} has other ports than expected:\n  {}", differences.join("\n  "))]
    #[non_exhaustive]
    Ports {
        /// The file's name.
        file: String,
        /// One line for each port that differs.
        differences: Vec<String>,
    },
    /// The design stopped the simulation, hung, or broke the stream rules.
    #[error("the simulation stopped in cycle {cycle}: {reason}")]
    #[non_exhaustive]
    Stopped {
        /// Cycles since power-up.
        cycle: u64,
        /// What the design did.
        reason: String,
    },
    /// The core's type or parameters have no golden model.
    #[error(
        "the core `{0}` has no golden model to be compared with\nhelp: give a block of your own a `FrameModel` or a `CycleModel`"
    )]
    NoGoldenModel(String),
    /// Bytes were to be sent through a core that has no streams.
    #[error(
        "the core `{0}` has no streams to send bytes through\nhelp: `orbitgate verify` simulates it, and `orbitgate synth` measures it"
    )]
    #[doc(hidden)]
    NotAStream(String),
    /// The data does not suit the core or its ports.
    #[error("{0}")]
    Input(String),
    /// The data could not be read.
    #[error("cannot read the input: {0}")]
    #[doc(hidden)]
    Read(io::Error),
    /// The result could not be written.
    #[error("cannot write the output: {0}")]
    #[doc(hidden)]
    Write(io::Error),
}

impl Error {
    /// Other crates cannot make the variant themselves.
    #[doc(hidden)]
    pub fn stopped(cycle: u64, reason: impl ToString) -> Self {
        let reason = reason.to_string();
        Self::Stopped { cycle, reason }
    }

    pub(crate) fn cache(path: &Path) -> impl Fn(io::Error) -> Self {
        move |cause| Self::Cache {
            path: path.into(),
            cause,
        }
    }
}

/// The result of building or running a simulation.
pub type Result<T, E = Error> = std::result::Result<T, E>;
