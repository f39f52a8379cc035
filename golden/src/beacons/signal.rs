//! Complex baseband samples, as both generations' cores send them and their demodulators take them.

use std::iter::Sum;
use std::ops::{Add, Mul, Sub};

use super::Standard;
use crate::Error;
use crate::bits::BitString;

/// The size of a signed I or Q value: 4 to 16 bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SampleBits(usize);

impl SampleBits {
    /// Checks the number.
    pub fn new(bits: usize) -> Result<Self, Error> {
        match bits {
            4..=16 => Ok(Self(bits)),
            value => Err(Error::Parameter {
                name: "the bits of a sample",
                value,
                legal: "4 to 16",
            }),
        }
    }

    fn bytes(self) -> usize {
        self.0.div_ceil(8)
    }

    fn full_scale(self) -> f64 {
        f64::from((1 << (self.0 - 1)) - 1)
    }

    /// Appends I and then Q, each in one or two bytes, the lower first.
    pub(crate) fn write(self, sample: Sample, out: &mut Vec<u8>) {
        for part in [sample.i, sample.q] {
            let value = (part * self.full_scale()).round() as i16;
            out.extend(&value.to_le_bytes()[..self.bytes()]);
        }
    }

    /// The samples in a core's output, with full scale as 1.
    pub fn read(self, bytes: &[u8]) -> Vec<Sample> {
        let part = |bytes: &[u8]| {
            let value = match *bytes {
                [low, high] => i16::from_le_bytes([low, high]),
                _ => (bytes[0] as i8).into(),
            };
            f64::from(value) / self.full_scale()
        };
        let sample = |both: &[u8]| {
            let (i, q) = both.split_at(self.bytes());
            Sample::new(part(i), part(q))
        };
        bytes.chunks_exact(2 * self.bytes()).map(sample).collect()
    }
}

/// The complex number I + jQ.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Sample {
    /// The real part.
    pub i: f64,
    /// The imaginary part.
    pub q: f64,
}

impl Sample {
    /// The sample with these parts.
    pub fn new(i: f64, q: f64) -> Self {
        Self { i, q }
    }

    /// The sample of size 1 at this angle, in radians.
    pub fn at_phase(phase: f64) -> Self {
        Self::new(phase.cos(), phase.sin())
    }

    pub(crate) fn conjugate(self) -> Self {
        Self::new(self.i, -self.q)
    }

    pub(crate) fn power(self) -> f64 {
        self.i * self.i + self.q * self.q
    }

    pub(crate) fn scaled(self, factor: f64) -> Self {
        Self::new(self.i * factor, self.q * factor)
    }
}

impl Add for Sample {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self::new(self.i + other.i, self.q + other.q)
    }
}

impl Sub for Sample {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self::new(self.i - other.i, self.q - other.q)
    }
}

impl Mul for Sample {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        Self::new(
            self.i * other.i - self.q * other.q,
            self.i * other.q + self.q * other.i,
        )
    }
}

impl Sum for Sample {
    fn sum<I: Iterator<Item = Self>>(samples: I) -> Self {
        samples.fold(Self::default(), Add::add)
    }
}

/// Sums of any stretch of a recording, each in one step.
pub(crate) struct Integrator(Vec<Sample>);

impl Integrator {
    pub fn new(samples: &[Sample]) -> Self {
        let mut totals = vec![Sample::default()];
        totals.extend(samples.iter().scan(Sample::default(), |total, &sample| {
            *total = *total + sample;
            Some(*total)
        }));
        Self(totals)
    }

    /// Samples beyond the end count as zeros.
    pub fn sum(&self, start: usize, count: usize) -> Sample {
        let total = |end: usize| self.0[end.min(self.0.len() - 1)];
        total(start + count) - total(start)
    }
}

/// A burst is there if its known start gathers this many times the power that noise would.
/// Noise alone does so at one delay in 10^13.
pub(crate) const THRESHOLD: f64 = 30.0;

/// A burst that a demodulator found. [`Report::of_reception`](super::Report::of_reception)
/// corrects and explains it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reception {
    /// The index of its first sample.
    pub delay: usize,
    pub(crate) standard: Standard,
    pub(crate) self_test: bool,
    pub(crate) bits: BitString,
}
