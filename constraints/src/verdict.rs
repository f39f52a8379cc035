//! Whether a design is fit for its device and its clock.

use std::fmt;

use crate::{Bitstream, Board, Clock, Measurement, MissedClock, Placement, Shortage};

/// Why a design fails. It displays as the rest of a sentence that starts with the design's name.
#[derive(Clone, Debug)]
pub enum Miss {
    /// It is too large.
    Room(Shortage),
    /// It is too slow.
    Clock(MissedClock),
}

impl fmt::Display for Miss {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Room(shortage) => write!(f, "does not fit: {shortage}"),
            Self::Clock(missed) => missed.fmt(f),
        }
    }
}

impl Measurement {
    /// Why the core fails, if it does not fit or is slower than `clock`.
    #[doc(hidden)]
    pub fn miss(&self, clock: Option<Clock>) -> Option<Miss> {
        match &self.placement {
            Ok(placed) => clock?.missed_by(placed.fmax_mhz).map(Miss::Clock),
            Err(shortage) => Some(Miss::Room(shortage.clone())),
        }
    }
}

impl Placement {
    /// The Mbit/s at Fmax, rounded down to a tenth.
    #[doc(hidden)]
    pub fn mbps(&self, bits_per_clock: f64) -> f64 {
        (bits_per_clock * self.fmax_mhz * 10.0).floor() / 10.0
    }
}

impl Board {
    /// The bitstream, if there is one and it can run at this board's clock.
    #[doc(hidden)]
    pub fn accept(&self, built: Result<Bitstream, Shortage>) -> Result<Bitstream, Miss> {
        let built = built.map_err(Miss::Room)?;
        let missed = self.clock().missed_by(built.fmax_mhz);
        missed.map_or(Ok(built), |missed| Err(Miss::Clock(missed)))
    }
}
