//! Hsiao's codes (IBM Journal of Research and Development, 1970): every column of the check matrix
//! has odd weight, the fewest ones are used, and the rows are as even as they can be.

use crate::blocks::prelude::*;
use crate::cores::WordSize;

pub struct Code {
    /// For each data bit, the check bits that cover it.
    pub columns: Vec<usize>,
    /// The check bits that are stored inverted, so that neither all zeros nor all ones is within
    /// one bit of a codeword.
    pub inverted: Word,
}

impl Code {
    pub fn new(word: WordSize) -> Self {
        // The patterns of three ones that are left out, to even the rows.
        let (spare, inverted): (&[usize], u8) = match word.data_bits() {
            8 => (&[0x07, 0x1C], 0x1B),
            16 => (&[0x07, 0x19, 0x2A, 0x34], 0x0F),
            32 => (&[0x07, 0x38, 0x49], 0x09),
            _ => (&[], 0x0F),
        };
        let threes = (0..1usize << word.check_bits())
            .filter(|pattern| pattern.count_ones() == 3 && !spare.contains(pattern));
        let fives = (0..8).map(|turn| 0x1F_u8.rotate_left(turn).into());
        Self {
            columns: threes.chain(fives).take(word.data_bits()).collect(),
            inverted: Word::new(word.check_bits(), inverted),
        }
    }

    /// For each check bit, the data bits that it covers.
    pub fn rows(&self) -> impl Iterator<Item = Vec<usize>> {
        let bits = 0..self.columns.len();
        (0..self.inverted.bits()).map(move |row| {
            bits.clone()
                .filter(|&bit| self.columns[bit] >> row & 1 == 1)
                .collect()
        })
    }

    /// Whether one wrong bit, of data or of the check bits, gives this syndrome.
    pub fn locates(&self, syndrome: usize) -> bool {
        syndrome.is_power_of_two() || self.columns.contains(&syndrome)
    }
}
