//! How often to scrub.

/// Upsets that strike the bits of a memory independently and at random.
///
/// A word is lost when two of its `n` bits are struck between two visits of the scrubber. With a
/// period `T` and a rate `r`, that has a chance of `n (n - 1) (r T)^2 / 2`. This errs on the high
/// side, by under 10% while `n r T` is below 0.1. Any unit of time will do.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct UpsetRate {
    /// The upsets of one bit in a unit of time.
    pub per_bit: f64,
    /// The bits of a codeword.
    pub codeword_bits: usize,
    /// The words that hold data.
    pub words: usize,
}

impl UpsetRate {
    /// The words lost in a unit of time, if a scrub pass takes `period`.
    pub fn losses(self, period: f64) -> f64 {
        let pairs = (self.codeword_bits * self.codeword_bits.saturating_sub(1) / 2) as f64;
        self.words as f64 * pairs * self.per_bit.powi(2) * period
    }

    /// The longest scrub period that loses only so many words in a unit of time.
    pub fn period(self, losses: f64) -> f64 {
        losses / self.losses(1.0)
    }
}
