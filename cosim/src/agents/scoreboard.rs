//! Compares the beats that a sink took with those that a model expects.

use orbitgate_hdl::description::Stream;

use super::{RawBeat, Transfer};
use crate::{Failure, Fault};

/// Among expected beats: any beats up to a `tlast`, for a frame whose output is not defined.
pub(crate) const ANY_FRAME: RawBeat = RawBeat {
    low: 0,
    high: 0,
    keep: 0,
    last: true,
    user: false,
    dest: 0,
};

/// Frames whose output is not defined must still end within this many beats.
const MOST_UNDEFINED_BEATS: usize = 100_000;

/// One stream's expected beats, in order, and how far the core has come through them.
pub(crate) struct Scoreboard<'a> {
    stream: &'a Stream,
    expected: &'a [RawBeat],
    /// What may follow them, but need not.
    pub sequel: &'a [RawBeat],
    /// The index of the beat that is due.
    pub next: usize,
    undefined_beats: usize,
}

impl<'a> Scoreboard<'a> {
    pub fn new(stream: &'a Stream, expected: &'a [RawBeat]) -> Self {
        Self {
            stream,
            expected,
            sequel: &[],
            next: 0,
            undefined_beats: 0,
        }
    }

    /// At least this many beats are still to come.
    pub fn beats_due(&self) -> usize {
        self.expected.len().saturating_sub(self.next)
    }

    /// The next of them, in words.
    pub fn due(&self) -> String {
        match self.expected.get(self.next) {
            Some(&ANY_FRAME) => "a beat with tlast".into(),
            Some(beat) => self.show(beat),
            None => "no more beats".into(),
        }
    }

    /// Takes the next beat. A failure comes with the lane that is wrong, in the beat that is due.
    pub fn check(&mut self, taken: &Transfer) -> Result<(), (Box<Failure>, usize)> {
        let (fault, (summary, lane)) = match self.expected.get(self.next) {
            Some(expected) if *expected == taken.beat => {
                self.next += 1;
                return Ok(());
            }
            Some(&ANY_FRAME) if self.undefined_beats < MOST_UNDEFINED_BEATS => {
                self.undefined_beats += 1;
                self.next += usize::from(taken.beat.last);
                return Ok(());
            }
            Some(expected) => (Fault::Mismatch, difference(expected, &taken.beat)),
            None if self.sequel.get(self.next - self.expected.len()) == Some(&taken.beat) => {
                self.next += 1;
                return Ok(());
            }
            None => (Fault::ExtraBeat, ("an extra beat", 0)),
        };
        let actual = self.show(&taken.beat);
        let failure = Failure::at(taken.cycle, fault, summary, self.due(), actual);
        Err((failure.into(), lane))
    }

    fn show(&self, beat: &RawBeat) -> String {
        let stream = self.stream;
        beat.show(stream.lanes(), stream.user_bits > 0, stream.dest_bits > 0)
    }
}

/// What is wrong, and in which lane.
fn difference(expected: &RawBeat, actual: &RawBeat) -> (&'static str, usize) {
    let shared = expected.bytes().count().min(actual.bytes().count());
    let mut bytes = expected.bytes().zip(actual.bytes());
    match bytes.position(|(a, b)| a != b) {
        Some(lane) => ("wrong data", lane),
        None if *expected == ANY_FRAME => ("a frame without end", 0),
        None if expected.keep != actual.keep => ("wrong tkeep", shared),
        None if expected.last != actual.last => ("wrong tlast", shared - 1),
        None if expected.user != actual.user => ("wrong tuser", shared - 1),
        None => ("wrong tdest", 0),
    }
}
