//! Text however it was saved, as one byte for each character and `\n` for each line end.

use std::io::{self, BufRead, BufReader, Chain, Cursor, Read};

/// How one character is stored.
#[derive(Clone, Copy)]
enum Unit {
    Byte,
    Utf16(fn([u8; 2]) -> u16),
}

/// ASCII stays as it is, a no-break space is a space, and any other character gives bytes that are not ASCII.
pub struct Text<R> {
    stored: BufReader<Chain<Cursor<Vec<u8>>, R>>,
    unit: Unit,
    previous: u8,
}

impl<R: Read> Text<R> {
    /// `start` holds any byte-order mark, and `rest` follows it.
    pub fn new(start: &[u8], rest: R) -> Self {
        let (unit, start) = match start {
            [0xFF, 0xFE, text @ ..] => (Unit::Utf16(u16::from_le_bytes), text),
            [0xFE, 0xFF, text @ ..] => (Unit::Utf16(u16::from_be_bytes), text),
            [0xEF, 0xBB, 0xBF, text @ ..] | text => (Unit::Byte, text),
        };
        Self {
            stored: BufReader::new(Cursor::new(start.to_vec()).chain(rest)),
            unit,
            previous: 0,
        }
    }

    fn character(&mut self) -> io::Result<u8> {
        // A web page gives no-break spaces for the gaps in a dump.
        Ok(match (self.unit, self.byte()?) {
            (Unit::Byte, 0xC2) if self.stored.fill_buf()?.starts_with(&[0xA0]) => {
                self.stored.consume(1);
                b' '
            }
            (Unit::Byte, byte) => byte,
            (Unit::Utf16(code), first) => match code([first, self.byte()?]) {
                0xA0 => b' ',
                code => code.try_into().unwrap_or(u8::MAX),
            },
        })
    }

    fn byte(&mut self) -> io::Result<u8> {
        let mut byte = [0];
        self.stored.read_exact(&mut byte).map(|()| byte[0])
    }
}

impl<R: Read> Read for Text<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut filled = 0;
        // What has come is passed on without waiting for more.
        while filled < buffer.len()
            && (filled == 0 || self.stored.buffer().len() > 1)
            && !self.stored.fill_buf()?.is_empty()
        {
            let character = self.character()?;
            if [std::mem::replace(&mut self.previous, character), character] != *b"\r\n" {
                buffer[filled] = if character == b'\r' { b'\n' } else { character };
                filled += 1;
            }
        }
        Ok(filled)
    }
}

/// The whole characters in the `start` of an input.
pub fn of_sample(start: &[u8]) -> Vec<u8> {
    let mut text = Vec::new();
    // The only error is half a character at the end.
    let _ = Text::new(start, io::empty()).read_to_end(&mut text);
    text
}

/// Whether a line is blank or a comment.
pub fn is_remark(line: &[u8]) -> bool {
    matches!(line.trim_ascii(), [] | [b'#', ..] | [b'/', b'/', ..])
}
