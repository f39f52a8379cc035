//! A register stage that cuts the `tready` path too.

use crate::blocks::prelude::*;

/// Holds up to two beats, so that every one of its outputs is a flip-flop.
#[block]
impl SkidBuffer {
    /// A buffer for beats of that shape.
    pub fn new(shape: Shape) -> Self {
        let keep_at = 1 + shape.data;
        let user_at = keep_at + shape.keep;
        let check_at = user_at + shape.user;
        let bits = check_at + shape.check;
        Self {
            /// The stream in.
            s_axis: Sink::new(shape),
            /// The stream out, at least one clock later.
            m_axis: Source::new(shape),
            /// What `s_axis.tready` will be after the next edge, unless `rst` is high.
            room_next: Output::bit(),
            title: Title::new(
                "skid_buffer",
                "Registers a stream in both directions. Latency: 1 clock.",
            ),
            keep_at: Number::new(keep_at),
            user_at: Number::new(user_at),
            check_at: Number::new(check_at),
            room: Flop::new(),
            spare: Register::new(bits),
            valid: Flop::new(),
            beat: Register::new(bits),
        }
    }

    fn update() {
        /// The beat that arrives in the first clock of a stall waits in the spare register.
        let arriving = concat(
            s_axis.tcheck,
            s_axis.tuser,
            s_axis.tkeep,
            s_axis.tdata,
            s_axis.tlast,
        );
        let oldest = if room { arriving } else { spare };
        let free = !valid || m_axis.tready;
        let waiting = s_axis.tvalid || !room;
        room_next = free || !waiting;
        s_axis.tready = room;
        spare = oldest;
        room = room_next || rst;

        /// The output register loads whenever it is empty or its beat is taken.
        valid = !rst && (waiting || !free);
        if free {
            beat = oldest;
        }
        m_axis.tdata = (beat >> 1).resize(m_axis.tdata.bits());
        m_axis.tkeep = (beat >> keep_at).resize(m_axis.tkeep.bits());
        m_axis.tvalid = valid;
        m_axis.tlast = beat.get_bit(0);
        m_axis.tuser = (beat >> user_at).resize(m_axis.tuser.bits());
        m_axis.tcheck = beat >> check_at;
    }
}
