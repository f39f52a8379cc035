//! The self-test's source of frames.

use super::Plan;
use crate::blocks::prelude::*;

/// The data is the sequence `s[n + 127] = s[n] ^ s[n + 63]`. A beat takes at most 64 of its bits,
/// so each new bit is one XOR of two old ones.
const DEGREE: usize = 127;
const TAP: usize = 63;

/// Sends a fixed number of pseudo-random frames, pausing where it is told to.
#[derive(LogicBlock)]
pub struct Generator {
    pub clock: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    /// Offer no new beat in the next cycle.
    pub pause: Signal<In, Bit>,
    pub m_axis: Source,
    title: Title,
    seed: Literal,
    full_keep: Literal,
    last_keep: Literal,
    taken: Signal<Local, Bit>,
    ending: Signal<Local, Bit>,
    upcoming: Register,
    advance: LinearMap,
    beats: Countdown,
    frames: Countdown,
    offering: Flop,
    finished: Flop,
}

impl Generator {
    pub fn new(shape: Shape, plan: &Plan) -> Self {
        let row = |bit: usize| match (bit + shape.data).checked_sub(DEGREE) {
            None => vec![bit + shape.data],
            Some(new) => vec![new, new + TAP],
        };
        let purpose = format!(
            "{} pseudo-random frames of {} bytes.",
            plan.frames, plan.frame_bytes
        );
        Self {
            clock: Signal::default(),
            rst: Signal::default(),
            pause: Signal::default(),
            m_axis: Source::new(shape),
            title: Title::new("generator", purpose),
            seed: Literal::new(Word::new(DEGREE, plan.seed)),
            full_keep: shape.keeping(shape.lanes()),
            last_keep: shape.keeping(shape.last_lanes(plan.frame_bytes)),
            taken: Signal::default(),
            ending: Signal::default(),
            upcoming: Register::new(DEGREE),
            advance: LinearMap::from_rows(DEGREE, (0..DEGREE).map(row)),
            beats: Countdown::new(plan.frame_bytes.div_ceil(shape.lanes())),
            frames: Countdown::new(plan.frames),
            offering: Flop::default(),
            finished: Flop::default(),
        }
    }
}

impl Logic for Generator {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, upcoming, offering, finished);
        clock!(self, clock, beats, frames);
        self.taken.next = self.offering.q.val() && self.m_axis.tready.val();

        comment!("Count the beats of a frame, and the frames.");
        self.beats.rst.next = self.rst.val();
        self.beats.step.next = self.taken.val();
        self.frames.rst.next = self.rst.val();
        self.frames.step.next = self.taken.val() && self.beats.last.val();
        self.ending.next = self.taken.val() && self.beats.last.val() && self.frames.last.val();

        comment!("The data is s[n + 127] = s[n] ^ s[n + 63], in the empty lanes too.");
        self.advance.operand.next = self.upcoming.q.val();
        if self.rst.val() {
            self.upcoming.d.next = self.seed.val();
        } else if self.taken.val() {
            self.upcoming.d.next = self.advance.result.val();
        }

        comment!("A beat on offer stays until it is taken.");
        self.finished.d.next = !self.rst.val() && (self.finished.q.val() || self.ending.val());
        if self.rst.val() {
            self.offering.d.next = false;
        } else if !self.offering.q.val() || self.m_axis.tready.val() {
            self.offering.d.next =
                !(self.pause.val() || self.ending.val() || self.finished.q.val());
        }
        self.m_axis.tdata.next = self.upcoming.q.val();
        self.m_axis.tvalid.next = self.offering.q.val();
        self.m_axis.tlast.next = self.beats.last.val();
        self.m_axis.tuser.next = 0.into();
        if self.beats.last.val() {
            self.m_axis.tkeep.next = self.last_keep.val();
        } else {
            self.m_axis.tkeep.next = self.full_keep.val();
        }
    }
}
