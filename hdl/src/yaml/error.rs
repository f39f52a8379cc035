//! What is wrong with a file, and where.

use std::fmt;

use super::Node;

/// A stretch of one line. Lines and columns count from 1, in characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Place {
    pub line: usize,
    pub column: usize,
    pub length: usize,
}

/// A mistake in a file whose name is not yet attached.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    place: Option<Place>,
    message: String,
    help: Option<String>,
}

impl Problem {
    /// A problem with the file as a whole.
    pub(super) fn new(message: impl Into<String>) -> Self {
        Self {
            place: None,
            message: message.into(),
            help: None,
        }
    }

    pub(super) fn at(place: Place, message: impl Into<String>) -> Self {
        Self {
            place: Some(place),
            ..Self::new(message)
        }
    }

    /// Says how to mend it.
    #[must_use]
    pub fn help(self, help: impl Into<String>) -> Self {
        Self {
            help: Some(help.into()),
            ..self
        }
    }

    pub(crate) fn is_at(&self, node: &Node) -> bool {
        self.place == Some(node.place)
    }

    pub(super) fn in_file(self, file: &str, text: &str) -> FileError {
        let line = self
            .place
            .and_then(|place| text.lines().nth(place.line - 1));
        FileError {
            file: file.to_owned(),
            source_line: line.map(str::to_owned),
            problem: Box::new(self),
        }
    }
}

/// A mistake in a file.
///
/// It displays as `file:line:column: message`, then the marked source line, then how to mend it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FileError {
    file: String,
    source_line: Option<String>,
    problem: Box<Problem>,
}

impl FileError {
    /// The line and column, counted from 1, unless the whole file is at fault.
    pub fn position(&self) -> Option<(usize, usize)> {
        self.problem.place.map(|place| (place.line, place.column))
    }

    /// What is wrong.
    pub fn message(&self) -> &str {
        &self.problem.message
    }

    /// How to mend it.
    pub fn help(&self) -> Option<&str> {
        self.problem.help.as_deref()
    }
}

impl std::error::Error for FileError {}

impl fmt::Display for FileError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.file)?;
        if let Some((line, column)) = self.position() {
            write!(f, ":{line}:{column}")?;
        }
        write!(f, ": {}", self.message())?;
        if let (Some(place), Some(line)) = (self.problem.place, &self.source_line) {
            write_excerpt(f, place, line)?;
        }
        self.help()
            .map_or(Ok(()), |help| write!(f, "\nhelp: {help}"))
    }
}

/// Shows the source line, or the part of a long one around the place, with carets below.
fn write_excerpt(f: &mut fmt::Formatter<'_>, place: Place, line: &str) -> fmt::Result {
    const SHOWN: usize = 120;
    let skipped = place.column.saturating_sub(SHOWN * 2 / 3);
    let shown: String = line
        .chars()
        .skip(skipped)
        .take(SHOWN)
        .map(visible)
        .collect();
    let indent = place.column - 1 - skipped;
    let carets = "^".repeat(place.length.clamp(1, SHOWN - indent));
    let number = place.line.to_string();
    let margin = number.len();
    write!(
        f,
        "\n {number} | {shown}\n {:margin$} | {:indent$}{carets}",
        "", ""
    )
}

/// The user's text in backquotes, cut to a length that suits a message.
pub(super) fn quoted(text: &str) -> String {
    const SHOWN: usize = 72;
    let shown: String = text.chars().take(SHOWN).map(visible).collect();
    let rest = if text.chars().nth(SHOWN).is_some() {
        "..."
    } else {
        ""
    };
    format!("`{shown}{rest}`")
}

/// One column for each character, and nothing that a terminal would obey or hide.
fn visible(c: char) -> char {
    match c {
        '\t' | '\n' => ' ',
        '\u{200B}'..='\u{200F}' | '\u{FEFF}' => char::REPLACEMENT_CHARACTER,
        _ if c.is_control() => char::REPLACEMENT_CHARACTER,
        _ => c,
    }
}
