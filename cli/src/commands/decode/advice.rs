//! The settings that would do better, going by a sample of the input and of its frames.

use clap::ValueEnum;
use orbitgate_golden::convolutional::Rate;
use orbitgate_golden::downlink::Config;
use orbitgate_golden::frame::{find_length, without_fecf};
use orbitgate_golden::receiver::{Counts, Frame, Phase, diagnose, diagnose_randomiser};

use super::link::{Format, Link};
use super::settings::changed_keys;
use crate::console::count;

const SAMPLE_BYTES: usize = 4 << 20;
const SAMPLE_FRAMES: usize = 64;
/// The first four bits of a frame of CCSDS 732.1-B.
const USLP_VERSION: u8 = 0b1100;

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
    pub fn offer_input(&mut self, bytes: &[u8], counts: &Counts) {
        self.bytes += bytes.len() as u64;
        let marked = counts.bad > 0 && counts.good == 0;
        for (stretch, wanted) in [(&mut self.start, true), (&mut self.marked, marked)] {
            if wanted && stretch.len() < SAMPLE_BYTES {
                stretch.extend_from_slice(bytes);
            }
        }
    }

    pub fn offer_frame(&mut self, frame: &Frame) {
        let held = self.frames.len();
        if frame.good && held < SAMPLE_FRAMES && held * frame.bytes.len() < SAMPLE_BYTES {
            self.frames.push(frame.bytes.clone());
        }
    }

    fn mostly(&self, holds: impl Fn(&[u8]) -> bool) -> bool {
        2 * self.frames.iter().filter(|frame| holds(frame)).count() > self.frames.len()
    }

    /// Why the frames are of no use, if that is so.
    pub fn failure(&self, link: &Link, counts: &Counts) -> Option<String> {
        let is_bare = link.format == Format::Frames;
        let other_form = is_bare.then(|| self.other_form(link)).flatten();
        let problem = match (counts.good, counts.bad) {
            (0, 0) => "found no frame".to_owned(),
            (0, bad) => format!("found {}, and none passed its check", count(bad, "frame")),
            _ if other_form.is_none() => return None,
            _ => format!(
                "the input is not bare frames of {} bytes",
                link.config.frame_bytes
            ),
        };
        let changes = if is_bare {
            other_form
        } else {
            self.other_coding(link)
        };
        let help = match changes {
            Some(changes) => &format!("it decodes with {changes}"),
            None if self.start.is_empty() => "the input is empty",
            None if is_bare => "check `--frame-bytes`, and whether the frames have a FECF",
            None if counts.bad > 0 => {
                "no other setting does better, so the signal may be too weak; \
                 soft symbols gain 2 dB over hard bits"
            }
            None => {
                "no other format or code gives a frame near the start of the input either; \
                 check `asm`, and that the input holds demodulated symbols of a whole frame"
            }
        };
        Some(format!("{problem}\nhelp: {help}"))
    }

    /// For an input that was taken for bare frames.
    fn other_form(&self, link: &Link) -> Option<String> {
        match find_length(&self.start, link.config.frame_bytes) {
            Some(length) if length == link.config.frame_bytes => None,
            Some(length) => Some(format!("`--frame-bytes {length}`")),
            None => (self.start.starts_with(link.config.asm.bytes()))
                .then(|| "`--format packed`, if the design fits: it starts with a marker".into()),
        }
    }

    /// For an input that was taken for symbols, and gave no good frame.
    fn other_coding(&self, link: &Link) -> Option<String> {
        let format = link.format.of_symbols()?;
        // The second stretch may begin within a float, so it is tried at each alignment.
        let later = (0..4).filter_map(|skipped| self.marked.get(skipped..));
        let mut stretches = [&self.start[..]].into_iter().chain(later);
        let Some((working, working_format)) =
            stretches.find_map(|stretch| diagnose(&link.config, format, stretch))
        else {
            let length = find_length(&self.start, link.config.frame_bytes)?;
            return Some(format!("`--format frames --frame-bytes {length}`"));
        };
        let mut changes = changed_keys(&link.config, &working);
        let mut formats = Format::value_variants().iter();
        let other = formats.find(|other| other.of_symbols() == Some(working_format));
        let other = other.filter(|&&other| other != link.format);
        let other = other.and_then(Format::to_possible_value);
        changes.extend(other.map(|other| format!("`--format {}`", other.get_name())));
        (!changes.is_empty()).then(|| changes.join(" and "))
    }

    /// What is wrong, if the frames passed their check with the wrong randomiser.
    pub fn wrong_randomiser(&self, link: &Link) -> Option<String> {
        let mut config = link.config.clone();
        if link.format == Format::Frames {
            config = Config::new(config.frame_bytes, None);
            config.fecf = link.config.fecf;
        }
        let working = diagnose_randomiser(&config, &self.frames)?;
        let key = changed_keys(&config, &working).concat();
        Some(match link.format {
            Format::Frames => {
                format!("the frames' headers are invalid: they are still under {key}")
            }
            _ => format!("the frames are probably wrong: {key} gives valid headers"),
        })
    }

    /// Why the frames' packets cannot be had, whatever their layout.
    pub fn failure_of_packets(&self, link: &Link) -> Option<String> {
        let is_uslp = self.mostly(|frame| frame[0] >> 4 == USLP_VERSION);
        let uslp = "no frame is a TM or an AOS frame: they have the version number of USLP, which \
                    is not supported\nhelp: `--write frames` writes them as they are";
        (self.wrong_randomiser(link)).or_else(|| is_uslp.then(|| uslp.into()))
    }

    pub fn warnings(&self, link: &Link) -> Vec<String> {
        let mut warnings = Vec::from_iter(self.wrong_randomiser(link));
        let states_length = |frame: &[u8]| {
            let length = (frame.len() as u16).wrapping_sub(1).to_be_bytes();
            frame.get(4..6) == Some(&length)
        };
        if self.mostly(|frame| frame[0] >> 4 == USLP_VERSION && states_length(frame)) {
            warnings
                .push("these are USLP frames, whose counts and packets are not supported".into());
        }
        if !link.is_checked() && self.mostly(|frame| without_fecf(frame).is_ok()) {
            warnings.push("the frames end in a FECF, which only `--fecf` would check".into());
        }
        let frame_bytes = link.config.frame_bytes;
        if link.format == Format::Frames {
            if find_length(&self.start, frame_bytes).is_none() {
                warnings.push(format!(
                    "neither a FECF nor a frame count confirms that frames have {frame_bytes} bytes"
                ));
            }
            let rest = self.bytes % frame_bytes as u64;
            let rest = (rest > 0).then(|| count(rest, "byte"));
            warnings
                .extend(rest.map(|rest| format!("left out {rest} at the end, short of a frame")));
        }
        warnings
    }
}

/// The other code whose symbols look like those of the design's in this phase. At rate 1/2 each of
/// a bit's two symbols has a rail to itself.
pub fn code_in_place_of(phase: Phase, link: &Link) -> Option<String> {
    let code = link
        .config
        .convolutional
        .filter(|code| code.rate() == Rate::Half)?;
    let is_opposed = phase.degrees % 180 == 90;
    // An exchange of the rails and a delay of one both move it by a symbol against the other.
    let is_reordered = match i8::from(phase.swapped != is_opposed) + phase.q_delay {
        0 => false,
        -1 | 1 => true,
        _ => return None,
    };
    let mut working = link.config.clone();
    let other = code.with_invert_g2(code.inverts_g2() != is_opposed);
    working.convolutional = Some(other.with_g2_first(code.sends_g2_first() != is_reordered));
    changed_keys(&link.config, &working).pop()
}
