//! Reads hex text as the bytes that it stands for, a piece at a time.

use std::io::{self, BufRead, BufReader, Chain, Cursor, Read};

/// How one character is stored.
#[derive(Clone, Copy)]
pub enum Unit {
    Byte,
    Utf16 { low_byte: usize },
}

impl Unit {
    pub fn bytes(self) -> usize {
        if let Self::Byte = self { 1 } else { 2 }
    }

    /// The character if it is ASCII, and otherwise a byte that is not.
    pub fn ascii(self, stored: &[u8]) -> u8 {
        match self {
            Self::Byte => stored[0],
            Self::Utf16 { low_byte } if stored[1 - low_byte] == 0 => stored[low_byte],
            Self::Utf16 { .. } => u8::MAX,
        }
    }
}

/// What the byte-order mark says, and the text after it.
pub fn encoding(start: &[u8]) -> (Unit, &[u8]) {
    match start {
        [0xFF, 0xFE, text @ ..] => (Unit::Utf16 { low_byte: 0 }, text),
        [0xFE, 0xFF, text @ ..] => (Unit::Utf16 { low_byte: 1 }, text),
        [0xEF, 0xBB, 0xBF, text @ ..] | text => (Unit::Byte, text),
    }
}

/// Words of whole bytes, each with or without `0x`. A comment runs from `#` or `//` to the line's end.
pub struct HexText<R> {
    text: BufReader<Chain<Cursor<Vec<u8>>, R>>,
    unit: Unit,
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
    /// `start` holds any byte-order mark, and `rest` follows it.
    pub fn new(start: Vec<u8>, rest: R) -> Self {
        let (unit, start) = encoding(&start);
        Self {
            text: BufReader::new(Cursor::new(start.to_vec()).chain(rest)),
            unit,
            line: 1,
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
            b'\n' | b'\r' if self.in_comment || previous != b'/' => {
                self.end_word()?;
                self.line += u64::from([previous, character] != *b"\r\n");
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
            b' ' | b'\t' | b',' | b'/' | b'#' => {
                self.end_word()?;
                self.in_comment = character == b'#';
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
            let stored = &mut [0; 2][..self.unit.bytes()];
            self.text.read_exact(stored)?;
            if let Some(byte) = self.take(self.unit.ascii(stored))? {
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
        let outcome = HexText::new(text.into(), io::empty()).read_to_end(&mut bytes);
        outcome.map(|_| bytes).map_err(|error| error.to_string())
    }

    #[test]
    fn every_way_to_write_it_gives_the_same_bytes() {
        for text in [
            "1ACFFC0D",
            "1a cf\r\nfc\t0d\r\n",
            "0x1A, 0xCF, 0XFC0D,",
            "1a:cf-fc:0d",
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
