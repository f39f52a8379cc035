//! A source and a sink around the core. They check what must hold in every cycle.

use std::collections::VecDeque;
use std::ops::Range;

use fastrand::Rng;
use orbitgate_golden::Verdict;
use orbitgate_golden::framer::Status;

use super::link::{Link, Symbol};
use super::packets::Offer;
use crate::scenario::Halt;
use crate::sim::bridge::{Duty, Rule, Stalls};
use crate::stream::PATIENCE;
use crate::{Failure, Fault, PortValue, Simulation};

const OUTPUTS: [&str; 6] = [
    "s_axis_tready",
    "m_axis_tvalid",
    "m_axis_tdata",
    "m_axis_tlast",
    "frame_start",
    "packet_error",
];
/// The most cycles in one call, which is possible only while no beat is on offer.
const BATCH: usize = 512;

#[derive(Clone, Copy)]
struct InputBeat {
    data: u8,
    last: bool,
    dest: u8,
    /// `packet_error` follows it.
    flagged: bool,
}

/// One side's chain of running and stalled cycles.
struct Staller(Duty, bool);

impl Staller {
    fn stalls(&mut self, random: &mut Rng) -> bool {
        let Self(duty, stalled) = self;
        *stalled ^= random.u16(..256) < if *stalled { duty.resume } else { duty.stall };
        *stalled
    }
}

/// A port's value. A wide one repeats this word, each time a bit further rotated.
#[derive(Clone, Copy)]
struct Value {
    word: u64,
    bytes: usize,
}

impl PortValue for Value {
    const BITS: usize = 64;

    fn to_bytes(&self) -> impl AsRef<[u8]> {
        let mut bytes = Vec::with_capacity(self.bytes + 8);
        while bytes.len() < self.bytes {
            bytes.extend_from_slice(&self.word.rotate_left(bytes.len() as u32 / 8).to_le_bytes());
        }
        bytes.truncate(self.bytes);
        bytes
    }

    fn from_bytes(bytes: &[u8]) -> Self {
        Self::byte(bytes[0])
    }
}

impl Value {
    fn byte(value: impl Into<u64>) -> Self {
        Self {
            word: value.into(),
            bytes: 1,
        }
    }

    /// Its bytes as a frame carries them, the top one first.
    fn sent(self) -> Vec<u8> {
        self.to_bytes().as_ref().iter().rev().copied().collect()
    }
}

/// The core from one reset to the next.
pub(super) struct Rig<'a, 'b> {
    pub link: Link<'a>,
    /// What the ports held at each `frame_start`.
    pub starts: Vec<Status>,
    /// The beats that the sink took, and when.
    pub taken: Vec<(Symbol, u64)>,
    /// Whether the sink takes anything at all.
    pub listening: bool,
    pub random: Rng,
    simulation: &'a mut Simulation<'b>,
    reset_cycle: u64,
    source: Staller,
    sink: Staller,
    queue: VecDeque<InputBeat>,
    offering: bool,
    error_due: bool,
    /// Whether the output has begun, and so may never pause.
    begun: bool,
    held: Option<Symbol>,
}

impl<'a, 'b> Rig<'a, 'b> {
    /// Resets the core for one cycle, in which its other inputs are arbitrary.
    pub fn reset(
        link: Link<'a>,
        simulation: &'a mut Simulation<'b>,
        stalls: Stalls,
        seed: u64,
    ) -> Result<Self, Halt> {
        let (mut random, reset_cycle) = (Rng::with_seed(seed), simulation.cycle());
        let [valid, last, ready] = [(); 3].map(|()| [u64::from(random.bool())]);
        let inputs: [(_, &[u64]); 4] = [
            ("rst", &[1]),
            ("s_axis_tvalid", &valid),
            ("s_axis_tlast", &last),
            ("m_axis_tready", &ready),
        ];
        simulation.run(Some("clk"), 1, &inputs, &[])?;
        Ok(Self {
            link,
            starts: Vec::new(),
            taken: Vec::new(),
            listening: true,
            random,
            simulation,
            reset_cycle,
            source: Staller(stalls.source, false),
            sink: Staller(stalls.sink, false),
            queue: VecDeque::new(),
            offering: false,
            error_due: false,
            begun: false,
            held: None,
        })
    }

