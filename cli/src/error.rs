//! Why a command stops, and the exit status that says so.

use std::fmt;
use std::io;
use std::path::Path;

use orbitgate_hdl::FileError;

use crate::dash::label;

pub type Result<T = ()> = std::result::Result<T, Error>;

/// A message starts in lower case. A way to fix it follows on a line that starts `help: `.
#[derive(Clone, Debug)]
pub enum Error {
    /// A core is wrong, or misses its target. Status 1.
    CheckFailed(String),
    /// A file or an argument is at fault. Status 2.
    BadInput(String),
    /// An outside tool is missing or broke. Status 3.
    Tool(String),
    /// Whoever read the output has had enough, as `head` does. Status 0 and no message,
    /// unless the command has called [`fail_with`](crate::output::pipe::fail_with).
    OutputClosed,
}

impl Error {
    /// An input could not be read.
    pub fn reading(path: &Path, error: &io::Error) -> Self {
        Self::BadInput(format!(
            "cannot read {}: {error}",
            label(path, "standard input")
        ))
    }

    /// What an input holds is at fault.
    pub fn in_input(path: &Path, problem: &str) -> Self {
        Self::BadInput(format!("{}: {problem}", label(path, "standard input")))
    }

    /// An output could not be written.
    pub fn writing(path: &Path, error: &io::Error) -> Self {
        if error.kind() == io::ErrorKind::BrokenPipe {
            return Self::OutputClosed;
        }
        Self::BadInput(format!(
            "cannot write {}: {error}",
            label(path, "standard output")
        ))
    }

    /// The exit status.
    pub fn status(&self) -> u8 {
        match self {
            Self::OutputClosed => 0,
            Self::CheckFailed(_) => 1,
            Self::BadInput(_) => 2,
            Self::Tool(_) => 3,
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::CheckFailed(message) | Self::BadInput(message) | Self::Tool(message) => message,
            Self::OutputClosed => "the output was closed",
        })
    }
}

impl From<orbitgate_cosim::Error> for Error {
    fn from(error: orbitgate_cosim::Error) -> Self {
        use orbitgate_cosim::Error::{Cache, Scratch, Stopped, ToolBroke, ToolMissing};
        let message = error.to_string();
        match error {
            ToolMissing { .. } | ToolBroke { .. } | Cache { .. } | Scratch { .. } => {
                Self::Tool(message)
            }
            Stopped { .. } => Self::CheckFailed(message),
            _ => Self::BadInput(message),
        }
    }
}

impl From<orbitgate_golden::Error> for Error {
    fn from(error: orbitgate_golden::Error) -> Self {
        Self::BadInput(error.to_string())
    }
}

impl From<FileError> for Error {
    fn from(error: FileError) -> Self {
        Self::BadInput(error.to_string())
    }
}
