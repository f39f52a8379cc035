//! `convolutional`: the K = 7 code of CCSDS 131.0-B, section 3.

pub(super) mod circuit;

use super::{CoreSpec, Declared, WIDTH, Width};
use crate::blocks::Circuit;
use crate::description::{Description, Framing, Stream};
use crate::keys::*;
use crate::yaml::choices;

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

    /// Reads [`CODE_KEYS`].
    pub(super) fn read(keys: &Values) -> Result<Self, Problem> {
        let rate = keys.value(&RATE)?;
        Ok(Self {
            rate,
            invert_g2: keys.value_or(&INVERT_G2, rate == Rate::Half)?,
            order: keys.value(&ORDER)?,
        })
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

keys! {
    CODE_KEYS {
        /// Code rate: all but 1/2 are punctured.
        RATE: Rate = key("rate", &words()).or("1/2");
        /// Inverts the symbols of G2, as the standard does at rate 1/2 only.
        INVERT_G2: bool = key("invert_g2", &Flag).or_computed("`true` at 1/2, else `false`");
        /// Which generator's symbol of a bit is sent first.
        ORDER: SymbolOrder = key("order", &words()).or("g1_first").quiet();

        [Given(&RATE), Not(&Is(&RATE, &["1/2"]))] => RefuseIfOn(
            &[&INVERT_G2],
            "cannot be `true` at a punctured rate",
            "the standard inverts G2 only at rate 1/2; remove `invert_g2`",
        );
    }

    KEYS {
        CODE_KEYS;
        /// Applies NRZ-M before the code.
        NRZM: bool = key("nrzm", &Flag).or("false");
        WIDTH;
    }
}

impl Declared for Convolutional {
    const NAME: &str = "convolutional";
    const SUMMARY: &str = "CCSDS K = 7 convolutional code, rates 1/2 to 7/8, with optional NRZ-M";
    const KEYS: &Table = &KEYS;
    const EXAMPLES: &[&str] = &[
        "rate: 3/4",
        "",
        "invert_g2: false, nrzm: true, width: 24",
        "rate: 2/3",
        "rate: 3/4, order: g2_first, width: 24",
        "rate: 7/8, nrzm: true, width: 64",
    ];

    fn read(keys: &Values) -> Result<Self, Problem> {
        Ok(Self {
            code: ConvolutionalCode::read(keys)?,
            nrzm: keys.value(&NRZM)?,
            width: Width::read(keys)?,
        })
    }
}

impl CoreSpec for Convolutional {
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
