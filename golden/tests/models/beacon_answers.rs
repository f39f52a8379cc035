//! The beacon vectors that `tests/vectors/README.md` describes.

use std::path::{Path, PathBuf};

use orbitgate_golden::bch_encoder::Code;
use orbitgate_golden::beacon::{Message, Parity, Report};
use orbitgate_golden::beacon_t018::BeaconT018;
use orbitgate_golden::lfsr::Lfsr;
use orbitgate_golden::{Bits, Model};
use serde_json::Value;

fn run(folder: &Path, file: &str, count: usize, check: fn(&Value)) {
    let text = std::fs::read_to_string(folder.join(file)).unwrap();
    assert_eq!(text.lines().count(), count, "vectors in {file}");
    for line in text.lines() {
        let vector: Value = serde_json::from_str(line).unwrap();
        println!("{}", vector["id"]);
        check(&vector);
    }
}

fn text(field: &Value) -> &str {
    field.as_str().unwrap()
}

fn bits(field: &Value) -> Bits {
    text(field).chars().map(|digit| digit == '1').collect()
}

fn part(bits: &Bits, span: std::ops::Range<usize>) -> Bits {
    span.map(|index| bits.get(index).unwrap()).collect()
}

/// The CRC-32 of zlib, as the vectors give it.
fn digest(chips: Bits) -> String {
    let bits = chips
        .into_vec()
        .into_iter()
        .flat_map(|byte| (0..8).map(move |bit| byte >> bit & 1));
    let step = |crc: u32, bit| crc >> 1 ^ (((crc ^ u32::from(bit)) & 1) * 0xEDB8_8320);
    format!("{:08X}", !bits.fold(!0, step))
}

fn prn(vector: &Value) {
    let sequence = match (text(&vector["mode"]), text(&vector["channel"])) {
        ("normal", "I") => Lfsr::T018_NORMAL_I,
        ("normal", _) => Lfsr::T018_NORMAL_Q,
        (_, "I") => Lfsr::T018_SELF_TEST_I,
        _ => Lfsr::T018_SELF_TEST_Q,
    };
    let seed = u64::from_str_radix(text(&vector["init_bits"]), 2).unwrap();
    assert_eq!(Lfsr::new(0x84_0001, seed), Ok(sequence));
    let [offset, count] = ["offset", "chips_len"].map(|key| vector[key].as_u64().unwrap() as usize);
    let chips: Bits = sequence.skip(offset).take(count).collect();
    match vector.get("chips_hex") {
        Some(expected) => assert_eq!(hex::encode_upper(chips.into_vec()), *expected),
        None => assert_eq!(digest(chips), vector["crc32"]),
    }
}

fn bch(vector: &Value) {
    let code = match text(&vector["code"]) {
        "t018" => Code::T018,
        "t001_bch1" => Code::T001Bch1,
        _ => Code::T001Bch2,
    };
    if vector["kind"] == "encode" {
        let codeword = code.encode(&bits(&vector["data_bits"]));
        let parity = part(&codeword, code.data_bits()..codeword.len());
        return assert_eq!(parity, bits(&vector["parity_bits"]));
    }
    let mut word = bits(&vector["received_bits"]);
    let errors = code.correct(&mut word);
    let numbers = errors.map(|errors| Vec::from_iter(errors.iter().map(|index| index + 1)));
    assert_eq!(Value::from(numbers.clone()), vector["error_positions"]);
    let after = numbers.map_or("received_bits", |_| "corrected_bits");
    assert_eq!(word, bits(&vector[after]));
}

fn code(report: &Report, key: &str) -> Option<u64> {
    let entry = report.fields.iter().find(|entry| entry.key == key);
    entry.map(|entry| entry.code)
}

/// Compares each field that the vector has under its own name with ours under `key`.
fn assert_codes(report: &Report, fields: &Value, names: &[(&str, &str)]) {
    for (name, key) in names.iter().filter(|(name, _)| fields[name].is_u64()) {
        assert_eq!(code(report, key), fields[name].as_u64(), "{name}");
    }
}

