//! Frames as stimulus.

use std::fmt;

use fastrand::Rng;

use crate::{Error, Result};

/// The lengths of frame that a core is meant for.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Lengths {
    pub shortest: usize,
    pub step: usize,
    pub longest: usize,
    /// There is no limit, and `longest` stands in for one.
    pub is_open: bool,
}

impl Lengths {
    /// From one byte up. `long` stands in for the longest.
    pub fn any(long: usize) -> Self {
        Self {
            is_open: true,
            ..Self::between(1, long, 1)
        }
    }

    pub fn exactly(bytes: usize) -> Self {
        Self::between(bytes, bytes, 1)
    }

    /// From `shortest`, in steps that go no further than `limit`.
    pub fn between(shortest: usize, limit: usize, step: usize) -> Self {
        Self {
            shortest,
            step,
            longest: limit - (limit - shortest) % step,
            is_open: false,
        }
    }

    /// A legal length: `bytes` if it is one, else the next above or the longest.
    pub fn near(self, bytes: usize) -> usize {
        let above = self.shortest
            + bytes
                .saturating_sub(self.shortest)
                .next_multiple_of(self.step);
        if self.is_open {
            above
        } else {
            above.min(self.longest)
        }
    }

    pub fn contains(self, bytes: usize) -> bool {
        self.near(bytes) == bytes
    }

    /// Refuses an illegal length, and names the legal ones.
    pub fn check(self, bytes: usize) -> Result<()> {
        if self.contains(bytes) {
            return Ok(());
        }
        let (below, above) = (
            self.near((bytes + 1).saturating_sub(self.step)),
            self.near(bytes),
        );
        let nearest = match () {
            () if self.is_open || self.is_few() => String::new(),
            () if below == above => format!(", and the nearest is {above}"),
            () => format!(", and the nearest are {below} and {above}"),
        };
        Err(Error::Input(format!(
            "a frame cannot be {bytes} bytes long: this core takes {self}{nearest}"
        )))
    }

    fn is_few(self) -> bool {
        self.longest <= self.shortest + self.step
    }
}

impl fmt::Display for Lengths {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self {
            shortest,
            step,
            longest,
            ..
        } = *self;
        match () {
            () if self.is_open && shortest == 1 => write!(f, "at least 1 byte")?,
            () if self.is_open => write!(f, "at least {shortest} bytes")?,
            () if shortest == longest => return write!(f, "exactly {shortest} bytes"),
            () if self.is_few() => return write!(f, "{shortest} or {longest} bytes"),
            () => write!(f, "{shortest} to {longest} bytes")?,
        }
        match step {
            1 => Ok(()),
            _ => write!(f, " in steps of {step}"),
        }
    }
}

/// Frames that are sent one after another to reach one corner.
pub(crate) struct Case {
    pub name: &'static str,
    pub frames: Vec<Vec<u8>>,
}

impl Case {
    pub fn new(name: &'static str, frames: impl IntoIterator<Item = Vec<u8>>) -> Self {
        Self {
            name,
            frames: frames.into_iter().collect(),
        }
    }
}

pub(crate) fn random_bytes(count: usize, random: &mut Rng) -> Vec<u8> {
    let mut bytes = vec![0; count];
    random.fill(&mut bytes);
    bytes
}
