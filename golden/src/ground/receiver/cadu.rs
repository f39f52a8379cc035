//! From the symbols after one marker to a checked frame.

use super::window::hard_byte;
use crate::coding::crc::{self, Crc};
use crate::coding::nrzm;
use crate::coding::randomiser::randomise;
use crate::coding::rs_decoder::RsDecoder;
use crate::coding::turbo_decoder::TurboDecoder;
use crate::coding::viterbi::Viterbi;
use crate::link::downlink::Config;
use crate::{Error, Mode, Model, Verdict};

/// What the symbols after a marker decode to.
#[derive(Debug)]
pub(super) struct Decoded {
    pub(super) frame: Vec<u8>,
    pub(super) passed: bool,
    pub(super) corrected: usize,
    /// The bits that Reed-Solomon changed in the first byte of the codeblock, and in the last.
    pub(super) end_errors: [u8; 2],
    /// Whether the channel's bits hardly varied, as in a dropout.
    pub(super) flat: bool,
}

#[derive(Debug)]
pub(super) struct CaduDecoder {
    frame_bytes: usize,
    pub(super) body_bits: usize,
    viterbi: Option<Viterbi>,
    nrzm: bool,
    /// The randomiser's sequence, or zeros.
    sequence: Vec<u8>,
    rs: Option<RsDecoder>,
    turbo: Option<TurboDecoder>,
    fecf: Option<Crc>,
    upright: Vec<i8>,
}

impl CaduDecoder {
    pub(super) fn new(config: &Config) -> Result<Self, Error> {
        let turbo = config.turbo_code()?;
        let block_bytes = config.frame_bytes + config.rs_bytes();
        let body_bits = turbo.map_or(8 * block_bytes, |code| code.codeword_bits());
        let mut sequence = vec![0; body_bits.div_ceil(8)];
        if let Some(randomiser) = config.randomiser {
            sequence = randomise(randomiser, &sequence);
        }
        Ok(Self {
            frame_bytes: config.frame_bytes,
            body_bits,
            viterbi: config.convolutional.map(Viterbi::new),
            nrzm: config.nrzm,
            sequence,
            rs: config.rs.map(RsDecoder::new),
            turbo: turbo.map(TurboDecoder::new),
            fecf: (config.fecf).then(|| Crc::new(crc::Parameters::CCSDS, Mode::Check)),
            upright: Vec::new(),
        })
    }

    /// `symbols` start in `column` of the puncturing pattern, after a marker that ends in
    /// `last_levels`. They may run on past the CADU, or stop short of its end.
    pub(super) fn decode(
        &mut self,
        symbols: &[i8],
        inverted: bool,
        column: usize,
        last_levels: u8,
    ) -> Decoded {
        let mut block = self.channel_bytes(symbols, inverted, column, last_levels);
        let repeats = block.windows(2).filter(|pair| pair[0] == pair[1]).count();
        let flat = 4 * repeats > 3 * block.len();
        for (byte, mask) in block.iter_mut().zip(&self.sequence) {
            *byte ^= mask;
        }

        let ends = |block: &[u8]| [block[0], block[block.len() - 1]];
        let before = ends(&block);
        let mut corrected = match &mut self.rs {
            Some(rs) => rs.correct(&mut block).ok().flatten(),
            None => Some(0),
        };
        let after = ends(&block);
        if self.turbo.is_some() {
            (block, corrected) = self.turbo_frame();
        }
        block.truncate(self.frame_bytes);
        let holds = |fecf: &mut Crc| fecf.frame(&block, &mut Vec::new()) == Verdict::Good;
        let fecf_holds = self.fecf.as_mut().is_none_or(holds);
        Decoded {
            frame: block,
            passed: corrected.is_some() && fecf_holds,
            corrected: corrected.unwrap_or(0),
            end_errors: [0, 1].map(|end| before[end] ^ after[end]),
            flat,
        }
    }

    /// The bytes as they left the randomiser, by Viterbi decoding or by hard decisions.
    fn channel_bytes(
        &mut self,
        symbols: &[i8],
        inverted: bool,
        column: usize,
        last: u8,
    ) -> Vec<u8> {
        self.upright.clear();
        self.upright.extend_from_slice(symbols);
        if inverted {
            (self.upright.iter_mut()).for_each(|symbol| *symbol = symbol.saturating_neg());
        }
        let length = self.sequence.len();
        let mut bytes = Vec::with_capacity(length);
        match &mut self.viterbi {
            Some(viterbi) => viterbi.resume(last, column, &self.upright, length, &mut bytes),
            None => bytes.extend(self.upright.chunks(8).take(length).map(hard_byte)),
        }
        bytes.resize(length, 0);
        if self.nrzm {
            nrzm::decode(last, &mut bytes);
        }
        bytes
    }

    /// The frame and, if decoding converged, how many of its bytes differ from those received.
    fn turbo_frame(&mut self) -> (Vec<u8>, Option<usize>) {
        for (symbols, mask) in self.upright.chunks_mut(8).zip(&self.sequence) {
            for (bit, symbol) in symbols.iter_mut().enumerate() {
                if mask << bit & 0x80 != 0 {
                    *symbol = symbol.saturating_neg();
                }
            }
        }
        let mut frame = Vec::new();
        let decode = |turbo: &mut TurboDecoder| turbo.decode(&self.upright, &mut frame);
        let converged = self.turbo.as_mut().is_some_and(decode);
        // Each step's first symbol is the frame bit itself.
        let step = self.body_bits / (8 * self.frame_bytes);
        let received: Vec<i8> = self.upright.iter().copied().step_by(step).collect();
        let pairs = received.chunks(8).map(hard_byte).zip(&frame);
        let changed = pairs.filter(|(received, byte)| received != *byte).count();
        (frame, converged.then_some(changed))
    }
}
