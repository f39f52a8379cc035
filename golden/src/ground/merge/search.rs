//! A set of candidates for a frame, and the search among them for one that passes the check.

use std::ops::Range;

use super::checker::Checker;

/// Differing bytes this close together belong to one burst.
const BURST_GAP: usize = 3;
/// Without a CRC each candidate must be tried.
const MOST_UNITS_TO_TRY: usize = 8;
const MOST_UNITS_TO_SOLVE: usize = 30;
const MOST_BITS_TO_OVERTURN: usize = 48;

/// The pieces in which a candidate takes after one record or another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Grain {
    Bursts,
    Bytes,
    Bits,
    /// Every bit of a differing byte, even where the two agree.
    Values,
    /// Any one of the differing bits, and no other.
    OneBit,
    /// Any two of them.
    TwoBits,
}

impl Grain {
    /// How many candidates this many units give.
    pub(super) fn candidates(self, units: usize) -> f64 {
        match self {
            Self::OneBit => units as f64,
            Self::TwoBits => (units * units.saturating_sub(1) / 2) as f64,
            _ => 2_f64.powi(units as i32),
        }
    }

    /// Whether its search takes a set number of bits, after a vote that failed.
    pub(super) fn is_sparse(self) -> bool {
        matches!(self, Self::OneBit | Self::TwoBits)
    }
}

/// Where two records differ: the place of each such byte, and its differing bits.
#[derive(Debug, Default)]
pub(super) struct Difference(Vec<(usize, u8)>);

/// Bits that are flipped together.
type Unit = Vec<(usize, u8)>;

pub(super) enum Solutions {
    None,
    One(Vec<u8>),
    Several,
}

impl Solutions {
    /// Flips `units`, which satisfy the frame's CRC, and applies the embedded check too.
    fn checked<'a>(
        units: impl Iterator<Item = &'a Unit>,
        mut record: Vec<u8>,
        checker: &mut Checker,
    ) -> Self {
        units.for_each(|unit| flip(&mut record, unit));
        match checker.passes(&record) {
            true => Self::One(record),
            false => Self::None,
        }
    }
}

impl Difference {
    pub(super) fn between(a: &[u8], b: &[u8], within: Range<usize>) -> Self {
        let pieces = a[within.clone()]
            .chunks(16)
            .zip(b[within.clone()].chunks(16));
        let mut bytes = Vec::with_capacity(16);
        for ((a, b), start) in pieces.zip(within.step_by(16)).filter(|((a, b), _)| a != b) {
            for (place, (a, b)) in (start..).zip(a.iter().zip(b)) {
                if a != b {
                    bytes.push((place, a ^ b));
                }
            }
        }
        Self(bytes)
    }

    pub(super) fn places(&self) -> impl Iterator<Item = usize> {
        self.0.iter().map(|&(place, _)| place)
    }

    pub(super) fn of(bytes: impl Iterator<Item = (usize, u8)>) -> Self {
        Self(bytes.filter(|&(_, bits)| bits != 0).collect())
    }

    fn bursts(&self) -> impl Iterator<Item = &[(usize, u8)]> {
        self.0.chunk_by(|a, b| b.0 - a.0 <= BURST_GAP)
    }

    /// How many units it has at this grain.
    pub(super) fn count(&self, grain: Grain) -> usize {
        match grain {
            Grain::Bursts => self.bursts().count(),
            Grain::Bytes => self.0.len(),
            Grain::Bits | Grain::OneBit | Grain::TwoBits => (self.0.iter())
                .map(|byte| byte.1.count_ones() as usize)
                .sum(),
            Grain::Values => 8 * self.0.len(),
        }
    }

    /// Whether the damage is to whole bytes more than to single bits.
    pub(super) fn is_dense(&self) -> bool {
        self.count(Grain::Bits) > 2 * self.count(Grain::Bytes)
    }

    /// Roughly the chance that two of `copies` are wrong in the same unit, if their damage is
    /// independent, adds up to this, and falls anywhere in `length` bytes.
    pub(super) fn overlap(&self, grain: Grain, copies: usize, length: usize) -> f64 {
        let [bursts, bytes, bits] =
            [Grain::Bursts, Grain::Bytes, Grain::Bits].map(|g| self.count(g) as f64);
        let meetings = match grain {
            Grain::Bursts => 2.0 * bursts * (bytes + BURST_GAP as f64 * bursts),
            _ if self.is_dense() => 2.0 * bursts * bytes,
            Grain::Bytes => bytes * bytes,
            _ => bits * bits / 8.0,
        };
        let pairs = (copies - 1) as f64 / (2 * copies) as f64;
        1.0 - (-pairs * meetings / length as f64).exp()
    }

