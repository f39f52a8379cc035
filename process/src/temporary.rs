//! Temporary files and folders, ours and the tools'.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::{Mutex, PoisonError};
use std::{env, fmt, io};

use tempfile::TempDir;

/// Every folder that has been made. Most have been removed again.
static FOLDERS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// The cause of an [`io::Error`] for which `TMPDIR`, and no tool, is to blame.
#[derive(Debug)]
pub struct BadTmpdir(pub io::Error);

impl fmt::Display for BadTmpdir {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "cannot use TMPDIR, {}: {}",
            env::temp_dir().display(),
            self.0
        )
    }
}

impl std::error::Error for BadTmpdir {}

/// A new folder in `TMPDIR`.
pub fn temporary_folder() -> io::Result<TempDir> {
    let folder = TempDir::with_prefix("orbitgate-").map_err(plain_cause)?;
    let mut folders = FOLDERS.lock().unwrap_or_else(PoisonError::into_inner);
    folders.push(folder.path().into());
    Ok(folder)
}

pub(crate) fn file() -> io::Result<File> {
    tempfile::tempfile().map_err(|cause| io::Error::other(BadTmpdir(plain_cause(cause))))
}

/// What is wrong with `TMPDIR` itself says more than the random name that could not be made in it.
fn plain_cause(cause: io::Error) -> io::Error {
    fs::read_dir(env::temp_dir()).err().unwrap_or(cause)
}

pub(crate) fn remove_folders() {
    let folders = FOLDERS.lock().unwrap_or_else(PoisonError::into_inner);
    for folder in folders.iter() {
        let _ = fs::remove_dir_all(folder);
    }
}

/// Yosys and Icarus paste `TMPDIR` into scripts without quotes, and a relative one is lost in
/// another folder. In place of such a one, a tool gets the folder in which it runs.
pub(crate) fn choose_for(command: &mut Command) {
    let folder = env::temp_dir();
    let is_plain = |byte: &u8| byte.is_ascii_alphanumeric() || b"/._-".contains(byte);
    if folder.is_absolute() && folder.as_os_str().as_encoded_bytes().iter().all(is_plain) {
        return;
    }
    // A recent Yosys would expand `.` to the full name.
    let alias = Some(Path::new("/proc/self/cwd")).filter(|alias| alias.exists());
    command.env("TMPDIR", alias.unwrap_or(Path::new(".")));
}
