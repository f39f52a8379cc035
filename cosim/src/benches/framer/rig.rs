//! The agents around the core, and what must hold between their logs.

use std::collections::VecDeque;
use std::ops::Range;

use fastrand::Rng;
use orbitgate_golden::Verdict;
use orbitgate_golden::framer::Status;

use super::link::Link;
use super::packets::Offer;
use crate::agents::{
    Bench, Checked, Clocking, Pulses, RawBeat, Scoreboard, Sink, Source, Stalls, Transfer, cycle_at,
};
use crate::stream::PATIENCE;
use crate::{Failure, Fault, Simulation};

/// The core from one reset to the next.
pub(super) struct Rig<'a> {
    pub link: Link<'a>,
    /// What the ports held at each `frame_start`.
    pub starts: Vec<Status>,
    pub taken: Vec<Transfer>,
    pub random: Rng,
    pub source: Source,
    pub sink: Sink,
    bench: Bench,
    frame_start: Pulses,
    packet_error: Pulses,
    /// For each beat that the source holds, whether `packet_error` follows it.
    flags: VecDeque<bool>,
    /// The cycles in which `packet_error` is yet to pulse.
    errors_due: VecDeque<u64>,
}

impl<'a> Rig<'a> {
    pub fn reset(link: Link<'a>, core: &Simulation, stalls: Stalls, seed: u64) -> Checked<Self> {
        let mut bench = Bench::new(core, link.description(), Clocking::ALIKE, seed);
        let streams = &bench.description.clone().streams;
        let mut rig = Self {
            link,
            starts: Vec::new(),
            taken: Vec::new(),
            random: Rng::with_seed(seed),
            source: bench.source(&streams[0], &stalls),
            sink: bench.sink(&streams[1], &stalls),
            frame_start: bench.pulses("frame_start"),
            packet_error: bench.pulses("packet_error"),
            bench,
            flags: VecDeque::new(),
            errors_due: VecDeque::new(),
        };
        rig.sink.forbid_gaps();
        rig.bench.reset().map(|()| rig)
    }

    /// Queues these bytes of a packet on which the golden model gives `verdict`.
    pub fn offer(&mut self, offer: &Offer, part: Range<usize>, verdict: Verdict) {
        let given = offer.bytes.len();
        let judged = given.min(offer.declared()) - 1;
        let flagged = |index| index == judged && verdict != Verdict::Good;
        self.flags.extend(part.clone().map(flagged));
        let beat = |index| RawBeat {
            dest: match index == 0 && self.link.channels() > 1 {
                true => offer.channel as u8,
                false => self.random.u8(..),
            },
            ..RawBeat::of(&offer.bytes[index..=index], index + 1 == given)
        };
        self.source.send(&Vec::from_iter(part.map(beat)));
    }

    /// Runs for exactly `cycles`.
    pub fn wait(&mut self, cycles: usize) -> Checked {
        let ran = self.bench.wait(cycles as u64);
        self.taken.extend(self.sink.take());
        let checked = ran
            .and_then(|()| self.errors())
            .and_then(|()| self.frames());
        checked.map_err(|failure| self.placed(failure, self.taken.len()))
    }

    /// A failure in the latest cycle.
    pub fn fail(&self, fault: Fault, summary: &str, expected: &str, actual: &str) -> Checked {
        let failure = self.bench.failure(fault, summary, expected, actual);
        Err(self.placed(failure, self.taken.len()))
    }

    /// Checks every beat taken so far against those that `frames` give.
    pub fn compare(&self, frames: &[Vec<u8>]) -> Checked {
        let expected = self.link.symbols(frames);
        let mut board = Scoreboard::new(&self.bench.description.streams[1], &expected);
        let mut taken = self.taken.iter().take(expected.len());
        let checked = taken.try_for_each(|beat| board.check(beat));
        checked.map_err(|(failure, _)| self.placed(failure, board.next))
    }

    /// `packet_error` pulses in the clock after each flagged beat, and in no other.
    fn errors(&mut self) -> Checked {
        let times = self.source.take_times();
        let flagged = self.flags.drain(..times.len()).zip(times);
        let due = flagged.filter(|x| x.0).map(|(_, time)| cycle_at(time) + 1);
        self.errors_due.extend(due);
        let (mut pulses, now) = (
            self.packet_error.take_cycles().into_iter(),
            self.bench.cycle(),
        );
        let (cycle, [summary, expected, actual]) = loop {
            let due = self.errors_due.pop_front_if(|cycle| *cycle < now);
            match [due, pulses.next()].map(|cycle| cycle.unwrap_or(now)) {
                [due, pulse] if pulse < due => break (pulse, UNEXPECTED_ERROR),
                [due, pulse] if due < pulse => break (due, NO_ERROR),
                [due, _] if due == now => return Ok(()),
                _ => {}
            }
        };
        let failure = (self.bench).failure(Fault::FrameError, summary, expected, actual);
        Err(failure.in_cycle(cycle))
    }

    /// Frames begin in time, each after a `frame_start` that is at most eight frames early.
    fn frames(&mut self) -> Checked {
        if !self.sink.has_begun() && self.bench.cycle() > self.bench.reset_cycle() + PATIENCE + 1 {
            let summary = "the core sends nothing";
            return self.fail(Fault::Hang, summary, "an idle frame", "m_axis_tvalid low");
        }
        for pulse in self.frame_start.take() {
            let cycle = pulse.cycle();
            self.announced(self.taken.partition_point(|x| x.cycle < cycle))?;
            let (extra, ocf) = pulse.values.split_at(self.link.core.extra_bytes());
            let ocf = u32::from_le_bytes(ocf.try_into().unwrap_or_default());
            let extra = Vec::from_iter(extra.iter().rev().copied());
            self.starts.push(Status::new(extra, ocf.to_be_bytes()));
            let sent = self.taken.partition_point(|x| x.cycle <= cycle);
            if self.link.beats(self.starts.len()) > sent + self.link.beats(8) {
                return self.miscounted("frame_start without a frame", "more", cycle);
            }
        }
        self.announced(self.taken.len())
    }

    /// So many beats belong to the frames that have started.
    fn announced(&self, beats: usize) -> Checked {
        let first_stray = self.taken[..beats].get(self.link.beats(self.starts.len()));
        first_stray.map_or(Ok(()), |stray| {
            self.miscounted("a frame without frame_start", "no pulse", stray.cycle)
        })
    }

    fn miscounted(&self, summary: &str, actual: &str, cycle: u64) -> Checked {
        let failed = self.fail(Fault::Mismatch, summary, "a pulse for each frame", actual);
        failed.map_err(|failure| failure.in_cycle(cycle))
    }

    fn placed(&self, mut failure: Box<Failure>, beat: usize) -> Box<Failure> {
        let frames = (0..).take_while(|&frame| self.link.beats(frame) <= beat);
        failure.frame = frames.last();
        failure.byte = failure.frame.map(|frame| beat - self.link.beats(frame));
        failure.reset_cycle = self.bench.reset_cycle();
        failure
    }
}

const UNEXPECTED_ERROR: [&str; 3] = ["an unexpected packet_error", "no pulse", "a pulse"];
const NO_ERROR: [&str; 3] = ["no packet_error", "one pulse, for a wrong packet", "none"];
