//! Why the flow stopped.

use std::{fmt, io, path::PathBuf, time::Duration};

use serde::Serialize;

/// A tool or the file system let the flow down.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum FlowError {
    /// No program for a step was found.
    #[error("neither {native} nor yowasp-{native} is on the PATH")]
    #[non_exhaustive]
    MissingTool {
        /// The native program's name.
        native: &'static str,
        /// How to install it.
        mend: &'static str,
    },
    /// A tool could not start, failed, or left output that makes no sense.
    #[error("{} {problem}", tool.display())]
    #[non_exhaustive]
    BrokenTool {
        /// The program.
        tool: PathBuf,
        /// What it did, with the end of its log.
        problem: String,
    },
    /// A tool outran its time limit and was stopped.
    #[error("{} was stopped after {} s without finishing", tool.display(), limit.as_secs_f64())]
    #[non_exhaustive]
    HungTool {
        /// The program.
        tool: PathBuf,
        /// How long it was given.
        limit: Duration,
    },
    /// A working file could not be written or read.
    #[error("cannot use {}: {cause}", path.display())]
    #[non_exhaustive]
    Scratch {
        /// The file or folder.
        path: PathBuf,
        /// What the system said.
        cause: io::Error,
    },
}

impl FlowError {
    #[doc(hidden)]
    pub fn missing(native: &'static str, mend: &'static str) -> Self {
        Self::MissingTool { native, mend }
    }
}

/// The resource that a design ran out of.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Shortage {
    /// What is short, such as "logic cells".
    pub resource: String,
    /// How many the design takes.
    pub needed: usize,
    /// How many the device has. It is no less than `needed` when the placer gave up on a device
    /// that is nearly full.
    pub available: usize,
}

impl fmt::Display for Shortage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self {
            resource,
            needed,
            available,
        } = self;
        write!(
            f,
            "it needs {needed} {resource} and the device has {available}"
        )?;
        match needed.saturating_sub(*available) {
            0 => write!(f, ", which leaves the placer too little room"),
            excess => write!(f, ": {excess} too many"),
        }
    }
}
