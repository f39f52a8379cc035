//! The definition of the K = 7 code, and the byte tables that follow from it.

use std::sync::OnceLock;

/// The connection vectors, whose highest bit taps the newest input bit.
const G1: u8 = 0o171;
const G2: u8 = 0o133;

/// Input bits per channel symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rate {
    /// 1/2, the basic code.
    Half,
    /// 2/3, punctured.
    TwoThirds,
    /// 3/4, punctured.
    ThreeQuarters,
    /// 5/6, punctured.
    FiveSixths,
    /// 7/8, punctured.
    SevenEighths,
}

impl Rate {
    /// The input bits and the symbols in one period of the puncturing pattern.
    pub fn fraction(self) -> (usize, usize) {
        let bits = self.pattern()[0].len();
        (bits, bits + 1)
    }

    /// The puncturing pattern: for each input bit of a period, whether C1 and C2 are sent.
    fn pattern(self) -> [&'static [u8]; 2] {
        match self {
            Self::Half => [&[1], &[1]],
            Self::TwoThirds => [&[1, 0], &[1, 1]],
            Self::ThreeQuarters => [&[1, 0, 1], &[1, 1, 0]],
            Self::FiveSixths => [&[1, 0, 1, 0, 1], &[1, 1, 0, 1, 0]],
            Self::SevenEighths => [&[1, 0, 0, 0, 1, 0, 1], &[1, 1, 1, 1, 0, 1, 0]],
        }
    }
}

/// A rate, the polarity of G2's symbols, and which generator's symbol leads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Code {
    rate: Rate,
    invert_g2: bool,
    g2_first: bool,
}

impl Code {
    /// The standard's code, which inverts G2 at rate 1/2 and at no other.
    pub fn new(rate: Rate) -> Self {
        Self {
            rate,
            invert_g2: rate == Rate::Half,
            g2_first: false,
        }
    }

    /// Overrides the standard's choice of whether G2 is inverted.
    #[must_use]
    pub fn with_invert_g2(self, invert_g2: bool) -> Self {
        Self { invert_g2, ..self }
    }

    /// Sends G2's symbol of a bit before G1's, unlike the standard. Each generator keeps its own
    /// inversion and its own row of the puncturing pattern.
    #[must_use]
    pub fn with_g2_first(self, g2_first: bool) -> Self {
        Self { g2_first, ..self }
    }

    /// One table for each column of the puncturing pattern that a byte can start in.
    pub(super) fn tables(self) -> &'static [ByteTable] {
        static TABLES: [[OnceLock<Vec<ByteTable>>; 4]; 5] =
            [const { [const { OnceLock::new() }; 4] }; 5];
        let variant = 2 * usize::from(self.g2_first) + usize::from(self.invert_g2);
        TABLES[self.rate as usize][variant].get_or_init(|| {
            (0..self.period())
                .map(|column| ByteTable::new(self, column))
                .collect()
        })
    }

    /// The rate.
    pub fn rate(self) -> Rate {
        self.rate
    }

    /// Whether G2's symbols are inverted.
    pub fn inverts_g2(self) -> bool {
        self.invert_g2
    }

    /// Whether G2's symbol of a bit is sent before G1's.
    pub fn sends_g2_first(self) -> bool {
        self.g2_first
    }

    fn in_sending_order<T>(self, [g1, g2]: [T; 2]) -> [T; 2] {
        if self.g2_first { [g2, g1] } else { [g1, g2] }
    }

    /// The number of columns in the puncturing pattern.
    pub(crate) fn period(self) -> usize {
        self.rate.pattern()[0].len()
    }

    /// Whether the first and the second symbol are sent for each input bit, from one in `column` on.
    pub(crate) fn sent(self, column: usize) -> impl Iterator<Item = [bool; 2]> {
        let [c1, c2] = self.in_sending_order(self.rate.pattern());
        let columns = c1.iter().zip(c2).map(|(&c1, &c2)| [c1 == 1, c2 == 1]);
        columns.cycle().skip(column % self.period())
    }

    /// How many symbols are sent for `bits` input bits, the first of them in `column`.
    pub(crate) fn symbols_for(self, column: usize, bits: usize) -> usize {
        let count = |bits| {
            self.sent(column)
                .take(bits)
                .flatten()
                .filter(|&s| s)
                .count()
        };
        let (period, symbols) = self.rate.fraction();
        bits / period * symbols + count(bits % period)
    }

    /// The first and the second symbol for the latest seven input bits, the newest in bit 0.
    pub(crate) fn outputs(self, latest: u8) -> [bool; 2] {
        let register = latest.reverse_bits() >> 1;
        let parity = |taps: u8| (register & taps).count_ones() % 2 == 1;
        self.in_sending_order([parity(G1), parity(G2) ^ self.invert_g2])
    }

    /// Encodes a byte bit by bit. Gives its symbols, the last in bit 0, and their number.
    fn encode_byte(self, column: usize, history: u8, byte: u8) -> (u16, u32) {
        let bits = u16::from_be_bytes([history, byte]);
        let outputs = (0..8)
            .rev()
            .flat_map(|later| self.outputs((bits >> later) as u8));
        let (mut symbols, mut count) = (0, 0);
        for (symbol, sent) in outputs.zip(self.sent(column).flatten()) {
            if sent {
                (symbols, count) = (symbols << 1 | u16::from(symbol), count + 1);
            }
        }
        (symbols, count)
    }
}

/// The symbols of a whole byte. The code is linear, so the parts that are due to the byte and to
/// the six bits before it are looked up apart.
#[derive(Debug)]
pub(super) struct ByteTable {
    /// Carries the inversion of G2, so `of_history` does not.
    of_byte: [u16; 256],
    of_history: [u16; 64],
    pub(super) symbol_count: u32,
    pub(super) next_column: usize,
}

impl ByteTable {
    fn new(code: Code, column: usize) -> Self {
        let linear = code.with_invert_g2(false);
        Self {
            of_byte: std::array::from_fn(|byte| code.encode_byte(column, 0, byte as u8).0),
            of_history: std::array::from_fn(|bits| linear.encode_byte(column, bits as u8, 0).0),
            symbol_count: code.encode_byte(column, 0, 0).1,
            next_column: (column + 8) % code.period(),
        }
    }

    pub(super) fn symbols(&self, previous_byte: u8, byte: u8) -> u16 {
        self.of_history[usize::from(previous_byte % 64)] ^ self.of_byte[usize::from(byte)]
    }
}
