use std::fs::File;
use std::process::Command;

use quick_xml::events::Event;
use serde_json::{Value, json};

use crate::sandbox::{Outcome, Sandbox};

const RANDOMISER: &str = include_str!("../../../cosim/tests/cosim/fixtures/randomiser.v");
const DESIGN: &str = "cores:
  a: {type: randomiser, sequence: tm255}
  b: {type: crc}
  c: {type: serialiser, bits: 2}";

fn sandbox() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("d.yaml", DESIGN);
    sandbox
}

fn verify_rtl(sandbox: &Sandbox, verilog: &str, more: &[&str]) -> Outcome {
    sandbox.write("<it's> & mine.v", verilog);
    sandbox.run(
        &[
            &[
                "verify",
                "d.yaml",
                "--core",
                "a",
                "--rtl",
                "<it's> & mine.v",
            ],
            more,
        ]
        .concat(),
    )
}

fn wrong_tap() -> String {
    RANDOMISER.replace("next[4] ^", "next[3] ^")
}

/// How many elements of this name a well-formed document has.
fn elements(xml: &str, name: &str) -> usize {
    let (mut reader, mut count) = (quick_xml::Reader::from_str(xml), 0);
    loop {
        match reader.read_event().unwrap() {
            Event::Start(tag) | Event::Empty(tag) => {
                count += usize::from(tag.name().0 == name.as_bytes())
            }
            Event::Eof => return count,
            _ => {}
        }
    }
}

#[test]
fn the_built_in_design_passes_and_leaves_no_file() {
    let sandbox = Sandbox::new();
    let report = sandbox.run(&["verify"]).success();
    assert!(
        report.starts_with("PASS  leo_tx: ") && report.ends_with("\n1 core passed\n"),
        "{report}"
    );
    assert_eq!(sandbox.list("."), [""; 0]);
}

#[test]
fn a_generated_file_passes_as_a_users_own() {
    let sandbox = sandbox();
    sandbox.run(&["generate", "d.yaml"]).success();
    let mut command = sandbox.command(&["verify", "d.yaml", "--core", "b", "--rtl", "-"]);
    Outcome::of(command.stdin(File::open(sandbox.path("build/b/b.v")).unwrap())).success();
}

#[test]
fn a_failure_says_where_and_its_command_reproduces_it() {
    let sandbox = sandbox();
    let outcome = verify_rtl(&sandbox, &wrong_tap(), &["--seed", "7"]);
    outcome.fails(1, &["1 of 1 core failed: a"]);
    let lines: Vec<_> = outcome.stdout.lines().collect();
    assert_eq!(
        lines[..5],
        [
            "FAIL  a: wrong data at frame 0, byte 1, cycle 3",
            "  expected:  49, tlast 0",
            "  actual:    43, tlast 0",
            "  scenario:  counting frames, no stalls (reset in cycle 0)",
            "  waveform:  build/waveforms/a-seed-7.vcd, at 30 ns",
        ]
    );
    assert!(
        sandbox
            .read("build/waveforms/a-seed-7.vcd")
            .contains("m_axis_tdata")
    );

    let command = lines[5].strip_prefix("  reproduce: orbitgate").unwrap();
    let mut shell = Command::new("sh");
    shell.args([
        "-c",
        &format!("\"$0\"{command}"),
        env!("CARGO_BIN_EXE_orbitgate"),
    ]);
    let usual = sandbox.command(&[]);
    shell.envs(usual.get_envs().map(|(name, value)| (name, value.unwrap())));
    assert_eq!(
        Outcome::of(shell.current_dir(sandbox.path(""))).stdout,
        outcome.stdout
    );
}

#[test]
fn a_failure_is_in_both_reports_even_if_its_waveform_cannot_be_saved() {
    let sandbox = sandbox();
    let outcome = verify_rtl(
        &sandbox,
        &wrong_tap(),
        &["--json", "--junit", "r.xml", "--waveforms", "d.yaml"],
    );
    outcome.fails(1, &["waveform:  none: cannot create the folder d.yaml"]);
    let report: Value = serde_json::from_str(&outcome.stdout).unwrap();
    assert_eq!(
        (&report["passed"], &report["cores"][0]["status"]),
        (&json!(false), &json!("failed"))
    );
    let failure = &report["cores"][0]["failure"];
    let fields = ["kind", "frame", "byte", "cycle", "waveform"].map(|field| &failure[field]);
    assert_eq!(json!(fields), json!(["mismatch", 0, 1, 3, null]));

    let xml = sandbox.read("r.xml");
    // Jenkins's schema allows these attributes, and `time`.
    let root = r#"<testsuites name="orbitgate" tests="1" failures="1" errors="0""#;
    assert!(xml.contains(root), "{xml}");
    assert_eq!(
        (elements(&xml, "testcase"), elements(&xml, "failure")),
        (1, 1)
    );
    assert!(
        xml.contains("&amp; mine.v") && !xml.contains("<it"),
        "{xml}"
    );
}

