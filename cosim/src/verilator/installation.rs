//! Finds Verilator when the user names no command.

use std::path::PathBuf;
use std::time::Duration;

use orbitgate_process::{SearchPath, path_in};

use super::tool::Tool;
use crate::Error;

const ROOT: &str = "VERILATOR_ROOT";
/// The program that the script `verilator` starts.
const BINARY: &str = "verilator_bin";

/// The command of the installation in `VERILATOR_ROOT`, or else of the one on the `PATH`.
pub(super) fn command(search: &SearchPath, timeout: Duration) -> Option<PathBuf> {
    let in_root = || {
        let bin = SearchPath::new([root(search, timeout)?.join("bin")]);
        // Debian's root has no programs, and its script fails if `VERILATOR_ROOT` is set.
        (bin.find_any(&["verilator", BINARY])).or_else(|| search.find(BINARY))
    };
    let usual = || search.find_any(&["verilator", "verilator-cli"]);
    let found = match path_in(ROOT) {
        Some(_) => in_root().or_else(usual),
        None => usual().or_else(in_root),
    };
    // One that is broken is reported as that, and not as missing.
    found.or_else(|| search.find(BINARY))
}

/// The folder of an installation that has its runtime sources.
fn root(search: &SearchPath, timeout: Duration) -> Option<PathBuf> {
    // The crate asks the same with no time limit, so see first that an answer comes.
    if let Some(program) = search.find(BINARY) {
        Tool { program, timeout }.ask(&["--getenv", ROOT]).ok()?;
    }
    // It takes an empty answer for the current folder, which may be a stranger's.
    ::verilator::find_verilator_root().filter(|root| root.is_absolute())
}

/// Verilator obeys `VERILATOR_ROOT` too, and does not say so when that makes it fail.
pub(super) fn blame_root(mut error: Error) -> Error {
    if let (Error::ToolBroke { problem, .. }, Some(root)) = (&mut error, path_in(ROOT)) {
        *problem += &format!(
            "\nhelp: {ROOT} is {}; unset it, or give the full path of the folder that holds \
             Verilator's `bin` and `include`",
            root.display()
        );
    }
    error
}