    pub(super) fn is_searchable(&self, grain: Grain, by_crc: bool) -> bool {
        let most = match (grain.is_sparse(), by_crc) {
            (true, true) => MOST_BITS_TO_OVERTURN,
            (true, false) => return false,
            (false, true) => MOST_UNITS_TO_SOLVE,
            (false, false) => MOST_UNITS_TO_TRY,
        };
        self.count(grain) <= most
    }

    fn units(&self, grain: Grain) -> Vec<Unit> {
        let bits_of = |place, bits: u8| {
            let each = (0..8)
                .map(|bit| 1 << bit)
                .filter(move |bit| bits & bit != 0);
            each.map(move |bit| vec![(place, bit)])
        };
        let bytes = self.0.iter().copied();
        match grain {
            Grain::Bursts => self.bursts().map(<[_]>::to_vec).collect(),
            Grain::Bytes => bytes.map(|byte| vec![byte]).collect(),
            Grain::Bits | Grain::OneBit | Grain::TwoBits => bytes
                .flat_map(|(place, bits)| bits_of(place, bits))
                .collect(),
            Grain::Values => bytes.flat_map(|(place, _)| bits_of(place, 0xFF)).collect(),
        }
    }

    /// The candidates that pass, of those that flipping any of its units makes of `base`.
    pub(super) fn search(&self, grain: Grain, base: &[u8], checker: &mut Checker) -> Solutions {
        let (units, record) = (self.units(grain), base.to_vec());
        match checker.is_crc() {
            true if grain.is_sparse() => overturn(&units, grain, record, checker),
            true => solve(&units, record, checker),
            false => try_each(&units, record, checker),
        }
    }
}

fn flip(record: &mut [u8], unit: &Unit) {
    for &(place, bits) in unit {
        record[place] ^= bits;
    }
}

/// In the order of a Gray code, so that each candidate is one flip from the last.
fn try_each(units: &[Unit], mut record: Vec<u8>, checker: &mut Checker) -> Solutions {
    let mut found = Solutions::None;
    for index in 1..=1_u32 << units.len() {
        if checker.passes(&record) {
            if let Solutions::One(_) = found {
                return Solutions::Several;
            }
            found = Solutions::One(record.clone());
        }
        if let Some(unit) = units.get(index.trailing_zeros() as usize) {
            flip(&mut record, unit);
        }
    }
    found
}

/// The amount by which `unit` changes a CRC's syndrome, whatever else is flipped.
fn change(unit: &Unit, record: &mut [u8], syndrome: u32, checker: &mut Checker) -> u32 {
    flip(record, unit);
    let change = checker.syndrome(record) ^ syndrome;
    flip(record, unit);
    change
}

/// Finds the one bit, or the two, whose changes make up a CRC's syndrome.
fn overturn(bits: &[Unit], grain: Grain, mut record: Vec<u8>, checker: &mut Checker) -> Solutions {
    let syndrome = checker.syndrome(&record);
    let changes = (bits.iter()).map(|bit| change(bit, &mut record, syndrome, checker));
    let (changes, mut sets): (Vec<_>, _) = (changes.collect(), Vec::new());
    for (first, change) in changes.iter().enumerate() {
        if grain == Grain::OneBit {
            sets.extend((*change == syndrome).then(|| vec![first]));
        } else {
            let seconds = (0..first).filter(|&second| change ^ changes[second] == syndrome);
            sets.extend(seconds.map(|second| vec![first, second]));
        }
    }
    match &sets[..] {
        [] => Solutions::None,
        [set] => Solutions::checked(set.iter().map(|&index| &bits[index]), record, checker),
        _ => Solutions::Several,
    }
}

/// Gaussian elimination finds the units whose changes make up a CRC's syndrome.
fn solve(units: &[Unit], mut record: Vec<u8>, checker: &mut Checker) -> Solutions {
    let syndrome = checker.syndrome(&record);
    // A change of the syndrome, and the set of units that makes it.
    let mut basis: Vec<(u32, u32)> = Vec::with_capacity(units.len());
    let reduce = |basis: &[(u32, u32)], start: (u32, u32)| {
        basis.iter().fold(start, |(change, set), pivot| {
            match change ^ pivot.0 < change {
                true => (change ^ pivot.0, set ^ pivot.1),
                false => (change, set),
            }
        })
    };
    for (index, unit) in units.iter().enumerate() {
        let change = change(unit, &mut record, syndrome, checker);
        basis.extend(Some(reduce(&basis, (change, 1 << index))).filter(|row| row.0 != 0));
    }
    let (0, set) = reduce(&basis, (syndrome, 0)) else {
        return Solutions::None;
    };
    if basis.len() < units.len() {
        return Solutions::Several;
    }
    let chosen = units
        .iter()
        .enumerate()
        .filter(|(index, _)| set >> index & 1 == 1);
    Solutions::checked(chosen.map(|(_, unit)| unit), record, checker)
}
