use std::fs;
use std::process::Command;

use orbitgate_cosim::{PowerUp, Settings, Source, Toolchain};
use serde_json::Value;

use crate::sandbox::{Outcome, Sandbox};

const OWN_BOARD: &str = "\
device: up5k
clock: {pin: 35, mhz: 48}
leds: {pass: {pin: 11, active: low}}
";

fn sandbox() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write(
        "tiny.yaml",
        "cores: {tiny: {type: randomiser, sequence: tm255}}",
    );
    sandbox
}

/// Runs `synth tiny.yaml --seeds 1` with more arguments.
fn synth(sandbox: &Sandbox, arguments: &str) -> Outcome {
    let words = ["synth", "tiny.yaml", "--seeds", "1"].into_iter();
    sandbox.run(&Vec::from_iter(words.chain(arguments.split(' '))))
}

fn json(text: &str) -> Value {
    serde_json::from_str(text).unwrap()
}

#[test]
fn a_small_design_becomes_a_bitstream_that_passes() {
    let sandbox = sandbox();
    let report = json(&synth(&sandbox, "--board icebreaker --json").success());
    assert_eq!(report["passed"], true);
    assert_eq!(report["device"], "ice40-up5k");
    let core = &report["cores"][0];
    let figure = |name: &str| core[name].as_f64().unwrap();
    assert!(
        figure("luts") > 0.0 && figure("flip_flops") >= 8.0,
        "{core}"
    );
    assert!(
        (figure("output_mbps") - 8.0 * figure("fmax_mhz")).abs() < 0.11,
        "{core}"
    );

    let path = core["self_test"]["bitstream"].as_str().unwrap();
    assert_eq!(path, "build/tiny-icebreaker/tiny__self_test.bin");
    let read = |name| sandbox.read(&format!("build/tiny-icebreaker/{name}"));
    assert!(read("tiny__self_test.pcf").starts_with("set_io clk 35\n"));
    assert!(read("tiny__self_test.sdc").contains("-period 83.333 "));
    assert!(read("tiny__self_test.v").contains(&read("tiny.v")));
    assert_eq!(json(&read("report.json")), *core);

    // Both LEDs are active low: first they are dark, and then the green one shines.
    assert_eq!(
        play_on_icebreaker(&sandbox, path, 600_000),
        [(1, 1), (0, 1)]
    );
}

/// Turns a bitstream back into logic, and gives each state that its green and red LEDs go through.
fn play_on_icebreaker(sandbox: &Sandbox, bitstream: &str, cycles: usize) -> Vec<(u64, u64)> {
    let icestorm = |program: &str, arguments: &[&str]| {
        Outcome::of(
            Command::new(program)
                .args(arguments)
                .current_dir(sandbox.path("")),
        )
        .success()
    };
    sandbox.write(
        "pins.pcf",
        "set_io clk 35\nset_io button 10\nset_io green 37\nset_io red 11\n",
    );
    icestorm("iceunpack", &[bitstream, "chip.asc"]);
    let chip = icestorm(
        "icebox_vlog",
        &["-s", "-d", "sg48", "-p", "pins.pcf", "chip.asc"],
    );
    // It declares its ports twice, which only the older form of header allows.
    let header = "module chip (clk, button, green, red); input clk, button; output green, red;";
    let source = Source::new("chip", header.to_owned() + chip.split_once(';').unwrap().1);

    let mut settings = Settings::from_env();
    settings.cache = concat!(env!("CARGO_TARGET_TMPDIR"), "/models").into();
    let model = Toolchain::new(&settings).unwrap().build(&source).unwrap();
    let mut board = model.power_up(PowerUp::Random(1)).unwrap();
    let leds = board
        .run::<u64>(Some("clk"), cycles, &[("button", &[1])], &["green", "red"])
        .unwrap();
    let mut states = Vec::from_iter(leds[0].iter().copied().zip(leds[1].iter().copied()));
    states.dedup();
    states
}

#[test]
fn a_missed_clock_fails_and_says_by_how_much() {
    let sandbox = sandbox();
    let outcome = synth(
        &sandbox,
        "--device hx8k --clock 900 -o out --keep-work work",
    );
    outcome.fails(1, &["tiny misses 900 MHz by ", " ns too long"]);
    for phrase in [
        "LUTs",
        "Flip-flops",
        "RAMs",
        "Fmax",
        "Mbit/s",
        "Critical path",
        "FAILED",
    ] {
        assert!(outcome.stdout.contains(phrase), "{}", outcome.stdout);
    }
    assert_eq!(
        sandbox.read("out/tiny-ice40-hx8k/tiny.pcf"),
        "set_frequency clk 900\n"
    );
    assert!(
        sandbox
            .read("work/tiny__timed/seed1.log")
            .contains("Max frequency")
    );
}

