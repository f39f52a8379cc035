//! The self-test's source of frames.

use super::Plan;
use crate::blocks::prelude::*;

/// The data is the sequence `s[n + 127] = s[n] ^ s[n + 63]`. A beat takes at most 64 of its bits,
/// so each new bit is one XOR of two old ones.
const DEGREE: usize = 127;
const TAP: usize = 63;

/// Sends a fixed number of pseudo-random frames, pausing where it is told to.
#[block]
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
            /// Offer no new beat in the next cycle.
            pause: Input::bit(),
            m_axis: Source::new(shape),
            title: Title::new("generator", purpose),
            seed: Literal::new(Word::new(DEGREE, plan.seed)),
            full_keep: shape.keeping(shape.lanes()) as Literal,
            last_keep: shape.keeping(shape.last_lanes(plan.frame_bytes)) as Literal,
            upcoming: Register::new(DEGREE),
            advance: LinearMap::from_rows(DEGREE, (0..DEGREE).map(row)),
            beats: Countdown::new(plan.frame_bytes.div_ceil(shape.lanes())),
            frames: Countdown::new(plan.frames),
            offering: Flop::new(),
            finished: Flop::new(),
        }
    }

    fn update() {
        let taken = offering && m_axis.tready;

        /// Count the beats of a frame, and the frames.
        beats.step = taken;
        frames.step = taken && beats.last;
        let ending = taken && beats.last && frames.last;

        /// The data is s[n + 127] = s[n] ^ s[n + 63], in the empty lanes too.
        advance.operand = upcoming;
        if rst {
            upcoming = seed;
        } else if taken {
            upcoming = advance.result;
        }

        /// A beat on offer stays until it is taken.
        finished = !rst && (finished || ending);
        if rst {
            offering = false;
        } else if !offering || m_axis.tready {
            offering = !(pause || ending || finished);
        }
        m_axis.tdata = upcoming;
        m_axis.tvalid = offering;
        m_axis.tlast = beats.last;
        m_axis.tuser = 0;
        m_axis.tkeep = if beats.last { last_keep } else { full_keep };
    }
}
