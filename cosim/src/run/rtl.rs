//! A Verilated core as an engine. No golden model has a say in its output, or in its length.

use orbitgate_hdl::Description;

use super::{Pipe, Sent};
use crate::agents::RawBeat;
use crate::stream::{Interface, Lengths, Packing, StreamBench};
use crate::{Model, Result};

/// Input beats wait until there are this many, so that few calls cross the bridge.
const BATCH: usize = 4096;
/// No core sends more beats than this for each one that it takes.
const MOST_BEATS_PER_BEAT: usize = 1024;
/// The same for a beacon, where 26 bytes may give 2.5 million samples.
const MOST_BEATS_OF_A_BEACON: usize = 1 << 17;

pub(super) struct RtlPipe {
    bench: StreamBench,
    interface: Interface,
    lengths: Lengths,
    /// The newest bytes, which wait until it is known whether they end their frame.
    tail: Vec<u8>,
    queue: Vec<RawBeat>,
    bytes_in: u64,
    frames_in: u64,
    bytes_out: u64,
    frames_out: u64,
    self_test: bool,
}

impl RtlPipe {
    pub fn new(
        model: &Model,
        core: Description,
        interface: Interface,
        lengths: Lengths,
    ) -> Result<Self> {
        Ok(Self {
            bench: StreamBench::flowing(model, core)?,
            interface,
            lengths,
            tail: Vec::new(),
            queue: Vec::new(),
            bytes_in: 0,
            frames_in: 0,
            bytes_out: 0,
            frames_out: 0,
            self_test: false,
        })
    }

    /// Simulates until the core has taken the whole queue.
    fn drain_queue(&mut self, sent: &mut Sent) -> Result<()> {
        while !self.queue.is_empty() {
            self.advance(u64::MAX, sent)?;
        }
        Ok(())
    }

    /// Simulates until the queue is taken and the output is `complete`.
    fn drain_core(&mut self, complete: impl Fn(&Self) -> bool, sent: &mut Sent) -> Result<()> {
        self.drain_queue(sent)?;
        while !complete(self) {
            self.advance(self.bench.cycle() + 64, sent)?;
        }
        Ok(())
    }

    fn advance(&mut self, end_cycle: u64, sent: &mut Sent) -> Result<()> {
        self.bench.flow(&self.queue, usize::MAX, end_cycle)?;
        if let Some(reason) = self.misconduct() {
            return Err(self.bench.stopped(reason));
        }
        self.queue.drain(..self.bench.progress.consumed);
        let before = sent.bytes.len();
        for taken in &self.bench.taken {
            sent.bytes.extend(taken.beat.bytes());
            if taken.beat.last {
                sent.bad_frames
                    .extend(taken.beat.user.then_some(self.frames_out));
                self.frames_out += 1;
            }
        }
        self.bytes_out += (sent.bytes.len() - before) as u64;
        Ok(())
    }

    fn misconduct(&self) -> Option<&'static str> {
        let progress = &self.bench.progress;
        let most = match self.interface.is_beacon {
            true => MOST_BEATS_OF_A_BEACON,
            false => MOST_BEATS_PER_BEAT,
        };
        if progress.beats_out / most > progress.beats_in {
            Some("the core sends beats without end")
        } else if !progress.frame_errors.is_empty() {
            Some("the core raised frame_error for a frame of the right length")
        } else {
            None
        }
    }

    /// Less than a beat of symbols waits in the core. Filler pushes it out, and is then cut off.
    fn finish_after(&mut self, symbols: u64, sent: &mut Sent) -> Result<()> {
        let (lanes, bytes) = (self.interface.output_lanes(), symbols.div_ceil(8));
        let filler = vec![0; self.lengths.near(lanes)];
        for _ in 0..lanes.div_ceil(filler.len()) {
            RawBeat::pack(&filler, self.interface.input_lanes, true, &mut self.queue);
        }
        self.drain_core(|pipe| pipe.bytes_out >= bytes, sent)?;
        sent.bytes.truncate(
            sent.bytes
                .len()
                .saturating_sub((self.bytes_out - bytes) as usize),
        );
        if let Some(last) = sent.bytes.last_mut() {
            *last &= 0xFF << (8 * bytes - symbols);
        }
        Ok(())
    }
}

impl Pipe for RtlPipe {
    fn push(&mut self, bytes: &[u8], sent: &mut Sent) -> Result<()> {
        let lanes = self.interface.input_lanes;
        self.bytes_in += bytes.len() as u64;
        self.tail.extend(bytes);
        let settled = self.tail.len().saturating_sub(1) / lanes * lanes;
        RawBeat::pack(
            self.tail.drain(..settled).as_slice(),
            lanes,
            false,
            &mut self.queue,
        );
        if self.interface.is_beacon {
            // A batch of messages would give more samples than memory should hold.
            self.queue
                .iter_mut()
                .for_each(|beat| beat.user = self.self_test);
            self.drain_queue(sent)
        } else if self.queue.len() < BATCH {
            Ok(())
        } else {
            self.drain_queue(sent)
        }
    }

    fn end_frame(&mut self, _sent: &mut Sent) {
        self.queue.push(RawBeat::of(&self.tail, true));
        self.tail.clear();
        self.frames_in += 1;
    }

    fn set_self_test(&mut self, on: bool) {
        self.self_test = on;
    }

    fn finish(&mut self, sent: &mut Sent) -> Result<()> {
        match self.interface.packing {
            Packing::Frames => self.drain_core(|pipe| pipe.frames_out >= pipe.frames_in, sent),
            Packing::Punctured {
                period,
                coded_bytes,
            } => {
                let bytes =
                    coded_bytes.map_or(self.bytes_in, |bytes| self.frames_in * bytes as u64);
                self.finish_after(8 * bytes + (8 * bytes).div_ceil(period), sent)
            }
            Packing::Gapless { frame_bits } => {
                self.finish_after(self.frames_in * frame_bits as u64, sent)
            }
        }
    }
}