fn assert_degrees(report: &Report, expected: [f64; 2]) {
    for (key, expected) in ["latitude", "longitude"].into_iter().zip(expected) {
        let degrees: f64 = report.value(key).unwrap().parse().unwrap();
        assert!((degrees - expected).abs() < 6e-6, "{key} is {degrees}");
    }
}

/// Builds the message again from its fields, with the unrounded values where the vector has them.
fn rebuilt(report: &Report, input: &Value) -> String {
    let self_test = (report.self_test == Some(true)).to_string();
    let unrounded = [
        ("latitude", "lat_deg"),
        ("longitude", "lon_deg"),
        ("altitude_m", "altitude_m"),
    ];
    let value = |key: &str, value: &String| {
        let name = unrounded.iter().find(|(ours, _)| *ours == key);
        let given = name.and_then(|(_, name)| input[name].as_f64());
        given.map_or(value.clone(), |number| number.to_string())
    };
    let fields = report.fields.iter();
    let values: Vec<_> = fields
        .map(|entry| (entry.key, value(entry.key, &entry.value)))
        .collect();
    let mut description = vec![
        ("standard", report.standard.name()),
        ("self_test", &self_test),
    ];
    description.extend(values.iter().map(|(key, value)| (*key, value.as_str())));
    Message::build(&description).unwrap().message.hex()
}

const T018_NAMES: &[(&str, &str)] = &[
    ("tac", "tac"),
    ("serial", "serial"),
    ("country", "country"),
    ("homing", "homing"),
    ("rls", "rls"),
    ("test_protocol", "test_protocol"),
    ("vessel_id_type", "vessel_id"),
    ("beacon_type", "beacon_type"),
    ("rotating_id", "rotating_field"),
];
const ROTATING_NAMES: &[(&str, &str)] = &[
    ("hours", "hours_active"),
    ("fix_age_min", "fix_age_minutes"),
    ("altitude_code", "altitude_m"),
    ("hdop_code", "hdop"),
    ("vdop_code", "vdop"),
    ("activation", "activation"),
    ("battery", "battery_percent"),
    ("gnss_status", "gnss"),
    ("fix_utc_s", "fix_time_utc"),
    ("trigger", "trigger"),
    ("accepts_type1", "accepts_type_1"),
    ("accepts_manual", "accepts_manual"),
    ("provider", "provider"),
    ("type1_received", "type_1_received"),
    ("type2_received", "type_2_received"),
    ("rlm_echo", "return_message"),
    ("body", "rotating_data"),
    ("method", "deactivation"),
];
const VESSEL_NAMES: &[(&str, &str)] = &[
    ("mmsi", "mmsi"),
    ("ais_digits", "ais_digits"),
    ("address", "aircraft_address"),
    ("serial", "operator_serial"),
];

fn t018(vector: &Value) {
    if vector["kind"] == "position" {
        return t018_position(vector);
    }
    let report = Report::of_hex(text(vector.get("hex").unwrap_or(&vector["hex_id_23"]))).unwrap();
    assert_eq!(report.id.as_deref(), vector["hex_id_23"].as_str());
    assert_codes(&report, &vector["fields"], T018_NAMES);
    assert_codes(&report, &vector["fields"]["rotating"], ROTATING_NAMES);
    let vessel = &vector["vessel"];
    assert_codes(&report, vessel, VESSEL_NAMES);
    let name = report.value("call_sign").or(report.value("registration"));
    assert_eq!(name.map(str::trim), vessel["text"].as_str().map(str::trim));
    let operator = report
        .value("operator")
        .filter(|&operator| operator != "none");
    assert_eq!(operator, vessel["operator"].as_str());
    if vector["kind"] == "hex_id" {
        return;
    }

    assert_eq!((&report.remarks, &report.corrected), (&vec![], &vec![]));
    match &vector["position"] {
        Value::String(word) => assert_eq!(report.value("position"), Some(word.as_str())),
        fix => assert_degrees(
            &report,
            ["lat_deg", "lon_deg"].map(|key| fix[key].as_f64().unwrap()),
        ),
    }
    assert!(rebuilt(&report, &vector["input"]).starts_with(text(&vector["hex"])));
    let message = report.message.unwrap();
    let expected = bits(&vector["bits"]);
    assert_eq!(part(&message.bits(), 0..expected.len()), expected);
    assert_eq!(message.is_self_test(), vector["mode"] == "self_test");
    if let Some(chips) = vector.get("chips") {
        let (mut model, mut beats) = (BeaconT018::new(None), Vec::new());
        model.set_self_test(message.is_self_test());
        model.frame(&message.core_input(), &mut beats);
        for (mask, key) in [(1, "i_crc32"), (2, "q_crc32")] {
            assert_eq!(
                digest(beats.iter().map(|beat| beat & mask != 0).collect()),
                chips[key]
            );
        }
    }
}

