//! The stage that gives a frame its verdict.

use crate::blocks::prelude::*;

/// Restores the stream that `HoldBack` took, with `tuser` high on the last beat of a bad frame.
#[block]
impl Comparator {
    /// `held` is the shape of `HoldBack`'s output.
    pub fn new(held: Shape, check_bytes: usize) -> Self {
        let judged = held.with_user(1);
        let purpose = "Raises m_axis_tuser on the last beat of a frame whose check bytes are \
            wrong or missing. Latency: 1 clock.";
        Self {
            s_axis: Sink::new(held.with_check(8 * check_bytes)),
            m_axis: Source::new(judged),
            title: Title::new("comparator", purpose),
            received_at: Number::new(held.data),
            too_short_at: Number::new(held.user - 1),
            received: Wire::new(8 * check_bytes),
            out: Slot::new(judged),
        }
    }

    fn update() {
        /// s_axis_tuser is {too short, check bytes received, the beat as it came}.
        received = (s_axis.tuser >> received_at).resize(received.bits());
        let bad = s_axis.tuser.get_bit(too_short_at) || received != s_axis.tcheck;
        connect(s_axis, out);
        out.s_axis.tdata = s_axis.tuser.resize(received_at);
        out.s_axis.tuser = s_axis.tlast && bad;
        out.s_axis.tcheck = 0;
        connect(out, m_axis);
    }
}
