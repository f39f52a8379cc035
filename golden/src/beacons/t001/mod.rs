//! The baseband of a first-generation beacon: C/S T.001, 2.2 and 2.3.

mod demodulator;

use crate::beacons::{Sample, SampleBits};
use crate::bits::{BitStr, BitString};
use crate::coding::bch_encoder::Code;
use crate::fixed_frame::WholeFrame;
use crate::{Error, Model, Verdict};
pub use demodulator::demodulate;

/// The two lengths of a message, with its sync.
pub(crate) const SHORT_BITS: usize = 112;
pub(crate) const LONG_BITS: usize = 144;

const HALF_BITS_PER_SECOND: usize = 800;
/// 160 ms of plain carrier.
const CARRIER_HALF_BITS: usize = 128;
const DEVIATION: f64 = 1.1;
/// An edge is a straight line that takes about this long, and 80 % of it is the rise time.
const EDGE_SECONDS: f64 = 125e-6;

/// The phase during half a bit.
#[derive(Clone, Copy)]
enum Symbol {
    Carrier = 0,
    Advanced = 1,
    Retarded = 2,
}

impl Symbol {
    fn phase(self) -> f64 {
        match self {
            Self::Carrier => 0.0,
            Self::Advanced => DEVIATION,
            Self::Retarded => -DEVIATION,
        }
    }
}

/// A rate with a whole number of samples in half a bit, and at least two in an edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SampleRate {
    per_half_bit: usize,
    per_edge: usize,
}

impl SampleRate {
    /// Checks a number of samples a second.
    pub fn new(hertz: usize) -> Result<Self, Error> {
        if hertz < 16_000 || !hertz.is_multiple_of(HALF_BITS_PER_SECOND) {
            return Err(Error::Parameter {
                name: "the sample rate",
                value: hertz,
                legal: "a multiple of 800, from 16000 up",
            });
        }
        Ok(Self {
            per_half_bit: hertz / HALF_BITS_PER_SECOND,
            per_edge: (hertz as f64 * EDGE_SECONDS + 0.501) as usize,
        })
    }
}

/// How half bits become samples.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Sampling {
    /// The samples in a second.
    pub rate: SampleRate,
    /// The size of I and of Q.
    pub bits: SampleBits,
}

impl Sampling {
    /// Samples at this rate and of this size.
    pub fn new(rate: SampleRate, bits: SampleBits) -> Self {
        Self { rate, bits }
    }

    fn write(&self, symbols: &[Symbol], out: &mut Vec<u8>) {
        let mut from = 0.0;
        for to in symbols.iter().map(|symbol| symbol.phase()) {
            for count in 1..=self.rate.per_half_bit {
                let progress = (count as f64 / self.rate.per_edge as f64).min(1.0);
                self.bits
                    .write(Sample::at_phase(from + (to - from) * progress), out);
            }
            from = to;
        }
    }
}

/// Bits 1 to 24: fifteen ones, and the frame sync.
pub(crate) fn sync(self_test: bool) -> BitString {
    BitString::from_slice(&[0xFF, 0xFE, if self_test { 0xD0 } else { 0x2F }])
}

/// The sync, and then 88 or 120 bits with their BCH fields made anew.
pub(crate) fn frame(message: &BitStr, self_test: bool) -> BitString {
    let (first, second) = message.split_at(82);
    let mut frame = sync(self_test);
    frame.extend(Code::T001Bch1.codeword(&first[..Code::T001Bch1.data_bits()]));
    match second.get(..Code::T001Bch2.data_bits()) {
        Some(data) => frame.extend(Code::T001Bch2.codeword(data)),
        None => frame.extend_from_bitslice(second),
    }
    frame
}

/// The carrier, and then the bits in biphase-L (2.3.5).
fn modulate(bits: &BitString) -> Vec<Symbol> {
    let halves = bits.iter().by_vals().flat_map(|bit| match bit {
        true => [Symbol::Advanced, Symbol::Retarded],
        false => [Symbol::Retarded, Symbol::Advanced],
    });
    [Symbol::Carrier; CARRIER_HALF_BITS]
        .into_iter()
        .chain(halves)
        .collect()
}

/// The model of the `beacon_t001` core. A frame is 11 or 15 bytes, and any other length is dropped.
#[derive(Clone, Debug)]
pub struct BeaconT001 {
    sampling: Option<Sampling>,
    bch2: bool,
    self_test: bool,
    frame: WholeFrame,
}

impl BeaconT001 {
    /// Without `sampling`, each byte of output is half a bit: 0 for the plain carrier, 1 for
    /// +1.1 rad and 2 for -1.1 rad.
    pub fn new(sampling: Option<Sampling>) -> Self {
        Self {
            sampling,
            bch2: true,
            self_test: false,
            frame: WholeFrame::default(),
        }
    }

    /// Whether bits 133 to 144 are replaced by BCH-2, as they are by default, or sent as given.
    pub fn with_bch2(self, bch2: bool) -> Self {
        Self { bch2, ..self }
    }
}

impl Model for BeaconT001 {
    fn push(&mut self, bytes: &[u8], _out: &mut Vec<u8>) {
        self.frame.push(bytes);
    }

    fn end_frame(&mut self, out: &mut Vec<u8>) -> Verdict {
        let Some(message) = self.frame.take(&[11, 15]) else {
            return Verdict::WrongLength;
        };
        let mut bits = frame(&message, self.self_test);
        if !self.bch2 {
            bits[106..].copy_from_bitslice(&message[82..]);
        }
        let symbols = modulate(&bits);
        match self.sampling {
            Some(sampling) => sampling.write(&symbols, out),
            None => out.extend(symbols.into_iter().map(|symbol| symbol as u8)),
        }
        Verdict::Good
    }

    fn reset(&mut self) {
        *self = Self::new(self.sampling).with_bch2(self.bch2);
    }

    fn set_self_test(&mut self, on: bool) {
        self.self_test = on;
    }
}
