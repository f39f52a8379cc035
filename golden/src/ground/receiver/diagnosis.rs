//! Finds the settings that a recording was really made with.
//!
//! Markers show the format and the coding of the line. Their spacing shows the length of a CADU.
//! Only then are the settings within a frame tried, so the search stays small.

use std::collections::BTreeMap;

use super::cadu::CaduDecoder;
use super::format::Reader;
use super::marker::{Marker, Place};
use super::phase::{MOST_SKEW, Rails};
use super::window::Window;
use super::{Format, decode};
use crate::coding::convolutional::{Code, Rate};
use crate::coding::randomiser::{Sequence, randomise};
use crate::coding::rs_encoder::{self, Basis, Correction, Depth};
use crate::coding::turbo_encoder;
use crate::link::downlink::{self, Asm, Config};
use crate::link::frame::{Continuity, has_valid_header};

/// Markers are sought among this many symbols, or those of four CADUs if that is more.
const SYMBOLS: usize = 1 << 19;
/// The evidence, in bits, for a marker that noise is unlikely to match in so many symbols.
const CLEAR: f32 = 25.0;
/// Each choice of settings is tried on this many CADUs.
const CADUS: usize = 6;

/// Other settings that give good frames from `sample`, a stretch of a recording that gives none
/// with `config` and `format`. Of those that do, these are the nearest. An illegal `config` gives
/// none.
pub fn diagnose(config: &Config, format: Format, sample: &[u8]) -> Option<(Config, Format)> {
    config.validate().ok()?;
    let symbols = SYMBOLS.max(8 * CaduDecoder::new(config).ok()?.body_bits);
    let formats = preferring(format, Format::ALL);
    formats.into_iter().find_map(|format| {
        let sample = &sample[..sample.len().min(symbols / 8 * format.bits_per_symbol())];
        let (mut window, mut reader) = (Window::default(), Reader::new(format));
        reader.push(sample, &mut window.symbols);
        reader.finish(&mut window.symbols);
        let mut lines = lines(config).into_iter();
        let found = lines.find_map(|line| on_line(&line, format, &window, sample))?;
        Some((found, format))
    })
}

/// The randomiser under which the headers of good `frames` count up, if they do so less under that
/// of `config`. Reed-Solomon may pass frames with either: `tm255` is itself a codeword.
pub fn diagnose_randomiser(config: &Config, frames: &[impl AsRef<[u8]>]) -> Option<Config> {
    let cover = |sequence: Option<Sequence>, frame: &[u8]| match sequence {
        Some(sequence) => randomise(sequence, frame),
        None => frame.to_vec(),
    };
    let under = |sequence| {
        let as_sent = frames
            .iter()
            .map(|frame| cover(config.randomiser, frame.as_ref()));
        as_sent.map(move |frame| cover(sequence, &frame))
    };
    // Of several that are equal this takes the last, so the order is reversed.
    let sequences = sequences(config).into_iter().rev();
    let mut working = config.clone();
    working.randomiser = sequences.max_by_key(|&sequence| Continuity::in_step(under(sequence)))?;
    if working == *config {
        return None;
    }
    // Frames of other kinds have counts too, which a randomiser may leave in step.
    let valid = under(working.randomiser).filter(|frame| has_valid_header(frame));
    let symbols = downlink::encode(config, frames.first()).ok()?.into_vec();
    let (_, counts) = decode(&working, Format::Packed, &symbols).ok()?;
    (2 * valid.count() > frames.len() && counts.good > 0).then_some(working)
}

fn sequences(config: &Config) -> Vec<Option<Sequence>> {
    let sequences = [Sequence::Tm255, Sequence::Tm131071, Sequence::Tc255].map(Some);
    preferring(config.randomiser, sequences.into_iter().chain([None]))
}

/// `first`, then the others.
fn preferring<T: PartialEq + Clone>(first: T, all: impl IntoIterator<Item = T>) -> Vec<T> {
    let others = all.into_iter().filter(|other| *other != first);
    [first.clone()].into_iter().chain(others).collect()
}

/// Each of `configs` with each of `values` for one setting.
fn vary<T: Clone>(configs: &[Config], values: &[T], set: fn(&mut Config, T)) -> Vec<Config> {
    let with = |config: &Config, value: &T| {
        let mut config = config.clone();
        set(&mut config, value.clone());
        config
    };
    let each = |value| configs.iter().map(move |config| with(config, value));
    values.iter().flat_map(each).collect()
}

