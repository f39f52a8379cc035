//! Sends a user's own bytes through a core's Verilog or its golden model.

mod flow;
mod framing;
mod golden;
mod packets;
mod rtl;

use std::io::{BufRead, BufReader, ErrorKind, Read, Write};

use orbitgate_hdl::Core;

use crate::{Error, Model, Result, benches};
pub use framing::Framing;

/// Input is read in pieces of this size, whatever the length of a frame.
const PIECE_BYTES: usize = 1 << 15;

/// What computes a core's output. Both give the same bytes.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Engine<'a> {
    /// The golden model.
    Golden,
    /// A model built from the core's Verilog.
    Rtl(&'a Model),
}

/// A core's output for some frames.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Sent {
    /// The frames, one after another. Zeros fill the last byte of a punctured stream, and each of
    /// a serialiser's symbols is a byte.
    pub bytes: Vec<u8>,
    /// The frames that a core in `check` mode found bad, counted from 0.
    pub bad_frames: Vec<u64>,
}

/// What [`run`] did.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Summary {
    /// The frames in the input.
    pub frames: u64,
    /// How many of them a core in `check` mode found bad.
    pub bad_frames: u64,
    /// The length of the input.
    pub bytes_in: u64,
    /// The length of the output.
    pub bytes_out: u64,
    /// Whether the input was taken as one frame, shorter than the usual ones.
    pub shortened: bool,
}

/// An engine at work. Output may lag behind input until `finish`.
trait Pipe {
    fn push(&mut self, bytes: &[u8], sent: &mut Sent) -> Result<()>;
    fn end_frame(&mut self, sent: &mut Sent);
    fn finish(&mut self, sent: &mut Sent) -> Result<()>;
    fn set_self_test(&mut self, _on: bool) {}
}

impl Engine<'_> {
    fn start(self, core: &Core) -> Result<Box<dyn Pipe + '_>> {
        if let Some(link) = benches::Link::of(core) {
            return Ok(match self {
                Self::Golden => Box::new(packets::GoldenPipe::new(link)),
                Self::Rtl(model) => Box::new(packets::RtlPipe::new(model, link)?),
            });
        }
        let stage = benches::stage(core)?;
        Ok(match self {
            Self::Golden => Box::new(golden::GoldenPipe::new(benches::golden(core, stage.core)?)),
            Self::Rtl(model) => Box::new(rtl::RtlPipe::new(
                model,
                core.description(),
                stage.interface,
                stage.core.lengths(),
            )?),
        })
    }
}

/// Sends frames through a core that has just been reset. A `framer` or a `transmitter` takes space
/// packets in their place, on its first channel.
pub fn send_frames(core: &Core, engine: Engine, frames: &[impl AsRef<[u8]>]) -> Result<Sent> {
    let lengths = match benches::Link::of(core) {
        Some(_) => None,
        None => Some(benches::stage(core)?.core.lengths()),
    };
    let (mut pipe, mut sent) = (engine.start(core)?, Sent::default());
    for (index, frame) in frames.iter().map(AsRef::as_ref).enumerate() {
        match lengths {
            Some(lengths) => lengths.check(frame.len())?,
            None => packets::check(frame, format_args!("packet {index}"))?,
        }
        pipe.push(frame, &mut sent)?;
        pipe.end_frame(&mut sent);
    }
    pipe.finish(&mut sent)?;
    Ok(sent)
}

/// The burst that a beacon's baseband sends for one message, in normal or in self-test mode.
pub fn send_burst(core: &Core, engine: Engine, message: &[u8], self_test: bool) -> Result<Vec<u8>> {
    let described = benches::stage(core)?.core;
    if !described.is_beacon() {
        let name = core.name();
        return Err(Error::Input(format!(
            "the core `{name}` is not a beacon's baseband"
        )));
    }
    described.lengths().check(message.len())?;
    let (mut pipe, mut sent) = (engine.start(core)?, Sent::default());
    pipe.set_self_test(self_test);
    pipe.push(message, &mut sent)?;
    pipe.end_frame(&mut sent);
    pipe.finish(&mut sent)?;
    Ok(sent.bytes)
}

/// Streams `input` through a core in constant memory, and tells `on_bad_frame` of each bad frame.
pub fn run(
    core: &Core,
    engine: Engine,
    framing: Framing,
    input: impl Read,
    mut output: impl Write,
    mut on_bad_frame: impl FnMut(u64),
) -> Result<Summary> {
    let (mut pipe, mut sent, mut summary) =
        (engine.start(core)?, Sent::default(), Summary::default());
    let mut deliver = |sent: &mut Sent, summary: &mut Summary| {
        summary.bytes_out += sent.bytes.len() as u64;
        summary.bad_frames += sent.bad_frames.len() as u64;
        sent.bad_frames.drain(..).for_each(&mut on_bad_frame);
        output.write_all(&sent.bytes).map_err(Error::Write)?;
        sent.bytes.clear();
        Ok(())
    };

    let mut input = BufReader::with_capacity(PIECE_BYTES, input);
    let (frame_bytes, mut in_frame) = (framing.frame_bytes().unwrap_or(u64::MAX), 0);
    while framing.is_packets()
        && let Some(packet) = packets::read(&mut input, summary.frames, summary.bytes_in)?
    {
        pipe.push(&packet, &mut sent)?;
        pipe.end_frame(&mut sent);
        summary.frames += 1;
        summary.bytes_in += packet.len() as u64;
        deliver(&mut sent, &mut summary)?;
    }
    while !framing.is_packets() {
        let piece = match input.fill_buf() {
            Ok([]) => break,
            Ok(piece) => piece,
            Err(cause) if cause.kind() == ErrorKind::Interrupted => continue,
            Err(cause) => return Err(Error::Read(cause)),
        };
        let count = (frame_bytes - in_frame).min(piece.len() as u64);
        pipe.push(&piece[..count as usize], &mut sent)?;
        input.consume(count as usize);
        summary.bytes_in += count;
        in_frame = (in_frame + count) % frame_bytes;
        if in_frame == 0 {
            pipe.end_frame(&mut sent);
            summary.frames += 1;
        }
        deliver(&mut sent, &mut summary)?;
    }

    framing.check_total(summary.bytes_in)?;
    if in_frame > 0 {
        pipe.end_frame(&mut sent);
        summary.frames += 1;
        summary.shortened = framing.frame_bytes().is_some();
    }
    pipe.finish(&mut sent)?;
    deliver(&mut sent, &mut summary)?;
    Ok(summary)
}
