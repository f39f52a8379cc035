//! Files that a command writes: whole, or not at all.
//!
//! They take their places together when the command has succeeded, so a failure at any point
//! leaves the old ones. A command whose files stand even if a check fails calls [`publish`].

mod draft;
pub mod pipe;

use std::fmt::Display;
use std::fs::{self, OpenOptions};
use std::io::{self, BufWriter, Write};
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::console;
use crate::dash::is_dash;
use crate::error::{Error, Result};
use draft::Draft;

/// The files that are whole and wait for [`publish`], under the names that the user gave.
fn finished() -> MutexGuard<'static, Vec<(PathBuf, Draft)>> {
    static FINISHED: Mutex<Vec<(PathBuf, Draft)>> = Mutex::new(Vec::new());
    FINISHED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Puts every finished file in its place.
pub fn publish() -> Result {
    let mut finished = finished();
    // A full disk shows in the first step, before any file has been replaced.
    let ready = finished.drain(..).map(|(path, draft)| match draft.ready() {
        Ok(ready) => Ok((path, ready)),
        Err(error) => Err(Error::writing(&path, &error)),
    });
    for (path, ready) in ready.collect::<Result<Vec<_>>>()? {
        (ready.publish()).map_err(|error| Error::writing(&path, &error))?;
    }
    Ok(())
}

/// Drops every finished file that has not been published.
pub fn discard() {
    finished().clear();
}

/// Tells the user why the command has stopped, and gives the exit status.
pub fn report(error: Error) -> u8 {
    let error = match error {
        Error::OutputClosed => pipe::failure().unwrap_or(error),
        _ => error,
    };
    if error.status() != 0 {
        console::note(format_args!("error: {error}"));
    }
    error.status()
}

/// Writes a whole file.
pub fn write(path: &Path, contents: impl AsRef<[u8]>) -> Result {
    Output::create(path)?.finish_with(contents)
}

/// Prints a report: on standard output, unless the command's `output` goes there.
pub fn print_beside(output: &Path, report: impl Display) -> Result {
    if is_stdout(output) {
        console::note(report);
        return Ok(());
    }
    console::print(report)
}

/// Refuses an output that would replace one of the command's inputs, under any name.
pub fn check_spares(output: &Path, inputs: &[Option<&Path>]) -> Result {
    let identity = |path: &Path, stream: &str| {
        let path = if is_dash(path) {
            Path::new(stream)
        } else {
            path
        };
        let metadata = fs::metadata(path).ok().filter(fs::Metadata::is_file)?;
        Some((metadata.dev(), metadata.ino()))
    };
    let target = identity(output, "/dev/stdout");
    if target.is_none()
        || inputs
            .iter()
            .flatten()
            .all(|input| identity(input, "/dev/stdin") != target)
    {
        return Ok(());
    }
    let error = io::Error::other("it is also an input\nhelp: give the output another name");
    Err(Error::writing(output, &error))
}

/// Whether `path` is `-`, or another name for standard output, such as `/dev/stdout`.
pub fn is_stdout(path: &Path) -> bool {
    let descriptor = in_real_folder(Path::new("/dev/fd/1"));
    is_dash(path) || links(path).any(|x| descriptor.is_some() && in_real_folder(&x) == descriptor)
}

/// Whether an output at `path` is an ordinary file, and not a stream or a device.
pub fn is_file(path: &Path) -> bool {
    !is_dash(path) && replaceable(path).is_some()
}

/// Whether two outputs, which need not exist yet, would go to the same place.
pub fn is_same(a: &Path, b: &Path) -> bool {
    let resolved = |path: &Path| in_real_folder(&replaceable(path)?);
    (is_stdout(a) && is_stdout(b))
        || (is_file(a) && is_file(b) && resolved(a).is_some_and(|a| Some(a) == resolved(b)))
}

/// Creates a folder and any that are missing above it.
pub fn create_folder(path: &Path) -> Result {
    fs::create_dir_all(path).map_err(|error| {
        Error::BadInput(format!(
            "cannot create the folder {}: {error}",
            path.display()
        ))
    })
}

/// A buffered output.
///
/// A file is written as a [`Draft`] and what was there stays unless it is both finished and
/// published. Standard output, devices and pipes are written directly.
pub struct Output {
    path: PathBuf,
    writer: BufWriter<Box<dyn Write + Send>>,
    draft: Option<Draft>,
}

impl Output {
    pub fn create(path: &Path) -> Result<Self> {
        Self::open(path).map_err(|error| Error::writing(path, &error))
    }

    fn open(path: &Path) -> io::Result<Self> {
        let (writer, draft): (Box<dyn Write + Send>, _) = if is_stdout(path) {
            pipe::watch(io::stdout());
            (Box::new(io::stdout()), None)
        } else if let Some(target) = replaceable(path) {
            let draft = Draft::of(target)?;
            pipe::fail_before(&format!("{} was written", path.display()));
            (Box::new(draft.file()?), Some(draft))
        } else {
            let stream = OpenOptions::new().append(true).open(path)?;
            pipe::watch(&stream);
            (Box::new(stream), None)
        };
        Ok(Self {
            path: path.to_owned(),
            writer: BufWriter::new(writer),
            draft,
        })
    }

    /// Writes `contents` and finishes.
    pub fn finish_with(mut self, contents: impl AsRef<[u8]>) -> Result {
        self.write_all(contents.as_ref())
            .map_err(|error| Error::writing(&self.path, &error))?;
        self.finish()
    }

    /// Flushes the output and leaves a file for [`publish`].
    pub fn finish(mut self) -> Result {
        let failed = |error| Error::writing(&self.path, &error);
        self.writer.flush().map_err(failed)?;
        finished().extend(self.draft.map(|draft| (self.path, draft)));
        Ok(())
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush()
    }
}

/// The ordinary file, present or not, that `path` leads to through any symbolic links.
fn replaceable(path: &Path) -> Option<PathBuf> {
    match fs::metadata(path) {
        Ok(metadata) if metadata.is_file() => {}
        Err(error) if error.kind() == io::ErrorKind::NotFound => {}
        _ => return None,
    }
    // `/dev/stderr` and its kind lead to a file that the shell holds open.
    let is_held = |path: PathBuf| {
        in_real_folder(&path).is_some_and(|x| x.starts_with("/proc") || x.starts_with("/dev/fd"))
    };
    links(path).last().filter(|_| !links(path).any(is_held))
}

/// `path`, and each name that symbolic links lead to from there.
fn links(path: &Path) -> impl Iterator<Item = PathBuf> {
    /// Linux follows no more, so a longer chain is a loop.
    const MOST_LINKS: usize = 40;
    let next = |path: &PathBuf| Some(path.with_file_name(fs::read_link(path).ok()?));
    std::iter::successors(Some(path.to_owned()), next).take(1 + MOST_LINKS)
}

/// The full name of `path`, with no link among its folders.
fn in_real_folder(path: &Path) -> Option<PathBuf> {
    let path = std::path::absolute(path).ok()?;
    Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?))
}
