//! What can be said of received bits: their form, their errors and their fields.

use std::cmp::Ordering;

use super::bits::{Numbered, Span};
use super::reader::{Entry, Reader};
use super::{HexError, Message, Standard, hex, t001, t018};
use crate::beacons::Reception;
use crate::beacons::t001::{LONG_BITS, SHORT_BITS, sync};
use crate::bits::BitString;
use crate::coding::bch_encoder::Code;

/// The two syncs differ in nine bits, so this many errors still leave one of them the nearer.
const MOST_SYNC_ERRORS: usize = 4;

/// What the parity says of a message.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Parity {
    /// It holds, after any corrections.
    Good,
    /// It was not given.
    Absent,
    /// A T.001 message's first field is good, and its second has too many errors.
    SecondFieldBad,
    /// There are too many errors to trust any field.
    Bad,
}

/// A message or an ID, explained.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Report {
    /// Its generation.
    pub standard: Standard,
    /// Whether it is a self-test, if its form says.
    pub self_test: Option<bool>,
    /// What its parity says.
    pub parity: Parity,
    /// The numbers of the bits that were corrected.
    pub corrected: Vec<usize>,
    /// The corrected message, if all of it is known.
    pub message: Option<Message>,
    /// The beacon's ID.
    pub id: Option<String>,
    /// The fields that can be trusted.
    pub fields: Vec<Entry>,
    /// What is unusual in its form, and where it departs from the standard.
    pub remarks: Vec<String>,
    /// Values that the standard calls invalid, as [`Message::build`] gives them.
    pub warnings: Vec<String>,
}

impl Report {
    /// Explains a message of either generation, with or without its sync or parity, or an ID.
    pub fn of_hex(text: &str) -> Result<Self, HexError> {
        let bits = hex::parse(text)?;
        match bits.len() / 4 {
            15 | 23 => Self::of_id(&bits),
            22 | 30 => {
                let sync = sync(false);
                Ok(Self::of_t001_hex(
                    sync.into_iter().chain(bits).collect(),
                    None,
                ))
            }
            28 | 36 => {
                let (self_test, errors) = nearest_sync(&bits);
                let report = (errors.len() <= MOST_SYNC_ERRORS)
                    .then(|| Self::of_t001_hex(bits, Some(self_test)));
                report.ok_or(HexError::Sync)
            }
            51 | 63 => Ok(Self::of_padded(&bits, 2)),
            52 | 64 => Ok(Self::of_padded(&bits, 6)),
            digits => Err(HexError::Length(digits)),
        }
    }

    /// Explains what a demodulator found.
    pub fn of_reception(reception: &Reception) -> Self {
        let (bits, self_test) = (reception.bits.clone(), Some(reception.self_test));
        match reception.standard {
            Standard::T001 => Self::of_t001(bits, self_test),
            Standard::T018 => Self::of_t018(bits, self_test),
        }
    }

    /// The value of one of its fields.
    pub fn value(&self, key: &str) -> Option<&str> {
        let found = self.fields.iter().find(|entry| entry.key == key);
        found.map(|entry| entry.value.as_str())
    }

    fn new(standard: Standard, self_test: Option<bool>, parity: Parity) -> Self {
        Self {
            standard,
            self_test,
            parity,
            corrected: Vec::new(),
            message: None,
            id: None,
            fields: Vec::new(),
            remarks: Vec::new(),
            warnings: Vec::new(),
        }
    }

    fn explain(&mut self, bits: &BitString, known: &[Span]) {
        let reader = Reader::explain(self.standard, self.self_test == Some(true), bits, known);
        (self.fields, self.warnings) = (reader.entries, reader.warnings);
        self.remarks.extend(reader.remarks);
        self.id = Some(self.standard.id(bits));
    }

    /// Corrects the codeword that starts at bit `first`, if it can.
    fn correct(&mut self, code: Code, bits: &mut BitString, first: usize) -> bool {
        let word = &mut bits[first - 1..][..code.data_bits() + code.parity_bits()];
        let errors = code.mend(word);
        self.corrected
            .extend(errors.iter().flatten().map(|index| first + index));
        errors.is_some()
    }

    fn of_id(id: &BitString) -> Result<Self, HexError> {
        let (standard, (bits, known)) = match id.len() {
            _ if t018::is_id(id) => (Standard::T018, t018::from_id(id)),
            60 => {
                let mut bits = BitString::repeat(false, LONG_BITS);
                bits.put(26..=85, id.code(1..=60));
                (Standard::T001, (bits, vec![26..=85]))
            }
            _ => return Err(HexError::Id),
        };
        let mut report = Self::new(standard, None, Parity::Absent);
        report.explain(&bits, &known);
        // An ID says nothing of the position, or of a cancellation.
        let is_blank = |entry: &Entry| match entry.key {
            "position" => entry.value == "no_fix",
            "cancellation" => entry.value == "false",
            _ => false,
        };
        report.fields.retain(|entry| !is_blank(entry));
        report
            .id
            .iter_mut()
            .for_each(|full| full.truncate(id.len() / 4));
        Ok(report)
    }

