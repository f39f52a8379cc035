//! The register that takes an empty last beat out of a stream.

use crate::blocks::prelude::*;

/// A `Delay` of one stage. If it looks ahead, a beat without `tlast` leaves only as the next one
/// arrives, and takes over that one's `tlast` if it has no bytes.
#[block]
impl Lookahead {
    /// A register for beats of that shape. Without `tkeep` no beat is empty, so none waits.
    pub fn new(shape: Shape, looks_ahead: bool) -> Self {
        Self {
            /// The stream in.
            s_axis: Sink::new(shape),
            /// The stream out. Its `tready` must not wait for `tvalid`.
            m_axis: Source::new(shape),
            looks_ahead: Flag::new(looks_ahead && shape.keep > 0),
            valid: Flop::new(),
            last: Flop::new(),
            data: Register::new(shape.data),
            keep: Register::new(shape.keep),
            user: Register::new(shape.user),
        }
    }

    fn update() {
        /// The register moves when m_axis_tready is high.
        s_axis.tready = m_axis.tready;
        let empty = looks_ahead && !s_axis.tkeep.get_bit(0);
        let waiting = looks_ahead && !s_axis.tvalid && !last;
        if rst {
            valid = false;
        } else if m_axis.tready && !waiting {
            valid = s_axis.tvalid && !empty;
        }
        if m_axis.tready && (s_axis.tvalid || !looks_ahead) {
            last = s_axis.tlast;
            data = s_axis.tdata;
            keep = s_axis.tkeep;
            user = s_axis.tuser;
        }
        m_axis.tvalid = valid && !waiting;
        m_axis.tlast = last || (empty && s_axis.tlast);
        m_axis.tdata = data;
        m_axis.tkeep = keep;
        m_axis.tuser = user;
    }
}
