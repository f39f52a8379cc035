use std::fs;
use std::ops::Range;

use orbitgate_golden::crc::{self, Parameters};
use serde_json::Value;

use crate::sandbox::{Outcome, Sandbox};

const LAYOUT: &str = "\
record_bytes: 140
time: {offset: 0, bytes: 8}
sync: {offset: 8, value: FAF320}
counter: {offset: 11, bytes: 4}
check: {type: crc16, from: 11, offset: 138}
";

fn truth() -> Vec<u8> {
    let record = |n: u32| {
        let mut data = [n as u8; 123];
        // Byte 81 of the record repeats byte 80 of the one before.
        data[81 - 15] -= 1;
        let frame = crc::append(Parameters::CCSDS, &[&n.to_be_bytes()[..], &data].concat());
        [
            &(100 * u64::from(n)).to_be_bytes()[..],
            &[0xFA, 0xF3, 0x20],
            &frame,
        ]
        .concat()
    };
    (70..80).flat_map(record).collect()
}

/// Frame 1 is good only in `south`, frame 2 in neither, and frame 3 is bad in both alike.
fn stations(layout: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("layout.yaml", layout);
    for (name, places) in [("north", &[200, 300, 500][..]), ("south", &[350, 500])] {
        let mut recording = truth();
        places.iter().for_each(|&place| recording[place] ^= 0x10);
        recording.extend([0; 9]);
        sandbox.write(name, recording);
    }
    sandbox
}

fn merge(sandbox: &Sandbox, options: &[&str]) -> Outcome {
    sandbox.run(&[&["merge", "layout.yaml", "north", "south"], options].concat())
}

fn report(layout: &str, options: &[&str]) -> Value {
    let outcome = merge(
        &stations(layout),
        &[&["-o", "out", "--json"], options].concat(),
    );
    outcome.success().parse().unwrap()
}

#[test]
fn it_writes_the_records_the_marks_and_a_report() {
    let sandbox = stations(LAYOUT);
    let outcome = merge(&sandbox, &["-o", "out"]);
    outcome.fails(0, &["warning: north: left out 9 bytes"]);
    assert!(
        outcome
            .stdout
            .contains("1 bad (10.00%), against 2 (20.00%)"),
        "{outcome:?}"
    );
    let mut expected = truth();
    expected[500] ^= 0x10;
    assert_eq!(fs::read(sandbox.path("out")).unwrap(), expected);
    let marks = sandbox.read("out.marks.csv");
    let marks: Vec<_> = marks.lines().collect();
    assert!(
        matches!(marks[..], [_, repair, "3,73,bad,2,0,"] if repair.starts_with("2,72,combined,2,0,"))
    );

    let piped = sandbox
        .command(&["merge", "layout.yaml", "north", "south", "-o", "-"])
        .output();
    assert_eq!(piped.unwrap().stdout, expected);
    assert_eq!(sandbox.list(".").len(), 5);
}

#[test]
fn the_risk_and_the_choice_of_repairs_limit_the_search() {
    let all = report(LAYOUT, &[]);
    assert_eq!(
        [&all["frames"], &all["good"], &all["steps"]["combined"]],
        [10, 9, 1]
    );
    assert_eq!(all["stations"][1]["good"], 8);
    for options in [["--risk", "1/1e12"], ["--risk", "0"], ["--repairs", "none"]] {
        assert_eq!(report(LAYOUT, &options)["repaired"], 0);
    }
    merge(&stations(LAYOUT), &["-o", "out", "--risk", "5"]).fails(2, &["from 0 to 1"]);
}

#[test]
fn every_key_of_the_layout_is_read() {
    let with = |lines: &str| report(&format!("version: 1\n{LAYOUT}{lines}"), &[]);
    let counting =
        with("fixed: [{offset: 80, bytes: 1, step: 1}, {offset: 20, bytes: 1, step: 1}]");
    assert_eq!([&counting["steps"]["fixed"], &counting["bad"]], [2, 0]);
    assert_eq!(
        with("select: {offset: 14, bytes: 1, mask: 0x01, equals: 1}")["frames"],
        5
    );
    assert_eq!(
        with("embedded_check: {type: xor8, from: 15, offset: 17}")["good"],
        0
    );
    assert_eq!(
        with("delayed: {offset: 80, bytes: 1, copy: 81, frames: 1}")["steps"]["delayed"],
        1
    );

    let spelt_out = LAYOUT
        .replace("crc16", "crc, bits: 16, polynomial: 0x1021, init: 0xFFFF")
        .replace("time:", "quality:")
        .replace(
            "{offset: 11, bytes: 4}",
            "{major: {offset: 13, bytes: 1}, minor: {offset: 14, bytes: 1, count: 256, order: little}}",
        );
    assert_eq!(report(&spelt_out, &[])["good"], 9);
    let preset = "{preset: aos, record_bytes: 140, virtual_channel: 0, check: none, counter: {offset: 11, bytes: 4}}";
    assert_eq!(report(preset, &[])["steps"]["disputed"], 2);
}

