//! Files that a command reads.

mod dump;
mod frames;
mod hex;
mod text;

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use orbitgate_hdl::yaml::MAX_FILE_BYTES;

use crate::dash::is_dash;
use crate::error::{Error, Result};
pub use frames::FormArgs;

/// What a report calls the input at `path`.
pub fn label(path: &Path) -> String {
    crate::dash::label(path, "<stdin>")
}

/// Opens a file, or standard input for `-`.
pub fn open(path: &Path) -> Result<Box<dyn Read + Send>> {
    if is_dash(path) {
        return Ok(Box::new(io::stdin()));
    }
    let file = File::open(path).map_err(|error| Error::reading(path, &error))?;
    Ok(Box::new(file))
}

/// The next bytes of the input at `path`, as soon as there are any, or `None` at its end.
pub fn next_piece<'a>(
    path: &Path,
    reader: &mut impl Read,
    buffer: &'a mut [u8],
) -> Result<Option<&'a [u8]>> {
    loop {
        match reader.read(buffer) {
            Ok(count) => return Ok((count > 0).then_some(&buffer[..count])),
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(Error::reading(path, &error)),
        }
    }
}

/// The bytes of a YAML file. It stops just past the reader's limit, so an endless input is
/// refused like any that is too large.
pub fn read_yaml(path: &Path) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    open(path)?
        .take(MAX_FILE_BYTES as u64 + 1)
        .read_to_end(&mut bytes)
        .map_err(|error| Error::reading(path, &error))?;
    Ok(bytes)
}

/// The length of an ordinary file. Those of `/proc` and its kind claim to be empty.
pub fn length(path: &Path) -> Option<u64> {
    let metadata = path.metadata().ok().filter(|_| !is_dash(path))?;
    Some(metadata.len()).filter(|&bytes| metadata.is_file() && bytes > 0)
}

/// Refuses `-` for more than one of a command's inputs.
pub fn check_one_stdin(inputs: &[Option<&Path>]) -> Result {
    if inputs.iter().flatten().filter(|path| is_dash(path)).count() < 2 {
        return Ok(());
    }
    Err(Error::BadInput(
        "only one input can be `-`, standard input\nhelp: save the others as files".into(),
    ))
}

/// An option's count, which may have an exponent: `5e6`.
pub fn amount(text: &str) -> std::result::Result<u64, &'static str> {
    let value = text.parse::<f64>().ok();
    let value = value.filter(|n| (1.0..=1e15).contains(n));
    value
        .map(|n| n as u64)
        .ok_or("give a number from 1 to 1e15")
}
