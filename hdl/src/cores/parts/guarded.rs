//! The top level of a core whose frames all have one length.

use crate::blocks::prelude::*;
use crate::cores::parts::guard::Guard;

/// The guard, and behind it stages that can rely on the length of a frame.
#[derive(LogicBlock)]
pub struct Guarded {
    pub clock: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub s_axis: Sink,
    pub m_axis: Source,
    /// High for one clock for each frame of the wrong length.
    pub frame_error: Signal<Out, Bit>,
    guard: Guard,
    /// Its stages keep their own names in the Verilog.
    chain: Chain,
}

impl Guarded {
    pub fn new(frame_bytes: usize, stages: Vec<Stage>) -> Self {
        let chain = Chain::new(stages);
        Self {
            clock: Signal::default(),
            rst: Signal::default(),
            s_axis: Sink::new(Shape::bytes(chain.s_axis.shape().lanes())),
            m_axis: Source::new(chain.m_axis.shape()),
            frame_error: Signal::default(),
            guard: Guard::new(chain.s_axis.shape(), frame_bytes),
            chain,
        }
    }
}

impl Logic for Guarded {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, guard, chain);
        self.guard.rst.next = self.rst.val();
        self.chain.rst.next = self.rst.val();
        Sink::link(&mut self.s_axis, &mut self.guard.s_axis);
        Source::join(&mut self.guard.m_axis, &mut self.chain.s_axis);
        Source::link(&mut self.m_axis, &mut self.chain.m_axis);
        self.frame_error.next = self.guard.frame_error.val();
    }
}

stream_block!(Guarded);
