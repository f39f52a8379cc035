//! Why a package was not made or written.

use std::io;
use std::path::{Path, PathBuf};

use crate::Stale;

/// Why a package was not made or written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Writing would lose someone's work. Nothing was written.
    #[error("{}", lines(.0))]
    InTheWay(Vec<Stale>),
    /// A file or a folder cannot be used.
    #[error("cannot {action} {}: {cause}", path.display())]
    #[non_exhaustive]
    Io {
        /// What was tried, such as "write".
        action: &'static str,
        /// The file or the folder.
        path: PathBuf,
        /// What the system said.
        cause: io::Error,
    },
    /// The core did not do what its golden model does, which is a fault in Orbitgate.
    #[error("`{core}` fails its own vectors: {cause}")]
    #[non_exhaustive]
    Faulty {
        /// Its name.
        core: String,
        /// What it did.
        cause: String,
    },
}

impl Error {
    pub(crate) fn io(action: &'static str, path: &Path) -> impl FnOnce(io::Error) -> Self {
        move |cause| Self::Io {
            action,
            path: path.into(),
            cause,
        }
    }
}

fn lines(files: &[Stale]) -> String {
    Vec::from_iter(files.iter().map(Stale::to_string)).join("\n")
}
