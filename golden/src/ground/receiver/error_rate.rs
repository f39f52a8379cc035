//! The error rates of a downlink's codes in white noise.

use std::f64::consts::PI;

use fastrand::Rng;

use super::Format;
use super::attempt::RUN_ON;
use super::cadu::CaduDecoder;
use super::format::Reader;
use super::marker::{Marker, Place};
use super::window::Window;
use crate::Error;
use crate::ground::channel::Channel;
use crate::link::downlink::{self, Config};

/// Frames are sent this many at a time, and one more ends the stream.
const BATCH: usize = 16;
/// So many wrong frames give a rate to about 10%.
const ENOUGH_WRONG_FRAMES: u64 = 100;

/// What came through at one Eb/N0.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct ErrorRate {
    /// The energy for each bit of a frame, over the noise density, in decibels. Check symbols count
    /// against it, and the marker does not.
    pub eb_n0_db: f64,
    /// The frame bits that were sent.
    pub bits: u64,
    /// Those that were wrong after decoding, in frames good or bad.
    pub wrong_bits: u64,
    /// The frames that were sent.
    pub frames: u64,
    /// Those with a wrong bit.
    pub wrong_frames: u64,
}

impl ErrorRate {
    /// Sends random frames as BPSK, and decodes their soft symbols with perfect frame sync. It stops
    /// after about `most_bits`, or sooner once 100 frames were wrong.
    ///
    /// # Errors
    /// If `config` is illegal.
    pub fn measure(
        config: &Config,
        eb_n0_db: f64,
        most_bits: u64,
        seed: u64,
    ) -> Result<Self, Error> {
        config.validate()?;
        let mut config = config.clone();
        // A FECF corrects nothing, so it is sent like any other two bytes.
        config.fecf = false;
        let mut decoder = CaduDecoder::new(&config)?;
        let marker = Marker::new(&config, decoder.body_bits);
        let (bits, symbols) = (config.convolutional).map_or((1, 1), |code| code.rate().fraction());
        let rate = (8 * config.frame_bytes * bits) as f64 / (decoder.body_bits * symbols) as f64;
        let mut random = Rng::with_seed(seed);
        let mut channel = Channel::new(random.u64(..));

        let mut tally = Self {
            eb_n0_db,
            ..Self::default()
        };
        loop {
            let mut frames = vec![vec![0; config.frame_bytes]; BATCH + 1];
            frames.iter_mut().for_each(|frame| random.fill(frame));
            let (sent, mut received) = (downlink::encode(&config, &frames)?, Vec::new());
            channel.send(&sent, eb_n0_db + 10.0 * rate.log10(), &mut received);
            let mut window = Window::default();
            Reader::new(Format::I8).push(&received, &mut window.symbols);

            let mut place = Place::default();
            for frame in &frames[..BATCH] {
                let (body, next) = (marker.body(place), marker.next(place));
                let symbols =
                    window.get(body.symbol, (next.symbol - body.symbol) as usize + RUN_ON);
                let inverted = config.nrzm && marker.sight(&window, place).inverted;
                let decoded = decoder.decode(symbols, inverted, body.column, marker.last_levels);
                tally.add(frame, &decoded.frame);
                if tally.bits >= most_bits || tally.wrong_frames >= ENOUGH_WRONG_FRAMES {
                    return Ok(tally);
                }
                place = next;
            }
        }
    }

    /// Measures at each Eb/N0 in turn, up to the first point without errors. `done` sees each point.
    #[doc(hidden)]
    pub fn curve(
        config: &Config,
        eb_n0_db: impl IntoIterator<Item = f64>,
        most_bits: u64,
        seed: u64,
        mut done: impl FnMut(&Self),
    ) -> Result<Vec<Self>, Error> {
        let mut points = Vec::new();
        for eb_n0_db in eb_n0_db {
            let point = Self::measure(config, eb_n0_db, most_bits, seed)?;
            done(&point);
            points.push(point);
            if point.wrong_bits == 0 {
                break;
            }
        }
        Ok(points)
    }

    fn add(&mut self, sent: &[u8], decoded: &[u8]) {
        let wrong: u32 = sent
            .iter()
            .zip(decoded)
            .map(|(a, b)| (a ^ b).count_ones())
            .sum();
        self.bits += 8 * sent.len() as u64;
        self.wrong_bits += u64::from(wrong);
        self.frames += 1;
        self.wrong_frames += u64::from(wrong > 0);
    }

    /// The share of bits that were wrong.
    pub fn of_bits(&self) -> f64 {
        self.wrong_bits as f64 / self.bits as f64
    }

    /// The share of frames that were wrong.
    pub fn of_frames(&self) -> f64 {
        self.wrong_frames as f64 / self.frames as f64
    }

    /// The bit error rate of BPSK with no code, from Craig's integral for the Gaussian tail.
    pub fn uncoded(eb_n0_db: f64) -> f64 {
        const STEPS: u32 = 256;
        let eb_n0 = 10_f64.powf(eb_n0_db / 10.0);
        let angles = (0..STEPS).map(|step| (f64::from(step) + 0.5) * PI / f64::from(2 * STEPS));
        let heights = angles.map(|angle| (-eb_n0 / angle.sin().powi(2)).exp());
        heights.sum::<f64>() / f64::from(2 * STEPS)
    }
}
