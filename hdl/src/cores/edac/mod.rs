//! `edac`: a Hsiao code that corrects one wrong bit in a word and detects two.

pub(super) mod circuit;

use super::{CoreSpec, Declared};
use crate::blocks::Circuit;
use crate::description::{Description, Sideband};
use crate::keys::*;

/// The size of a protected word.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct WordSize {
    data_bits: usize,
}

impl WordSize {
    pub(crate) const SIXTEEN: Self = Self { data_bits: 16 };

    /// 8, 16, 32 or 64.
    pub fn data_bits(self) -> usize {
        self.data_bits
    }

    /// The data's byte lanes.
    pub fn bytes(self) -> usize {
        self.data_bits / 8
    }

    /// 5, 6, 7 or 8.
    pub fn check_bits(self) -> usize {
        self.data_bits.ilog2() as usize + 2
    }

    /// The data and, above it, the check bits.
    pub fn codeword_bits(self) -> usize {
        self.data_bits + self.check_bits()
    }

    pub(super) fn read(keys: &Values) -> Result<Self, Problem> {
        keys.value(&DATA_BITS).map(|data_bits| Self { data_bits })
    }
}

/// An encoder and a decoder, side by side.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Edac {
    word: WordSize,
    pipeline: usize,
}

impl Edac {
    /// The size of a word.
    pub fn word(&self) -> WordSize {
        self.word
    }

    /// The decoder's latency in clocks: 0, 1 or 2. The encoder's is at most 1.
    pub fn pipeline(&self) -> usize {
        self.pipeline
    }
}

keys! {
    KEYS {
        /// Data bits in a word.
        DATA_BITS: usize = key("data_bits", &Among(&[8, 16, 32, 64])).or("32");
        /// The decoder's latency, in clocks: `false` is 0 and `true` is 1.
        PIPELINE: usize = key("pipeline", &Stages).or("1");
    }
}

impl Declared for Edac {
    const NAME: &str = "edac";
    const SUMMARY: &str =
        "Encodes and decodes memory words: corrects one wrong bit, and detects two";
    const KEYS: &Table = &KEYS;
    const EXAMPLES: &[&str] = &[
        "",
        "data_bits: 64, pipeline: 0",
        "data_bits: 8, pipeline: 2",
    ];

    fn read(keys: &Values) -> Result<Self, Problem> {
        Ok(Self {
            word: WordSize::read(keys)?,
            pipeline: keys.value(&PIPELINE)?,
        })
    }
}

impl CoreSpec for Edac {
    fn circuit(&self) -> Circuit {
        Circuit::Other(Box::new(circuit::Edac::new(self.word, self.pipeline)))
    }

    fn description(&self) -> Description {
        let (data, word) = (self.word.data_bits(), self.word.codeword_bits());
        let (input, output) = (Sideband::input, Sideband::output);
        let (given, there) = (
            "A word is given in this clock.",
            "A result is there in this clock.",
        );
        let coded = "Its codeword: the data, with the check bits above";
        Description::default()
            .with_sidebands([
                input("encode_valid", 1, given),
                input("encode_data", data, "The data to encode").valid_with(&["encode_valid"]),
                output("encoded_valid", 1, there),
                output("encoded_word", word, coded).valid_with(&["encoded_valid"]),
                input("decode_valid", 1, given),
                input("decode_word", word, "The codeword to decode").valid_with(&["decode_valid"]),
                output("decoded_valid", 1, there),
                output("decoded_data", data, "Its data, corrected").valid_with(&["decoded_valid"]),
            ])
            .with_sidebands(error_pulses())
    }
}

/// What a decoder says of each word.
pub(super) fn error_pulses() -> [Sideband; 2] {
    [
        (
            "error_single",
            "High for one clock for a word with one wrong bit",
        ),
        (
            "error_double",
            "High for one clock for a word that cannot be corrected",
        ),
    ]
    .map(|(name, meaning)| Sideband::pulse(name, meaning))
}

/// A number of pipeline stages, or a flag for none or one.
struct Stages;

const STAGES: Among = Among(&[0, 1, 2]);

impl Kind for Stages {
    type Value = usize;

    fn read(&self, node: &Node) -> Result<usize, Problem> {
        node.flag().map(usize::from).or_else(|_| STAGES.read(node))
    }

    fn echo(&self, stages: &usize) -> String {
        stages.to_string()
    }

    fn legal(&self) -> String {
        STAGES.legal()
    }

    fn schema(&self) -> Json {
        json!({"anyOf": [STAGES.schema(), Flag.schema()]})
    }

    fn words(&self) -> Vec<String> {
        STAGES.words()
    }
}
