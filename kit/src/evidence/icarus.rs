//! A second simulator's word, with four states.

use orbitgate_cosim::evidence::replay_in_icarus;
use orbitgate_cosim::{Source, Subject, Toolchain};
use serde_json::json;

use super::Evidence;
use crate::Result;

pub fn gather(
    tools: &Toolchain,
    subject: &Subject,
    source: &Source,
    seed: u64,
) -> Result<Evidence> {
    let replay = replay_in_icarus(tools, subject, source, seed)?;
    let (simulator, cycles) = (replay.simulator, replay.cycles);
    let failure = replay.failure.map(|failure| failure.to_string());
    let clean = || format!("{cycles} cycles in {simulator}, with no unknown or different output");
    Ok(Evidence {
        name: "icarus",
        passed: failure.is_none(),
        lines: vec![failure.clone().unwrap_or_else(clean)],
        json: json!({"simulator": simulator, "cycles": cycles, "failure": failure}),
    })
}
