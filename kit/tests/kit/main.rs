//! Users' blocks, written with the documented items alone.

mod blocks;
mod chains;
mod cycles;
mod frames;
mod library;
mod mistakes;

use std::path::Path;
use std::process::Command;

use orbitgate_kit::{Checks, Core, Error, Report, Result};

fn checks(more: impl FnOnce(&mut Checks)) -> Checks {
    let mut checks = Checks::default();
    checks.waveforms = Path::new(env!("CARGO_TARGET_TMPDIR")).join("waveforms");
    more(&mut checks);
    checks
}

/// It passes every scenario, and its package's testbench passes in Icarus.
#[track_caller]
fn passes(core: &Core, checks: &Checks) -> Report {
    let report = core.verify(checks).unwrap();
    let printed = run_testbench(core, |verilog| verilog);
    assert!(
        printed.contains(&format!("PASS {}", core.name())),
        "{printed}"
    );
    report
}

/// What its package's testbench prints, after `edit` has had the core's Verilog.
fn run_testbench(core: &Core, edit: impl Fn(String) -> String) -> String {
    let (output, name) = (tempfile::tempdir().unwrap(), core.name());
    let folder = core.generate(output.path()).unwrap();
    std::fs::write(folder.join(format!("{name}.v")), edit(core.verilog())).unwrap();
    let script = format!(
        "verilator --lint-only -Wall {name}.v && iverilog -o tb.vvp {name}_tb.v {name}.v && vvp tb.vvp"
    );
    let ran = Command::new("sh")
        .args(["-c", &script])
        .current_dir(folder)
        .output()
        .unwrap();
    String::from_utf8_lossy(&[ran.stdout, ran.stderr].concat()).into_owned()
}

/// The report of a core that fails.
#[track_caller]
fn fails(core: &Core, checks: &Checks) -> Report {
    match core.verify(checks) {
        Err(Error::Failed(report)) => *report,
        other => panic!("{other:?}"),
    }
}

#[track_caller]
fn is_refused<T: std::fmt::Debug>(result: Result<T>, phrases: &[&str]) {
    let message = result.unwrap_err().to_string();
    for phrase in phrases.iter().chain(&["help: "]) {
        assert!(message.contains(phrase), "no {phrase:?} in:\n{message}");
    }
}
