//! The stage that lets a digest ignore `tkeep`.

use super::LOOKS_AHEAD;
use crate::blocks::prelude::*;

/// Clears empty lanes. It moves only when `m_axis.tready` is high.
#[block]
impl ZeroFill {
    /// At a core's input, it also takes out an empty last beat.
    pub fn new(shape: Shape, at_input: bool) -> Self {
        let purpose = match at_input {
            true => format!("Puts zeros in empty lanes. {LOOKS_AHEAD} Latency: 1 clock."),
            false => "Puts zeros in empty lanes. Latency: 1 clock.".into(),
        };
        Self {
            s_axis: Sink::new(shape),
            m_axis: Source::new(shape),
            title: Title::new("zero_fill", purpose),
            masked: LaneMask::new(shape.lanes()),
            out: Lookahead::new(shape, at_input),
        }
    }

    fn update() {
        /// No beat that is passed on has an empty lane 0.
        masked.data = s_axis.tdata;
        masked.keep = s_axis.tkeep.replace_bit(0, true);
        connect(s_axis, out);
        out.s_axis.tdata = masked.result;
        connect(out, m_axis);
    }
}
