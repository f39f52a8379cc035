//! Reads hex text as the bytes that it stands for, a piece at a time.

use std::io::{self, BufRead, BufReader, Cursor, Read};

use super::dump::{self, Dump, LONGEST_LINE, Style};
use super::text::{Text, is_remark};

/// The form of an input is told from this many bytes.
pub const SAMPLE_BYTES: usize = 1024;

pub struct Reading {
    pub bytes: Box<dyn Read + Send>,
    pub is_dump: bool,
    /// What the text itself could not settle.
    pub guesses: Vec<&'static str>,
}

/// Reads bare hex, or a dump if it `may_be_dump`. `rest` follows the `start` of the text.
pub fn open(
    start: &[u8],
    rest: impl Read + Send + 'static,
    may_be_dump: bool,
) -> io::Result<Reading> {
    let mut text = BufReader::new(Text::new(start, rest));
    let (lines, head) = head(&mut text)?;
    let shown = String::from_utf8_lossy(&head).into_owned();
    let text = BufReader::new(Cursor::new(head).chain(text));
    let is_dump = may_be_dump && dump::is_dump(&shown);
    let (bytes, guesses): (Box<dyn Read + Send>, _) = if is_dump {
        let (style, guesses) = Style::of(&shown).map_err(io::Error::other)?;
        (Box::new(Dump::new(text, lines, style)), guesses)
    } else {
        let doubt = dump::doubt_about_plain(&shown).filter(|_| may_be_dump);
        (Box::new(HexText::new(text, lines)), Vec::from_iter(doubt))
    };
    Ok(Reading {
        bytes,
        is_dump,
        guesses,
    })
}

/// The number of lines in any heading of remarks, and the first text after them.
fn head(text: &mut impl BufRead) -> io::Result<(u64, Vec<u8>)> {
    let mut read_line =
        |head: &mut Vec<u8>, most: usize| text.by_ref().take(most as u64).read_until(b'\n', head);
    let (mut heading, mut head) = (0, Vec::new());
    while read_line(&mut head, SAMPLE_BYTES)? > 0 && head.ends_with(b"\n") && is_remark(&head) {
        heading += 1;
        head.clear();
    }
    // It takes a few whole lines to tell offsets from data, however long they are.
    let may_be_dump = dump::starts_at_zero(&String::from_utf8_lossy(&head));
    for line in 1.. {
        let most = match may_be_dump && (line <= 4 || head.len() < SAMPLE_BYTES) {
            true => LONGEST_LINE,
            false => SAMPLE_BYTES.saturating_sub(head.len()),
        };
        if read_line(&mut head, most)? == 0 {
            // The last line of a short text is whole, even without its end.
            head.extend((most > 0).then_some(b'\n'));
            break;
        }
    }
    Ok((heading, head))
}

/// Words of whole bytes, each with or without `0x`. A comment runs from `#` or `//` to the line's end.
struct HexText<R> {
    text: BufReader<R>,
    line: u64,
    column: u64,
    previous: u8,
    /// Those of the present word, and whether `0x` came before them.
    digits: u64,
    is_prefixed: bool,
    in_comment: bool,
    byte: u8,
}

impl<R: Read> HexText<R> {
    /// `text` starts after so many `lines` of its file.
    fn new(text: BufReader<R>, lines: u64) -> Self {
        Self {
            text,
            line: lines + 1,
            column: 0,
            previous: b'\n',
            digits: 0,
            is_prefixed: false,
            in_comment: false,
            byte: 0,
        }
    }

