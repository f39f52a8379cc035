//! The stage that puts a digest's check bytes after the frame.

use crate::blocks::prelude::*;

/// Sends `tcheck` straight after a frame's last byte, complemented if `tuser` is high.
#[block]
impl Appender {
    /// `shape` is the input's, without its `tcheck`.
    pub fn new(shape: Shape, check_bytes: usize) -> Self {
        let (lanes, plain) = (shape.lanes(), shape.with_user(0));
        // Finding the end of the frame among several lanes takes a clock of its own.
        let joining = usize::from(lanes > 1);
        let purpose = format!(
            "Sends s_axis_tcheck straight after each frame's last byte. {}",
            latency(joining + 1)
        );
        Self {
            s_axis: Sink::new(shape.with_check(8 * check_bytes)),
            m_axis: Source::new(plain),
            title: Title::new("appender", purpose),
            lanes: Number::new(lanes),
            check_bytes: Number::new(check_bytes),
            check_lanes: Literal::new(Word::ones(check_bytes + 1)),
            lane: Wire::array(lanes + check_bytes, 8),
            joined: Wire::new(8 * (lanes + check_bytes)),
            whole: Delay::new(Shape::bytes(lanes + check_bytes), joining),
            still_to_spill: Wire::new(check_bytes),
            spill: Register::new(8 * check_bytes),
            spill_keep: Register::new(check_bytes),
            ready: Flop::new(),
            out: SkidBuffer::new(plain),
        }
    }

    fn update() {
        /// A frame that is marked on tuser gets the complement, which no receiver accepts.
        let check: Word = if s_axis.tuser.any() {
            !s_axis.tcheck
        } else {
            s_axis.tcheck
        };

        /// The beat with the check bytes after it, and the lanes that they fill together.
        let filled = concat(s_axis.tkeep >> 1, check_lanes).resize(lanes + check_bytes);
        joined = 0;
        for i in 0..lane.len() {
            // The nearer a lane is to the frame's end, the earlier its check byte.
            lane[i] = check >> (8 * check_bytes - 8);
            for near in 1..check_bytes {
                if (filled >> (i + near)).get_bit(0) {
                    lane[i] = (check >> (8 * (check_bytes - 1 - near))).resize(8);
                }
            }
            if (filled >> (i + check_bytes)).get_bit(0) {
                lane[i] = (s_axis.tdata >> (8 * i)).resize(8);
            }
            joined = joined.replace_bit(8 * i, lane[i]);
        }
        connect(s_axis, whole);
        whole.s_axis.tdata = joined;
        whole.s_axis.tkeep = filled;
        whole.s_axis.tuser = 0;
        whole.s_axis.tcheck = 0;

        /// What does not fit in the last beat spills into more, while the input waits.
        let spilling = spill_keep.get_bit(0);
        still_to_spill = if !out.s_axis.tready {
            spill_keep
        } else if spilling {
            spill_keep >> lanes
        } else if whole.m_axis.tvalid && whole.m_axis.tlast {
            whole.m_axis.tkeep >> lanes
        } else {
            0
        };
        spill_keep = still_to_spill;
        if out.s_axis.tready {
            spill = if spilling {
                spill >> (8 * lanes)
            } else {
                whole.m_axis.tdata >> (8 * lanes)
            };
        }

        /// tready enables every stage before this one, so it is worked out a clock ahead.
        ready = out.room_next && !still_to_spill.get_bit(0);
        whole.m_axis.tready = ready;
        if rst {
            spill_keep = 0;
            ready = true;
        }

        /// The beat that is sent.
        out.s_axis.tvalid = whole.m_axis.tvalid || spilling;
        if spilling {
            out.s_axis.tdata = spill.resize(8 * lanes);
            out.s_axis.tkeep = spill_keep.resize(m_axis.tkeep.bits());
            out.s_axis.tlast = !(spill_keep >> lanes).get_bit(0);
        } else {
            out.s_axis.tdata = whole.m_axis.tdata.resize(8 * lanes);
            out.s_axis.tkeep = whole.m_axis.tkeep.resize(m_axis.tkeep.bits());
            out.s_axis.tlast = whole.m_axis.tlast && !whole.m_axis.tkeep.get_bit(lanes);
        }
        connect(out, m_axis);
    }
}