    /// Queues these bytes of a packet on which the golden model gives `verdict`.
    pub fn offer(&mut self, offer: &Offer, part: Range<usize>, verdict: Verdict) {
        let (given, dest_bits) = (offer.bytes.len(), self.link.core.tdest_bits());
        let judged = given.min(offer.declared()) - 1;
        for index in part {
            let is_read = index == 0 && self.link.channels() > 1;
            let noise = self.random.u8(..1 << dest_bits);
            self.queue.push_back(InputBeat {
                data: offer.bytes[index],
                last: index + 1 == given,
                dest: if is_read { offer.channel as u8 } else { noise },
                flagged: index == judged && verdict != Verdict::Good,
            });
        }
    }

    /// The beats that the core has yet to take.
    pub fn queued(&self) -> usize {
        self.queue.len()
    }

    pub fn has_begun(&self) -> bool {
        self.begun
    }

    /// Runs for exactly `cycles`.
    pub fn wait(&mut self, cycles: usize) -> Result<(), Halt> {
        let end = self.simulation.cycle() + cycles as u64;
        while self.simulation.cycle() < end {
            let left = (end - self.simulation.cycle()) as usize;
            self.step(if self.queue.is_empty() {
                left.min(BATCH)
            } else {
                1
            })?;
        }
        Ok(())
    }

    /// A failure in the latest cycle.
    pub fn failure(
        &self,
        fault: Fault,
        summary: &str,
        expected: impl ToString,
        actual: impl ToString,
    ) -> Halt {
        let failure = Failure::at(
            self.simulation.cycle() - 1,
            fault,
            summary,
            expected,
            actual,
        );
        self.placed(failure, self.taken.len())
    }

    /// Checks every beat taken so far against those that `frames` give.
    pub fn compare(&self, frames: &[Vec<u8>]) -> Result<(), Halt> {
        let show = |(data, last): Symbol| format!("{data:02X}, tlast {}", u8::from(last));
        let expected = self.link.symbols(frames);
        let mut pairs = expected.into_iter().zip(&self.taken).enumerate();
        let Some((index, (due, &(taken, cycle)))) = pairs.find(|(_, (due, taken))| *due != taken.0)
        else {
            return Ok(());
        };
        let summary = if due.0 == taken.0 {
            "wrong tlast"
        } else {
            "wrong data"
        };
        let failure = Failure::at(cycle, Fault::Mismatch, summary, show(due), show(taken));
        Err(self.placed(failure, index))
    }

    fn placed(&self, failure: Failure, beat: usize) -> Halt {
        let frame = (0..)
            .take_while(|&frame| self.link.beats(frame) <= beat)
            .last();
        Halt::from(Failure {
            frame,
            byte: frame.map(|frame| beat - self.link.beats(frame)),
            reset_cycle: self.reset_cycle,
            ..failure
        })
    }

