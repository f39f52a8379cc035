//! Files on disk that differ from their package.

use std::fmt;
use std::path::PathBuf;

/// How a file differs from its package.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Difference {
    /// It is not there.
    Missing,
    /// It was generated from another design, with other options or by another version.
    Outdated,
    /// It was generated, and the package no longer has such a file.
    Surplus,
    /// It was generated, and has been changed since.
    Edited,
    /// The folder's manifest does not list it.
    Foreign,
}

/// A file that is not as its package has it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stale {
    /// Where it is.
    pub path: PathBuf,
    /// How it differs.
    pub difference: Difference,
}

impl fmt::Display for Stale {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let state = match self.difference {
            Difference::Missing => "is missing",
            Difference::Outdated => "is out of date",
            Difference::Surplus => "is no longer part of the package",
            Difference::Edited => "has been edited",
            Difference::Foreign => "is in the way, and Orbitgate did not write it",
        };
        write!(f, "{} {state}", self.path.display())
    }
}

impl Stale {
    /// Whether replacing it would lose someone's work.
    pub fn is_users(&self) -> bool {
        matches!(self.difference, Difference::Edited | Difference::Foreign)
    }
}