fn t018_position(vector: &Value) {
    let degrees = vector["degrees"].to_string();
    let built = Message::build(&[
        ("standard", "t018"),
        ("tac", "0"),
        ("serial", "0"),
        ("country", "0"),
        ("test_protocol", "true"),
        ("beacon_type", "plb"),
        ("latitude", &degrees),
        ("longitude", &degrees),
    ]);
    let span = if vector["axis"] == "lat" {
        43..66
    } else {
        66..90
    };
    assert_eq!(
        part(&built.unwrap().message.bits(), span),
        bits(&vector["bits"])
    );
}

fn t001(vector: &Value) {
    let (hex, fields) = (text(&vector["hex"]), &vector["fields"]);
    let report = Report::of_hex(hex).unwrap();
    assert_eq!((report.parity, &report.corrected), (Parity::Good, &vec![]));
    assert_eq!(report.id.as_deref(), vector["hex_id_15"].as_str());
    assert_eq!(report.self_test, Some(vector["mode"] == "self_test"));
    assert_eq!(report.message.as_ref().unwrap().hex(), hex);
    assert_eq!(report.remarks.is_empty(), vector["bch2_valid"] != false);
    let family = text(&vector["protocol"]).trim_end_matches("_location");
    assert!(report.value("protocol").unwrap().contains(family) || fields["protocol_code"] == 0);
    let names = [
        ("format_flag", "format"),
        ("country", "country"),
        ("homing", "homing"),
        ("source_internal", "position_source"),
        ("homing_121_5", "homing_121_5"),
        ("offsets_present", "has_offsets"),
        ("national_use", "national_use"),
        ("identity_kind", "identity"),
        ("activation", "activation"),
        ("altitude_code", "altitude_m"),
        ("fix_age", "fix_age"),
        ("data", "data"),
        ("pdf2", "more_data"),
    ];
    assert_codes(&report, fields, &names);
    assert_eq!(
        report.value("rotating_operator"),
        fields["operator"].as_str()
    );
    match &vector["position"] {
        Value::Null => assert_eq!(report.value("latitude"), None),
        word if word == "default" => assert_eq!(report.value("position"), Some("no_fix")),
        word if word == "cancellation" => assert_eq!(report.value("cancellation"), Some("true")),
        fix => {
            let degrees = |key| fix[key].as_f64().unwrap() / 3600.0;
            assert_degrees(&report, ["lat_arcsec", "lon_arcsec"].map(degrees));
        }
    }
    assert_eq!(rebuilt(&report, &vector["input"]), hex);
    if vector["bch2_valid"] != false {
        let has_usual_offsets = report.value("offsets").is_none();
        assert_eq!(has_usual_offsets, vector["reencodes"] != false);
    }
}

fn folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/vectors")
}

#[test]
fn chips() {
    run(&folder(), "prn.jsonl", 16, prn);
}

#[test]
fn codes() {
    run(&folder(), "bch.jsonl", 63, bch);
}

#[test]
fn second_generation() {
    run(&folder(), "t018_messages.jsonl", 9, t018);
}

#[test]
fn first_generation() {
    run(&folder(), "t001_messages.jsonl", 17, t001);
}

#[test]
#[cfg_attr(not(outside_vectors), ignore = "ORBITGATE_OUTSIDE_VECTORS is not set")]
fn published_messages() {
    let folder = PathBuf::from(std::env::var_os("ORBITGATE_OUTSIDE_VECTORS").unwrap());
    run(&folder, "bch.jsonl", 19, bch);
    run(&folder, "t018_messages.jsonl", 10, t018);
    run(&folder, "t001_messages.jsonl", 8, t001);
}
