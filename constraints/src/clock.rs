//! A clock rate that someone asked for.

use std::{fmt, ops::RangeInclusive, str::FromStr};

use serde::Serialize;

const LEGAL_MHZ: RangeInclusive<f64> = 0.001..=2000.0;

/// A clock rate from 1 kHz to 2 GHz. It displays and serialises in MHz.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd, Serialize)]
pub struct Clock(f64);

/// The text is not a rate that a [`Clock`] can have.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("give the clock in MHz, from {} to {}, such as 12 or 48.5", LEGAL_MHZ.start(), LEGAL_MHZ.end())]
#[non_exhaustive]
pub struct BadClock;

impl Clock {
    /// A clock of `mhz`.
    pub fn from_mhz(mhz: f64) -> Result<Self, BadClock> {
        LEGAL_MHZ
            .contains(&mhz)
            .then_some(Self(mhz))
            .ok_or(BadClock)
    }

    /// The slowest timers are just below the slowest clock that can be constrained.
    pub(crate) fn nearest(hertz: usize) -> Self {
        Self((hertz as f64 / 1e6).clamp(*LEGAL_MHZ.start(), *LEGAL_MHZ.end()))
    }

    /// The rate in MHz.
    pub fn mhz(self) -> f64 {
        self.0
    }

    /// How far `fmax_mhz` falls short of this clock, if it does.
    #[doc(hidden)]
    pub fn missed_by(self, fmax_mhz: f64) -> Option<MissedClock> {
        (fmax_mhz < self.0).then_some(MissedClock {
            clock: self,
            fmax_mhz,
        })
    }
}

/// Takes `48`, `48.5` or `48 MHz`.
impl FromStr for Clock {
    type Err = BadClock;

    fn from_str(text: &str) -> Result<Self, BadClock> {
        let text = text.trim().to_ascii_lowercase();
        let number = text.strip_suffix("mhz").unwrap_or(&text).trim_end();
        Self::from_mhz(number.parse().map_err(|_| BadClock)?)
    }
}

impl fmt::Display for Clock {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// A design that is slower than its clock.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct MissedClock {
    clock: Clock,
    fmax_mhz: f64,
}

impl fmt::Display for MissedClock {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (wanted, fmax) = (self.clock.mhz(), self.fmax_mhz);
        let (short, late_ns) = (wanted - fmax, 1e3 / fmax - 1e3 / wanted);
        write!(
            f,
            "misses {wanted} MHz by {short:.2} MHz: it reaches {fmax:.2} MHz, and its critical path \
             is {late_ns:.3} ns too long"
        )
    }
}
