//! Changes a package's folder so that, at every instant, it is either all old or all new.

use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::Stale;
use crate::{Error, Package};

/// A folder's new files, in a hidden folder beside it. Dropping it removes that one.
pub struct Staged {
    folder: PathBuf,
    hidden: PathBuf,
    removed: Vec<OsString>,
    /// The manifest is last, so that it still vouches for any old file that a kill leaves.
    replaced: Vec<OsString>,
}

impl Staged {
    /// Clears what a killed run left. There is nothing to stage if no file is `stale`.
    pub fn new(folder: &Path, package: &Package, stale: &[Stale]) -> Result<Option<Self>, Error> {
        // If the folder is a link, the hidden one must be on the same file system as its target.
        let real = folder.canonicalize().unwrap_or_else(|_| folder.into());
        let mut staged = Self {
            hidden: real.with_file_name(format!(".{}.orbitgate", package.name())),
            folder: real,
            removed: Vec::from_iter(
                stale
                    .iter()
                    .filter_map(|x| Some(x.path.file_name()?.into())),
            ),
            replaced: Vec::new(),
        };
        if stale.is_empty() {
            return Ok(None);
        }
        staged.clear();
        let new = staged.hidden.join("new");
        fs::create_dir_all(&new)
            .and_then(|()| fs::write(staged.hidden.join("FUSESOC_IGNORE"), ""))
            .map_err(Error::io("write beside", folder))?;
        for (name, text) in package.files() {
            if staged.removed.extract_if(.., |stale| stale == name).count() > 0 {
                save(&new.join(name), text).map_err(Error::io("write", &folder.join(name)))?;
                staged.replaced.push(name.into());
            }
        }
        Ok(Some(staged))
    }

    pub fn publish(&self) -> Result<(), Error> {
        self.swap_in().map_err(Error::io("write", &self.folder))
    }

    /// A finished copy stands in while the folder itself is changed out of sight. That one then
    /// returns, because a shell or an editor may have it open.
    fn swap_in(&self) -> io::Result<()> {
        if !self.folder.exists() {
            return fs::rename(self.hidden.join("new"), &self.folder);
        }
        let other = self.hidden.join("other");
        let move_new = |to: &Path| self.apply(to, |from, to| fs::rename(from, to));
        let stands_in = link_tree(&self.folder, &other)
            .and_then(|()| {
                self.apply(&other, |from, to| {
                    fs::remove_file(to).ok();
                    fs::hard_link(from, to)
                })
            })
            .and_then(|()| exchange(&self.folder, &other));
        if stands_in.is_err() {
            return move_new(&self.folder);
        }
        let moved = move_new(&other);
        exchange(&self.folder, &other).and(moved)
    }

    fn apply(&self, folder: &Path, put: impl Fn(&Path, &Path) -> io::Result<()>) -> io::Result<()> {
        for name in &self.removed {
            fs::remove_file(folder.join(name))?;
        }
        let new = self.hidden.join("new");
        (self.replaced.iter()).try_for_each(|name| put(&new.join(name), &folder.join(name)))
    }

    /// Any of the user's files in it have a second name in the package's folder.
    fn clear(&self) {
        fs::remove_dir_all(&self.hidden).ok();
    }
}

impl Drop for Staged {
    fn drop(&mut self) {
        self.clear();
    }
}

fn save(path: &Path, text: &str) -> io::Result<()> {
    let mut file = File::create_new(path)?;
    file.write_all(text.as_bytes())?;
    file.sync_all()
}

/// A copy of a folder that shares its files.
fn link_tree(from: &Path, to: &Path) -> io::Result<()> {
    fs::create_dir(to)?;
    for entry in fs::read_dir(from)? {
        let entry = entry?;
        let copy = to.join(entry.file_name());
        match entry.file_type()?.is_dir() {
            true => link_tree(&entry.path(), &copy)?,
            false => fs::hard_link(entry.path(), copy)?,
        }
    }
    fs::set_permissions(to, fs::metadata(from)?.permissions())
}

#[cfg(any(target_os = "linux", target_os = "macos"))]
fn exchange(a: &Path, b: &Path) -> io::Result<()> {
    use rustix::fs::{CWD, RenameFlags, renameat_with};
    Ok(renameat_with(CWD, a, CWD, b, RenameFlags::EXCHANGE)?)
}

#[cfg(not(any(target_os = "linux", target_os = "macos")))]
fn exchange(_: &Path, _: &Path) -> io::Result<()> {
    Err(io::ErrorKind::Unsupported.into())
}