    /// The byte that this character completes, if any.
    fn take(&mut self, character: u8) -> io::Result<Option<u8>> {
        let previous = std::mem::replace(&mut self.previous, character);
        self.column += 1;
        let digit = char::from(character).to_digit(16);
        match character {
            b'\n' if self.in_comment || previous != b'/' => {
                self.end_word()?;
                self.line += 1;
                (self.column, self.in_comment) = (0, false);
            }
            _ if self.in_comment => {}
            b'/' if previous == b'/' => self.in_comment = true,
            _ if previous == b'/' => return Err(self.mistake("a comment starts with `#` or `//`")),
            _ if let Some(digit) = digit => {
                self.byte = self.byte << 4 | digit as u8;
                self.digits += 1;
                return Ok(self.digits.is_multiple_of(2).then_some(self.byte));
            }
            b'x' | b'X' if previous == b'0' && self.digits == 1 && !self.is_prefixed => {
                (self.digits, self.is_prefixed) = (0, true);
            }
            // After a longer word, a colon marks the address column of a dump.
            b':' | b'-' if self.digits == 2 => self.end_word()?,
            b' ' | b'\t' | b',' | b';' | b'"' | b'/' | b'#' => {
                self.end_word()?;
                self.in_comment = character == b'#';
            }
            b'*' if self.column == 1 => {
                return Err(self.mistake("`*` hides lines, which `od -v` would show"));
            }
            _ => {
                let shown = [character].escape_ascii().to_string();
                return Err(self.mistake(&format!("`{shown}` is not a hex digit")));
            }
        }
        Ok(None)
    }

    fn end_word(&mut self) -> io::Result<()> {
        if self.digits % 2 == 1 || (self.is_prefixed && self.digits == 0) {
            return Err(self.mistake("the word that ends here is not whole bytes"));
        }
        (self.digits, self.is_prefixed) = (0, false);
        Ok(())
    }

    fn mistake(&self, cause: &str) -> io::Error {
        let Self { line, column, .. } = self;
        io::Error::other(format!(
            "line {line}, column {column}: {cause}\n\
             help: give two hex digits for each byte and nothing else, as `xxd -p` does; \
             if this is not hex text, add `--input-format binary`"
        ))
    }
}

impl<R: Read> Read for HexText<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut filled = 0;
        // What has come is passed on without waiting for more.
        while filled < buffer.len() && (filled == 0 || !self.text.buffer().is_empty()) {
            if self.text.fill_buf()?.is_empty() {
                return self.take(b'\n').map(|_| filled);
            }
            let character = self.text.buffer()[0];
            self.text.consume(1);
            if let Some(byte) = self.take(character)? {
                buffer[filled] = byte;
                filled += 1;
            }
        }
        Ok(filled)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: impl Into<Vec<u8>>) -> Result<Vec<u8>, String> {
        let mut bytes = Vec::new();
        let outcome = open(&text.into(), io::empty(), false)
            .unwrap()
            .bytes
            .read_to_end(&mut bytes);
        outcome.map(|_| bytes).map_err(|error| error.to_string())
    }

    #[test]
    fn every_way_to_write_it_gives_the_same_bytes() {
        for text in [
            "1ACFFC0D",
            "1a cf\r\nfc\t0d\r\n",
            "0x1A, 0xCF, 0XFC0D,",
            "1a:cf-fc:0d",
            "1a;cf;\n\"fc\";\"0d\"\n;;\n",
            "\u{FEFF}# ASM é\n1ACF// the rest: 00\rFC0D #",
        ] {
            let utf16 = |unit: fn(u16) -> [u8; 2]| {
                let marked = format!("\u{FEFF}{}", text.trim_start_matches('\u{FEFF}'));
                Vec::from_iter(marked.encode_utf16().flat_map(unit))
            };
            for saved in [
                text.into(),
                utf16(u16::to_le_bytes),
                utf16(u16::to_be_bytes),
            ] {
                assert_eq!(read(saved), Ok(vec![0x1A, 0xCF, 0xFC, 0x0D]), "{text}");
            }
        }
    }

    #[test]
    fn a_slip_has_its_place() {
        for (text, message) in [
            ("1A\r\nCF FG", "line 2, column 5: `G` is not"),
            ("1 A", "line 1, column 2: the word"),
            ("1AC", "line 1, column 4: the word"),
            ("0x 1A", "line 1, column 3: the word"),
            ("0x0x1A", "`x` is not"),
            ("1A/CF", "a comment starts"),
            ("1A/", "a comment starts"),
            ("00000000: 1acf", "column 9: `:` is not"),
        ] {
            let error = read(text).unwrap_err();
            assert!(error.contains(message), "{text}: {error}");
        }
    }
}
