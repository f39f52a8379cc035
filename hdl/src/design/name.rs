//! What a core may be called. The name becomes a Verilog module, a folder and a file.

use super::keywords::is_keyword;
use super::yaml::{Node, Problem};
use crate::cores::CoreKind;
use crate::verilog::port_names;

/// Leaves room for the names of sub-modules below the 128 characters at which Verilator
/// replaces a name with a hash.
const MAX_LENGTH: usize = 64;

/// The ports that belong to no bus.
const LONE_PORTS: &str = "\
    clk rst frame_error frame_start packet_error ocf secondary_header insert_zone restart \
    self_test active cancel seed fast_forward sample_strobe chip_strobe q_strobe bit_strobe burst \
    cancelling";

pub(super) fn read(key: &Node) -> Result<String, Problem> {
    let name = key.text()?;
    match objection(name) {
        Some(reason) => Err(refusal(key, &reason, mended(name))),
        None => Ok(name.to_owned()),
    }
}

/// Only the core's own ports count, so that a port which another type gains outlaws no name.
pub(super) fn check_ports(key: &Node, kind: &CoreKind) -> Result<(), Problem> {
    let name = key.text()?;
    let own_ports = || port_names(kind.spec().circuit().block());
    if may_be_a_port(name) && own_ports().iter().any(|port| port == name) {
        let reason = "it has a port of that name, which Verilator refuses";
        return Err(refusal(key, reason, Some(format!("core_{name}"))));
    }
    Ok(())
}

fn refusal(key: &Node, reason: &str, instead: Option<String>) -> Problem {
    let problem = key.problem(format!(
        "a core cannot be called {}: {reason}",
        key.describe()
    ));
    problem.help(match instead {
        Some(name) => format!("call it `{name}`, for example"),
        None => "choose a short name of letters, digits and `_`".to_owned(),
    })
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

/// Spares nearly every design the building of its circuits, which can take seconds.
fn may_be_a_port(name: &str) -> bool {
    LONE_PORTS.split(' ').any(|port| port == name)
        || name.starts_with("s_axis_")
        || name.starts_with("m_axis_")
        || is_memory_port(name)
}

fn is_memory_port(name: &str) -> bool {
    let (group, signal) = name.split_once('_').unwrap_or((name, ""));
    let signals: &[&str] = match group {
        "host" | "csr" | "mem" => &[
            "cyc", "stb", "we", "adr", "sel", "dat_w", "dat_r", "ack", "err", "stall",
        ],
        "encode" | "encoded" | "decode" | "decoded" => &["valid", "data", "word"],
        "error" => &["single", "double", "address"],
        "inject" => &["enable", "bits"],
        "scrub" => &["pass"],
        "irq" => &[""],
        _ => &[],
    };
    signals.contains(&signal)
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
        .find(|name| objection(name).is_none() && !may_be_a_port(name))
}
