//! Positions (T.018, Appendix C and T.001, A3): a sign, whole degrees and a fraction for each
//! axis, and in T.001 sometimes an offset from that point.

use super::bits::{Numbered, Span, ones};
use super::kind::{Syntax, real};
use crate::bits::BitString;

/// An offset counts in steps of four seconds of arc.
const FINE_PER_DEGREE: u64 = 900;
const FINE_PER_MINUTE: u64 = 15;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Position {
    /// Degrees north and east.
    Fix([f64; 2]),
    NoFix,
    NoGnss,
}

pub(super) struct Axis {
    pub key: &'static str,
    pub limit: f64,
    pub hemispheres: [char; 2],
    degree_bits: usize,
}

pub(super) const AXES: [Axis; 2] = [
    Axis {
        key: "latitude",
        limit: 90.0,
        hemispheres: ['N', 'S'],
        degree_bits: 7,
    },
    Axis {
        key: "longitude",
        limit: 180.0,
        hemispheres: ['E', 'W'],
        degree_bits: 8,
    },
];

impl Axis {
    pub fn expected(&self) -> String {
        let (limit, [_, negative]) = (self.limit, self.hemispheres);
        format!(
            "degrees from -{limit} to {limit}, as in `-33.857`, `33.857 {negative}` or `33 51.42 {negative}`"
        )
    }

    pub fn syntax(&self) -> Syntax {
        let capitals = String::from_iter(self.hemispheres);
        let letters = format!("{capitals}{}", capitals.to_lowercase());
        let pattern = format!("^[{letters}+−-]?[0-9 .:°º'\"′″’”]+[{letters}]?$");
        Syntax::Degrees(pattern, self.expected(), self.limit)
    }

    /// Reads `-33.857`, `33.857 S`, `S 33 51.42` or `33°51'25.2"S`.
    pub fn parse(&self, text: &str) -> Option<f64> {
        let text = text.trim().to_ascii_uppercase();
        let marks = [("-", -1.0), ("−", -1.0), ("+", 1.0)].map(|(mark, sign)| {
            let rest = text.strip_prefix(mark)?;
            Some((rest, sign))
        });
        let letters = [0, 1].map(|side| {
            let letter = self.hemispheres[side];
            let rest = text.strip_prefix(letter).or(text.strip_suffix(letter))?;
            Some((rest, [1.0, -1.0][side]))
        });
        let mut signed = marks.into_iter().chain(letters).flatten();
        let (rest, sign) = signed.next().unwrap_or((&text, 1.0));
        let parts: Vec<_> = rest
            .split([' ', ':', '°', 'º', '\'', '"', '′', '″', '’', '”'])
            .filter(|part| !part.is_empty())
            .collect();
        let mut degrees = 0.0;
        for (index, part) in parts.iter().enumerate() {
            let is_last = index + 1 == parts.len();
            let plain = part
                .chars()
                .all(|c| c.is_ascii_digit() || (c == '.' && is_last));
            let value = real(part).filter(|&value| plain && (index == 0 || value < 60.0))?;
            degrees += value / [1.0, 60.0, 3600.0].get(index)?;
        }
        (!parts.is_empty() && degrees <= self.limit).then_some(sign * degrees)
    }
}

/// Where a protocol keeps its position. Longitude follows latitude directly, and so do the offsets.
#[derive(Clone, Copy)]
pub(super) struct Grid {
    pub first_bit: usize,
    pub fraction_bits: usize,
    pub steps_per_degree: u64,
    /// Each axis's fraction when there is no fix.
    pub blank_fractions: [u64; 2],
    /// Whether both signs set mean that the beacon has no receiver.
    pub marks_no_gnss: bool,
    pub offsets: Option<Offsets>,
}

#[derive(Clone, Copy)]
pub(super) struct Offsets {
    pub first_bit: usize,
    pub minute_bits: usize,
}

/// The bits of a sign and two numbers, one after another.
fn spans(first: usize, high_bits: usize, low_bits: usize) -> [Span; 3] {
    let low = first + 1 + high_bits;
    [first..=first, first + 1..=low - 1, low..=low + low_bits - 1]
}

/// Halves go up, also where a decimal half has no exact binary form.
fn steps(degrees: f64, per_degree: u64) -> u64 {
    (degrees.abs() * per_degree as f64 + 0.5 + 1e-8) as u64
}

impl Grid {
    fn coarse(&self, axis: usize) -> [Span; 3] {
        let first = self.first_bit + axis * (8 + self.fraction_bits);
        spans(first, AXES[axis].degree_bits, self.fraction_bits)
    }

    fn fine(&self, axis: usize) -> Option<[Span; 3]> {
        let Offsets {
            first_bit,
            minute_bits,
        } = self.offsets?;
        Some(spans(first_bit + axis * (5 + minute_bits), minute_bits, 4))
    }