#[test]
fn a_board_that_is_too_fast_gets_no_bitstream() {
    let sandbox = sandbox();
    sandbox.write("mine.yaml", OWN_BOARD.replace("48", "400"));
    let outcome = synth(&sandbox, "--board mine.yaml --json");
    outcome.fails(1, &["tiny with its self-test misses 400 MHz by "]);
    assert_eq!(json(&outcome.stdout)["passed"], false);
    assert!(sandbox.path("build/tiny-mine/report.json").exists());
    assert!(!sandbox.path("build/tiny-mine/tiny__self_test.bin").exists());
}

/// The flow's own tests overfill a real device. Here a stand-in for nextpnr says that it is full.
#[test]
#[cfg(unix)]
fn a_design_that_does_not_fit_fails_and_says_by_how_much() {
    let sandbox = sandbox();
    let stand_in = concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/tests/cli/stand_ins/full-nextpnr"
    );
    std::os::unix::fs::symlink(stand_in, sandbox.path("nextpnr-ice40")).unwrap();
    let path = format!(".:{}", std::env::var("PATH").unwrap());
    let arguments = ["synth", "tiny.yaml", "--board", "icebreaker", "--json"];
    let outcome = Outcome::of(sandbox.command(&arguments).env("PATH", path));
    outcome.fails(
        1,
        &[
            "tiny does not fit: it needs 6001 logic cells",
            "721 too many",
        ],
    );
    let core = &json(&outcome.stdout)["cores"][0];
    assert_eq!(core["fits"], false);
    assert_eq!(core["shortage"]["available"], 5280);
    assert!(core["self_test"].is_null());
}

#[test]
fn mistakes_are_refused_before_any_tool_runs() {
    let sandbox = sandbox();
    sandbox.write("mine.yaml", OWN_BOARD.replace("11", "1"));
    for (arguments, phrase) in [
        ("--json", "--device <ID>|--board <ID|FILE>"),
        ("--device hx8k --board icebreaker", "cannot be used with"),
        ("--device hx9k", "did you mean `ice40-hx8k`?"),
        ("--board icebraker", "or a board file"),
        ("--board gone.yaml", "cannot read gone.yaml"),
        ("--board mine.yaml", "mine.yaml:3:"),
        ("--device hx8k --clock -5", "give the clock in MHz"),
        ("--device hx8k --core tinny", "did you mean `tiny`?"),
        ("--device hx8k -o tiny.yaml", "cannot create the folder"),
        ("--device hx8k --keep-work -", "cannot stand for a folder"),
    ] {
        let outcome = synth(&sandbox, arguments);
        outcome.fails(2, &[phrase]);
        assert!(!outcome.stderr.contains("Finding"), "{arguments}");
    }
}

#[test]
fn a_board_refuses_other_ports_before_any_tool_runs() {
    let sandbox = Sandbox::new();
    for other in ["edac", "beacon_t001"] {
        let design = format!("cores: {{tiny: {{type: crc}}, other: {{type: {other}}}}}");
        sandbox.write("tiny.yaml", design);
        let outcome = synth(&sandbox, "--board icebreaker");
        outcome.fails(
            2,
            &["cannot drive the ports of `other`", "`--device ice40-up5k`"],
        );
        assert!(!outcome.stderr.contains("Finding") && !sandbox.path("build").exists());
    }
}

#[test]
fn a_missing_tool_is_named_with_its_package() {
    Outcome::of(
        sandbox()
            .command(&["synth", "--device", "hx8k"])
            .env("PATH", ""),
    )
    .fails(3, &["nextpnr-ice40", "apt install"]);
}

#[test]
#[ignore = "long"]
fn the_built_in_design_builds_for_every_board() {
    for board in orbitgate_constraints::Board::all() {
        let sandbox = Sandbox::new();
        let outcome = sandbox.run(&["synth", "--board", board.id(), "--seeds", "1", "--json"]);
        let report = json(&outcome.success());
        let path = report["cores"][0]["self_test"]["bitstream"]
            .as_str()
            .unwrap();
        assert!(fs::metadata(sandbox.path(path)).unwrap().len() > 100_000);
    }
}

#[test]
#[ignore = "long"]
fn the_built_in_designs_bitstream_passes() {
    let sandbox = Sandbox::new();
    sandbox
        .run(&["synth", "--board", "icebreaker", "--seeds", "1"])
        .success();
    let bitstream = "build/leo_tx-icebreaker/leo_tx__self_test.bin";
    assert_eq!(
        play_on_icebreaker(&sandbox, bitstream, 300_000),
        [(1, 1), (0, 1)]
    );
}
