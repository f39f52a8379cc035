//! Reads the YAML files that people write, and points at their mistakes.
//!
//! Every kind of file goes through [`read`]. Scalars stay text until the caller says what it
//! expects, so `asm: 0011` keeps its zeros and `1E10` is no float.

mod choice;
mod decode;
mod error;
mod fields;
mod node;
mod scalar;
mod syntax;
mod tree;
mod version;

pub(crate) use choice::choices;
pub use choice::{Choice, alternatives, closest, suggestion};
pub use decode::MAX_FILE_BYTES;
pub use error::{FileError, Problem};
pub use fields::Fields;
pub use node::{Entry, Node};
pub(crate) use version::VERSION;

/// The text of a file that is not YAML, from any of the encodings that [`read`] takes.
pub fn text(file_name: &str, bytes: &[u8]) -> Result<String, FileError> {
    decode::text(bytes).map_err(|problem| problem.in_file(file_name, ""))
}

/// Parses a file and hands its top node to `interpret`. `file_name` only labels errors.
pub fn read<T>(
    file_name: &str,
    bytes: &[u8],
    interpret: impl FnOnce(&Node) -> Result<T, Problem>,
) -> Result<T, FileError> {
    let text = text(file_name, bytes)?;
    tree::parse(&text)
        .and_then(|root| interpret(&root))
        .map_err(|problem| problem.in_file(file_name, &text))
}
