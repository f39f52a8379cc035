//! One line of a dump: an offset, words, and perhaps the same bytes as text.

/// `od` and plain `hexdump` give offsets of this many digits, in octal, decimal or hex.
pub const OD_DIGITS: usize = 7;

/// How the words of a dump stand for bytes.
#[derive(Clone, Copy, PartialEq)]
pub struct Words {
    pub radix: u32,
    pub digits: usize,
    /// The last byte of each word comes first in the data.
    pub swapped: bool,
}

#[derive(Clone, Copy)]
pub struct Line<'a> {
    pub offset: &'a str,
    pub has_colon: bool,
    body: &'a str,
}

pub struct Data {
    pub bytes: Vec<u8>,
    /// A column of text shows just these bytes.
    pub is_confirmed: bool,
}

impl<'a> Line<'a> {
    /// `None` if it does not start with what could be an offset.
    pub fn new(line: &'a str) -> Option<Self> {
        let (_, first, body) = next_word(line);
        let first = first.strip_prefix("0x").unwrap_or(first);
        let offset = first.strip_suffix(':').unwrap_or(first);
        let is_number = offset.bytes().all(|x| x.is_ascii_hexdigit());
        (is_number && (4..=16).contains(&offset.len())).then_some(Self {
            offset,
            has_colon: offset != first,
            body,
        })
    }

    pub fn is_at_zero(self) -> bool {
        self.offset.bytes().all(|digit| digit == b'0')
    }

    /// The width of the first word after the offset.
    pub fn digits(self) -> usize {
        match next_word(self.body) {
            // `xxd -e` puts part of a word to the right of its column.
            (gap @ (3 | 5), word, _) if self.has_colon && gap + word.len() == 9 => 8,
            (_, word, _) => word.len(),
        }
    }

    /// Whether the first word is only the right-hand part of its column.
    pub fn is_right_aligned(self) -> bool {
        self.digits() > next_word(self.body).1.len()
    }

    /// Whether there is more space after the offset than after the next word.
    pub fn is_spaced(self) -> bool {
        let (gap, _, rest) = next_word(self.body);
        gap > next_word(rest).0 || self.body.starts_with('\t') && !rest.starts_with('\t')
    }

    /// Whether the offset looks different from the words after it.
    pub fn stands_out(self) -> bool {
        self.digits() > 0 && (self.digits() != self.offset.len() || self.is_spaced())
    }

    /// The bytes, or else the word that is amiss.
    pub fn data(self, words: Words) -> Result<Data, &'a str> {
        let (mut bytes, mut rest, mut is_whole) = (Vec::new(), self.body, true);
        loop {
            // Text can look like more words, so this comes first.
            let is_confirmed = rest.starts_with("  ") && shows(rest.trim(), &bytes);
            let (gap, word, after) = next_word(rest);
            let is_free = bytes.is_empty() && self.offset.len() != OD_DIGITS;
            let is_in_place = is_free || is_whole && words.allow(gap, word, bytes.len());
            // Only `xxd` ends in part of a word.
            is_whole = word.len() == words.digits;
            let may_be_data = !is_confirmed && is_in_place && (is_whole || self.has_colon);
            match words.value(word).filter(|_| may_be_data) {
                Some(value) => bytes.extend(value),
                None if is_confirmed || word.is_empty() || self.is_aside(rest, bytes.len()) => {
                    return Ok(Data {
                        bytes,
                        is_confirmed,
                    });
                }
                None => return Err(word),
            }
            rest = after;
        }
    }

    /// Whether `rest` is a comment, or text that was not kept in step when the words were edited.
    fn is_aside(self, rest: &str, bytes: usize) -> bool {
        let text = rest.trim();
        let is_marked = text.starts_with(['|', '>', '#']) || text.starts_with("//");
        let length = text.chars().count();
        let is_xxd_text = self.has_colon && rest.starts_with("  ") && length == bytes;
        let is_apart = is_xxd_text || rest.starts_with("   ") && length <= bytes + 1;
        let is_hex = text.chars().all(|x| x.is_ascii_hexdigit() || x == ' ');
        bytes > 0 && (is_marked || is_apart && !is_hex)
    }
}

impl Words {
    /// The bytes in a whole word.
    pub fn bytes(self) -> usize {
        self.digits * self.radix.ilog2() as usize / 8
    }

    /// Whether such a `gap` can come after so many `bytes`. Other gaps pad decimal numbers.
    fn allow(self, gap: usize, word: &str, bytes: usize) -> bool {
        let parts_groups = (gap, self.digits) == (2, 2) && bytes > 0 && bytes.is_multiple_of(4);
        let is_hexdump_x = (gap, self.digits) == (4, 4);
        let is_right_aligned = self.swapped && gap + word.len() == 1 + self.digits;
        gap == 1 || parts_groups || is_hexdump_x || is_right_aligned
    }

    fn value(self, word: &str) -> Option<Vec<u8>> {
        let is_part = self.radix == 16 && word.len() < self.digits && word.len().is_multiple_of(2);
        let is_number = !word.is_empty() && word.chars().all(|x| x.is_digit(self.radix));
        if !is_number || !(is_part || word.len() == self.digits) {
            return None;
        }
        let mut bytes = match (self.radix, self.bytes()) {
            (16, _) => {
                let byte = |at| u8::from_str_radix(&word[at..at + 2], 16).ok();
                ((0..word.len()).step_by(2).map(byte)).collect::<Option<_>>()?
            }
            (radix, 1) => vec![u8::from_str_radix(word, radix).ok()?],
            (radix, _) => u16::from_str_radix(word, radix).ok()?.to_be_bytes().into(),
        };
        if self.swapped {
            bytes.reverse();
        }
        Some(bytes)
    }
}

/// The gap before the next word, the word, and what follows it.
fn next_word(text: &str) -> (usize, &str, &str) {
    let is_separator = |x: char| x.is_ascii_whitespace() || ",;\"".contains(x);
    let start = text.trim_start_matches(is_separator);
    let spaces = text[..text.len() - start.len()].matches(' ').count();
    let (word, rest) = start.split_at(start.find(is_separator).unwrap_or(start.len()));
    (spaces.max(1), word, rest)
}

/// Whether `text` is `bytes` with a dot for each that does not print. Spaces may have been lost.
fn shows(text: &str, bytes: &[u8]) -> bool {
    let plain = |x: char| if x.is_ascii_graphic() { x } else { '.' };
    let is_same = |text: &str| {
        let printed = bytes.iter().map(|&byte| char::from(byte));
        let printed = printed.filter(|&x| x != ' ').map(plain);
        printed.eq(text.chars().filter(|&x| x != ' ').map(plain))
    };
    let inside = text.strip_prefix(['|', '>']);
    let inside = inside.and_then(|text| text.strip_suffix(['|', '<']));
    !text.is_empty() && (is_same(text) || inside.is_some_and(is_same))
}
