//! One core of a chain, and the model that predicts its frames.

use fastrand::Rng;
use orbitgate_golden::{Model, Verdict};
use orbitgate_hdl::Description;

use super::{Flag, Interface, Packing, StreamCore, random_bytes};

/// How often a random frame is drawn again, in search of one that suits.
pub(super) const TRIES: usize = 16;

/// Room for most check bytes and markers, so that an answer seldom has to move.
const SPARE_BYTES: usize = 64;

/// A frame between two stages.
pub(crate) struct Sent {
    pub bytes: Vec<u8>,
    /// `tuser` on its last beat, or on its way into a beacon the mode.
    pub flag: bool,
    /// The core may send anything in its place.
    pub is_undefined: bool,
    /// Its last bits wait for the next frame to fill their byte.
    pub ends_in_mid_byte: bool,
}

/// A golden model or a user's, which may give any number of frames for one.
pub(crate) trait Predictor {
    fn reset(&mut self);

    /// Adds the frames that answer this one, and judges it.
    fn frame(&mut self, bytes: &[u8], flag: bool, out: &mut Vec<Sent>) -> Verdict;

    /// What was wrong with one of its answers since the last call, to end a sentence.
    fn take_mistake(&mut self) -> Option<String> {
        None
    }
}

impl Predictor for Box<dyn Model + '_> {
    fn reset(&mut self) {
        Model::reset(&mut **self);
    }

    fn frame(&mut self, frame: &[u8], self_test: bool, out: &mut Vec<Sent>) -> Verdict {
        let mut bytes = Vec::with_capacity(frame.len() + SPARE_BYTES);
        self.set_self_test(self_test);
        let verdict = Model::frame(&mut **self, frame, &mut bytes);
        out.push(Sent {
            ends_in_mid_byte: self.partial_byte().is_some(),
            ..Sent::new(bytes, verdict == Verdict::BadCheck)
        });
        verdict
    }
}

pub(crate) struct Stage<'a> {
    pub name: &'a str,
    pub core: &'a dyn StreamCore,
    pub interface: Interface,
    pub model: Box<dyn Predictor + 'a>,
}

impl Sent {
    pub fn new(bytes: Vec<u8>, flag: bool) -> Self {
        Self {
            bytes,
            flag,
            is_undefined: false,
            ends_in_mid_byte: false,
        }
    }
}

impl<'a> Stage<'a> {
    pub fn new(
        name: &'a str,
        description: &Description,
        core: &'a dyn StreamCore,
        model: Box<dyn Predictor + 'a>,
    ) -> Self {
        Self {
            name,
            core,
            interface: Interface::new(description, core),
            model,
        }
    }

    /// Whether a frame of this length has an answer: it is legal, or the core reports it.
    pub fn takes(&self, bytes: usize) -> bool {
        self.reports_lengths() || self.core.lengths().contains(bytes)
    }

    /// One of its random frames that has exactly this length, though it may add check bytes.
    pub fn random_frame_of(&self, bytes: usize, random: &mut Rng) -> Vec<u8> {
        let mut asked = bytes;
        for _ in 0..TRIES {
            let frame = self.core.random_frame(asked, random);
            if frame.len() == bytes {
                return frame;
            }
            asked = (asked + bytes).saturating_sub(frame.len()).max(1);
        }
        random_bytes(bytes, random)
    }

    pub fn reports_lengths(&self) -> bool {
        self.interface.flag == Some(Flag::FrameError)
    }

    /// Adds its answer to `out`. Gives the clocks that it takes, and whether it reports the frame.
    pub fn answer(&mut self, bytes: &[u8], flag: bool, out: &mut Vec<Sent>) -> (usize, bool) {
        let (interface, first) = (self.interface, out.len());
        let flag = flag && (interface.is_beacon || interface.takes_bad_frames);
        let verdict = self.model.frame(bytes, flag, out);
        let (lanes, answer) = (interface.output_lanes(), &mut out[first..]);
        if verdict == Verdict::WrongLength && interface.flag.is_none() {
            answer.iter_mut().for_each(|sent| sent.is_undefined = true);
        }
        let beats = |sent: &Sent| match sent.is_undefined {
            true => 1,
            false => sent.bytes.len().div_ceil(lanes),
        };
        let beats_out: usize = answer.iter().map(beats).sum();
        let beats_in = |bytes: usize| bytes.div_ceil(interface.input_lanes);
        let clocks = match interface.packing {
            Packing::Frames if interface.is_own => beats_out.max(beats_in(bytes.len())),
            Packing::Frames => beats_out,
            Packing::Punctured { coded_bytes, .. } => beats_in(coded_bytes.unwrap_or(bytes.len())),
            Packing::Gapless { frame_bits } => frame_bits.div_ceil(8 * lanes),
        };
        let is_reported = verdict != Verdict::Good && self.reports_lengths();
        (interface.frame_clocks.unwrap_or(clocks), is_reported)
    }
}
