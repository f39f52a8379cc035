//! An input of frames, which may be binary or hex text.

use std::io::{Cursor, Read};
use std::path::Path;

use super::hex::{self, SAMPLE_BYTES};
use super::{dump, text};
use crate::console::note;
use crate::error::{Error, Result};

/// One short word such as `123456789` or `0123456789abcdef` is more likely to be test data.
const LEAST_LONE_DIGITS: usize = 64;

/// `[--input-format FORM]`, for a command to flatten into its arguments.
#[derive(clap::Args)]
pub struct FormArgs {
    /// Whether input is binary or hex text [default: by .bin or .hex, else by its contents]
    #[arg(long, value_enum, value_name = "FORM")]
    input_format: Option<Form>,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Form {
    /// The bytes themselves
    Binary,
    /// Two hex digits for each byte, with any separators; or a dump from od, xxd, hexdump or Wireshark
    Hex,
    /// Hex that is all data, even if its lines seem to start with offsets
    PlainHex,
}

impl FormArgs {
    /// The bytes that the input at `path` stands for, and their number if that is known.
    pub fn open(&self, path: &Path) -> Result<(Box<dyn Read + Send>, Option<u64>)> {
        let ends_in = |ending| {
            path.extension()
                .is_some_and(|x| x.eq_ignore_ascii_case(ending))
        };
        let named = [("bin", Form::Binary), ("hex", Form::Hex)];
        let named = named.into_iter().find(|(ending, _)| ends_in(*ending));
        let form = self.input_format.or(named.map(|(_, form)| form));

        let mut reader = super::open(path)?;
        let sample = match form {
            Some(Form::Binary) => Vec::new(),
            _ => sample(path, &mut reader)?,
        };
        let file = super::label(path);
        let is_hex = form.map_or_else(
            || looks_like_hex(&sample, ends_in("txt")),
            |x| x != Form::Binary,
        );
        if !is_hex {
            if form.is_none() && has_lines(&sample) {
                note(format_args!(
                    "{file}: taking this text as the bytes themselves; `--input-format hex` would not"
                ));
            }
            let bytes = Cursor::new(sample).chain(reader);
            return Ok((Box::new(bytes), super::length(path)));
        }
        let reading = hex::open(&sample, reader, form != Some(Form::PlainHex))
            .map_err(|error| Error::reading(path, &error))?;
        if reading.is_dump {
            note(format_args!(
                "{file}: reading a dump, without its offsets; `--input-format plain-hex` or `binary` would not"
            ));
        } else if form.is_none() {
            note(format_args!(
                "{file}: reading hex text; `--input-format binary` would not"
            ));
        }
        for guess in reading.guesses {
            note(format_args!("warning: {file}: it is a guess that {guess}"));
        }
        Ok((reading.bytes, None))
    }
}

/// The start of an input. It ends early at what cannot be text, so a live signal is not held up.
fn sample(path: &Path, reader: &mut impl Read) -> Result<Vec<u8>> {
    let (mut sample, mut buffer) = (Vec::new(), [0; SAMPLE_BYTES]);
    while sample.len() < SAMPLE_BYTES && (sample.len() < 4 || uncommented(&sample).is_some()) {
        match super::next_piece(path, reader, &mut buffer[sample.len()..])? {
            Some(piece) => sample.extend(piece),
            None => break,
        }
    }
    Ok(sample)
}

fn is_text(text: &[u8]) -> bool {
    (text.iter()).all(|x| !x.is_ascii_control() || x.is_ascii_whitespace())
}

/// Whether an input starts with several lines of text.
fn has_lines(sample: &[u8]) -> bool {
    let text = text::of_sample(sample);
    let start = text.utf8_chunks().next().map_or("", |chunk| chunk.valid());
    is_text(&text) && start.trim().lines().count() > 1
}

/// What is outside comments, if all of that is printable ASCII.
fn uncommented(sample: &[u8]) -> Option<String> {
    let text = text::of_sample(sample);
    if !is_text(&text) {
        return None;
    }
    let text = String::from_utf8_lossy(&text)
        .replace("\n*\n", "\n")
        .replace("0x", "")
        .replace("0X", "");
    let lines = text.split_inclusive('\n');
    let code = lines.map(|line| {
        line.find(['#', '/'])
            .map_or(line.into(), |at| line[..at].to_owned() + "\n")
    });
    Some(String::from_iter(code)).filter(|code| code.is_ascii())
}

/// Text that is mostly hex counts, so that a slip in it is reported and not sent as data.
fn looks_like_hex(sample: &[u8], is_named_text: bool) -> bool {
    let text = text::of_sample(sample);
    if is_text(&text) && dump::is_dump(&String::from_utf8_lossy(&text)) {
        return true;
    }
    let Some(text) = uncommented(sample) else {
        return false;
    };
    let words = text.split(|x: char| x.is_ascii_whitespace() || ",;\":-".contains(x));
    let words = Vec::from_iter(words.filter(|word| !word.is_empty()));
    let count = |is: fn(&u8) -> bool| words.concat().bytes().filter(is).count();
    let (all, digits) = (count(|_| true), count(u8::is_ascii_hexdigit));
    let (numerals, is_cut) = (count(u8::is_ascii_digit), sample.len() == SAMPLE_BYTES);
    let is_mixed = 0 < numerals && numerals < digits;
    if all == 0 {
        // A long heading of comments has lines. Without any, this is data that starts like one.
        let has_any = |marks: &[u8]| sample.iter().any(|byte| marks.contains(byte));
        return is_cut && has_any(b"#/") && has_any(b"\r\n");
    }
    if all == text.len() && !is_named_text && !(is_mixed && all >= LEAST_LONE_DIGITS) {
        return false;
    }
    // Decimal numbers and runs of one letter count only if nothing at all is amiss.
    let mut whole_words = words[..words.len() - usize::from(is_cut)].iter();
    match is_mixed {
        true => 4 * digits >= 3 * all,
        false => digits == all && whole_words.all(|word| word.len() % 2 == 0),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn hex_is_told_from_data() {
        let long = "1acffc1d".repeat(200);
        let headings = ["#", "//"].map(|mark| format!("{mark} a licence\n").repeat(100) + "1A CF");
        let hex = [
            "1A CF FC 1D",
            "0x1a,0xcf\r\n",
            "# é\n00 01\n",
            "1ACF FC1G\n",
            "73;a9;be\n",
            " 00 00\n*\n",
            &long,
            &headings[0],
            &headings[1],
        ];
        for text in hex {
            let sample = &text.as_bytes()[..text.len().min(SAMPLE_BYTES)];
            assert!(looks_like_hex(sample, false), "{text}");
        }
        let runs = "A".repeat(220);
        let data = [
            "",
            "123456789\n",
            "0123456789abcdef",
            "1\n2\n3\n",
            "a faded bead\n",
            "2024: a year\n2025: another\n",
            "\x1a\x01",
            &runs,
        ];
        for text in data {
            assert!(!looks_like_hex(text.as_bytes(), false), "{text}");
        }
        let soft_symbols = [35_i8, -35].map(i8::cast_unsigned).repeat(SAMPLE_BYTES / 2);
        assert!(!looks_like_hex(&soft_symbols, false));
        assert!(looks_like_hex(b"1ACFFC1D", true));
    }
}