#[test]
fn a_mistake_in_the_layout_is_pointed_out() {
    for (right, wrong, phrases) in [
        (
            "offset: 138",
            "offset: 139",
            &["layout.yaml:5:", "a record of 140 bytes"][..],
        ),
        (
            "offset: 8,",
            "offset: 9,",
            &["layout.yaml:3:", "`sync` overlaps `counter`"],
        ),
        ("from: 11", "from: 0", &["covers `time`"]),
        ("from: 11", "from: 138", &["covers nothing"]),
        ("crc16", "crc32", &["`preset: crc32`"]),
        ("counter:", "countr:", &["did you mean `counter`?"]),
        ("bytes: 4", "bytes: 4, mask: 0x5", &["adjacent bits"]),
        (
            "time: {offset: 0, bytes: 8}",
            "version: 2",
            &["needs version 2"],
        ),
        (
            "time: {offset: 0, bytes: 8}",
            "preset: aos",
            &["add `virtual_channel`"],
        ),
        (
            "record_bytes: 140",
            "record_bytes: 141",
            &["lack the sync word"],
        ),
    ] {
        let sandbox = stations(&LAYOUT.replace(right, wrong));
        merge(&sandbox, &["-o", "out"]).fails(2, phrases);
        assert_eq!(sandbox.list("."), ["layout.yaml", "north", "south"]);
    }
}

#[test]
fn no_output_replaces_an_input_or_the_other_output() {
    let sandbox = stations(LAYOUT);
    merge(&sandbox, &["-o", "south"]).fails(2, &["also an input"]);
    merge(&sandbox, &["-o", "out", "--marks", "north"]).fails(2, &["also an input"]);
    merge(&sandbox, &["-o", "out", "--marks", "./out"]).fails(2, &["share an output"]);
    merge(&sandbox, &["gone", "-o", "out"]).fails(2, &["cannot read gone"]);
    merge(&sandbox, &[".", "-o", "out"]).fails(2, &["cannot read ."]);
    assert_eq!(sandbox.list(".").len(), 3);
}

/// Merges these stretches of a pass of TM frames.
fn merge_tm(north: &[Range<u16>], south: &[Range<u16>], options: &[&str]) -> (Sandbox, Outcome) {
    let sandbox = Sandbox::new();
    sandbox.write("layout.yaml", "{preset: tm, record_bytes: 10}");
    sandbox.write("north", tm_frames(north));
    sandbox.write("south", tm_frames(south));
    let outcome = merge(&sandbox, &[&["-o", "out"], options].concat());
    (sandbox, outcome)
}

fn tm_frames(stretches: &[Range<u16>]) -> Vec<u8> {
    let frame = |number: u16| {
        let [high, low] = number.to_be_bytes();
        crc::append(
            Parameters::CCSDS,
            &[0x02, 0x90, low, low, 0x18, 0, high, low],
        )
    };
    stretches
        .iter()
        .cloned()
        .flatten()
        .flat_map(frame)
        .collect()
}

#[test]
fn a_long_fade_loses_nothing_whichever_file_is_first() {
    let (faded, whole) = ([0..100, 350..500], [0..200, 200..500]);
    for (north, south) in [(&faded, &whole), (&whole, &faded)] {
        let (sandbox, outcome) = merge_tm(north, south, &["--json"]);
        let report: Value = outcome.success().parse().unwrap();
        assert_eq!([&report["order_guesses"], &report["missing"]], [0, 0]);
        assert_eq!(fs::read(sandbox.path("out")).unwrap(), tm_frames(&whole));
    }
}

#[test]
fn a_guess_at_the_order_is_called_one() {
    let (north, south) = ([0..100, 100..300], [310..400, 400..600]);
    let (sandbox, outcome) = merge_tm(&north, &south, &[]);
    outcome.fails(0, &["is a guess in 1 place, first at record 300"]);
    assert!(outcome.stdout.contains("The order is a guess in 1 place."));
    assert_eq!(
        fs::read(sandbox.path("out")).unwrap(),
        tm_frames(&[0..300, 310..600])
    );
    assert!(
        sandbox
            .read("out.marks.csv")
            .ends_with("risk\n300,54,order_guessed,1,1,\n")
    );
    let report: Value = merge_tm(&north, &south, &["--json"])
        .1
        .stdout
        .parse()
        .unwrap();
    assert_eq!(report["order_guesses"], 1);
}

#[test]
fn marks_on_standard_output_have_it_to_themselves() {
    let sandbox = stations(LAYOUT);
    merge(&sandbox, &["-o", "out"]).success();
    let outcome = merge(&sandbox, &["-o", "out", "--marks", "-"]);
    outcome.fails(0, &["frames written"]);
    assert_eq!(outcome.stdout, sandbox.read("out.marks.csv"));
}
