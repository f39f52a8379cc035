//! Results to standard output and progress to standard error. Unlike `println!`, these do not
//! panic when the stream is closed.

use std::fmt::Display;
use std::io::{self, Write};
use std::path::Path;

use crate::error::{Error, Result};

/// Prints a line of results.
///
/// If nobody reads any more, the command goes on, so that its exit status is true. One that may
/// take long calls [`pipe::watch`](crate::output::pipe::watch).
pub fn print(line: impl Display) -> Result {
    match writeln!(io::stdout(), "{line}").map_err(|error| Error::writing(Path::new("-"), &error)) {
        Err(Error::OutputClosed) => Ok(()),
        outcome => outcome,
    }
}

/// Prints a line of progress, or an error.
pub fn note(line: impl Display) {
    // There is nowhere left to report a failure of standard error.
    let _ = writeln!(io::stderr(), "{line}");
}

/// A number and its noun: "1 core", "2 cores".
pub fn count(number: impl Display, noun: &str) -> String {
    let number = number.to_string();
    let plural = if number == "1" { "" } else { "s" };
    format!("{number} {noun}{plural}")
}
