//! What the copies of a frame say together.

use std::ops::Range;

use super::checker::distance;
use super::search::Difference;

pub(super) struct Vote {
    /// Each bit as most copies have it. The first copy breaks ties, and gives the other bytes.
    pub(super) record: Vec<u8>,
    pub(super) ties: Difference,
    /// The bits that were decided by one vote.
    pub(super) close: Difference,
    /// The bits on which the copies are not all agreed.
    pub(super) dissent: Difference,
}

impl Vote {
    pub(super) fn among(copies: &[&[u8]], within: Range<usize>) -> Self {
        let (first, mut record) = (copies[0], copies[0].to_vec());
        // The first copy, with every bit flipped on which another differs from it.
        let mut opposed = record.clone();
        for copy in &copies[1..] {
            for (opposed, (own, first)) in opposed.iter_mut().zip(copy.iter().zip(first)) {
                *opposed = first ^ ((*opposed ^ first) | (own ^ first));
            }
        }
        let dissent = Difference::between(first, &opposed, within);
        let (mut ties, mut close) = (Vec::new(), Vec::new());
        for place in dissent.places() {
            let (mut tied, mut narrow) = (0, 0);
            for bit in (0..8).map(|bit| 1 << bit) {
                let differs = |copy: &&&[u8]| (copy[place] ^ first[place]) & bit != 0;
                let against = 2 * copies.iter().filter(differs).count();
                record[place] ^= bit * u8::from(against > copies.len());
                tied |= bit * u8::from(against == copies.len());
                narrow |= bit * u8::from(against.abs_diff(copies.len()) == 1);
            }
            ties.push((place, tied));
            close.push((place, narrow));
        }
        Self {
            record,
            ties: Difference::of(ties.into_iter()),
            close: Difference::of(close.into_iter()),
            dissent,
        }
    }
}

/// How far `copy` is from all of `copies` together. The least damaged one is the nearest.
pub(super) fn remoteness(copy: &[u8], copies: &[&[u8]], within: &Range<usize>) -> u32 {
    let from = |other: &&[u8]| distance(&copy[within.clone()], &other[within.clone()]);
    copies.iter().map(from).sum()
}
