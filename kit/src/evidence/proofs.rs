//! Formal proofs.

use orbitgate_cosim::Subject;
use orbitgate_formal::{Proof, Standing};
use serde_json::{Value, json};

use super::{Evidence, yosys};
use crate::Result;

pub fn gather(subject: &Subject) -> Result<Evidence> {
    let proofs = yosys()?.prove_with_settings(subject.core(), &subject.settings()?)?;
    let line = |proof: &Proof| format!("{}: {}", proof.claim, proof.standing);
    let mut lines: Vec<_> = proofs.iter().map(line).collect();
    if lines.is_empty() {
        lines.push("none, for this type of core".into());
    }
    let claims = proofs.iter().map(
        |Proof {
             claim, standing, ..
         }| {
            let cycles = match standing {
                Standing::Bounded { cycles } | Standing::Refuted { cycles } => Some(cycles),
                _ => None,
            };
            json!({"claim": claim, "standing": standing.name(), "cycles": cycles})
        },
    );
    Ok(Evidence {
        name: "proofs",
        passed: proofs.iter().all(|proof| proof.standing.holds()),
        lines,
        json: json!({"claims": claims.collect::<Value>()}),
    })
}
