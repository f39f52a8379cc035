mod packets;
mod recordings;

use std::fs::{self, File};

use orbitgate_golden::frame::{AosFrame, Pointer};
use orbitgate_golden::framer::{self, Framer, Kind, Status};
use orbitgate_golden::packet::Packet;
use serde_json::{Value, json};

use crate::sandbox::{Outcome, Sandbox};

const CADU_SYMBOL_BYTES: usize = 512;
const TM: Kind = Kind::Tm { idle_channel: 7 };

/// The `leo` downlink's symbols for `frames` are in `air`.
fn sent(frames: &[u8]) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("frames", frames);
    let run = ["run", "-i", "frames", "-o", "air", "--engine", "golden"];
    sandbox.run(&run).success();
    sandbox
}

fn frames(count: usize) -> Vec<u8> {
    (0..220 * count).map(|n| (n * n / 7) as u8).collect()
}

fn bytes(sandbox: &Sandbox, name: &str) -> Vec<u8> {
    fs::read(sandbox.path(name)).unwrap()
}

fn decode(sandbox: &Sandbox, options: &[&str]) -> Outcome {
    sandbox.run(&[&["decode", "-i", "air", "-o", "out"], options].concat())
}

/// The report of a run that must succeed.
#[track_caller]
fn report(sandbox: &Sandbox, options: &[&str]) -> Value {
    let outcome = decode(sandbox, &[options, &["--json"]].concat());
    outcome.success().parse().unwrap()
}

/// `d.yaml` has a downlink with these keys.
fn design(sandbox: &Sandbox, keys: &str) {
    sandbox.write(
        "d.yaml",
        format!("cores: {{tx: {{type: downlink, {keys}}}}}"),
    );
}

/// What the core of `d.yaml` makes of `input` is in `air`.
fn run(sandbox: &Sandbox, input: &[u8]) {
    sandbox.write("in.bin", input);
    let run = [
        "run", "d.yaml", "-i", "in.bin", "-o", "air", "--engine", "golden",
    ];
    sandbox.run(&run).success();
}

/// The symbols of a downlink with these keys are in `air`, and its design in `d.yaml`.
fn sent_by(keys: &str, frames: &[Vec<u8>]) -> Sandbox {
    let sandbox = Sandbox::new();
    design(&sandbox, keys);
    run(&sandbox, &frames.concat());
    sandbox
}

/// Thirty packets of many lengths.
fn packets() -> Vec<Vec<u8>> {
    let packet = |count| {
        let data = &frames(2)[usize::from(count)..][..1 + usize::from(count) * 37 % 150];
        Packet::telemetry(0x123, count, data).to_bytes().unwrap()
    };
    (0..30).map(packet).collect()
}

/// The frames, without a FECF, in which a framer sends `packets()`.
fn framed(config: &framer::Config) -> Vec<Vec<u8>> {
    let mut framer = Framer::new(config).unwrap();
    for packet in packets() {
        framer.packet(0, &packet);
    }
    let next = || (framer.waiting_bytes(0) > 0).then(|| framer.next_frame(&Status::default()));
    std::iter::from_fn(next).collect()
}

#[test]
fn it_writes_bare_frames_and_whole_cadus_on_request() {
    let sandbox = sent(&frames(3));
    let outcome = decode(&sandbox, &[]);
    outcome.fails(0, &["leo_tx: 3 good frames, 0 corrected; 0 lost"]);
    assert_eq!(outcome.stdout, "");
    assert_eq!(bytes(&sandbox, "out"), frames(3));

    decode(&sandbox, &["--write", "cadus"]).success();
    let cadus = bytes(&sandbox, "out");
    assert_eq!(cadus.len(), 3 * 256);
    assert_eq!(cadus[..6], [0x1A, 0xCF, 0xFC, 0x1D, 0xFF, 0x48]);
}

#[test]
fn a_bad_frame_is_counted_and_written_only_on_request() {
    let sandbox = sent(&frames(3));
    let mut air = bytes(&sandbox, "air");
    air[CADU_SYMBOL_BYTES + 100..][..200].fill(0);
    sandbox.write("air", air);
    let report = report(&sandbox, &[]);
    assert_eq!(
        [&report["good"], &report["bad"], &report["lost"]],
        [2, 1, 1]
    );
    assert_eq!(
        bytes(&sandbox, "out"),
        [&frames(3)[..220], &frames(3)[440..]].concat()
    );
    decode(&sandbox, &["--keep-bad"]).success();
    assert_eq!(bytes(&sandbox, "out").len(), 660);
    decode(&sandbox, &["--keep-bad", "--write", "cadus"]).fails(2, &["only with"]);
}

