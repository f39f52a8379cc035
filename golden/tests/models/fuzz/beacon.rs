//! Beacon messages, as hex and as descriptions.

use fastrand::Rng;
use orbitgate_golden::Bits;
use orbitgate_golden::bch_encoder::Code;
use orbitgate_golden::beacon::{Built, FieldError, HexError, KEYS, Message, Parity, Report};

use super::{extreme, one_in, pick};

fuzz!(any_text_is_explained_or_refused, 3000, 100_000);
fuzz!(any_description_is_refused_or_sent_as_given, 600, 25_000);

const SEPARATORS: &str = " :-_,\"'\n\t\u{A0}\u{FEFF}\u{200B}";
const NOISE: &str = "0123456789xX+-−._:/ eENSWgO°′\0éßı٣Ａ😀\u{301}";

type Description = Vec<(&'static str, String)>;

fn any_of(characters: &str, rng: &mut Rng) -> char {
    pick(rng, &Vec::from_iter(characters.chars()))
}

fn damaged(text: &str, rng: &mut Rng) -> String {
    let mut text: Vec<char> = text.chars().collect();
    for _ in 0..rng.usize(1..4) {
        let start = rng.usize(..=text.len());
        let end = text.len().min(start + pick(rng, &[0, 1, 1, 1, 8, 99]));
        let new = [None, Some(rng.digit(16)), Some(any_of(NOISE, rng))];
        text.splice(start..end, pick(rng, &new));
    }
    String::from_iter(text)
}

/// Random bits that pass the parity, so that they reach the fields.
fn with_good_parity(rng: &mut Rng) -> String {
    let second_generation = rng.bool();
    // Ones and zeros in runs make blank positions, spare bits and the ends of ranges.
    let (run, mut bit) = (pick(rng, &[1, 1, 1, 8, 40]), false);
    let mut word = |code: Code| {
        let next = |_| {
            bit = if one_in(rng, run) { rng.bool() } else { bit };
            bit
        };
        let mut data: Vec<bool> = (0..code.data_bits()).map(next).collect();
        if code == Code::T018 {
            let cancels = data[154..158] == [true; 4];
            data[140..154].fill(!cancels);
        }
        code.encode(&Bits::from_iter(data))
    };
    let bits = match second_generation {
        true => word(Code::T018),
        false => word(Code::T001Bch1)
            .iter()
            .chain(word(Code::T001Bch2).iter())
            .collect(),
    };
    hex::encode(bits.into_vec())
}

fn description(report: &Report) -> Description {
    let fields = report
        .fields
        .iter()
        .map(|entry| (entry.key, entry.value.clone()));
    fields
        .chain([("standard", report.standard.name().to_owned())])
        .collect()
}

fn build(description: &Description) -> Result<Built, FieldError> {
    Message::build(&Vec::from_iter(
        description.iter().map(|(key, value)| (*key, &value[..])),
    ))
}

/// The one remark that a description can earn, with `final_data`.
fn is_about_bch2(remark: &str) -> bool {
    remark.contains("are no BCH-2")
}

/// A message with nothing to remark on is built again from its fields, bit for bit.
fn assert_rebuilds(report: &Report) {
    let mut description = description(report);
    description.extend(report.self_test.map(|mode| ("self_test", mode.to_string())));
    let again = build(&description).unwrap_or_else(|error| panic!("{error}: {report:?}"));
    assert_eq!(
        (Some(again.message.hex()), &again.warnings),
        (report.message.as_ref().map(Message::hex), &report.warnings)
    );
}

fn any_text_is_explained_or_refused(rng: &mut Rng) -> bool {
    let mut text = with_good_parity(rng);
    let length = pick(rng, &[15, 22, 23, 28, 30, 36, 51, 52, 63, 64]);
    match rng.u8(..8) {
        0 => text = (0..length).map(|_| rng.digit(16)).collect(),
        1 => text.truncate(length),
        2 => text = Report::of_hex(&text).unwrap().id.unwrap(),
        3 => text.insert_str(0, pick(rng, &["FFFE2F", "FFFED0", "FFFE00"])),
        _ => {}
    }
    if one_in(rng, 3) {
        text = damaged(&text, rng);
    }
    let outcome = Report::of_hex(&text);
    if text.chars().all(|digit| digit.is_ascii_hexdigit()) && one_in(rng, 4) {
        let apart = |digit: char| [digit.to_ascii_uppercase(), any_of(SEPARATORS, rng)];
        assert_eq!(
            Report::of_hex(&String::from_iter(text.chars().flat_map(apart))),
            outcome
        );
    }
    let report = match outcome {
        Ok(report) => report,
        Err(error) => {
            if let HexError::Character {
                character, place, ..
            } = error
            {
                assert_eq!(text.chars().nth(place - 1), Some(character), "{text}");
            }
            return false;
        }
    };
    assert_eq!(report.parity == Parity::Bad, report.id.is_none(), "{text}");
    assert!(report.corrected.is_sorted_by(|a, b| a < b), "{text}");
    if let Some(id) = &report.id {
        Report::of_hex(id).unwrap();
    }
    let Some(message) = &report.message else {
        return false;
    };
    let again = Report::of_hex(&message.hex()).unwrap();
    // The code is cyclic, so a message that breaks the standard may read better when shifted.
    if !report.remarks.is_empty() && again.remarks.iter().any(|remark| remark.contains("behind")) {
        return false;
    }
    assert_eq!(
        (&again.message, &again.fields),
        (&report.message, &report.fields),
        "{text}"
    );
    assert_eq!(
        (again.parity, again.corrected),
        (Parity::Good, vec![]),
        "{text}"
    );
    assert_eq!(report.id, Some(message.id()), "{text}");
    if report.remarks.iter().all(|remark| is_about_bch2(remark)) {
        assert_rebuilds(&report);
    }
    true
}

fn any_description_is_refused_or_sent_as_given(rng: &mut Rng) -> bool {
    let reports = std::iter::repeat_with(|| Report::of_hex(&with_good_parity(rng)).unwrap());
    let mut given = (reports.map(|report| description(&report)))
        .find(|description| build(description).is_ok())
        .unwrap();
    for _ in 0..pick(rng, &[1, 1, 1, 3]) {
        let index = rng.usize(..given.len());
        let odd = [
            "",
            "nan",
            "-inf",
            "1e308",
            "-0",
            "90",
            "-180",
            "89.999999",
            "none",
            "unknown",
        ];
        match rng.u8(..8) {
            0 | 1 => drop(given.remove(index)),
            2 => given.push((pick(rng, KEYS), given[index].1.clone())),
            3 => given[index].1 = extreme(rng).to_string(),
            4 => given[index].1 = pick(rng, &odd).to_owned(),
            5 => given[index].1 = pick(rng, &given).1,
            _ => given[index].1 = damaged(&given[index].1, rng),
        }
    }
    let message = match build(&given) {
        Ok(built) => built.message,
        Err(error) => {
            assert!(
                error.problem.contains(&format!("`{}`", error.key)),
                "{error}"
            );
            return false;
        }
    };
    let report = Report::of_hex(&message.hex()).unwrap();
    let remarks = report
        .remarks
        .iter()
        .filter(|remark| !is_about_bch2(remark));
    assert_eq!(
        (&report.message, remarks.count()),
        (&Some(message), 0),
        "{given:?}"
    );
    assert_rebuilds(&report);
    // An identity is never rounded: its digits and letters are sent as they stand.
    let plain = |text: &str| {
        text.to_uppercase()
            .trim_start_matches("0X")
            .replace(' ', "")
    };
    for (key, value) in &given {
        if ["aircraft_address", "operator", "rotating_operator"].contains(key) {
            assert_eq!(report.value(key).map(plain), Some(plain(value)));
        }
    }
    true
}
