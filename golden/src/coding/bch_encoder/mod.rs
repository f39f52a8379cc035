//! The shortened BCH codes of C/S T.018, Appendix B and C/S T.001, Annex B.

mod decoder;

use crate::bits::{BitStr, BitString};
use crate::fixed_frame::WholeFrame;
use crate::{Bits, Model, Verdict};

/// A systematic code. The first bit sent is the highest power of x.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Code {
    /// (250,202), which corrects 6 errors.
    T018,
    /// (82,61), which corrects 3.
    T001Bch1,
    /// (38,26), which corrects 2.
    T001Bch2,
}

impl Code {
    /// The bits that it protects.
    pub fn data_bits(self) -> usize {
        match self {
            Self::T018 => 202,
            Self::T001Bch1 => 61,
            Self::T001Bch2 => 26,
        }
    }

    /// The bits that it adds.
    pub fn parity_bits(self) -> usize {
        self.generator().ilog2() as usize
    }

    /// The most errors that it corrects.
    pub fn limit(self) -> usize {
        match self {
            Self::T018 => 6,
            Self::T001Bch1 => 3,
            Self::T001Bch2 => 2,
        }
    }

    fn generator(self) -> u64 {
        match self {
            Self::T018 => 0x1_C7EB_85DF_3C97,
            Self::T001Bch1 => 0x26_D9E3,
            Self::T001Bch2 => 0x1539,
        }
    }

    /// `data`, followed by its parity.
    pub fn encode(self, data: &Bits) -> Bits {
        Bits(self.codeword(&data.0))
    }

    pub(crate) fn codeword(self, data: &BitStr) -> BitString {
        let degree = self.parity_bits();
        let dividend = data.iter().by_vals().chain(vec![false; degree]);
        let remainder = dividend.fold(0, |rest, bit| {
            let rest = rest << 1 | u64::from(bit);
            rest ^ ((rest >> degree) * self.generator())
        });
        let parity = (0..degree).rev().map(|power| remainder >> power & 1 == 1);
        data.iter().by_vals().chain(parity).collect()
    }

    /// Turns `word` into the codeword within [`limit`](Self::limit) errors of it, and gives the
    /// indices of the bits that changed. If there is none, it leaves `word` as it is.
    pub fn correct(self, word: &mut Bits) -> Option<Vec<usize>> {
        self.mend(&mut word.0)
    }

    pub(crate) fn mend(self, word: &mut BitStr) -> Option<Vec<usize>> {
        if word.len() != self.data_bits() + self.parity_bits() {
            return None;
        }
        let errors = decoder::locate(self, word)?;
        for &index in &errors {
            let wrong = word[index];
            word.set(index, !wrong);
        }
        Some(errors)
    }
}

/// The model of the `bch_encoder` core: data and codewords start on a byte, and end in zeros.
#[derive(Clone, Debug)]
pub struct BchEncoder {
    code: Code,
    frame: WholeFrame,
}

impl BchEncoder {
    /// A model at the start of a frame.
    pub fn new(code: Code) -> Self {
        Self {
            code,
            frame: WholeFrame::default(),
        }
    }
}

impl Model for BchEncoder {
    fn push(&mut self, bytes: &[u8], _out: &mut Vec<u8>) {
        self.frame.push(bytes);
    }

    fn end_frame(&mut self, out: &mut Vec<u8>) -> Verdict {
        let bits = self.code.data_bits();
        let Some(frame) = self.frame.take(&[bits.div_ceil(8)]) else {
            return Verdict::WrongLength;
        };
        out.extend(Bits(self.code.codeword(&frame[..bits])).into_vec());
        Verdict::Good
    }

    fn reset(&mut self) {
        self.frame = WholeFrame::default();
    }
}
