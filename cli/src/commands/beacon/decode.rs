//! `orbitgate beacon decode`

use std::io::{self, IsTerminal};
use std::path::Path;

use orbitgate_golden::beacon::{Entry, HexError, Message, Parity, Report};
use orbitgate_hdl::yaml;
use serde_json::{Value, json};

use super::description::{self, NAME_KEYS, NO_NAME};
use crate::console::{count, note, print};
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
        if args.json {
            print(as_json(report))?;
            continue;
        }
        let description = as_description(report);
        let change = change_on_encoding(report, &description);
        let start = if index == 0 { "" } else { "---\n" };
        let comments = comments(report, change.as_deref());
        print(format_args!("{start}{comments}{description}"))?;
        // Down a pipe, nobody sees the comments.
        if !io::stdout().is_terminal() {
            let corrected = corrections(report).map(|errors| format!("corrected {errors}"));
            let place = (reports.len() > 1).then(|| format!("message {}: ", index + 1));
            let place = place.unwrap_or_default();
            for remark in &report.remarks {
                note(format_args!("note: {place}{remark}"));
            }
            for warning in corrected.into_iter().chain(change) {
                note(format_args!("warning: {place}{warning}"));
            }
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

/// The errors that were corrected, if any.
pub fn corrections(report: &Report) -> Option<String> {
    let numbers: Vec<_> = report.corrected.iter().map(usize::to_string).collect();
    match &numbers[..] {
        [] => None,
        [one] => Some(format!("1 error, at bit {one}")),
        _ => Some(format!(
            "{} errors, at bits {}",
            numbers.len(),
            numbers.join(", ")
        )),
    }
}

/// How `beacon encode` would fail to give the message back. Trying it finds every cause.
fn change_on_encoding(report: &Report, description: &str) -> Option<String> {
    let Some(message) = &report.message else {
        let is_part = !matches!(report.parity, Parity::Absent | Parity::Bad);
        return is_part.then(|| "the bits after 106 are not described".into());
    };
    let Ok(again) = description::parse("", description.as_bytes()) else {
        return Some("`beacon encode` refuses this description".into());
    };
    let hex = again.message.hex();
    (hex != message.hex())
        .then(|| format!("`beacon encode` makes other bits of this description: {hex}"))
}

/// What there is to say besides the fields, as lines of comment.
fn comments(report: &Report, change: Option<&str>) -> String {
    let parity = match report.parity {
        Parity::Good if report.corrected.is_empty() => "good",
        Parity::Good => "good after correction",
        Parity::Absent => "not given, so nothing is checked",
        Parity::SecondFieldBad => "bits 107-144 have too many errors, and are left out",
        _ => "too many errors to correct",
    };
    let facts = [
        ("Message", report.message.as_ref().map(Message::hex)),
        ("Beacon ID", report.id.clone()),
        ("Parity", Some(parity.into())),
        ("Corrected", corrections(report)),
    ];
    let remarks = report.remarks.iter().chain(&report.warnings);
    let notes = remarks.map(String::as_str).chain(change);
    (facts.into_iter())
        .chain(notes.map(|note| ("Note", Some(note.into()))))
        .filter_map(|(label, text)| Some(format!("# {:<10} {}\n", format!("{label}:"), text?)))
        .collect()
}

/// Text that `beacon encode` takes back.
fn as_description(report: &Report) -> String {
    let mut lines = vec![format!("standard: {}", report.standard.name())];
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
        "warnings": report.warnings,
        "fields": Value::from_iter(report.fields.iter().map(field)),
    })
}
