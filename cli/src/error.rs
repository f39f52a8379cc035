//! Why a command stops, and the exit status that says so.

use std::fmt;
use std::io;
use std::path::Path;

use orbitgate_hdl::FileError;

use crate::console;
use crate::output::pipe;

pub type Result<T = ()> = std::result::Result<T, Error>;

/// A message starts in lower case. A way to mend it follows on a line that starts `help: `.
#[derive(Clone, Debug)]
pub enum Error {
    /// A core is wrong, or misses its target. Status 1.
    CheckFailed(String),
    /// A file or an argument is at fault. Status 2.
    BadInput(String),
    /// An outside tool is missing or broke. Status 3.
    Tool(String),
    /// Whoever read the output has had enough, as `head` does. Status 0 and no message,
    /// unless there is a [`pipe::failure`].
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

    /// Prints the message and gives the exit status.
    pub fn report(self) -> u8 {
        let (status, message) = match self {
            Self::OutputClosed => return pipe::failure().map_or(0, Self::report),
            Self::CheckFailed(message) => (1, message),
            Self::BadInput(message) => (2, message),
            Self::Tool(message) => (3, message),
        };
        console::note(format_args!("error: {message}"));
        status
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

/// What a message calls `path`. `stream` is the meaning of `-`.
fn label(path: &Path, stream: &str) -> String {
    if console::is_dash(path) {
        stream.to_owned()
    } else {
        path.display().to_string()
    }
}
