//! A mistake in a block, and where in the Rust it is.

use std::fmt;

/// A block that is not sound hardware: it has a latch, say, or an unsynchronised clock crossing.
///
/// It reads as the block, the signal, the cause and the fix:
///
/// ```text
/// block `radio.gate` (squelch), signal `open`: it is a latch, as some path does not assign it
/// help: assign it a default before the `if` or `match`, or make it a register
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct BlockError {
    origin: Origin,
    cause: String,
    help: String,
}

pub type Result<T = ()> = std::result::Result<T, BlockError>;

impl BlockError {
    /// The top module's name and the fields that lead to the block, as in `radio.lane[1].fifo`.
    pub fn block(&self) -> &str {
        &self.origin.block
    }

    /// The block's field that is at fault, as in `s_axis.tdata`, unless the whole block is.
    pub fn signal(&self) -> Option<&str> {
        self.origin.signal.as_deref()
    }

    /// What is wrong.
    pub fn cause(&self) -> &str {
        &self.cause
    }

    /// How to fix it.
    pub fn help(&self) -> &str {
        &self.help
    }
}

impl fmt::Display for BlockError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "block `{}`", self.block())?;
        if let Some(title) = &self.origin.title {
            write!(f, " ({title})")?;
        }
        if let Some(signal) = self.signal() {
            write!(f, ", signal `{signal}`")?;
        }
        write!(f, ": {}\nhelp: {}", self.cause, self.help)
    }
}

impl std::error::Error for BlockError {}

/// A block or one of its signals, as the Rust calls it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Origin {
    pub block: String,
    pub title: Option<String>,
    pub signal: Option<String>,
}

impl Origin {
    /// The block in the field `name` of this one.
    pub fn child(&self, name: &str) -> Self {
        Self {
            block: format!("{}.{}", self.block, as_in_rust(name)),
            ..Self::default()
        }
    }

    /// This block's signal `name`.
    pub fn signal(&self, name: &str) -> Self {
        Self {
            signal: Some(as_in_rust(name)),
            ..self.clone()
        }
    }

    pub fn error(&self, cause: impl Into<String>, help: impl Into<String>) -> BlockError {
        BlockError {
            origin: self.clone(),
            cause: cause.into(),
            help: help.into(),
        }
    }
}

/// The whole path, in quotes, for a message about another signal.
impl fmt::Display for Origin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.signal {
            Some(signal) => write!(f, "`{}.{signal}`", self.block),
            None => write!(f, "`{}`", self.block),
        }
    }
}

/// `lane$1$q` as `lane[1].q`.
pub fn as_in_rust(name: &str) -> String {
    let mut parts = name.split('$');
    let first = parts.next().unwrap_or_default().to_owned();
    parts.fold(first, |path, part| match part.parse::<usize>() {
        Ok(index) => format!("{path}[{index}]"),
        Err(_) => format!("{path}.{part}"),
    })
}

/// `1 bit` or `8 bits`.
pub fn bits(count: usize) -> String {
    format!("{count} bit{}", if count == 1 { "" } else { "s" })
}
