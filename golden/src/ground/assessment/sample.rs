//! The settings that would do better, going by a sample of the input and of its frames.

use crate::ground::receiver::{Counts, Format, Frame, diagnose, diagnose_randomiser};
use crate::link::downlink::Config;
use crate::link::frame::{find_length, without_fecf};

const SAMPLE_BYTES: usize = 4 << 20;
const SAMPLE_FRAMES: usize = 64;
/// The first four bits of a frame of CCSDS 732.1-B.
const USLP_VERSION: u8 = 0b1100;

/// What a sample shows.
pub enum Assessment {
    /// The input has no bytes.
    Empty,
    /// No frame is good, or the input is not bare frames of the given length.
    Unusable(Option<Remedy>),
    /// There are frames to use.
    Usable(Remarks),
}

/// Another way to read the input.
pub enum Remedy {
    /// As bare frames of this length.
    BareFrames(usize),
    /// As packed symbols: it starts with a marker.
    Packed,
    /// As symbols with these settings.
    Symbols(Config, Format),
}

/// What may be wrong with frames that passed their checks.
pub struct Remarks {
    /// Settings with the randomiser that was given, and with one that gives valid headers.
    pub randomiser: Option<[Config; 2]>,
    /// Most have the version number of USLP.
    pub has_uslp_version: bool,
    /// Most also state their length as USLP does.
    pub is_uslp: bool,
    /// Most end in a right FECF.
    pub has_fecf: bool,
    /// Neither a FECF nor a count confirms the length of bare frames.
    pub is_length_unconfirmed: bool,
    /// The bytes after the last bare frame.
    pub spare_bytes: u64,
}

/// As much of an input and its frames as is needed to judge the settings.
#[derive(Default)]
pub struct Sample {
    /// The length of the whole input.
    bytes: u64,
    start: Vec<u8>,
    /// The stretch in which a marker first showed, if no frame is good.
    marked: Vec<u8>,
    /// The first good frames.
    frames: Vec<Vec<u8>>,
}

impl Sample {
    /// Takes the next piece of the input, and the counts after it.
    pub fn offer_input(&mut self, bytes: &[u8], counts: &Counts) {
        self.bytes += bytes.len() as u64;
        let marked = counts.bad > 0 && counts.good == 0;
        for (stretch, wanted) in [(&mut self.start, true), (&mut self.marked, marked)] {
            if wanted && stretch.len() < SAMPLE_BYTES {
                stretch.extend_from_slice(bytes);
            }
        }
    }

    /// Takes the next frame.
    pub fn offer_frame(&mut self, frame: &Frame) {
        let held = self.frames.len();
        if frame.good && held < SAMPLE_FRAMES && held * frame.bytes.len() < SAMPLE_BYTES {
            self.frames.push(frame.bytes.clone());
        }
    }

    fn mostly(&self, holds: impl Fn(&[u8]) -> bool) -> bool {
        2 * self.frames.iter().filter(|frame| holds(frame)).count() > self.frames.len()
    }

    /// Judges an input that was taken for symbols.
    pub fn assess_symbols(&self, config: &Config, format: Format, counts: &Counts) -> Assessment {
        if self.bytes == 0 {
            return Assessment::Empty;
        } else if counts.good > 0 {
            return Assessment::Usable(self.remarks(config.clone()));
        }
        // The second stretch may begin within a float, so it is tried at each alignment.
        let later = (0..4).filter_map(|skipped| self.marked.get(skipped..));
        let mut stretches = [&self.start[..]].into_iter().chain(later);
        Assessment::Unusable(match stretches.find_map(|x| diagnose(config, format, x)) {
            Some((config, format)) => Some(Remedy::Symbols(config, format)),
            None => find_length(&self.start, config.frame_bytes).map(Remedy::BareFrames),
        })
    }

    /// Judges an input that was taken for bare frames.
    pub fn assess_bare_frames(&self, config: &Config, counts: &Counts) -> Assessment {
        if self.bytes == 0 {
            return Assessment::Empty;
        }
        let length = find_length(&self.start, config.frame_bytes);
        let remedy = match length {
            Some(length) => (length != config.frame_bytes).then_some(Remedy::BareFrames(length)),
            None => (self.start.starts_with(config.asm.bytes())).then_some(Remedy::Packed),
        };
        if counts.good == 0 || remedy.is_some() {
            return Assessment::Unusable(remedy);
        }
        let mut uncoded = Config::new(config.frame_bytes, None);
        uncoded.fecf = config.fecf;
        Assessment::Usable(Remarks {
            is_length_unconfirmed: length.is_none(),
            spare_bytes: self.bytes % config.frame_bytes as u64,
            ..self.remarks(uncoded)
        })
    }

    fn remarks(&self, config: Config) -> Remarks {
        let has_uslp_version = |frame: &[u8]| frame[0] >> 4 == USLP_VERSION;
        let states_length = |frame: &[u8]| {
            let length = (frame.len() as u16).wrapping_sub(1).to_be_bytes();
            frame.get(4..6) == Some(&length)
        };
        Remarks {
            randomiser: diagnose_randomiser(&config, &self.frames).map(|working| [config, working]),
            has_uslp_version: self.mostly(has_uslp_version),
            is_uslp: self.mostly(|frame| has_uslp_version(frame) && states_length(frame)),
            has_fecf: self.mostly(|frame| without_fecf(frame).is_ok()),
            is_length_unconfirmed: false,
            spare_bytes: 0,
        }
    }
}
