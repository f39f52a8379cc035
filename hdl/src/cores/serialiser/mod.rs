//! `serialiser`: from bytes to a modulator's symbols.

pub(super) mod circuit;

use super::{CoreSpec, CoreType, Parameter, Width};
use crate::blocks::Circuit;
use crate::description::{Description, Stream};
use crate::design::yaml::{Fields, Node, Problem};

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

    pub(super) fn read_bits(fields: &Fields) -> Result<usize, Problem> {
        fields
            .require("bits", "1 for BPSK or 2 for QPSK")?
            .integer_among(&[1, 2])
    }
}

impl CoreSpec for Serialiser {
    fn core_type() -> CoreType {
        CoreType {
            name: "serialiser",
            summary: "Turns bytes into 1 or 2 bits a beat, for a BPSK or QPSK modulator",
        }
    }

    fn read(core: &Node) -> Result<Self, Problem> {
        let fields = core.fields(&["type", "bits", "width"])?;
        Ok(Self {
            bits: Self::read_bits(&fields)?,
            width: Width::read(&fields)?,
        })
    }

    fn parameters(&self) -> Vec<Parameter> {
        vec![
            ("bits", self.bits.to_string()),
            ("width", self.width.to_string()),
        ]
    }

    fn circuit(&self) -> Circuit {
        Circuit::stream(circuit::Serialiser::new(self.bits, self.width.bytes()))
    }

    fn description(&self) -> Description {
        Description::streaming(Stream::input(self.width.bits()), Self::symbols(self.bits))
            .sending(self.bits, 1)
    }
}
