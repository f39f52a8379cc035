//! The top level of a core whose frames all have one length.

use crate::blocks::prelude::*;
use crate::cores::parts::guard::Guard;

/// The guard, and behind it stages that can rely on the length of a frame.
#[block]
impl Guarded {
    pub fn new(frame_bytes: usize, stages: Vec<Stage>) -> Self {
        let chain = Chain::new(stages);
        Self {
            s_axis: Sink::new(Shape::bytes(chain.s_axis.shape().lanes())),
            m_axis: Source::new(chain.m_axis.shape()),
            /// High for one clock for each frame of the wrong length.
            frame_error: Output::bit(),
            guard: Guard::new(chain.s_axis.shape(), frame_bytes),
            /// Its stages keep their own names in the Verilog.
            chain,
        }
    }

    fn update() {
        connect(s_axis, guard, chain, m_axis);
        frame_error = guard.frame_error;
    }
}
