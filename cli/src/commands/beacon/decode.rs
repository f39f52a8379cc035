//! `orbitgate beacon decode`

use std::path::Path;

use orbitgate_golden::beacon::{Entry, HexError, Message, Parity, Report};
use orbitgate_hdl::yaml;
use serde_json::{Value, json};

use super::description::{NAME_KEYS, NO_NAME};
use crate::console::{count, print};
use crate::error::{Error, Result};
use crate::input;

#[derive(clap::Args)]
pub struct Args {
    /// Hex digits, in one piece or several; or a file with a message on each line, or `-` for
    /// standard input
    #[arg(required = true, value_name = "HEX")]
    hex: Vec<String>,

    /// Print one line of JSON for each message
    #[arg(long)]
    json: bool,
}

pub fn run(args: &Args) -> Result {
    let reports = match (Report::of_hex(&args.hex.join(" ")), &args.hex[..]) {
        (Ok(report), _) => vec![report],
        (Err(_), [name]) if is_file_name(name) => read(Path::new(name))?,
        (Err(error), _) => return Err(Error::BadInput(error.to_string())),
    };
    for (index, report) in reports.iter().enumerate() {
        match args.json {
            true => print(as_json(report))?,
            false if index == 0 => print(as_description(report))?,
            false => print(format_args!("---\n{}", as_description(report)))?,
        }
    }
    match reports
        .iter()
        .filter(|report| report.parity > Parity::Absent)
        .count()
    {
        0 => Ok(()),
        bad => Err(Error::CheckFailed(format!(
            "more errors than the code can correct, in {}",
            count(bad, "message")
        ))),
    }
}

fn is_file_name(text: &str) -> bool {
    text == "-" || text.contains(['.', '/']) || Path::new(text).exists()
}

/// A message on each line, or else one message over several lines.
fn read(path: &Path) -> Result<Vec<Report>> {
    let bytes = input::read_yaml(path)?;
    let text = yaml::text("", &bytes).map_err(|error| Error::in_input(path, error.message()))?;
    let lines = text
        .lines()
        .map(|line| line.split('#').next().unwrap_or_default());
    let filled = (1..)
        .zip(lines.clone())
        .filter(|(_, line)| !line.trim().is_empty());
    let each = filled.map(|(number, line)| Report::of_hex(line).map_err(|error| (number, error)));
    match each.collect::<std::result::Result<Vec<_>, (usize, HexError)>>() {
        Ok(reports) if reports.is_empty() => Err(Error::in_input(path, "it has no hex")),
        Ok(reports) => Ok(reports),
        Err((number, error)) => Report::of_hex(&lines.collect::<String>())
            .map(|report| vec![report])
            .map_err(|_| Error::in_input(path, &format!("line {number}: {error}"))),
    }
}

fn parity_word(parity: Parity) -> &'static str {
    match parity {
        Parity::Good => "good",
        Parity::Absent => "absent",
        Parity::SecondFieldBad => "second_field_bad",
        _ => "bad",
    }
}

/// Text that `beacon encode` takes back, with the rest as comments.
fn as_description(report: &Report) -> String {
    let numbers: Vec<_> = report.corrected.iter().map(usize::to_string).collect();
    let parity = match report.parity {
        Parity::Good if numbers.is_empty() => "good",
        Parity::Good => "good after correction",
        Parity::Absent => "not given, so nothing is checked",
        Parity::SecondFieldBad => "bits 107-144 have too many errors, and are left out",
        _ => "too many errors to correct",
    };
    let corrected = match &numbers[..] {
        [one] => format!("1 error, at bit {one}"),
        _ => format!("{} errors, at bits {}", numbers.len(), numbers.join(", ")),
    };
    let notes = [
        ("Message", report.message.as_ref().map(Message::hex)),
        ("Beacon ID", report.id.clone()),
        ("Parity", Some(parity.into())),
        ("Corrected", (!numbers.is_empty()).then_some(corrected)),
    ];
    let remarks = report
        .remarks
        .iter()
        .map(|remark| ("Note", Some(remark.clone())));
    let notes = notes.into_iter().chain(remarks);
    let mut lines: Vec<_> = notes
        .filter_map(|(label, text)| Some(format!("# {:<10} {}", format!("{label}:"), text?)))
        .collect();
    lines.push(format!("standard: {}", report.standard.name()));
    lines.extend(report.self_test.map(|mode| format!("self_test: {mode}")));
    lines.extend(report.fields.iter().map(field_line));
    lines.join("\n")
}

fn field_line(entry: &Entry) -> String {
    let value = match &*entry.value {
        "" if NAME_KEYS.contains(&entry.key) => NO_NAME,
        value => value,
    };
    // Words and numbers are plain. Free text is in capitals, and may have spaces or be empty.
    let is_plain = value.starts_with("0x")
        || value.parse::<f64>().is_ok_and(f64::is_finite)
        || value.contains(|c: char| c.is_ascii_lowercase());
    let quote = if is_plain { "" } else { "\"" };
    let pair = format!("{}: {quote}{value}{quote}", entry.key);
    let bits = match (entry.bits.start(), entry.bits.end()) {
        (first, last) if first == last => format!("bit {first}"),
        (first, last) => format!("bits {first}-{last}"),
    };
    match &entry.meaning {
        Some(meaning) => format!("{pair:<35} # {bits}: {meaning}"),
        None => format!("{pair:<35} # {bits}"),
    }
}

fn as_json(report: &Report) -> Value {
    let field = |entry: &Entry| {
        let bits = [entry.bits.start(), entry.bits.end()];
        (
            entry.key,
            json!({"value": entry.value, "code": entry.code, "bits": bits}),
        )
    };
    json!({
        "standard": report.standard.name(),
        "self_test": report.self_test,
        "hex": report.message.as_ref().map(Message::hex),
        "id": report.id,
        "parity": parity_word(report.parity),
        "corrected": report.corrected,
        "remarks": report.remarks,
        "fields": Value::from_iter(report.fields.iter().map(field)),
    })
}
