//! From the bytes that an editor saved to plain text.

use super::Problem;

/// The largest file that is read.
pub const MAX_FILE_BYTES: usize = 1 << 20;

/// The text of a UTF-8 or UTF-16 file, with `\n` for every kind of line end.
///
/// Keys and values are ASCII, so bytes of a legacy code page are harmless in a comment and
/// are reported as a misspelling anywhere else.
pub(super) fn text(bytes: &[u8]) -> Result<String, Problem> {
    if bytes.len() > MAX_FILE_BYTES {
        return Err(Problem::new("the file is larger than the limit of 1 MiB")
            .help("check that this is the YAML file that you meant"));
    }
    let text = match bytes {
        [0xFF, 0xFE, ..] | [1..=0x7F, 0, ..] => utf16(bytes, u16::from_le_bytes),
        [0xFE, 0xFF, ..] | [0, 1..=0x7F, ..] => utf16(bytes, u16::from_be_bytes),
        _ => String::from_utf8_lossy(bytes).into_owned(),
    };
    // The parser would take a NUL for the end of the file.
    if text.contains('\0') {
        return Err(Problem::new("this is not a text file in UTF-8 or UTF-16")
            .help("check that it is the YAML file that you meant, and save it as UTF-8"));
    }
    Ok(text
        .trim_start_matches('\u{FEFF}')
        .replace("\r\n", "\n")
        .replace('\r', "\n")
        // Text copied from a web page comes indented with no-break spaces.
        .replace('\u{A0}', " "))
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    let (pairs, stray) = bytes.as_chunks();
    let mut text = String::from_utf16_lossy(&pairs.iter().copied().map(unit).collect::<Vec<_>>());
    text.extend(stray.iter().map(|_| char::REPLACEMENT_CHARACTER));
    text
}
