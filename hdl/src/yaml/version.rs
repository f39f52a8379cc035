//! The optional `version` key, which every kind of file takes.

use super::{Node, Problem};

/// The version of the file formats that this release reads.
pub(crate) const VERSION: usize = 1;

impl Node {
    /// Checks a file's `version`. Do it first: a later format may have keys that are unknown here.
    pub fn check_version(&self) -> Result<(), Problem> {
        let Some(version) = self.peek("version")? else {
            return Ok(());
        };
        match version.number() {
            Some(VERSION) => Ok(()),
            Some(later) if later > VERSION => Err(version
                .problem(format!(
                    "this file needs version {later} of the file format"
                ))
                .help(format!(
                    "this Orbitgate reads version {VERSION}; install a newer one"
                ))),
            _ => Err(version.expected(&format!("`{VERSION}`"))),
        }
    }
}
