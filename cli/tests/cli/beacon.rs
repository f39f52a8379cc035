use std::fs;

use orbitgate_golden::beacon::{Report, SampleBits};
use orbitgate_golden::beacon_t001;
use orbitgate_golden::beacon_t018::{SampleRate, demodulate};
use serde_json::{Value, json};

use crate::sandbox::Sandbox;

/// The worked examples of T.018, Appendix B and T.001, Annex B.
const T018: &str = "0039823D32618658622811F0000000000003FFF004030680258492A4FC57A49";
const T001: &str = "FFFE2F56E6804002202009655250";
/// An orbitography message that has data in place of BCH-2.
const ORBITOGRAPHY: &str = "FFFED0CC9000000000003E06528012345500";

fn beacon(sandbox: &Sandbox, arguments: &[&str]) -> String {
    sandbox.run(&[&["beacon"], arguments].concat()).success()
}

fn as_json(text: &str) -> Value {
    serde_json::from_str(text).unwrap()
}

#[test]
fn the_examples_are_test_messages() {
    let sandbox = Sandbox::new();
    for (standard, key, value) in [
        ("t018", "test_protocol", "true"),
        ("t001", "protocol", "standard_test"),
    ] {
        sandbox.write("message.yaml", beacon(&sandbox, &["example", standard]));
        let report = Report::of_hex(&beacon(&sandbox, &["encode", "message.yaml"])).unwrap();
        assert_eq!((report.value(key), report.remarks.len()), (Some(value), 0));
    }
}

#[test]
fn what_decode_prints_encodes_to_the_same_message() {
    let sandbox = Sandbox::new();
    let with_text = "0935F55E5BAD0EDAB4B9B8F50E1A42EC9207FFF0FFFF001DE88ADE57DDE9474";
    let with_time = "096C0E7D38C920000CA2D6C800000315E00FFFF1A8BFD1492008DC8C2E5968E";
    for hex in [
        T018,
        T001,
        with_text,
        with_time,
        ORBITOGRAPHY,
        // Its offsets are not those from the nearest point of the grid.
        "FFFED08C9E0001230A8297B52477340D0C74",
        "FFFED09B893FFFFFDFEFF885374F61F0FF01",
    ] {
        sandbox.write("message.yaml", beacon(&sandbox, &["decode", hex]));
        assert_eq!(beacon(&sandbox, &["encode", "message.yaml"]).trim(), hex);
    }
}

#[test]
fn decode_names_its_corrections() {
    let sandbox = Sandbox::new();
    let text = beacon(&sandbox, &["decode", "d6", "e680", "4002202009655210"]);
    assert!(
        text.contains("2 errors, at bits 25, 106") && text.contains(T001),
        "{text}"
    );
    let report = as_json(&beacon(
        &sandbox,
        &["decode", "--json", &T018.replace("3D", "3C")],
    ));
    assert_eq!(
        (&report["corrected"], &report["hex"]),
        (&json!([30]), &json!(T018))
    );
    assert_eq!(report["fields"]["serial"]["code"], 573);

    let ruined = T018.replace("0000000", "1111111");
    sandbox
        .run(&["beacon", "decode", &ruined])
        .fails(1, &["more errors than the code can correct"]);
    sandbox
        .run(&["beacon", "decode", &T018[2..]])
        .fails(2, &["61 hex digits"]);
}

#[test]
fn decode_reads_a_list_or_a_wrapped_message() {
    let sandbox = Sandbox::new();
    let list = format!("\u{FEFF}{T018} # first\r\n\r\n{T001}\r\n");
    sandbox.write(
        "list.txt",
        Vec::from_iter(list.encode_utf16().flat_map(u16::to_le_bytes)),
    );
    assert_eq!(
        beacon(&sandbox, &["decode", "--json", "list.txt"])
            .lines()
            .count(),
        2
    );
    sandbox.write("wrapped.txt", format!("{}\n{}\n", &T018[..30], &T018[30..]));
    assert!(beacon(&sandbox, &["decode", "wrapped.txt"]).contains(T018));
    sandbox.write("bad.txt", format!("{T001}\nFFFE2G\n"));
    sandbox
        .run(&["beacon", "decode", "bad.txt"])
        .fails(2, &["bad.txt: line 2: character 6"]);
}

