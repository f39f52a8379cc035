//! Planted faults, and why each survivor was not caught.

use std::collections::BTreeMap;

use orbitgate_cosim::evidence::catch_faults;
use orbitgate_cosim::{Source, Subject, Toolchain};
use orbitgate_formal::{Effect, Mutants};
use orbitgate_process::in_order;
use serde_json::{Value, json};

use super::{Evidence, percent, yosys};
use crate::{Error, Result};

/// Of the faults that are not proved harmless.
const PERCENT_TO_CATCH: usize = 95;

pub fn gather(
    tools: &Toolchain,
    subject: &Subject,
    faults: usize,
    seed: u64,
    progress: impl Fn(String),
) -> Result<Evidence> {
    let (rtl, yosys) = (subject.core().rtl(), yosys()?);
    let mutants = Mutants::plant(&yosys, &rtl, faults, seed)?;
    let (planted, name) = (mutants.faults().len(), rtl.top());
    progress(format!("{name}: playing {}", count(planted, "fault")));
    let source = Source::netlist_of(&rtl, mutants.verilog());
    let failures = catch_faults(
        tools,
        subject,
        &source,
        Mutants::SELECT,
        planted as u64,
        seed,
    )?;

    let (mut caught_by, mut uncaught) = (BTreeMap::<_, usize>::new(), Vec::new());
    for (fault, failure) in mutants.faults().iter().zip(failures) {
        match failure {
            Some(failure) => *caught_by.entry(failure.fault.name()).or_default() += 1,
            None => uncaught.push(fault),
        }
    }
    if !uncaught.is_empty() {
        let survivors = count(uncaught.len(), "survivor");
        progress(format!("{name}: comparing {survivors} with the core"));
    }
    let mut survivors = Vec::new();
    in_order(
        &uncaught,
        |fault| mutants.effect(fault),
        |&fault, effect| {
            survivors.push((fault, effect?));
            Ok::<_, Error>(())
        },
    )?;

    let caught = planted - survivors.len();
    let harmless = survivors.iter().filter(|(_, x)| *x == Effect::None).count();
    let mut lines = vec![format!(
        "{caught} of {planted} faults caught ({}); {harmless} of the other {} cannot change an output",
        percent(caught, planted),
        survivors.len()
    )];
    lines.extend(survivors.iter().map(|(x, effect)| format!("{x}: {effect}")));
    let survivors = survivors.iter().map(|(fault, effect)| {
        json!({"fault": fault.to_string(), "line": fault.line(), "effect": effect.name()})
    });
    Ok(Evidence {
        name: "mutation",
        passed: 100 * caught >= PERCENT_TO_CATCH * (planted - harmless),
        lines,
        json: json!({
            "planted": planted,
            "caught": caught,
            "caught_by": caught_by,
            "survivors": survivors.collect::<Value>(),
        }),
    })
}

fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