    /// The spare bits that fill the last digit or byte may be in front or behind. The code is
    /// cyclic, so both readings may have good parity, and then the fields decide.
    fn of_padded(bits: &BitString, spare: usize) -> Self {
        let (end, mode) = (bits.len(), spare - 2);
        let mut front = Self::of_t018(bits.part(spare + 1..=end), Some(bits[mode]));
        if bits[..spare].iter_ones().any(|index| index != mode) {
            let remark = "the spare bits in front should be zeros, or end in 10 for a self-test";
            front.remarks.push(remark.into());
        }
        let mut behind = Self::of_t018(bits.part(1..=end - spare), None);
        if bits[end - spare..].any() {
            behind
                .remarks
                .push("the spare bits behind should be zeros".into());
        }
        let doubt = |report: &Self| (report.parity, report.remarks.len());
        // Whole bytes are most likely a core's, which have the spare bits behind.
        match (doubt(&front).cmp(&doubt(&behind)), spare) {
            (Ordering::Less, _) | (Ordering::Equal, 2) => front,
            (_, 2) if bits[end - spare..].any() => front,
            (_, 2) => {
                let remark =
                    "the two spare bits are behind the message; the usual place is in front";
                behind.remarks.push(remark.into());
                behind
            }
            _ => behind,
        }
    }

    /// Hex may have zeros after a short message, and nothing else.
    fn of_t001_hex(bits: BitString, self_test: Option<bool>) -> Self {
        let has_tail = bits[SHORT_BITS..].any();
        let mut report = Self::of_t001(bits, self_test);
        if has_tail && report.value("format") == Some("short") {
            let remark = "the format flag says short, so the digits after bit 112 are ignored";
            report.remarks.push(remark.into());
        }
        report
    }

    fn of_t018(mut bits: BitString, self_test: Option<bool>) -> Self {
        let mut report = Self::new(Standard::T018, self_test, Parity::Good);
        if bits.len() == Code::T018.data_bits() {
            report.parity = Parity::Absent;
        } else if !report.correct(Code::T018, &mut bits, 1) {
            report.parity = Parity::Bad;
            return report;
        }
        report.explain(&bits, &[1..=202]);
        report.message = Some(Message::sealed(
            Standard::T018,
            self_test == Some(true),
            &bits,
        ));
        report
    }

    fn of_t001(mut bits: BitString, self_test: Option<bool>) -> Self {
        let mut report = Self::new(Standard::T001, self_test, Parity::Good);
        let given = bits.len();
        bits.resize(LONG_BITS, false);
        let (_, sync_errors) = nearest_sync(&bits);
        if !report.correct(Code::T001Bch1, &mut bits, 25) {
            report.parity = Parity::Bad;
            return report;
        }
        report.corrected.splice(..0, sync_errors);

        let length = t001::length(&bits);
        let is_location = bits.code(26..=26) == 0;
        let mut known = length;
        if length > given {
            let remark = "the format flag says long, and the message stops at bit 112";
            report.remarks.push(remark.into());
            known = 106;
        } else if length == SHORT_BITS {
            known = if is_location { 106 } else { length };
        } else if t001::is_orbitography(&bits) {
            if t001::lacks_bch2(&bits) {
                let remark = "bits 133-144 are no BCH-2, which orbitography beacons may omit";
                report.remarks.push(remark.into());
            }
        } else if !report.correct(Code::T001Bch2, &mut bits, 107) {
            report.parity = Parity::SecondFieldBad;
            known = 106;
        }
        report.explain(&bits, &[25..=known]);
        report.message = (known == length).then(|| {
            let mut message = Message::sealed(Standard::T001, self_test == Some(true), &bits);
            message.bits[106..].copy_from_bitslice(&bits[106..length]);
            message
        });
        report
    }
}

/// Whether the sync is nearer to that of a self-test, and the numbers of the bits that differ.
fn nearest_sync(bits: &BitString) -> (bool, Vec<usize>) {
    let errors = |self_test| {
        let sync = sync(self_test);
        Vec::from_iter((1..=24).filter(|number| sync[number - 1] != bits[number - 1]))
    };
    let self_test = errors(true).len() < errors(false).len();
    (self_test, errors(self_test))
}