#[test]
fn a_mistake_in_a_description_is_pointed_at() {
    let sandbox = Sandbox::new();
    let example = beacon(&sandbox, &["example"]);
    let cases = [
        (
            "serial: 573",
            "serial: 16384",
            "message.yaml:9:9: `serial` must be a whole number from 0 to 16383",
        ),
        ("serial: 573", "serail: 573", "did you mean `serial`?"),
        ("serial: 573", "", "the key `serial` is missing"),
        ("hdop: 1.4", "trigger: manual", "has no field `trigger`"),
        ("version: 1", "version: 2", "needs version 2"),
    ];
    for (old, new, phrase) in cases {
        sandbox.write("message.yaml", example.replace(old, new));
        sandbox
            .run(&["beacon", "encode", "message.yaml"])
            .fails(2, &[phrase]);
    }
}

#[test]
fn a_call_sign_is_blank_only_on_request() {
    let sandbox = Sandbox::new();
    let example = beacon(&sandbox, &["example"]);
    let encode = |call_sign: &str| {
        sandbox.write("message.yaml", format!("{example}call_sign: {call_sign}"));
        sandbox.run(&["beacon", "encode", "message.yaml"])
    };
    for slip in ["null", "''", "' '"] {
        encode(slip).fails(2, &["gives no name", "`none`"]);
    }
    for (call_sign, sent) in [("none", ""), ("NONE", "NONE"), ("'NULL'", "NULL")] {
        let hex = encode(call_sign).success();
        assert_eq!(Report::of_hex(&hex).unwrap().value("call_sign"), Some(sent));
        sandbox.write("decoded.yaml", beacon(&sandbox, &["decode", &hex]));
        assert_eq!(beacon(&sandbox, &["encode", "decoded.yaml"]), hex);
    }
}

#[test]
fn a_sigmf_recording_of_the_rtl_holds_the_message() {
    let sandbox = Sandbox::new();
    let self_test = format!("8{}", &T018[1..]);
    beacon(&sandbox, &["burst", "--hex", &self_test, "-o", "burst"]);
    let global = &as_json(&sandbox.read("burst.sigmf-meta"))["global"];
    assert_eq!(global["core:datatype"], "ci16_le");
    let rate = SampleRate::new(global["core:sample_rate"].as_u64().unwrap() as usize).unwrap();
    let samples = SampleBits::new(16)
        .unwrap()
        .read(&fs::read(sandbox.path("burst.sigmf-data")).unwrap());
    let report = Report::of_reception(&demodulate(&samples, rate).unwrap());
    assert_eq!(report.message.unwrap().hex(), self_test);
}

#[test]
fn a_wav_has_i_and_q_at_full_scale() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "design.yaml",
        "cores: {tx: {type: beacon_t001, output: samples, sample_width: 8}}",
    );
    let options = [
        "--design",
        "design.yaml",
        "--engine",
        "golden",
        "-o",
        "burst.WAV",
    ];
    beacon(
        &sandbox,
        &[&["burst", "--hex", T001], &options[..]].concat(),
    );
    let reader = hound::WavReader::open(sandbox.path("burst.WAV")).unwrap();
    let (format, frames) = (reader.spec(), reader.duration());
    assert_eq!(
        (format.channels, format.sample_rate, frames),
        (2, 48_000, 48 * 440)
    );
    let values: Vec<i16> = reader.into_samples().map(Result::unwrap).collect();
    // The carrier, and the last half bit: a zero ends at +1.1 rad.
    assert_eq!(values[..2], [127 << 8, 0]);
    assert_eq!(values[values.len() - 2..], [58 << 8, 113 << 8]);

    let wrong_generation = [&["beacon", "burst"], &options[..]].concat();
    sandbox
        .run(&wrong_generation)
        .fails(2, &["type: beacon_t018, output: samples"]);
    sandbox
        .run(&["beacon", "burst", "-o", "burst.iq"])
        .fails(2, &["gives no format"]);
    assert_eq!(sandbox.list("."), ["burst.WAV", "design.yaml"]);
}

