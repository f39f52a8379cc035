//! What a core may be called. The name becomes a Verilog module, a folder and a file.

use crate::cores::CoreKind;
use crate::keys::{Json, json};
use crate::passes::keywords::is_keyword;
use crate::yaml::{Node, Problem};

/// Leaves room for the names of sub-modules below the 128 characters at which Verilator
/// replaces a name with a hash.
const MAX_LENGTH: usize = 64;

pub(super) fn read(key: &Node) -> Result<String, Problem> {
    let name = key.text()?;
    match objection(name) {
        Some(reason) => Err(refusal(key, &reason, mended(name))),
        None => Ok(name.to_owned()),
    }
}

/// What an editor can check of a name.
pub(super) fn schema() -> Json {
    json!({
        "maxLength": MAX_LENGTH,
        "pattern": "^([A-Za-z]|_[A-Za-z0-9])(_?[A-Za-z0-9])*$",
        "patternErrorMessage": "Expected a Verilog identifier with no __ in it and no _ at its end",
    })
}

/// Only the core's own ports count, so that a port which another type gains outlaws no name.
pub(super) fn check_ports(key: &Node, kind: &CoreKind) -> Result<(), Problem> {
    let name = key.text()?;
    if kind.description().signal(name).is_some() {
        let reason = "it has a port of that name, which Verilator refuses";
        return Err(refusal(key, reason, Some(format!("core_{name}"))));
    }
    Ok(())
}

/// Why a core that has no design file cannot have this name, and how to fix it.
pub(super) fn fault(name: &str) -> Option<[String; 2]> {
    let cause = format!("a core cannot have this name: {}", objection(name)?);
    Some([cause, advice(mended(name))])
}

fn refusal(key: &Node, reason: &str, instead: Option<String>) -> Problem {
    let message = format!("a core cannot be called {}: {reason}", key.describe());
    key.problem(message).help(advice(instead))
}

fn advice(instead: Option<String>) -> String {
    match instead {
        Some(name) => format!("call it `{name}`, for example"),
        None => "choose a short name of letters, digits and `_`".to_owned(),
    }
}

fn objection(name: &str) -> Option<String> {
    let reason = if !name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_') {
        "a Verilog module's name has only ASCII letters, digits and `_`"
    } else if !name.starts_with(|c: char| !c.is_ascii_digit()) {
        "a Verilog module's name starts with a letter or `_`"
    } else if is_keyword(name) {
        "it is a reserved word in Verilog or SystemVerilog"
    } else if name.contains("__") || name.ends_with('_') {
        "sub-modules are called `NAME__part`, so a name has no `__` and does not end in `_`"
    } else if name.len() > MAX_LENGTH {
        return Some(format!("it is longer than {MAX_LENGTH} characters"));
    } else {
        return None;
    };
    Some(reason.to_owned())
}

/// A legal name that is close to an illegal one.
fn mended(name: &str) -> Option<String> {
    let words = name.split(|c: char| !c.is_ascii_alphanumeric());
    let joined = words
        .filter(|word| !word.is_empty())
        .collect::<Vec<_>>()
        .join("_");
    let prefixed = format!("core_{joined}");
    [joined, prefixed]
        .into_iter()
        .find(|name| objection(name).is_none())
}
