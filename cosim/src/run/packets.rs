//! Space packets through a `framer` or a `transmitter`, on its first channel.
//!
//! The source never pauses, so the link sends an idle frame, then every frame that the packets
//! fill, and then any part-filled one after its timeout.

use std::io::Read;

use orbitgate_golden::framer::{Framer, Status};
use orbitgate_golden::packet;

use super::{Pipe, Sent};
use crate::agents::RawBeat;
use crate::benches::{Coder, Link};
use crate::stream::StreamBench;
use crate::{Error, Model, Result};

/// Reads the packet that starts `offset` bytes into the input, unless the input ends there.
pub(super) fn read(input: &mut impl Read, number: u64, offset: u64) -> Result<Option<Vec<u8>>> {
    let mut bytes = Vec::new();
    let mut fill = |bytes: &mut Vec<u8>, length: usize| {
        let mut rest = input.by_ref().take((length - bytes.len()) as u64);
        rest.read_to_end(bytes).map_err(Error::Read)
    };
    if fill(&mut bytes, packet::HEADER_BYTES)? == 0 {
        return Ok(None);
    }
    if let Ok(length) = packet::length(&bytes) {
        fill(&mut bytes, length)?;
    }
    check(&bytes, format_args!("packet {number}, at byte {offset}")).map(|()| Some(bytes))
}

pub(super) fn check(bytes: &[u8], place: impl std::fmt::Display) -> Result<()> {
    packet::Packet::parse(bytes).map(drop).map_err(|error| {
        Error::Input(format!(
            "{place}: {error}\nhelp: this core takes whole space packets, end to end, such as \
             `orbitgate schedule -o` writes"
        ))
    })
}

pub(super) struct GoldenPipe {
    framer: Framer,
    coder: Coder,
    digits_per_beat: usize,
    /// What does not fill a beat yet.
    digits: Vec<u8>,
    started: bool,
}

impl GoldenPipe {
    pub fn new(link: Link) -> Self {
        Self {
            framer: link.golden(),
            coder: link.coder(),
            digits_per_beat: link.digits_per_beat(),
            digits: Vec::new(),
            started: false,
        }
    }

    fn send_frame(&mut self, sent: &mut Sent) {
        let frame = self.framer.next_frame(&Status::default());
        self.digits.append(&mut self.coder.digits(&frame));
        let beats = self.digits.chunks_exact(self.digits_per_beat);
        let rest = beats.remainder().to_vec();
        let value = |beat: &[u8]| beat.iter().fold(0, |value, digit| value << 1 | digit);
        sent.bytes.extend(beats.map(value));
        (self.digits, self.started) = (rest, true);
    }
}

impl Pipe for GoldenPipe {
    fn push(&mut self, bytes: &[u8], sent: &mut Sent) -> Result<()> {
        if !self.started {
            self.send_frame(sent);
        }
        self.framer.push(0, bytes);
        while self.framer.next_channel().is_some() {
            self.send_frame(sent);
        }
        Ok(())
    }

    fn end_frame(&mut self, _sent: &mut Sent) {
        self.framer.end_packet();
    }

    fn finish(&mut self, sent: &mut Sent) -> Result<()> {
        while !self.started || self.framer.waiting_bytes(0) > 0 {
            self.send_frame(sent);
        }
        Ok(())
    }
}

pub(super) struct RtlPipe<'a> {
    link: Link<'a>,
    bench: StreamBench,
    bytes_in: usize,
}

impl<'a> RtlPipe<'a> {
    pub fn new(model: &Model, link: Link<'a>) -> Result<Self> {
        let bench = StreamBench::flowing(model, link.description())?;
        let mut pipe = Self {
            link,
            bench,
            bytes_in: 0,
        };
        // The first frame starts before the first packet does, and so is no part of its timeout.
        pipe.advance(&[], 1, 2, &mut Sent::default())?;
        Ok(pipe)
    }

    /// Lets the bench [`flow`](StreamBench::flow), and passes on what came out.
    fn advance(
        &mut self,
        input: &[RawBeat],
        beats: usize,
        end_cycle: u64,
        sent: &mut Sent,
    ) -> Result<()> {
        self.bench.flow(input, beats, end_cycle)?;
        if self.bench.progress.beats_out > self.link.beats(self.frames()) {
            return Err(self
                .bench
                .stopped("the core sends frames and takes no packets"));
        }
        sent.bytes
            .extend(self.bench.taken.iter().map(|taken| taken.beat.low as u8));
        Ok(())
    }

    /// The frames that it takes to send all the input so far.
    fn frames(&self) -> usize {
        let (data, timeout) = (self.link.core.data_bytes(), self.link.core.timeout_frames());
        match self.bytes_in % data {
            0 => 1 + self.bytes_in / data,
            _ => 1 + timeout + (self.bytes_in + packet::SHORTEST).div_ceil(data),
        }
    }
}

impl Pipe for RtlPipe<'_> {
    /// Takes a whole packet.
    fn push(&mut self, bytes: &[u8], sent: &mut Sent) -> Result<()> {
        let mut beats = Vec::new();
        RawBeat::pack(bytes, 1, true, &mut beats);
        self.bytes_in += bytes.len();
        let mut input = &beats[..];
        while !input.is_empty() {
            self.advance(input, usize::MAX, u64::MAX, sent)?;
            input = &input[self.bench.progress.consumed..];
        }
        Ok(())
    }

    fn end_frame(&mut self, _sent: &mut Sent) {}

    fn finish(&mut self, sent: &mut Sent) -> Result<()> {
        let beats = self.link.beats(self.frames());
        while self.bench.progress.beats_out < beats {
            self.advance(&[], beats - self.bench.progress.beats_out, u64::MAX, sent)?;
        }
        Ok(())
    }
}
