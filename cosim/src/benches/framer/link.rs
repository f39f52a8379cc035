//! A framer, and what becomes of its frames on the way to the output.

use orbitgate_golden::Model;
use orbitgate_golden::downlink::Downlink;
use orbitgate_golden::framer::Framer;
use orbitgate_golden::serialiser::{SymbolBits, serialise};
use orbitgate_hdl::cores::{self, FrameFormat, Transmitter};
use orbitgate_hdl::{Core, CoreKind, Description};

use crate::agents::RawBeat;
use crate::benches::downlink;
use crate::stream::{Packing, Reference, Stage, StreamCore, Traffic};

#[derive(Clone, Copy)]
pub(crate) struct Link<'a> {
    pub core: &'a cores::Framer,
    coding: Option<&'a Transmitter>,
}

impl<'a> Link<'a> {
    pub fn of(core: &'a Core) -> Option<Self> {
        match core.kind() {
            CoreKind::Framer(core) => Some(Self::bare(core)),
            CoreKind::Transmitter(core) => Some(Self::coded(core)),
            _ => None,
        }
    }

    pub fn bare(core: &'a cores::Framer) -> Self {
        Self { core, coding: None }
    }

    pub fn coded(core: &'a Transmitter) -> Self {
        Self {
            core: core.framer(),
            coding: Some(core),
        }
    }

    pub fn channels(self) -> usize {
        self.core.virtual_channels().len()
    }

    pub fn description(self) -> Description {
        match self.coding {
            Some(coding) => CoreKind::Transmitter(coding.clone()).description(),
            None => CoreKind::Framer(self.core.clone()).description(),
        }
    }

    pub(super) fn extra_port(self) -> &'static str {
        match self.core.format() {
            FrameFormat::Tm => "secondary_header",
            FrameFormat::Aos => "insert_zone",
        }
    }

    /// How many of [`Coder::digits`] an output beat holds.
    pub fn digits_per_beat(self) -> usize {
        self.coding.map_or(1, Transmitter::symbol_bits)
    }

    /// The output beats that the first `frames` frames fill.
    pub fn beats(self, frames: usize) -> usize {
        let Some(coding) = self.coding else {
            return frames * self.core.frame_bytes();
        };
        let downlink = coding.downlink();
        let bits = frames * downlink.cadu_bits();
        let symbols = match downlink.packing() {
            Packing::Punctured { period, .. } => bits + bits.div_ceil(period as usize),
            _ if downlink.convolutional().is_some() => 2 * bits,
            _ => bits,
        };
        symbols / coding.symbol_bits()
    }

    pub fn golden(self) -> Framer {
        Framer::new(&super::settings(self.core)).expect("both take the same parameters")
    }

    pub fn coder(self) -> Coder {
        let downlink = |coding: &Transmitter| {
            let config = downlink::settings(coding.downlink());
            let model = config.and_then(|config| Downlink::new(&config).ok());
            model.expect("both take the same parameters")
        };
        Coder {
            downlink: self.coding.map(downlink),
            sent: 0,
        }
    }

    /// The beats for `frames`, short of any that wait in the core for a further frame.
    pub(super) fn symbols(self, frames: &[Vec<u8>]) -> Vec<RawBeat> {
        let marked = |values: &[u8], last: bool| -> Vec<RawBeat> {
            let mark = |(index, &value)| RawBeat::of(&[value], last && index + 1 == values.len());
            values.iter().enumerate().map(mark).collect()
        };
        let (Some(coding), Some(model)) = (self.coding, self.coder().downlink) else {
            return frames
                .iter()
                .flat_map(|frame| marked(frame, true))
                .collect();
        };
        let bits = SymbolBits::new(coding.symbol_bits()).expect("both take the same parameters");
        let inputs: Vec<_> = frames
            .iter()
            .map(|frame| &frame[..model.input_bytes()])
            .collect();
        let description = CoreKind::Downlink(coding.downlink().clone()).description();
        let model: Box<dyn Model> = Box::new(model);
        let stage = Stage::new("downlink", &description, coding.downlink(), Box::new(model));
        let beats = Traffic::new(&mut Reference::of(description, stage), &inputs).expected;
        let split =
            |beat: &RawBeat| marked(&serialise(bits, &Vec::from_iter(beat.bytes())), beat.last);
        beats.iter().flat_map(split).collect()
    }
}

/// Turns frames into what the core sends for them, one frame after another.
#[derive(Clone)]
pub(crate) struct Coder {
    downlink: Option<Downlink>,
    /// The bits of the model's unfinished byte that an earlier frame has already given.
    sent: usize,
}

impl Coder {
    /// The frame's bytes, or if it is coded its bits, one to a byte.
    pub fn digits(&mut self, frame: &[u8]) -> Vec<u8> {
        let Some(model) = &mut self.downlink else {
            return frame.to_vec();
        };
        let mut bytes = Vec::new();
        // The downlink adds any FECF itself.
        model.frame(&frame[..model.input_bytes()], &mut bytes);
        let (whole, rest) = (8 * bytes.len(), model.partial_byte());
        bytes.extend(rest.map(|rest| rest.byte));
        let unfinished = rest.map_or(0, |rest| rest.bits as usize);
        let start = std::mem::replace(&mut self.sent, unfinished);
        serialise(SymbolBits::One, &bytes)[start..whole + unfinished].to_vec()
    }
}
