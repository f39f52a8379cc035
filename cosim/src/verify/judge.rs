//! Decides whether what a core did in one episode is right, and says how it is wrong.

use super::plan::Scenario;
use super::{Failure, Fault};
use crate::agents::{Scoreboard, Transfer};
use crate::stream::{Interface, PATIENCE, Packing, Progress, Traffic};

/// `frame_error` may come this many input beats after the end of the next frame.
const PULSE_SLACK: usize = 16;

pub(super) type Verdict = Result<(), Box<Failure>>;

pub(super) struct Judge<'a> {
    interface: &'a Interface,
    traffic: &'a Traffic,
    scenario: &'a str,
    reset_cycle: u64,
    board: Scoreboard<'a>,
    /// The cycles of the first and the latest output beat.
    output_cycles: Option<(u64, u64)>,
    /// The first clock that the output left unused, and the beat that was due.
    first_gap: Option<(u64, usize)>,
}

impl<'a> Judge<'a> {
    pub fn new(scenario: &'a Scenario, traffic: &'a Traffic, reset_cycle: u64) -> Self {
        let output = scenario.description.outputs().next();
        let mut board = Scoreboard::new(output.expect("a stream leaves it"), &traffic.expected);
        board.sequel = &traffic.sequel;
        Self {
            interface: &scenario.interface,
            traffic,
            scenario: &scenario.name,
            reset_cycle,
            board,
            output_cycles: None,
            first_gap: None,
        }
    }

    /// At least this many beats are still to come.
    pub fn beats_due(&self) -> usize {
        self.board.beats_due()
    }

    pub fn beats(&mut self, transfers: &[Transfer]) -> Verdict {
        for transfer @ &Transfer { cycle, .. } in transfers {
            let (first, latest) = self.output_cycles.unwrap_or((cycle, cycle));
            if cycle > latest + 1 && self.first_gap.is_none() {
                self.first_gap = Some((latest + 1, self.board.next));
            }
            self.output_cycles = Some((first, cycle));
            if let Err((failure, lane)) = self.board.check(transfer) {
                return Err(self.placed(*failure, lane));
            }
        }
        Ok(())
    }

    /// Each pulse must belong to the next wrong frame. Once `ended`, each of those must have one.
    pub fn frame_errors(&self, progress: &Progress, ended: bool) -> Verdict {
        let frames = &self.traffic.frames;
        let mut wrong =
            (0..frames.len()).flat_map(|x| std::iter::repeat_n(x, frames[x].frame_errors));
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
            let next = frames.get(frame + 1).filter(|_| !self.interface.is_own);
            next.map_or(usize::MAX, |next| next.input_beats.end + PULSE_SLACK)
        };
        loop {
            match (wrong.next(), pulses.next()) {
                (Some(frame), Some(&(cycle, beats_in))) if beats_in > latest(frame) => {
                    return missing(frame, cycle);
                }
                (Some(frame), Some(&(_, beats_in)))
                    if beats_in >= frames[frame].input_beats.start => {}
                (_, Some(&(cycle, beats_in))) => {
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
        let (cycle, beat) = gap.unwrap_or((progress.last_input, self.board.next.saturating_sub(1)));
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

    pub fn hang(&self, progress: &Progress) -> Box<Failure> {
        let expected = if self.beats_due() > 0 {
            self.board.due()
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

    /// Says where in the traffic a failure is: at that lane of the beat that is due.
    pub fn placed(&self, failure: Failure, lane: usize) -> Box<Failure> {
        let Failure {
            fault,
            summary,
            cycle,
            expected,
            actual,
            ..
        } = failure;
        self.failure(fault, &summary, self.here(lane), cycle, [expected, actual])
    }

    /// The frame and the byte of a lane in the beat that is due.
    fn here(&self, lane: usize) -> (usize, usize) {
        self.traffic
            .locate(self.board.next * self.interface.output_lanes() + lane)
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