/// The choices that change how the marker looks.
fn lines(config: &Config) -> Vec<Config> {
    let own = std::slice::from_ref(config);
    if let Some(rate) = config.turbo {
        use turbo_encoder::Rate::{Half, Quarter, Sixth, Third};
        // The markers of rates 1/4 and 1/6 contain the others, so they come first.
        let rates = preferring(rate, [Sixth, Quarter, Third, Half]);
        let standard = vary(own, &rates, |config, rate| {
            (config.turbo, config.asm) = (Some(rate), Asm::turbo(rate));
        });
        return preferring(config.clone(), standard);
    }
    use Rate::{FiveSixths, Half, SevenEighths, ThreeQuarters, TwoThirds};
    let punctured = [TwoThirds, ThreeQuarters, FiveSixths, SevenEighths].map(Code::new);
    let inverted = punctured.map(|code| code.with_invert_g2(true));
    let punctured = punctured.into_iter().chain(inverted);
    let swapped = punctured.clone().map(|code| code.with_g2_first(true));
    // At rate 1/2 these variants are phases of QPSK, which the receiver finds.
    let codes = [Code::new(Half)]
        .into_iter()
        .chain(punctured)
        .chain(swapped);
    let codes = preferring(config.convolutional, codes.map(Some).chain([None]));
    let markers = preferring(config.asm.clone(), [Asm::default()]);
    let configs = vary(own, &codes, |config, code| config.convolutional = code);
    let configs = vary(&configs, &[config.nrzm, !config.nrzm], |c, on| c.nrzm = on);
    vary(&configs, &markers, |config, asm| config.asm = asm)
}

/// The settings that work with this coding of the line, if its marker shows.
fn on_line(line: &Config, format: Format, window: &Window, sample: &[u8]) -> Option<Config> {
    let marker = Marker::new(line, 0);
    let mut places = marker.scan(window, 0, window.symbols.len(), Rails::default());
    let evidence = |place: &Place| marker.sight(window, *place).evidence;
    // Half of a long marker shows under other rails too.
    let clearest = places
        .iter()
        .max_by(|a, b| evidence(a).total_cmp(&evidence(b)));
    let rails = clearest?.rails;
    places.retain(|place| place.rails == rails && evidence(place) >= CLEAR);
    places.sort();
    let mut gaps = BTreeMap::new();
    for pair in places.windows(2) {
        *gaps.entry(pair[1].symbol - pair[0].symbol).or_insert(0) += 1;
    }
    let gap = gaps.into_iter().rev().max_by_key(|&(_, count)| count);
    // With no body, a CADU's span is that of the marker.
    let marker_bytes = line.asm.bytes().len();
    let cadu_bytes = |(gap, _)| (gap as f64 / marker.span() * marker_bytes as f64).round() as usize;
    let body_bytes = gap.map(|gap| cadu_bytes(gap).saturating_sub(marker_bytes));

    let start =
        (places.first()?.symbol as usize).saturating_sub(MOST_SKEW) / 8 * format.bits_per_symbol();
    blocks(line, body_bytes).into_iter().find(|config| {
        let span = CaduDecoder::new(config)
            .map_or(0.0, |decoder| Marker::new(config, decoder.body_bits).span());
        let length = CADUS * span as usize / 8 * format.bits_per_symbol();
        let stretch = &sample[start..sample.len().min(start + length)];
        decode(config, format, stretch).is_ok_and(|(_, counts)| counts.good > 0)
    })
}

/// The choices within a CADU. Each keeps a check if the design has one, or it would prove nothing.
fn blocks(line: &Config, body_bytes: Option<usize>) -> Vec<Config> {
    let own = std::slice::from_ref(line);
    let mut configs = Vec::new();
    if line.turbo.is_some() {
        let lengths = preferring(line.frame_bytes, turbo_encoder::code::FRAME_BYTES);
        configs = vary(own, &lengths, |config, bytes| config.frame_bytes = bytes);
    } else {
        let body_bytes = body_bytes.unwrap_or(line.frame_bytes + line.rs_bytes());
        let codes = preferring(line.rs, rs_codes().map(Some).chain([None]));
        for mut config in vary(own, &codes, |config, code| config.rs = code) {
            config.frame_bytes = body_bytes.saturating_sub(config.rs_bytes());
            configs.push(config);
        }
    }
    let configs = vary(&configs, &sequences(line), |c, sequence| {
        c.randomiser = sequence
    });
    let mut configs = vary(&configs, &[line.fecf, !line.fecf], |c, on| c.fecf = on);
    configs
        .retain(|config| config.validate().is_ok() && (config.is_checked() || !line.is_checked()));
    configs.dedup();
    configs
}

/// E = 16 comes first, because its codewords belong to E = 8 as well.
fn rs_codes() -> impl Iterator<Item = rs_encoder::Code> {
    [Correction::E16, Correction::E8]
        .into_iter()
        .flat_map(|correction| {
            let depths = (1..=8).rev().filter_map(|depth| Depth::new(depth).ok());
            depths.flat_map(move |depth| {
                [Basis::Dual, Basis::Conventional]
                    .map(|basis| rs_encoder::Code::new(correction, basis, depth))
            })
        })
}
