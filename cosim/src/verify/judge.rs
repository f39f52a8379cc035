//! Decides whether what a core did in one episode is right, and says how it is wrong.

use super::{Failure, Fault};
use crate::sim::bridge::{Progress, Pulse, RawBeat, Rule, Transfer, Violation};
use crate::stream::{ANY_FRAME, Flag, Interface, PATIENCE, Packing, Traffic};

/// Frames whose output is not defined must still end within this many beats.
const MOST_UNDEFINED_BEATS: usize = 100_000;
/// `frame_error` may come this many input beats after the end of the next frame.
const PULSE_SLACK: usize = 16;

pub(super) type Verdict = Result<(), Box<Failure>>;

pub(super) struct Judge<'a> {
    interface: &'a Interface,
    traffic: &'a Traffic,
    scenario: &'a str,
    reset_cycle: u64,
    /// The index of the next expected beat.
    next: usize,
    undefined_beats: usize,
    /// The cycles of the first and the latest output beat.
    output_cycles: Option<(u64, u64)>,
    /// The first clock that the output left unused, and the beat that was due.
    first_gap: Option<(u64, usize)>,
}

impl<'a> Judge<'a> {
    pub fn new(
        interface: &'a Interface,
        traffic: &'a Traffic,
        scenario: &'a str,
        reset_cycle: u64,
    ) -> Self {
        Self {
            interface,
            traffic,
            scenario,
            reset_cycle,
            next: 0,
            undefined_beats: 0,
            output_cycles: None,
            first_gap: None,
        }
    }

    /// At least this many beats are still to come.
    pub fn beats_due(&self) -> usize {
        self.traffic.expected.len() - self.next
    }

    pub fn beats(&mut self, transfers: &[Transfer]) -> Verdict {
        for &Transfer { beat, cycle } in transfers {
            let (first, latest) = self.output_cycles.unwrap_or((cycle, cycle));
            if cycle > latest + 1 && self.first_gap.is_none() {
                self.first_gap = Some((latest + 1, self.next));
            }
            self.output_cycles = Some((first, cycle));
            match self.traffic.expected.get(self.next) {
                Some(expected) if *expected == beat => self.next += 1,
                Some(&ANY_FRAME) if self.undefined_beats < MOST_UNDEFINED_BEATS => {
                    self.undefined_beats += 1;
                    self.next += usize::from(beat.last);
                }
                Some(expected) => return Err(self.mismatch(expected, &beat, cycle)),
                None => {
                    let sides = [self.due(), self.show(&beat)];
                    return Err(self.failure(
                        Fault::ExtraBeat,
                        "an extra beat",
                        self.here(0),
                        cycle,
                        sides,
                    ));
                }
            }
        }
        Ok(())
    }

    /// Each pulse must belong to the next wrong frame. Once `ended`, each of those must have one.
    pub fn frame_errors(&self, progress: &Progress, ended: bool) -> Verdict {
        let frames = &self.traffic.frames;
        let mut wrong = (0..frames.len()).filter(|&frame| frames[frame].pulses_frame_error);
        let mut pulses = progress.frame_errors.iter();
        let failure = |summary, frame, cycle, sides: [&str; 2]| {
            Err(self.failure(
                Fault::FrameError,
                summary,
                (frame, 0),
                cycle,
                sides.map(String::from),
            ))
        };
        let missing = |frame, cycle| {
            failure(
                "no frame_error",
                frame,
                cycle,
                ["one pulse, for the frame's wrong length", "no pulse"],
            )
        };
        let latest = |frame: usize| {
            frames
                .get(frame + 1)
                .map_or(usize::MAX, |next| next.input_beats.end + PULSE_SLACK)
        };
        loop {
            match (wrong.next(), pulses.next()) {
                (Some(frame), Some(pulse)) if pulse.beats_in > latest(frame) => {
                    return missing(frame, pulse.cycle);
                }
                (Some(frame), Some(pulse)) if pulse.beats_in >= frames[frame].input_beats.start => {
                }
                (_, Some(&Pulse { cycle, beats_in })) => {
                    let frame = frames
                        .partition_point(|frame| frame.input_beats.start < beats_in)
                        .saturating_sub(1);
                    let sides = [
                        "frame_error low: it pulses once for each wrong length",
                        "frame_error high",
                    ];
                    return failure("an unexpected frame_error", frame, cycle, sides);
                }
                (Some(frame), None) if ended => return missing(frame, progress.last_transfer),
                (_, None) => return Ok(()),
            }
        }
    }

