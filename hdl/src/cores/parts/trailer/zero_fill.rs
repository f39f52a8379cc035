//! The stage that lets a digest ignore `tkeep`.

use super::LOOKS_AHEAD;
use crate::blocks::prelude::*;

/// Clears empty lanes. It moves only when `m_axis.tready` is high.
#[derive(LogicBlock)]
pub struct ZeroFill {
    pub clock: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub s_axis: Sink,
    pub m_axis: Source,
    title: Title,
    masked: LaneMask,
    out: Lookahead,
}

impl ZeroFill {
    /// At a core's input, it also takes out an empty last beat.
    pub fn new(shape: Shape, at_input: bool) -> Self {
        let purpose = match at_input {
            true => format!("Puts zeros in empty lanes. {LOOKS_AHEAD} Latency: 1 clock."),
            false => "Puts zeros in empty lanes. Latency: 1 clock.".into(),
        };
        Self {
            clock: Signal::default(),
            rst: Signal::default(),
            s_axis: Sink::new(shape),
            m_axis: Source::new(shape),
            title: Title::new("zero_fill", purpose),
            masked: LaneMask::new(shape.lanes()),
            out: Lookahead::new(shape, at_input),
        }
    }
}

impl Logic for ZeroFill {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("No beat that is passed on has an empty lane 0.");
        self.masked.data.next = self.s_axis.tdata.val();
        self.masked.keep.next = self.s_axis.tkeep.val().replace_bit(0, true);
        clock!(self, clock, out);
        self.out.rst.next = self.rst.val();
        Sink::link(&mut self.s_axis, &mut self.out.s_axis);
        self.out.s_axis.tdata.next = self.masked.result.val();
        Source::link(&mut self.m_axis, &mut self.out.m_axis);
    }
}

stream_block!(ZeroFill);
