//! Packages on disk: what differs there, and how to bring it up to date without losing anything.

mod staging;

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::Path;

use crate::{Difference, Error, Package, Stale, manifest};
use staging::Staged;

/// No file of a package is this long.
const MOST_BYTES: u64 = 64 << 20;

/// Which files [`write()`] may replace.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Overwrite {
    /// Those that are as Orbitgate last wrote them.
    OnlyGenerated,
    /// Any that has the name of a package's file.
    Always,
}

/// The files of `output/NAME` that [`write()`] would change or refuse. Line ends do not count,
/// since Git may convert them.
pub fn check(output: &Path, package: &Package) -> Result<Vec<Stale>, Error> {
    let folder = output.join(package.name());
    let recorded = read(&folder.join(manifest::FILE))?.and_then(|text| manifest::hashes(&text));
    let mut recorded: BTreeMap<_, _> = recorded.unwrap_or_default();
    let mut stale = Vec::new();
    for (name, text) in package.files() {
        let path = folder.join(name);
        let difference = match (read(&path)?, recorded.remove(name)) {
            (None, _) => Difference::Missing,
            (Some(found), _) if found == text => continue,
            (Some(found), Some(hash)) if manifest::hash(&found) == hash => Difference::Outdated,
            (Some(_), Some(_)) => Difference::Edited,
            (Some(_), None) => Difference::Foreign,
        };
        stale.push(Stale { path, difference });
    }
    // One that has been edited is the user's own from now on.
    for (name, hash) in recorded {
        let (path, difference) = (folder.join(name), Difference::Surplus);
        if path.is_file() && read(&path)?.is_some_and(|found| manifest::hash(&found) == hash) {
            stale.push(Stale { path, difference });
        }
    }
    Ok(stale)
}

/// Brings `output/NAME` up to date for each package. Other files in it are left alone, and one
/// whose text is unchanged keeps its date.
///
/// Nothing is replaced until every new file is on the disk. Each folder then changes in one step
/// if the file system can exchange two folders, and otherwise a file at a time.
pub fn write(output: &Path, packages: &[Package], overwrite: Overwrite) -> Result<(), Error> {
    fs::create_dir_all(output).map_err(Error::io("create the folder", output))?;
    // Parallel runs take turns, where the file system has locks.
    let _turn = File::open(output).and_then(|folder| folder.lock().map(|()| folder));

    let differences = packages.iter().map(|package| check(output, package));
    let differences = differences.collect::<Result<Vec<_>, _>>()?;
    let users = Vec::from_iter(
        differences
            .iter()
            .flatten()
            .filter(|x| x.is_users())
            .cloned(),
    );
    if overwrite == Overwrite::OnlyGenerated && !users.is_empty() {
        return Err(Error::InTheWay(users));
    }
    let mut staged = Vec::new();
    for (package, stale) in packages.iter().zip(&differences) {
        staged.extend(Staged::new(&output.join(package.name()), package, stale)?);
    }
    staged.iter().try_for_each(Staged::publish)
}

/// A file's text with plain line ends, or `None` if there is nothing of that name.
fn read(path: &Path) -> Result<Option<String>, Error> {
    let mut bytes = Vec::new();
    let outcome = fs::symlink_metadata(path).and_then(|metadata| {
        if metadata.is_dir() {
            return Err(io::ErrorKind::IsADirectory.into());
        }
        // A pipe or a broken link reads as empty, which no generated file is.
        if path.is_file() {
            File::open(path)?.take(MOST_BYTES).read_to_end(&mut bytes)?;
        }
        Ok(String::from_utf8_lossy(&bytes).replace("\r\n", "\n"))
    });
    match outcome {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
        outcome => outcome.map(Some).map_err(Error::io("read", path)),
    }
}