    /// For an episode without stalls that has ended.
    pub fn throughput(&self, progress: &Progress) -> Verdict {
        let output_span = self
            .output_cycles
            .map_or(0, |(first, last)| last - first + 1);
        let (span, gap) = match self.interface.packing {
            _ if self.interface.frame_clocks.is_some() => (output_span, None),
            Packing::Frames | Packing::Gapless { .. } => (output_span, self.first_gap),
            Packing::Punctured {
                coded_bytes: None, ..
            } => (progress.last_input - progress.first_input + 1, None),
            // The encoder's input is inside the core, but the output cannot take longer than it.
            Packing::Punctured { .. } => (output_span, None),
        };
        if span <= self.traffic.clocks {
            return Ok(());
        }
        let (cycle, beat) = gap.unwrap_or((progress.last_input, self.next.saturating_sub(1)));
        let place = self.traffic.locate(beat * self.interface.output_lanes());
        let sides = [self.traffic.clocks, span]
            .map(|clocks| format!("{} frames in {clocks} clocks", self.traffic.frames.len()));
        Err(self.failure(
            Fault::Throughput,
            "less than its full rate",
            place,
            cycle,
            sides,
        ))
    }

    pub fn broken_rule(&self, violation: &Violation) -> Box<Failure> {
        let (before, after) = (self.show(&violation.before), self.show(&violation.after));
        let sides = match violation.rule {
            Rule::BeatWithdrawn => [before, "m_axis_tvalid low".into()],
            Rule::BeatChanged | Rule::BeatFollowsReady => [before, after],
            Rule::ValidFollowsReady => [
                "the same m_axis_tvalid for either m_axis_tready",
                "it differs",
            ]
            .map(String::from),
            _ => [self.due(), after],
        };
        self.failure(
            Fault::StreamRule,
            violation.rule.breach(),
            self.here(0),
            violation.cycle,
            sides,
        )
    }

    pub fn hang(&self, progress: &Progress) -> Box<Failure> {
        let expected = if self.beats_due() > 0 {
            self.due()
        } else {
            "s_axis_tready for the rest of the input".into()
        };
        let actual = format!(
            "no transfer for {PATIENCE} cycles, after {} of {} input beats",
            progress.beats_in,
            self.traffic.input.len()
        );
        self.failure(
            Fault::Hang,
            "the core hangs",
            self.here(0),
            progress.last_transfer + 1,
            [expected, actual],
        )
    }

    pub fn stopped(&self, reason: String, cycle: u64) -> Box<Failure> {
        self.failure(
            Fault::Stopped,
            "the simulation stopped",
            self.here(0),
            cycle,
            [self.due(), reason],
        )
    }

    fn mismatch(&self, expected: &RawBeat, actual: &RawBeat, cycle: u64) -> Box<Failure> {
        let shared = expected.bytes().count().min(actual.bytes().count());
        let (summary, lane) = match expected
            .bytes()
            .zip(actual.bytes())
            .position(|(a, b)| a != b)
        {
            Some(lane) => ("wrong data", lane),
            None if *expected == ANY_FRAME => ("a frame without end", 0),
            None if expected.keep != actual.keep => ("wrong tkeep", shared),
            None if expected.last != actual.last => ("wrong tlast", shared - 1),
            None => ("wrong tuser", shared - 1),
        };
        self.failure(
            Fault::Mismatch,
            summary,
            self.here(lane),
            cycle,
            [self.due(), self.show(actual)],
        )
    }

    /// The frame and the byte of a lane in the beat that is due.
    fn here(&self, lane: usize) -> (usize, usize) {
        self.traffic
            .locate(self.next * self.interface.output_lanes() + lane)
    }

    fn due(&self) -> String {
        match self.traffic.expected.get(self.next) {
            Some(&ANY_FRAME) => "a beat with tlast".into(),
            Some(beat) => self.show(beat),
            None => "no more beats".into(),
        }
    }

    /// The bytes in the order that they are sent, and then the other signals.
    fn show(&self, beat: &RawBeat) -> String {
        let bytes = beat.data().to_le_bytes();
        let lane = |lane: usize| {
            if beat.keep >> lane & 1 == 1 {
                format!("{:02X}", bytes[lane])
            } else {
                "--".into()
            }
        };
        let lanes: Vec<_> = (0..self.interface.output_lanes()).map(lane).collect();
        let mut text = format!("{}, tlast {}", lanes.join(" "), u8::from(beat.last));
        if self.interface.flag == Some(Flag::BadFrame) {
            text += &format!(", tuser {}", u8::from(beat.user));
        }
        text
    }

    fn failure(
        &self,
        fault: Fault,
        summary: &str,
        (frame, byte): (usize, usize),
        cycle: u64,
        [expected, actual]: [String; 2],
    ) -> Box<Failure> {
        let (summary, scenario, reset_cycle) =
            (summary.into(), self.scenario.into(), self.reset_cycle);
        Box::new(Failure {
            fault,
            summary,
            scenario,
            frame: Some(frame),
            byte: Some(byte),
            cycle,
            reset_cycle,
            expected,
            actual,
        })
    }
}