#[test]
fn it_works_in_a_pipe() {
    let sandbox = sent(&frames(2));
    let mut command = sandbox.command(&["decode", "-i", "-", "-o", "-", "--json"]);
    let air = File::open(sandbox.path("air")).unwrap();
    assert_eq!(command.stdin(air).output().unwrap().stdout, frames(2));
}

#[test]
fn packets_are_joined_across_frames() {
    let packet = |count| Packet::telemetry(5, count, &[9; 153]).to_bytes().unwrap();
    let packets: Vec<u8> = (0..4).flat_map(packet).collect();
    let frame = |(count, data)| AosFrame {
        spacecraft: 1,
        channel: 2,
        count,
        replay: false,
        count_cycle: None,
        header_check: None,
        insert_zone: &[],
        pointer: Some(Pointer::At([0, 106, 53][count as usize])),
        data,
        ocf: None,
    };
    let aos = (0..).zip(packets.chunks(212)).map(frame);
    let sandbox = sent(
        &aos.flat_map(|frame| frame.to_bytes().unwrap())
            .collect::<Vec<_>>(),
    );
    decode(&sandbox, &["--write", "packets"]).fails(0, &["4 packets, 0 incomplete"]);
    assert_eq!(bytes(&sandbox, "out"), packets);

    decode(&sent(&[0xFF; 220]), &["--write", "packets"]).fails(1, &["no frame is a TM or"]);
}

#[test]
fn finding_nothing_names_the_setting_that_works() {
    let sandbox = sent(&frames(3));
    let design = sandbox.run(&["init", "leo"]).success();
    for (right, wrong, advice) in [
        (
            "basis: dual",
            "basis: conventional",
            "`rs: {e: 16, basis: dual, interleave: 1}`",
        ),
        (
            "randomiser: tm255",
            "randomiser: none",
            "`randomiser: tm255`",
        ),
        (
            "{rate: 1/2}",
            "{rate: 3/4, order: g2_first}",
            "`convolutional: {rate: 1/2, invert_g2: true}`",
        ),
    ] {
        sandbox.write("wrong.yaml", design.replace(right, wrong));
        let advice = format!("help: it decodes with {advice}\n");
        decode(&sandbox, &["wrong.yaml"]).fails(1, &[&advice]);
    }

    let air = bytes(&sandbox, "air").into_iter();
    let bits = air.flat_map(|byte| (0..8).map(move |bit| byte << bit >> 7));
    let floats = bits.flat_map(|bit| (f32::from(bit) - 0.5).to_le_bytes());
    sandbox.write("air", floats.collect::<Vec<_>>());
    decode(&sandbox, &[]).fails(1, &["it decodes with `--format f32`"]);
    decode(&sandbox, &["--format", "f32"]).success();
    assert_eq!(bytes(&sandbox, "out"), frames(3));

    sandbox.write("air", []);
    decode(&sandbox, &[]).fails(1, &["the input is empty"]);
    assert_eq!(bytes(&sandbox, "out"), frames(3));
}

#[test]
fn the_design_needs_one_downlink_and_the_input_is_spared() {
    let sandbox = sent(&frames(1));
    let downlink = "{type: downlink, frame_bytes: 9, randomiser: none}";
    sandbox.write("none.yaml", "cores: {sum: {type: crc}}");
    sandbox.write(
        "two.yaml",
        format!("cores: {{a: {downlink}, b: {downlink}}}"),
    );
    decode(&sandbox, &["none.yaml"]).fails(2, &["needs a `downlink`", "`sum`"]);
    decode(&sandbox, &["two.yaml"]).fails(2, &["`a` or `b`", "--core"]);
    (sandbox.run(&["decode", "-i", "air", "-o", "air"])).fails(2, &["also an input"]);
    (sandbox.run(&["decode", "-i", "gone", "-o", "out"])).fails(2, &["cannot read gone"]);
    assert!(!sandbox.path("out").exists());
}
