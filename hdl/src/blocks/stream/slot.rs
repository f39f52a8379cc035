//! An output register.

use crate::blocks::prelude::*;

/// Holds one beat. `tready` passes through it in the same clock.
#[block]
impl Slot {
    /// A slot for beats of that shape.
    pub fn new(shape: Shape) -> Self {
        Self {
            /// The stream in.
            s_axis: Sink::new(shape),
            /// The stream out, one clock later.
            m_axis: Source::new(shape),
            valid: Flop::new(),
            data: Register::new(shape.data),
            keep: Register::new(shape.keep),
            last: Flop::new(),
            user: Register::new(shape.user),
        }
    }

    fn update() {
        /// The output register loads whenever it is empty or its beat is taken.
        s_axis.tready = !valid || m_axis.tready;
        valid = !rst && (s_axis.tvalid || !s_axis.tready);
        if s_axis.tready {
            data = s_axis.tdata;
            keep = s_axis.tkeep;
            last = s_axis.tlast;
            user = s_axis.tuser;
        }
        m_axis.tdata = data;
        m_axis.tkeep = keep;
        m_axis.tvalid = valid;
        m_axis.tlast = last;
        m_axis.tuser = user;
    }
}
