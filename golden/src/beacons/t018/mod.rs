//! The baseband of a second-generation beacon: C/S T.018, 2.2 and 2.3.

mod demodulator;

use std::f64::consts::PI;

use crate::beacons::{Sample, SampleBits};
use crate::bits::BitStr;
use crate::coding::bch_encoder::Code;
use crate::coding::lfsr::Lfsr;
use crate::fixed_frame::WholeFrame;
use crate::{Error, Model, Verdict};
pub use demodulator::demodulate;

/// The chips of a burst on each channel, and also of a second.
const CHIPS: usize = 38_400;
const CHIPS_PER_BIT: usize = 256;
const PREAMBLE_BITS: usize = 25;

/// The shape of a chip.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Pulse {
    /// Full scale for the whole chip.
    Rectangular,
    /// Half a period of a sine, which gives the burst a constant envelope.
    HalfSine,
}

/// A rate with an even number of samples in a chip.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SampleRate {
    per_chip: usize,
}

impl SampleRate {
    /// Checks a number of samples a second.
    pub fn new(hertz: usize) -> Result<Self, Error> {
        if hertz == 0 || !hertz.is_multiple_of(2 * CHIPS) {
            return Err(Error::Parameter {
                name: "the sample rate",
                value: hertz,
                legal: "a multiple of 76800",
            });
        }
        Ok(Self {
            per_chip: hertz / CHIPS,
        })
    }
}

/// How chips become OQPSK samples.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Sampling {
    /// The samples in a second.
    pub rate: SampleRate,
    /// The size of I and of Q.
    pub bits: SampleBits,
    /// The shape of a chip.
    pub pulse: Pulse,
    /// Whether Q has the opposite sign.
    pub invert_q: bool,
}

fn sequences(self_test: bool) -> [Lfsr; 2] {
    match self_test {
        false => [Lfsr::T018_NORMAL_I, Lfsr::T018_NORMAL_Q],
        true => [Lfsr::T018_SELF_TEST_I, Lfsr::T018_SELF_TEST_Q],
    }
}

/// A chip of 0 is sent as +1 (Table 2.3).
fn level(chip: bool) -> f64 {
    if chip { -1.0 } else { 1.0 }
}

/// The I and the Q chips of a burst that carries this codeword.
fn spread(codeword: &BitStr, self_test: bool) -> [Vec<bool>; 2] {
    [0, 1].map(|channel| {
        let message = codeword.iter().by_vals().skip(channel).step_by(2);
        let bits = [false; PREAMBLE_BITS].into_iter().chain(message);
        let held = bits.flat_map(|bit| [bit; CHIPS_PER_BIT]);
        let chips = held.zip(sequences(self_test)[channel]);
        chips.map(|(bit, chip)| bit ^ chip).collect()
    })
}

impl Sampling {
    /// Samples at this rate, of this size and of this shape, with Q not inverted.
    pub fn new(rate: SampleRate, bits: SampleBits, pulse: Pulse) -> Self {
        Self {
            rate,
            bits,
            pulse,
            invert_q: false,
        }
    }

    /// A sample is taken in the middle of its own stretch of time. Q ends half a chip after I.
    fn write(&self, [i, q]: &[Vec<bool>; 2], out: &mut Vec<u8>) {
        let per_chip = self.rate.per_chip;
        let shape = |index: usize| match self.pulse {
            Pulse::Rectangular => 1.0,
            Pulse::HalfSine => (PI * (index as f64 + 0.5) / per_chip as f64).sin(),
        };
        let pulse: Vec<f64> = (0..per_chip).map(shape).collect();
        let wave = |chips: &[bool], time: usize| {
            let chip = chips.get(time / per_chip);
            chip.map_or(0.0, |&chip| level(chip) * pulse[time % per_chip])
        };
        for time in 0..CHIPS * per_chip + per_chip / 2 {
            let late = time.checked_sub(per_chip / 2);
            let q = late.map_or(0.0, |time| level(self.invert_q) * wave(q, time));
            self.bits.write(Sample::new(wave(i, time), q), out);
        }
    }
}

/// The model of the `beacon_t018` core. A frame is 26 bytes, and any other length is dropped.
#[derive(Clone, Debug)]
pub struct BeaconT018 {
    sampling: Option<Sampling>,
    self_test: bool,
    frame: WholeFrame,
}

impl BeaconT018 {
    /// Without `sampling`, each byte of output has an I chip in bit 0 and a Q chip in bit 1.
    pub fn new(sampling: Option<Sampling>) -> Self {
        Self {
            sampling,
            self_test: false,
            frame: WholeFrame::default(),
        }
    }
}

impl Model for BeaconT018 {
    fn push(&mut self, bytes: &[u8], _out: &mut Vec<u8>) {
        self.frame.push(bytes);
    }

    fn end_frame(&mut self, out: &mut Vec<u8>) -> Verdict {
        let Some(frame) = self.frame.take(&[26]) else {
            return Verdict::WrongLength;
        };
        let codeword = Code::T018.codeword(&frame[..Code::T018.data_bits()]);
        let chips = spread(&codeword, self.self_test);
        match self.sampling {
            Some(sampling) => sampling.write(&chips, out),
            None => {
                let pairs = chips[0].iter().zip(&chips[1]);
                out.extend(pairs.map(|(&i, &q)| u8::from(i) | u8::from(q) << 1));
            }
        }
        Verdict::Good
    }

    fn reset(&mut self) {
        *self = Self::new(self.sampling);
    }

    fn set_self_test(&mut self, on: bool) {
        self.self_test = on;
    }
}
