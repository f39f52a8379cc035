//! The results as JSON. `docs/commands.md` lists the fields.

use orbitgate_cosim::Toolchain;
use serde_json::{Value, json};

use super::case::{Case, Outcome};

pub fn document(cases: &[Case], seed: u64, tools: Option<&Toolchain>) -> Value {
    json!({
        "passed": cases.iter().all(Case::passed),
        "seed": seed,
        "orbitgate": env!("CARGO_PKG_VERSION"),
        "simulator": tools.map(Toolchain::verilator_version),
        "cores": cases.iter().map(core).collect::<Value>(),
    })
}

fn core(case: &Case) -> Value {
    let (status, key, detail) = match &case.outcome {
        Outcome::Passed { notes } => {
            let status = if case.passed() { "passed" } else { "failed" };
            let note = (!notes.is_empty()).then(|| notes.join("; "));
            (status, "note", json!(note))
        }
        Outcome::NotChecked(error) => ("error", "error", json!(error.to_string())),
        Outcome::Failed {
            failure,
            waveform,
            reproduce,
        } => {
            let failure = json!({
                "kind": failure.fault.name(),
                "summary": failure.summary,
                "scenario": failure.scenario,
                "frame": failure.frame,
                "byte": failure.byte,
                "cycle": failure.cycle,
                "expected": failure.expected,
                "actual": failure.actual,
                "waveform": waveform.as_ref().ok().map(|path| path.to_string_lossy()),
                "reproduce": reproduce,
            });
            ("failed", "failure", failure)
        }
    };
    let mut core = json!({
        "name": case.core.name(),
        "type": case.core_type(),
        "parameters": Value::from_iter(case.core.parameters()),
        "status": status,
        "scenarios": case.scenarios,
        "frames": case.frames,
        "counts": Value::from_iter(case.counts.iter().copied()),
        "cycles": case.cycles,
        "seconds": case.time.as_millis() as f64 / 1000.0,
        "note": null,
        "failure": null,
        "error": null,
    });
    core[key] = detail;
    for evidence in &case.evidence {
        core[evidence.name] = evidence.json.clone();
        core[evidence.name]["passed"] = evidence.passed.into();
    }
    core
}