#[test]
fn decode_warns_down_a_pipe_if_encode_will_make_other_bits() {
    let sandbox = Sandbox::new();
    let warnings = |hex: &str| sandbox.run(&["beacon", "decode", hex]).stderr;
    assert_eq!(warnings(T018), "");
    let wrong_fixed_bit = T018[..51].replace("3FFF", "3FEF");
    let change = format!("makes other bits of this description: {T018}");
    assert!(warnings(&wrong_fixed_bit).contains(&change));
    assert!(warnings(&T018.replace("3D", "3C")).contains("corrected 1 error, at bit 30"));
    assert!(warnings(&format!("{T001}00000001")).contains("digits after bit 112 are ignored"));
    assert!(warnings(&ORBITOGRAPHY[..28]).contains("the bits after 106 are not described"));
}

#[test]
fn encode_warns_of_an_invalid_value_and_sends_it() {
    let sandbox = Sandbox::new();
    let example = beacon(&sandbox, &["example"]);
    sandbox.write("bad.yaml", example + "operator: AFR\noperator_serial: 0");
    let outcome = sandbox.run(&["beacon", "encode", "--json", "bad.yaml"]);
    assert!(outcome.stderr.contains("warning: `operator_serial` is 0"));
    let result = as_json(&outcome.success());
    let report = Report::of_hex(result["hex"].as_str().unwrap()).unwrap();
    assert_eq!(report.value("operator_serial"), Some("0"));
    assert_eq!(result["warnings"], json!(report.warnings));
}

#[test]
fn an_orbitography_burst_keeps_its_last_bits_or_reports_the_change() {
    let sandbox = Sandbox::new();
    let burst = |options: &[&str]| {
        let command = ["beacon", "burst", "--hex", ORBITOGRAPHY, "-o", "burst"];
        let warnings = sandbox.run(&[&command, options].concat()).stderr;
        let bytes = fs::read(sandbox.path("burst.sigmf-data")).unwrap();
        let samples = SampleBits::new(16).unwrap().read(&bytes);
        let rate = beacon_t001::SampleRate::new(48_000).unwrap();
        let report = Report::of_reception(&beacon_t001::demodulate(&samples, rate).unwrap());
        (report.message.unwrap().hex(), warnings)
    };
    let (sent, warnings) = burst(&[]);
    assert_eq!(
        (&*sent, warnings.contains("warning")),
        (ORBITOGRAPHY, false)
    );

    sandbox.write(
        "tx.yaml",
        "cores: {tx: {type: beacon_t001, output: samples}}",
    );
    let (sent, warnings) = burst(&["--design", "tx.yaml", "--engine", "golden"]);
    assert_ne!(sent, ORBITOGRAPHY);
    assert!(warnings.contains(&format!("the burst carries {sent}")));
}

#[test]
fn run_reports_the_bits_that_a_core_replaces() {
    let sandbox = Sandbox::new();
    let warnings = |keys: &str, messages: &[&str]| {
        sandbox.write(
            "tx.yaml",
            format!("cores: {{tx: {{type: beacon_t001{keys}}}}}"),
        );
        sandbox.write(
            "in.hex",
            String::from_iter(messages.iter().map(|hex| &hex[6..])),
        );
        let command = "run tx.yaml --engine golden -i in.hex -o out.bin";
        let outcome = sandbox.run(&Vec::from_iter(command.split(' ')));
        assert_eq!(outcome.status, Some(0));
        let lines = outcome.stderr.lines().map(str::to_owned);
        Vec::from_iter(lines.filter(|line| line.starts_with("warning")))
    };
    let replaced = |bits, messages, first| {
        [format!(
            "warning: the core `tx` replaced bits {bits} of {messages} by their parity, first in \
             message {first}, counting from 0"
        )]
    };
    let long = [
        "FFFED09B893FFFFFDFEFF885374F61F0FF01",
        ORBITOGRAPHY,
        ORBITOGRAPHY,
    ];
    assert_eq!(warnings("", &long), replaced("133-144", "2 messages", 1));
    assert_eq!(warnings(", bch2: false", &long), [""; 0]);
    assert_eq!(warnings("", &[T001]), [""; 0]);
    let wrong_parity = T001.replace("655", "654");
    assert_eq!(
        warnings("", &[&wrong_parity]),
        replaced("86-106", "1 message", 0)
    );
}