    /// The bits of one axis, without its offset.
    pub fn span(&self, axis: usize) -> Span {
        let [sign, _, fraction] = self.coarse(axis);
        *sign.start()..=*fraction.end()
    }

    /// The bits of both offsets.
    pub fn offset_span(&self) -> Option<Span> {
        Some(*self.fine(0)?[0].start()..=*self.fine(1)?[2].end())
    }

    pub fn without_offsets(self) -> Self {
        Self {
            offsets: None,
            ..self
        }
    }

    pub fn write(&self, position: Position, bits: &mut BitString) {
        for axis in 0..2 {
            let (coarse, fine) = match position {
                Position::Fix(degrees) => self.codes(degrees[axis]),
                _ => {
                    let sign = u64::from(position == Position::NoGnss);
                    let degrees = ones(&self.coarse(axis)[1]);
                    ([sign, degrees, self.blank_fractions[axis]], [1, 0, 15])
                }
            };
            let offsets = self.fine(axis).into_iter().flatten().zip(fine);
            for (span, code) in self.coarse(axis).into_iter().zip(coarse).chain(offsets) {
                bits.put(span, code);
            }
        }
    }

    /// Writes these offsets, and the point of the grid from which they lead to the position. It says
    /// whether there is one.
    pub fn write_with_offsets(&self, position: Position, code: u64, bits: &mut BitString) -> bool {
        self.write(position, bits);
        if let Some(span) = self.offset_span() {
            bits.put(span, code);
        }
        let Position::Fix(degrees) = position else {
            return true;
        };
        let (per_degree, step) = (
            self.steps_per_degree,
            FINE_PER_DEGREE / self.steps_per_degree,
        );
        (0..2).all(|axis| {
            let exact = steps(degrees[axis], FINE_PER_DEGREE);
            let base = exact.checked_add_signed(-self.offset(axis, bits));
            let Some(base) = base.filter(|base| base % step == 0) else {
                return false;
            };
            let [_, whole, fraction] = self.coarse(axis);
            bits.put(whole, base / step / per_degree);
            bits.put(fraction, base / step % per_degree);
            true
        })
    }

    /// The nearest point of the grid, and the offset of the magnitude from it (T.001, A3.3.1).
    fn codes(&self, degrees: f64) -> ([u64; 3], [u64; 3]) {
        let per_degree = self.steps_per_degree;
        let (point, exact) = (steps(degrees, per_degree), steps(degrees, FINE_PER_DEGREE));
        let base = point * FINE_PER_DEGREE / per_degree;
        let offset = exact.abs_diff(base);
        let (negative, outward) = (degrees.is_sign_negative(), exact >= base);
        (
            [negative.into(), point / per_degree, point % per_degree],
            [
                outward.into(),
                offset / FINE_PER_MINUTE,
                offset % FINE_PER_MINUTE,
            ],
        )
    }

    /// The position, unless the bits name no place on Earth.
    pub fn read(&self, bits: &BitString) -> Option<Position> {
        let blank = |position| {
            let mut blanked = bits.clone();
            self.without_offsets().write(position, &mut blanked);
            blanked == *bits
        };
        if blank(Position::NoFix) {
            Some(Position::NoFix)
        } else if self.marks_no_gnss && blank(Position::NoGnss) {
            Some(Position::NoGnss)
        } else {
            Some(Position::Fix([
                self.degrees(0, bits)?,
                self.degrees(1, bits)?,
            ]))
        }
    }

    /// The steps of four seconds that an axis's offset adds to its magnitude.
    fn offset(&self, axis: usize, bits: &BitString) -> i64 {
        let codes = (self.fine(axis)).map(|spans| spans.map(|span| bits.code(span)));
        match codes {
            Some([outward, minutes, fine @ ..FINE_PER_MINUTE]) => {
                (2 * outward as i64 - 1) * (minutes * FINE_PER_MINUTE + fine) as i64
            }
            _ => 0,
        }
    }

    fn degrees(&self, axis: usize, bits: &BitString) -> Option<f64> {
        let [negative, whole, fraction] = self.coarse(axis).map(|span| bits.code(span));
        // In whole numbers, so that an offset back to zero leaves the hemisphere as it is.
        let (per_degree, fine) = (self.steps_per_degree as i64, FINE_PER_DEGREE as i64);
        let point = whole as i64 * per_degree + fraction as i64;
        let parts = point * fine + self.offset(axis, bits) * per_degree;
        let magnitude = parts as f64 / (per_degree * fine) as f64;
        (fraction < self.steps_per_degree && magnitude <= AXES[axis].limit)
            .then_some(if negative == 1 { -magnitude } else { magnitude })
    }
}
