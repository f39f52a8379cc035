//! The next contents of a file, kept out of sight until they are whole.

use std::fs::{self, File};
use std::io;
use std::os::unix::fs::{MetadataExt, fchown};
use std::path::{Path, PathBuf};

use rustix::fs::{Access, access};
use tempfile::{NamedTempFile, TempPath};

/// A new file in the folder of its target, with the target's owner and permissions or else the usual ones.
///
/// Where the system allows, it has no name until it is published, so that not even a kill leaves
/// it behind.
pub struct Draft {
    file: File,
    name: Option<TempPath>,
    target: PathBuf,
}

impl Draft {
    pub fn of(target: PathBuf) -> io::Result<Self> {
        let old = fs::metadata(&target).ok();
        if let Some(old) = &old
            && (old.permissions().readonly() || access(&target, Access::WRITE_OK).is_err())
        {
            return Err(io::Error::other("it is read-only"));
        }
        let (file, name) = match nameless::create(folder_of(&target)) {
            Some(file) => (file, None),
            None => {
                let (file, name) =
                    make_beside(&target, |path| File::create_new(path))?.into_parts();
                (file, Some(name))
            }
        };
        if let Some(old) = old {
            // Only root may give a file away, and only a member may give it to a group.
            let _ = fchown(&file, None, Some(old.gid()));
            let _ = fchown(&file, Some(old.uid()), None);
            file.set_permissions(old.permissions())?;
        }
        Ok(Self { file, name, target })
    }

    pub fn file(&self) -> io::Result<File> {
        self.file.try_clone()
    }

    /// Does all that needs room on the disk.
    pub fn ready(self) -> io::Result<Ready> {
        let Self { file, name, target } = self;
        // Some file systems report a failed write only now.
        if target.exists() {
            file.sync_data()?;
        }
        let name = match name {
            Some(name) => name,
            None => make_beside(&target, |path| nameless::link(&file, path))?.into_temp_path(),
        };
        Ok(Ready { name, target })
    }
}

/// A whole draft, under a hidden name.
pub struct Ready {
    name: TempPath,
    target: PathBuf,
}

impl Ready {
    /// Replaces the target in one step.
    pub fn publish(self) -> io::Result<()> {
        Ok(self.name.persist(self.target)?)
    }
}

fn folder_of(target: &Path) -> &Path {
    let parent = target
        .parent()
        .filter(|parent| !parent.as_os_str().is_empty());
    parent.unwrap_or(Path::new("."))
}

fn make_beside<T>(
    target: &Path,
    make: impl FnMut(&Path) -> io::Result<T>,
) -> io::Result<NamedTempFile<T>> {
    tempfile::Builder::new()
        .prefix(".orbitgate-")
        .make_in(folder_of(target), make)
}

#[cfg(target_os = "linux")]
mod nameless {
    use std::os::fd::AsRawFd;

    use rustix::fs::{AtFlags, CWD, Mode, OFlags, linkat, open};

    use super::{File, Path, PathBuf, io};

    pub fn create(folder: &Path) -> Option<File> {
        let flags = OFlags::TMPFILE | OFlags::WRONLY | OFlags::CLOEXEC;
        let file = File::from(open(folder, flags, Mode::from(0o666)).ok()?);
        handle(&file).exists().then_some(file)
    }

    pub fn link(file: &File, path: &Path) -> io::Result<()> {
        Ok(linkat(
            CWD,
            handle(file),
            CWD,
            path,
            AtFlags::SYMLINK_FOLLOW,
        )?)
    }

    fn handle(file: &File) -> PathBuf {
        format!("/proc/self/fd/{}", file.as_raw_fd()).into()
    }
}

#[cfg(not(target_os = "linux"))]
mod nameless {
    use super::{File, Path, io};

    pub fn create(_folder: &Path) -> Option<File> {
        None
    }

    pub fn link(_file: &File, _path: &Path) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }
}
