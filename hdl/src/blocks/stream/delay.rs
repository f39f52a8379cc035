//! The beats of a pipeline, beside which a circuit does its arithmetic.

use crate::blocks::prelude::*;

/// Stages that all move when `m_axis.tready` is high, so what follows must raise it without
/// waiting for `tvalid`. Tap 0 is the input, and tap `n` the beat after `n` registers.
#[block]
impl Delay {
    /// A pipeline of `stages` registers.
    pub fn new(shape: Shape, stages: usize) -> Self {
        Self {
            /// The stream in.
            s_axis: Sink::new(shape),
            /// The stream out.
            m_axis: Source::new(shape),
            /// For each tap, whether it holds a beat.
            valid_at: Output::bit_array(stages + 1),
            /// For each tap, whether its beat starts a frame.
            first_at: Output::bit_array(stages + 1),
            /// For each tap, its `tlast`.
            last_at: Output::bit_array(stages + 1),
            /// For each tap, its `tdata`.
            data_at: Output::array(stages + 1, shape.data),
            /// For each tap, its `tkeep`.
            keep_at: Output::array(stages + 1, shape.keep),
            user_at: Wire::array(stages + 1, shape.user),
            stages: Number::new(stages),
            between_frames: Flop::new(),
            valid: Flop::array(stages),
            first: Flop::array(stages),
            last: Flop::array(stages),
            data: Register::array(stages, shape.data),
            keep: Register::array(stages, shape.keep),
            user: Register::array(stages, shape.user),
        }
    }

    fn update() {
        /// The beats themselves. Every stage moves when m_axis_tready is high.
        s_axis.tready = m_axis.tready;
        valid_at[0] = s_axis.tvalid;
        first_at[0] = between_frames;
        last_at[0] = s_axis.tlast;
        data_at[0] = s_axis.tdata;
        keep_at[0] = s_axis.tkeep;
        user_at[0] = s_axis.tuser;
        for i in 0..stages {
            valid_at[i + 1] = valid[i];
            first_at[i + 1] = first[i];
            last_at[i + 1] = last[i];
            data_at[i + 1] = data[i];
            keep_at[i + 1] = keep[i];
            user_at[i + 1] = user[i];
        }
        if m_axis.tready {
            if s_axis.tvalid {
                between_frames = s_axis.tlast;
            }
            for i in 0..stages {
                valid[i] = valid_at[i];
                first[i] = first_at[i];
                last[i] = last_at[i];
                data[i] = data_at[i];
                keep[i] = keep_at[i];
                user[i] = user_at[i];
            }
        }
        if rst {
            between_frames = true;
            for i in 0..stages {
                valid[i] = false;
            }
        }
        m_axis.tdata = data_at[stages];
        m_axis.tkeep = keep_at[stages];
        m_axis.tvalid = valid_at[stages];
        m_axis.tlast = last_at[stages];
        m_axis.tuser = user_at[stages];
    }
}
