use crate::sandbox::{Outcome, Sandbox};

/// Runs `doctor` with synthesis tools that answer at once, or fail to.
fn doctor(sandbox: &Sandbox, variables: &[(&str, &std::path::Path)]) -> Outcome {
    sandbox.script("yosys", "echo Yosys 0.99");
    for broken in ["nextpnr-ice40", "nextpnr-ecp5", "ecppack"] {
        sandbox.script(broken, "exit 1");
    }
    let path = std::env::var_os("PATH").unwrap();
    let folders = [sandbox.path("")]
        .into_iter()
        .chain(std::env::split_paths(&path));
    let mut command = sandbox.command(&["doctor"]);
    command.env("PATH", std::env::join_paths(folders).unwrap());
    Outcome::of(command.envs(variables.iter().copied()))
}

#[track_caller]
fn assert_rows(outcome: &Outcome, rows: &[&str]) {
    let words: Vec<_> = outcome.stdout.split_whitespace().collect();
    for row in rows {
        assert!(
            words.join(" ").contains(row),
            "no {row:?} in:\n{}",
            outcome.stdout
        );
    }
}

#[test]
fn broken_synthesis_tools_are_shown_but_do_not_fail_it() {
    let outcome = doctor(&Sandbox::new(), &[]);
    assert_rows(
        &outcome,
        &[
            "ok Verilator Verilator 5.",
            "ok C++ compiler",
            "ok trial model",
            "ok yosys yosys 0.99",
            "broken nextpnr-ecp5",
            "ok z3",
            "ok iverilog Icarus",
            "ok make",
        ],
    );
    outcome.success();
}

#[test]
fn each_missing_tool_gets_its_mend() {
    let sandbox = Sandbox::new();
    let absent = sandbox.path("absent");
    let outcome = doctor(
        &sandbox,
        &[("ORBITGATE_VERILATOR", &absent), ("CXX", &absent)],
    );
    assert_rows(
        &outcome,
        &[
            "missing Verilator",
            "apt install verilator",
            "missing C++ compiler",
            "apt install g++",
        ],
    );
    outcome.fails(3, &["`verify` cannot run"]);
}

#[test]
fn a_tool_that_never_answers_is_broken() {
    let sandbox = Sandbox::new();
    sandbox.script("make", "sleep 600");
    let absent = sandbox.path("absent");
    let variables = [("CXX", &*absent), ("ORBITGATE_TOOL_TIMEOUT", "1".as_ref())];
    assert_rows(&doctor(&sandbox, &variables), &["broken make timed out"]);
}

#[test]
fn a_compiler_that_only_knows_its_version_is_found_out() {
    let sandbox = Sandbox::new();
    let compiler = sandbox.script(
        "cxx",
        r#"[ "$1" = --version ] && echo cxx 1 || { echo no headers >&2; exit 1; }"#,
    );
    let outcome = doctor(&sandbox, &[("CXX", &compiler)]);
    assert_rows(
        &outcome,
        &["ok C++ compiler cxx 1", "broken trial model", "no headers"],
    );
    outcome.fails(3, &[]);
}
