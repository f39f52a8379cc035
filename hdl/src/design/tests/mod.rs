//! Design files, read through the public interface.

mod beacons;
mod forms;
mod framer;
mod mistakes;
mod parameters;

use crate::{CoreKind, Design, FileError};

fn parse(text: impl AsRef<[u8]>) -> Result<Design, FileError> {
    Design::parse("design.yaml", text.as_ref())
}

/// A design of one core with these keys.
fn with_keys(keys: &str) -> String {
    format!("cores:\n  tx: {{{keys}}}\n")
}

#[track_caller]
fn kind(keys: &str) -> CoreKind {
    parse(with_keys(keys)).unwrap().cores()[0].kind().clone()
}

/// The file must be refused, with `phrase` in the message or the help.
#[track_caller]
fn refused(text: impl AsRef<[u8]>, phrase: &str) -> FileError {
    let error = parse(text).unwrap_err();
    let said = format!("{}\n{}", error.message(), error.help().unwrap_or_default());
    assert!(said.contains(phrase), "no {phrase:?} in:\n{error}");
    error
}
