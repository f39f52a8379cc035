//! The ambiguities that a QPSK or OQPSK demodulator leaves in its symbols.
//!
//! A recording's even symbols are one rail, and its odd symbols the other. Every rotation, swap and
//! delay comes down to the polarity of the whole, the polarity of one rail, and a skew between them.

use std::fmt;

/// The most symbols by which [`Rails`] move one.
pub(super) const MOST_SKEW: usize = 2;

/// A way to interleave the two rails of a recording. The default takes it as it is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Rails {
    /// Symbol `k` of the even rail is followed by symbol `k + skew` of the odd rail.
    pub(super) skew: i8,
    /// Whether the odd rail is negated.
    pub(super) opposed: bool,
}

impl Rails {
    /// The rails under which symbol `number` comes from `shift` places later in the recording.
    pub(super) fn shifting(number: u64, shift: i8, opposed: bool) -> Self {
        let is_odd = number.wrapping_add_signed(shift.into()) % 2 == 1;
        let skew = if is_odd { shift } else { -shift };
        Self { skew, opposed }
    }

    /// Whether a frame is likely to have these rails, after one that had `latest`.
    pub(super) fn is_expected_after(self, latest: Self) -> bool {
        self == latest || self == Self::default()
    }

    fn is_on_odd_rail(self, number: u64) -> bool {
        number.wrapping_add_signed(self.skew.into()) % 2 == 1
    }

    /// How many places later the recording has symbol `number`, and whether it is negated there.
    pub(super) fn source(self, number: u64) -> (i8, bool) {
        match self.is_on_odd_rail(number) {
            true => (self.skew, self.opposed),
            false => (-self.skew, false),
        }
    }

    /// What the channel did, given the number of a symbol that was sent on I. Several accounts fit
    /// the same rails, so without one this gives the simplest.
    pub(super) fn phase(self, on_i: Option<u64>, inverted: bool) -> Phase {
        let exchanged = match (self.skew, on_i) {
            (0, _) if !self.opposed => false,
            (0 | 1, Some(number)) => self.is_on_odd_rail(number),
            (skew, _) => skew > 0,
        };
        // A rotation by 90 degrees makes (-Q, I), and the swap of that is (I, -Q).
        let second_negated = inverted != self.opposed;
        let half_turn = match exchanged {
            true => second_negated,
            false => inverted,
        };
        Phase {
            degrees: 90 * u16::from(self.opposed) + 180 * u16::from(half_turn),
            swapped: exchanged != self.opposed,
            q_delay: self.skew - i8::from(exchanged),
        }
    }
}

/// How a recording's pairs of symbols differ from the I and Q that were sent: they were rotated,
/// then perhaps swapped, and then one rail was perhaps delayed. The default is no change.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Phase {
    /// 0, 90, 180 or 270, where 90 turns (I, Q) into (-Q, I). NRZ-M hides a turn by 180.
    pub degrees: u16,
    /// Whether I and Q then changed places, as in a mirrored spectrum.
    pub swapped: bool,
    /// The symbols by which the recording's Q is late. It is negative if I is late.
    pub q_delay: i8,
}

impl fmt::Display for Phase {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}°", self.degrees)?;
        if self.swapped {
            f.write_str(", I and Q swapped")?;
        }
        let late = if self.q_delay > 0 { 'Q' } else { 'I' };
        match self.q_delay.unsigned_abs() {
            0 => Ok(()),
            1 => write!(f, ", {late} a symbol late"),
            symbols => write!(f, ", {late} {symbols} symbols late"),
        }
    }
}
