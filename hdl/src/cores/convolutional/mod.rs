//! `convolutional`: the K = 7 code of CCSDS 131.0-B, section 3.

pub(super) mod circuit;

use super::{CoreSpec, CoreType, Parameter, Width};
use crate::blocks::Circuit;
use crate::description::{Description, Framing, Stream};
use crate::design::yaml::{Fields, Node, Problem, choices};

choices! {
    /// Input bits for each output symbol. All but 1/2 are punctured.
    pub enum Rate ("rate") {
        /// 1/2.
        Half = "1/2",
        /// 2/3.
        TwoThirds = "2/3",
        /// 3/4.
        ThreeQuarters = "3/4",
        /// 5/6.
        FiveSixths = "5/6",
        /// 7/8.
        SevenEighths = "7/8",
    }
}

impl Rate {
    /// So many bits in give so many symbols.
    pub(super) fn fraction(self) -> (usize, usize) {
        match self {
            Self::Half => (1, 2),
            Self::TwoThirds => (2, 3),
            Self::ThreeQuarters => (3, 4),
            Self::FiveSixths => (5, 6),
            Self::SevenEighths => (7, 8),
        }
    }
}

choices! {
    /// Which generator's symbol of a bit is sent first.
    pub enum SymbolOrder ("order") {
        /// As the standard has it.
        G1First = "g1_first",
        /// As some missions send it.
        G2First = "g2_first",
    }
}

/// The convolutional code at one rate.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ConvolutionalCode {
    rate: Rate,
    invert_g2: bool,
    order: SymbolOrder,
}

impl ConvolutionalCode {
    pub(super) const KEYS: [&str; 3] = ["rate", "invert_g2", "order"];

    /// The rate.
    pub fn rate(&self) -> Rate {
        self.rate
    }

    /// Whether the symbols of G2 are inverted. Never so at a punctured rate.
    pub fn invert_g2(&self) -> bool {
        self.invert_g2
    }

    /// Whether G2's symbol of a bit is sent before G1's.
    pub fn g2_first(&self) -> bool {
        self.order == SymbolOrder::G2First
    }

    /// The encoder's output, for `bits` a beat in.
    pub(super) fn output(&self, bits: usize) -> Stream {
        Stream::output(2 * bits).framed(match self.rate {
            Rate::Half => Framing::Frames,
            _ => Framing::Packed,
        })
    }

    pub(super) fn read(fields: &Fields) -> Result<Self, Problem> {
        let rate = fields.or("rate", Rate::Half, Node::choice)?;
        let invert_g2 = fields.or("invert_g2", rate == Rate::Half, Node::flag)?;
        if invert_g2 && rate != Rate::Half {
            return Err(fields
                .problem(
                    "invert_g2",
                    format!("G2 cannot be inverted at the punctured rate {rate}"),
                )
                .help("the standard inverts it only at rate 1/2; remove `invert_g2`"));
        }
        Ok(Self {
            rate,
            invert_g2,
            order: fields.or("order", SymbolOrder::G1First, Node::choice)?,
        })
    }

    pub(super) fn parameters(&self) -> Vec<Parameter> {
        let mut parameters = vec![
            ("rate", self.rate.to_string()),
            ("invert_g2", self.invert_g2.to_string()),
        ];
        parameters.extend(self.g2_first().then(|| ("order", self.order.to_string())));
        parameters
    }
}

/// A core that encodes a stream, with state that runs on across frames.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Convolutional {
    code: ConvolutionalCode,
    nrzm: bool,
    width: Width,
}

impl Convolutional {
    /// The code.
    pub fn code(&self) -> ConvolutionalCode {
        self.code
    }

    /// Whether the input is NRZ-M coded first.
    pub fn nrzm(&self) -> bool {
        self.nrzm
    }

    /// The size of an input beat. An output beat is twice as wide.
    pub fn width(&self) -> Width {
        self.width
    }
}

impl CoreSpec for Convolutional {
    fn core_type() -> CoreType {
        CoreType {
            name: "convolutional",
            summary: "CCSDS K = 7 convolutional code, rates 1/2 to 7/8, with optional NRZ-M",
        }
    }

    fn read(core: &Node) -> Result<Self, Problem> {
        let fields =
            core.fields(&[&["type"][..], &ConvolutionalCode::KEYS, &["nrzm", "width"]].concat())?;
        Ok(Self {
            code: ConvolutionalCode::read(&fields)?,
            nrzm: fields.or("nrzm", false, Node::flag)?,
            width: Width::read(&fields)?,
        })
    }

    fn parameters(&self) -> Vec<Parameter> {
        let own = vec![
            ("nrzm", self.nrzm.to_string()),
            ("width", self.width.to_string()),
        ];
        [self.code.parameters(), own].concat()
    }

    fn circuit(&self) -> Circuit {
        Circuit::chain(circuit::stages(
            self.nrzm,
            Some(self.code),
            self.width.bytes(),
        ))
    }

    fn description(&self) -> Description {
        let (bits, (taken, sent)) = (self.width.bits(), self.code.rate.fraction());
        Description::streaming(Stream::input(bits), self.code.output(bits))
            .sending(bits * sent, taken)
            .following(["CCSDS 131.0-B, section 3"])
    }
}
