use serde_json::Value;

use crate::sandbox::Sandbox;

/// The built-in scenario, with each of `edits` made.
fn scenario(sandbox: &Sandbox, edits: &[(&str, &str)]) {
    let mut text = sandbox.run(&["mission", "--example"]).success();
    for (old, new) in edits {
        assert!(text.contains(old), "the example has no {old:?}");
        text = text.replace(old, new);
    }
    sandbox.write("s.yaml", text);
}

fn fly(sandbox: &Sandbox, arguments: &[&str]) -> Value {
    let printed = sandbox
        .run(&[&["mission", "--json"], arguments].concat())
        .success();
    let report: Value = serde_json::from_str(&printed).unwrap();
    let fates = report["fates"].as_object().unwrap().values();
    assert_eq!(
        fates.filter_map(Value::as_u64).sum::<u64>(),
        report["packets"]
    );
    assert!(report["altered"] == 0 && report["fates"]["unaccounted"] == 0);
    report
}

#[test]
fn the_built_in_mission_accounts_for_every_packet_and_the_merge_gains() {
    let sandbox = Sandbox::new();
    let report = fly(&sandbox, &[]);
    for fate in ["received", "on_board", "double_error", "not_heard"] {
        assert!(
            report["fates"][fate].as_u64() > Some(0),
            "{fate}: {report:#}"
        );
    }
    let frames = &report["frames"];
    let best = frames["stations"]
        .as_object()
        .unwrap()
        .values()
        .map(Value::as_u64)
        .max()
        .unwrap();
    assert!(best < frames["merged"].as_u64());
    let page = sandbox.read("mission.html");
    assert_eq!(page.matches("<svg").count(), 4);
    assert!(!page.contains("<script") && !page.contains("src=") && !page.contains("href="));
}

#[test]
fn a_hard_mission_names_its_losses_and_repairs_and_repeats_with_its_seed() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "s.yaml",
        "seconds: 90
cores:
  memory: {type: mass_memory, pages: 4, page_bytes: 1024}
  tx: {type: downlink, frame_bytes: 128, fecf: true, randomiser: tm255}
upsets_per_second: 8
schedule: {packet_bytes: 118, groups: {default: {packets: {a: 1}}}}
passes: [{at: 50, seconds: 2}]
stations:
  <b>: {eb_n0: 7, fades: [{at: 50.01, seconds: 0.01, depth: 40}]}
  two: {eb_n0: 6.5}
  three: {eb_n0: 6.5}",
    );
    let report = fly(&sandbox, &["s.yaml", "--seed=3"]);
    for fate in ["received", "repaired", "memory_full", "double_error"] {
        assert!(
            report["fates"][fate].as_u64() > Some(0),
            "{fate}: {report:#}"
        );
    }
    assert!(!sandbox.read("mission.html").contains("<b>"));
    assert_eq!(fly(&sandbox, &["s.yaml", "--seed=3"]), report);
    assert_ne!(
        fly(&sandbox, &["s.yaml", "--seed=4"])["memory"],
        report["memory"]
    );
}

#[test]
fn a_rejected_command_is_reported() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "s.yaml",
        "seconds: 4
cores:
  memory: {type: mass_memory, pages: 4, page_bytes: 1024}
  tx: {type: downlink, frame_bytes: 128, fecf: true, randomiser: tm255}
schedule:
  packet_bytes: 118
  groups: {default: {packets: {a: 1}}}
  commands: [{at: 2, cancel: {position: 2}}]
passes: []
stations: {one: {eb_n0: 7}}",
    );
    (sandbox.run(&["mission", "s.yaml"]))
        .fails(1, &["rejected 1 command", "line 8, `cancel` at 2"]);
    assert!(sandbox.path("mission.html").is_file());
}

#[test]
fn mistakes_are_named_before_anything_flies() {
    let sandbox = Sandbox::new();
    for (edit, phrase) in [
        (
            ("packet_bytes: 212", "packet_bytes: 210"),
            "set `packet_bytes: 212`",
        ),
        (("packet_bytes: 212", "link: {}"), "remove `link`"),
        (("page_bytes: 32768", "page_bytes: 128"), "at least 256"),
        (
            ("at: 2300, seconds: 4", "at: 1503, seconds: 4"),
            "does not start after",
        ),
        (
            ("at: 2300, seconds: 4", "at: 2399, seconds: 4"),
            "from 1 to 2",
        ),
        (("eb_n0: 4.0", "eb_n0: nan"), "a number from -30 to 60"),
        (("upsets_per_second", "upset_per_second"), "did you mean"),
        (
            (
                "type: mass_memory, pages: 16, page_bytes: 32768",
                "type: crc",
            ),
            "exactly two cores",
        ),
    ] {
        scenario(&sandbox, &[edit]);
        sandbox
            .run(&["mission", "s.yaml"])
            .fails(2, &["s.yaml:", phrase]);
    }
    sandbox.write("mission.html", "my notes");
    sandbox.run(&["mission"]).fails(2, &["is in the way"]);
    assert_eq!(sandbox.read("mission.html"), "my notes");
}
