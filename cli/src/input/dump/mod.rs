//! Reads a dump from `od`, `xxd`, `hexdump` or Wireshark as the bytes that were dumped.
//!
//! Every offset is checked, so a lost line or a misread word is an error.

mod line;
mod style;
#[cfg(test)]
mod tests;

use std::io::{self, BufRead, Read};

use super::text::is_remark;
use line::{Line, Words};
pub use style::{Style, doubt_about_plain, is_dump, starts_at_zero};

/// Room for the longest frame on one line.
pub const LONGEST_LINE: usize = 1 << 20;

/// Bytes, and how many of them to give. They repeat if that is more than there are.
#[derive(Default, PartialEq)]
struct Piece {
    bytes: Vec<u8>,
    length: u64,
}

/// Follows the offsets from line to line.
struct Follower {
    style: Style,
    /// The last line's offset and bytes. Only the next offset tells how many of those count.
    held: Option<(u64, Vec<u8>)>,
    repeats: bool,
    /// Lines whose text showed their bytes, and offsets that followed from the line before.
    texts: usize,
    steps: usize,
}

impl Follower {
    fn new(style: Style) -> Self {
        Self {
            style,
            held: None,
            repeats: false,
            texts: 0,
            steps: 0,
        }
    }

    /// The data that come before this line.
    fn take(&mut self, text: &str) -> Result<Piece, String> {
        if text.trim() == "*" && self.held.is_some() {
            self.repeats = true;
            return Ok(Piece::default());
        }
        let Style { words, radix } = self.style;
        let line = Line::new(text).ok_or("it does not start with an offset")?;
        let offset = u64::from_str_radix(line.offset, radix);
        let offset = offset.map_err(|_| format!("`{}` is not the next offset", line.offset))?;
        let data = line.data(words).map_err(|word| {
            let word = String::from_iter(word.escape_debug().take(40));
            format!("`{word}` is not a word of this dump, nor its bytes as text")
        })?;
        let swapped = !words.swapped;
        let other_order = || line.data(Words { swapped, ..words });
        if !data.is_confirmed && other_order().is_ok_and(|other| other.is_confirmed) {
            return Err("its text shows the bytes of each word in another order".into());
        }
        let piece = match offset {
            // Another packet or file.
            0 => self.finish()?,
            _ => self.advance(offset, data.bytes.is_empty())?,
        };
        self.texts += usize::from(data.is_confirmed);
        self.held = (!data.bytes.is_empty()).then_some((offset, data.bytes));
        Ok(piece)
    }

    fn advance(&mut self, offset: u64, is_end: bool) -> Result<Piece, String> {
        let Some((start, bytes)) = self.held.take() else {
            return match is_end {
                true => Err("no data come before this offset".into()),
                false => Ok(Piece::default()),
            };
        };
        let (length, held) = (offset.saturating_sub(start), bytes.len() as u64);
        // Zeros fill the last word, and the closing offset leaves them out.
        let padding = bytes.iter().rev().take(self.style.words.bytes() - 1);
        let padding = padding.take_while(|&&byte| is_end && byte == 0).count() as u64;
        let fits = match std::mem::take(&mut self.repeats) {
            // `hexdump` also folds a short last line that starts like the others.
            true => length > held && (is_end || length.is_multiple_of(held)),
            false => (held - padding..=held).contains(&length),
        };
        if !fits {
            return Err(format!(
                "its offset does not follow from the line before, which has {held} bytes"
            ));
        }
        self.steps += 1;
        Ok(Piece { bytes, length })
    }

    fn finish(&mut self) -> Result<Piece, String> {
        if self.repeats {
            return Err("no offset says how long the `*` goes on".into());
        }
        let (_, bytes) = self.held.take().unwrap_or_default();
        let length = bytes.len() as u64;
        Ok(Piece { bytes, length })
    }
}

pub struct Dump<R> {
    text: R,
    line: u64,
    follower: Follower,
    piece: Piece,
    given: u64,
}

impl<R: BufRead> Dump<R> {
    /// `text` starts after so many `lines` of its file.
    pub fn new(text: R, lines: u64, style: Style) -> Self {
        Self {
            text,
            line: lines,
            follower: Follower::new(style),
            piece: Piece::default(),
            given: 0,
        }
    }

    /// `None` at the end.
    fn next_piece(&mut self) -> io::Result<Option<Piece>> {
        let mut line = Vec::new();
        let mut limited = self.text.by_ref().take(LONGEST_LINE as u64);
        self.line += u64::from(limited.read_until(b'\n', &mut line)? > 0);
        let piece = match line.len() {
            0 => (self.follower.finish()).map(|last| Some(last).filter(|last| last.length > 0)),
            LONGEST_LINE => Err("it is too long".into()),
            _ if is_remark(&line) => Ok(Some(Piece::default())),
            _ => (self.follower.take(&String::from_utf8_lossy(&line))).map(Some),
        };
        piece.map_err(|cause| {
            io::Error::other(format!(
                "line {} of the dump: {cause}\n\
                 help: give a whole dump, as from `xxd` or `od -v -tx1`, with `#` before any other \
                 line; if there are no offsets, add `--input-format plain-hex` or `binary`",
                self.line
            ))
        })
    }
}

impl<R: BufRead> Read for Dump<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.given == self.piece.length {
            match self.next_piece()? {
                Some(piece) => (self.piece, self.given) = (piece, 0),
                None => return Ok(0),
            }
        }
        let Piece { bytes, length } = &self.piece;
        let count = (length - self.given).min(buffer.len() as u64) as usize;
        let next = (bytes.iter().cycle()).skip((self.given % bytes.len() as u64) as usize);
        (buffer[..count].iter_mut().zip(next)).for_each(|(place, byte)| *place = *byte);
        self.given += count as u64;
        Ok(count)
    }
}