#[test]
fn shards_hold_each_core_once() {
    let sandbox = sandbox();
    let names = |shard| {
        let report = sandbox
            .run(&[
                "verify", "d.yaml", "--json", "--junit", "r.xml", "--shard", shard,
            ])
            .success();
        let report: Value = serde_json::from_str(&report).unwrap();
        let cores = report["cores"].as_array().unwrap();
        assert_eq!(elements(&sandbox.read("r.xml"), "testcase"), cores.len());
        cores
            .iter()
            .map(|core| core["name"].as_str().unwrap())
            .collect::<String>()
    };
    assert_eq!(
        ["1/1", "1/2", "2/2", "4/4"].map(names),
        ["abc", "ac", "b", ""]
    );
    for wrong in ["0/2", "3/2", "1/0", "2", "a/b"] {
        sandbox
            .run(&["verify", "--shard", wrong])
            .fails(2, &["I from 1 to N"]);
    }
}

#[test]
fn unusable_verilog_is_bad_input() {
    let sandbox = sandbox();
    verify_rtl(&sandbox, &RANDOMISER.replace("reg full;", "reg full"), &[])
        .fails(2, &["mine.v does not compile", ":16:5: syntax error"]);
    verify_rtl(&sandbox, &RANDOMISER.replace("rst", "reset"), &[])
        .fails(2, &["`rst` is missing", "`reset` is not expected"]);
    sandbox
        .run(&["verify", "--rtl", "absent.v"])
        .fails(2, &["cannot read absent.v"]);
    sandbox
        .run(&["verify", "--rtl", "/dev/zero"])
        .fails(2, &["over 64 MiB"]);
    sandbox
        .run(&["verify", "d.yaml", "--rtl", "any.v"])
        .fails(2, &["--core"]);
}

#[test]
fn a_missing_verilator_is_told_once_and_replaces_an_old_report() {
    let sandbox = sandbox();
    sandbox.write("r.xml", "<all-passed/>");
    let mut command = sandbox.command(&["verify", "d.yaml", "--junit", "r.xml"]);
    let outcome = Outcome::of(command.env("PATH", "").env_remove("ORBITGATE_VERILATOR"));
    outcome.fails(3, &["cannot find `verilator`", "apt install verilator"]);
    assert_eq!(
        (outcome.stdout.as_str(), outcome.stderr.lines().count()),
        ("", 2)
    );
    assert_eq!(elements(&sandbox.read("r.xml"), "error"), 3);
}

#[test]
fn files_that_clash_are_refused() {
    let sandbox = sandbox();
    sandbox
        .run(&["verify", "d.yaml", "--junit", "./d.yaml"])
        .fails(2, &["also an input"]);
    sandbox
        .run(&["verify", "--json", "--junit", "-"])
        .fails(2, &["standard output"]);
    sandbox
        .run(&["verify", "-", "--rtl", "-"])
        .fails(2, &["standard input"]);
    assert_eq!(sandbox.read("d.yaml"), DESIGN);
}

#[test]
fn the_shards_of_a_sweep_hold_each_case_once() {
    let sandbox = Sandbox::new();
    // Without Verilator every case is still reported, as an error.
    let names = |shard: &str| {
        let mut command =
            sandbox.command(&["verify", "--sweep", "--type=serialiser", "--json", shard]);
        let outcome = Outcome::of(command.env("ORBITGATE_VERILATOR", "absent"));
        outcome.fails(3, &["absent"]);
        let document: Value = serde_json::from_str(&outcome.stdout).unwrap();
        let cores = document["cores"].as_array().unwrap().iter();
        cores
            .map(|core| core["parameters"].to_string())
            .collect::<Vec<_>>()
    };
    let mut parts = [names("--shard=1/2"), names("--shard=2/2")].concat();
    parts.sort();
    parts.dedup();
    assert_eq!((parts.len(), names("--shard=1/1").len()), (16, 16));
    let report = sandbox
        .run(&[
            "verify",
            "--sweep",
            "--type=serialiser",
            "--core",
            "serialiser_1",
        ])
        .success();
    assert!(
        report.contains("core:      {type: serialiser, bits: 1, width: "),
        "{report}"
    );
}

#[test]
fn a_soak_goes_on_until_it_has_its_cycles() {
    let report = sandbox().run(&["verify", "d.yaml", "--core=a", "--cycles=1e6", "--json"]);
    let document: Value = serde_json::from_str(&report.success()).unwrap();
    let cycles = document["cores"][0]["cycles"].as_u64().unwrap();
    assert!((1_000_000..2_000_000).contains(&cycles));
}
