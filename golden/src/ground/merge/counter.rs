//! The frame counter, in one field or two.

use super::Field;

/// How far back a station may go to repeat itself. A longer way back is taken for a wrap.
pub(super) const FURTHEST_BACK: usize = 4096;

/// What numbers the frames. It grows by one with each, and wraps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Counter {
    /// One number.
    Single(Field),
    /// A count of major frames, and of the minor frames within each.
    Split {
        /// The count of major frames.
        major: Field,
        /// The count of minor frames.
        minor: Field,
        /// The value of `minor` in the first frame of a major frame.
        first: u64,
        /// The minor frames in a major frame.
        count: u64,
    },
}

impl Counter {
    pub(super) fn fields(self) -> impl Iterator<Item = Field> {
        let (first, second) = match self {
            Self::Single(field) => (field, None),
            Self::Split { major, minor, .. } => (major, Some(minor)),
        };
        [first].into_iter().chain(second)
    }

    pub(super) fn validate(self) -> Result<(), String> {
        if let Self::Split {
            major,
            minor,
            first,
            count,
        } = self
        {
            if count == 0 || i128::from(first) + i128::from(count) > minor.modulus() {
                return Err(format!(
                    "cannot count {count} minor frames from {first} in their field"
                ));
            }
            if major.bits() + minor.bits() > 64 {
                return Err("has more than 64 bits".to_owned());
            }
            if major.shares_bits_with(minor) {
                return Err("has bits that are in both `major` and `minor`".to_owned());
            }
        }
        Ok(())
    }

    pub(super) fn modulus(self) -> i128 {
        match self {
            Self::Single(field) => field.modulus(),
            Self::Split { major, count, .. } => major.modulus() * i128::from(count),
        }
    }

    /// Whether it may wrap unseen in a fade, or between the starts of two stations.
    pub(super) fn is_short(self) -> bool {
        self.modulus() <= 1 << 20
    }

    /// A step of up to this many frames, either way, is unlikely to hide a wrap.
    pub(super) fn short_gap(self) -> i128 {
        (self.modulus() / 16).min(FURTHEST_BACK as i128)
    }

    /// What the counter reads in the frame of this number.
    pub(super) fn wrap(self, number: i128) -> u64 {
        match self {
            Self::Single(field) => (number & (field.modulus() - 1)) as u64,
            Self::Split { .. } => number.rem_euclid(self.modulus()) as u64,
        }
    }

    pub(super) fn read(self, record: &[u8]) -> u64 {
        match self {
            Self::Single(field) => field.read(record),
            Self::Split {
                major,
                minor,
                first,
                count,
            } => {
                let minor = i128::from(minor.read(record)) - i128::from(first);
                self.wrap(i128::from(major.read(record)) * i128::from(count) + minor)
            }
        }
    }

    pub(super) fn write(self, record: &mut [u8], number: i128) {
        let value = self.wrap(number);
        match self {
            Self::Single(field) => field.write(record, value),
            Self::Split {
                major,
                minor,
                first,
                count,
            } => {
                major.write(record, value / count);
                minor.write(record, value % count + first);
            }
        }
    }
}