    /// Signals that mean nothing hold noise, and so do the status ports in every cycle.
    fn step(&mut self, cycles: usize) -> Result<(), Halt> {
        let (core, random) = (self.link.core, &mut self.random);
        self.offering |= !self.queue.is_empty() && !self.source.stalls(random);
        let beat = self.queue.front().copied().filter(|_| self.offering);
        let beat = beat.unwrap_or_else(|| InputBeat {
            data: random.u8(..),
            last: random.bool(),
            dest: random.u8(..1 << core.tdest_bits()),
            flagged: false,
        });
        let is_ready = |_| Value::byte(!self.sink.stalls(random) && self.listening);
        let ready: Vec<_> = (0..cycles).map(is_ready).collect();
        let [extra, ocf] = [core.extra_bytes(), 4 * usize::from(core.ocf())].map(|bytes| {
            let noise = |_| Value {
                word: random.u64(..),
                bytes,
            };
            Vec::from_iter((0..cycles).map(noise))
        });
        let fixed = [
            0,
            self.offering.into(),
            beat.data,
            beat.last.into(),
            beat.dest,
        ]
        .map(Value::byte);
        let mut inputs = vec![
            ("rst", &fixed[0..1]),
            ("s_axis_tvalid", &fixed[1..2]),
            ("s_axis_tdata", &fixed[2..3]),
            ("s_axis_tlast", &fixed[3..4]),
            ("s_axis_tdest", &fixed[4..5]),
            ("m_axis_tready", &ready),
        ];
        inputs.extend((core.extra_bytes() > 0).then_some((self.link.extra_port(), &extra[..])));
        inputs.extend(core.ocf().then_some(("ocf", &ocf[..])));

        let first = self.simulation.cycle();
        let outputs = self
            .simulation
            .run(Some("clk"), cycles, &inputs, &OUTPUTS)?;
        for row in 0..cycles {
            let [in_ready, valid, _, last, start, error] =
                [0, 1, 2, 3, 4, 5].map(|port| outputs[port][row].word != 0);
            let shown = valid.then_some((outputs[2][row].word as u8, last));
            let cycle = first + row as u64;
            if let Some(failure) = self.misconduct(cycle, shown, error) {
                return Err(self.placed(failure, self.taken.len()));
            }
            if start {
                self.starts.push(Status::new(
                    extra[row].sent(),
                    (ocf[row].word as u32).to_be_bytes(),
                ));
            }
            self.begun |= valid;
            self.held = shown.filter(|_| ready[row].word == 0);
            self.taken.extend(
                shown
                    .filter(|_| self.held.is_none())
                    .map(|symbol| (symbol, cycle)),
            );
            self.error_due = false;
            if self.offering && in_ready {
                (self.offering, self.error_due) = (false, beat.flagged);
                self.queue.pop_front();
            }
        }
        Ok(())
    }

    fn misconduct(&self, cycle: u64, shown: Option<Symbol>, error: bool) -> Option<Failure> {
        let failure = |fault, summary, expected, actual| {
            Some(Failure::at(cycle, fault, summary, expected, actual))
        };
        let (high, low) = ("m_axis_tvalid high", "m_axis_tvalid low");
        if self.held.is_some() && shown.is_none() {
            failure(Fault::StreamRule, Rule::BeatWithdrawn.breach(), high, low)
        } else if self.held.is_some() && shown != self.held {
            failure(
                Fault::StreamRule,
                Rule::BeatChanged.breach(),
                "the same beat",
                "another",
            )
        } else if shown.is_none() && self.begun {
            failure(Fault::Throughput, "the link starves", high, low)
        } else if shown.is_none() && cycle > self.reset_cycle + PATIENCE {
            failure(Fault::Hang, "the core sends nothing", "an idle frame", low)
        } else if error && !self.error_due {
            failure(
                Fault::FrameError,
                "an unexpected packet_error",
                "no pulse",
                "a pulse",
            )
        } else if self.error_due && !error {
            failure(
                Fault::FrameError,
                "no packet_error",
                "one pulse, for a wrong packet",
                "no pulse",
            )
        } else if self.taken.len() > self.link.beats(self.starts.len()) {
            failure(
                Fault::Mismatch,
                "a frame without frame_start",
                "a pulse for each frame",
                "no pulse",
            )
        } else if self.link.beats(self.starts.len()) > self.taken.len() + self.link.beats(8) {
            failure(
                Fault::Mismatch,
                "frame_start without a frame",
                "a pulse for each frame",
                "more",
            )
        } else {
            None
        }
    }
}
