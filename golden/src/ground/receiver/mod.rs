//! The receiving end of a [`downlink`](crate::link::downlink): from channel symbols to frames.
//!
//! ```
//! use orbitgate_golden::coding::convolutional::{Code, Rate};
//! use orbitgate_golden::ground::receiver::{self, Format};
//! use orbitgate_golden::coding::randomiser::Sequence;
//! use orbitgate_golden::link::downlink;
//!
//! let mut config = downlink::Config::new(100, Some(Sequence::Tm255));
//! config.convolutional = Some(Code::new(Rate::Half));
//! let mut stream = downlink::encode(&config, [[1; 100], [2; 100]])?.into_vec();
//! stream[50] ^= 0x11;
//!
//! let (frames, counts) = receiver::decode(&config, Format::Packed, &stream)?;
//! assert_eq!(frames[0].bytes, [1; 100]);
//! assert_eq!((counts.good, counts.lost()), (2, 0));
//! # Ok::<(), orbitgate_golden::Error>(())
//! ```

mod attempt;
mod bare;
mod cadu;
mod diagnosis;
mod error_rate;
mod faint;
mod format;
mod impostor;
mod marker;
mod pattern;
mod phase;
mod sync;
mod window;

pub use diagnosis::{diagnose, diagnose_randomiser};
pub use error_rate::ErrorRate;
pub use format::Format;
pub use phase::Phase;

use crate::Error;
use crate::link::downlink::Config;
use bare::Cutter;
use format::Reader;
use sync::Synchroniser;
use window::Window;

/// Input is taken this much at a time, so that memory does not depend on the caller's pieces.
const PIECE_BYTES: usize = 1 << 14;

/// A transfer frame as it was received.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Frame {
    /// The whole frame, FECF included.
    pub bytes: Vec<u8>,
    /// Whether it passed every check that the downlink has. If not, `bytes` is the best guess.
    pub good: bool,
    /// How many bytes the Reed-Solomon or turbo decoder changed.
    pub corrected: usize,
    /// The symbol at which its marker starts, counted from 0.
    pub symbol: u64,
    /// Whether it came with ones and zeros exchanged. With NRZ-M this is never set.
    pub inverted: bool,
    /// The phase of QPSK in which it came. BPSK has only 0 and 180 degrees.
    pub phase: Phase,
    /// How many CADUs went by unseen since the frame before, if the stream kept its beat. It is 0
    /// after a slip, or a pause between bursts.
    pub skipped: u64,
}

/// What a receiver has found so far.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counts {
    /// Frames that passed every check.
    pub good: u64,
    /// Those of them that the Reed-Solomon or turbo decoder changed.
    pub corrected: u64,
    /// The bytes that it changed in them.
    pub corrected_bytes: u64,
    /// Good frames that came inverted.
    pub inverted: u64,
    /// Frames that were found, and failed a check.
    pub bad: u64,
    /// Frames for which there was room between those found. A pause counts too: for TM and AOS,
    /// [`Continuity`](crate::link::frame::Continuity) knows better.
    pub missing: u64,
}

impl Counts {
    /// The bad frames and the missing ones.
    pub fn lost(&self) -> u64 {
        self.bad + self.missing
    }

    fn add(&mut self, frame: &Frame) {
        if frame.good {
            self.good += 1;
            self.corrected += u64::from(frame.corrected > 0);
            self.corrected_bytes += frame.corrected as u64;
            self.inverted += u64::from(frame.inverted);
        } else {
            self.bad += 1;
        }
    }
}

/// The frames, good and bad, of a whole recording.
///
/// # Errors
/// If `config` is illegal.
pub fn decode(
    config: &Config,
    format: Format,
    recording: &[u8],
) -> Result<(Vec<Frame>, Counts), Error> {
    let mut receiver = Receiver::new(config, format)?;
    let mut frames = Vec::new();
    receiver.push(recording, &mut frames);
    let counts = receiver.finish(&mut frames);
    Ok((frames, counts))
}

/// A receiver that takes a recording piece by piece.
///
/// How the recording is cut never changes the result, and memory does not grow with its length. A
/// frame comes out about six frames after it went in, or at the end.
#[derive(Debug)]
pub struct Receiver(Input);

#[derive(Debug)]
enum Input {
    Symbols(Reader, Window, Box<Synchroniser>),
    Frames(Cutter),
}

impl Receiver {
    /// A receiver for the downlink that `config` describes.
    ///
    /// # Errors
    /// If `config` is illegal.
    pub fn new(config: &Config, format: Format) -> Result<Self, Error> {
        config.validate()?;
        let synchroniser = Box::new(Synchroniser::new(config)?);
        Ok(Self(Input::Symbols(
            Reader::new(format),
            Window::default(),
            synchroniser,
        )))
    }

    /// A receiver for bare frames end to end, with no marker or coding. Only a FECF can show that
    /// one is bad. Bytes that do not fill a last frame are left out.
    ///
    /// # Errors
    /// If no downlink could have frames of this length.
    pub fn of_bare_frames(frame_bytes: usize, fecf: bool) -> Result<Self, Error> {
        let mut config = Config::new(frame_bytes, None);
        config.fecf = fecf;
        config.validate()?;
        Ok(Self(Input::Frames(Cutter::new(frame_bytes, fecf))))
    }

    /// Takes the next bytes of the recording, and appends the frames that are now decided.
    pub fn push(&mut self, bytes: &[u8], out: &mut Vec<Frame>) {
        match &mut self.0 {
            Input::Symbols(reader, window, synchroniser) => {
                for piece in bytes.chunks(PIECE_BYTES) {
                    reader.push(piece, &mut window.symbols);
                    synchroniser.run(window, out);
                }
            }
            Input::Frames(cutter) => cutter.push(bytes, out),
        }
    }

    /// The counts of the frames that have come out.
    pub fn counts(&self) -> Counts {
        match &self.0 {
            Input::Symbols(.., synchroniser) => synchroniser.counts,
            Input::Frames(cutter) => cutter.counts,
        }
    }

    /// Ends the recording, and appends its last frames.
    pub fn finish(mut self, out: &mut Vec<Frame>) -> Counts {
        if let Input::Symbols(reader, window, synchroniser) = &mut self.0 {
            reader.finish(&mut window.symbols);
            window.ended = true;
            synchroniser.run(window, out);
        }
        self.counts()
    }
}
