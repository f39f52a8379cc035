//! `-` in the place of a file's name.

use std::path::Path;

/// Whether `path` is `-`, which stands for standard input or output.
pub fn is_dash(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// What a message calls `path`. `stream` is the meaning of `-`.
pub fn label(path: &Path, stream: &str) -> String {
    if is_dash(path) {
        stream.to_owned()
    } else {
        path.display().to_string()
    }
}
