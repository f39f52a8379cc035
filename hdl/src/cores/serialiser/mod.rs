//! `serialiser`: from bytes to a modulator's symbols.

pub(super) mod circuit;

use super::{CoreSpec, Declared, WIDTH, Width};
use crate::blocks::Circuit;
use crate::description::{Description, Stream};
use crate::keys::*;

/// A core that sends each byte one or two bits at a time, most significant first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Serialiser {
    bits: usize,
    width: Width,
}

impl Serialiser {
    /// The bits in an output beat: 1 or 2.
    pub fn bits(&self) -> usize {
        self.bits
    }

    /// The size of an input beat.
    pub fn width(&self) -> Width {
        self.width
    }

    pub(super) fn symbols(bits: usize) -> Stream {
        Stream::output(bits).carrying("A symbol, with the earlier bit on top")
    }
}

keys! {
    KEYS {
        /// Bits in an output beat: 1 for BPSK, 2 for QPSK.
        BITS: usize = key("bits", &Among(&[1, 2]));
        WIDTH;
    }
}

impl Declared for Serialiser {
    const NAME: &str = "serialiser";
    const SUMMARY: &str = "Turns bytes into 1 or 2 bits a beat, for a BPSK or QPSK modulator";
    const KEYS: &Table = &KEYS;
    const EXAMPLES: &[&str] = &["bits: 2, width: 16", "bits: 1", "bits: 2, width: 32"];

    fn read(keys: &Values) -> Result<Self, Problem> {
        Ok(Self {
            bits: keys.value(&BITS)?,
            width: Width::read(keys)?,
        })
    }
}

impl CoreSpec for Serialiser {
    fn circuit(&self) -> Circuit {
        Circuit::stream(circuit::Serialiser::new(self.bits, self.width.bytes()))
    }

    fn description(&self) -> Description {
        Description::streaming(Stream::input(self.width.bits()), Self::symbols(self.bits))
            .sending(self.bits, 1)
    }
}
