//! Holds a whole message, so that a slow source cannot break a burst.

use crate::blocks::prelude::*;

/// A shift register of bytes, which fills and then empties.
#[block]
impl Store {
    pub fn new([short, long]: [usize; 2]) -> Self {
        let lengths = match short == long {
            true => long.to_string(),
            false => format!("{short} or {long}"),
        };
        let purpose = format!("Collects a message of {lengths} bytes, and then passes it on.");
        Self {
            self_test: Input::bit(),
            s_axis: Sink::new(Shape::bytes(1)),
            m_axis: Source::new(Shape::bytes(1)),
            /// What `self_test` was at the first byte, for as long as any of the message is here.
            is_self_test: Output::bit(),
            frame_error: Output::bit(),
            title: Title::new("store", purpose),
            has_two_lengths: Flag::new(short != long),
            short_end: Number::new(short - 1),
            long_end: Number::new(long - 1),
            short_tap: Number::new(8 * (short - 1)),
            long_tap: Number::new(8 * (long - 1)),
            /// The index of the next byte in, and then the bytes that follow the next one out.
            count: Register::new(bits_for(long - 1)),
            overrun: Flop::new(),
            full: Flop::new(),
            is_short: Flop::new(),
            mode: Flop::new(),
            dropped: Flop::new(),
            shift: Flop::new(),
            incoming: Register::new(8),
            bytes: Register::new(8 * long),
        }
    }

    fn update() {
        /// The bytes shift one clock after a transfer, so that their enable is a flip-flop.
        s_axis.tready = !full;
        m_axis.tvalid = full && !shift;
        let arrives = s_axis.tvalid && s_axis.tready;
        let leaves = m_axis.tvalid && m_axis.tready;
        shift = arrives || leaves;
        incoming = s_axis.tdata;
        if shift {
            bytes = (bytes << 8).replace_bit(0, incoming);
        }
        m_axis.tdata = if has_two_lengths && is_short {
            (bytes >> short_tap).resize(8)
        } else {
            (bytes >> long_tap).resize(8)
        };

        /// The count goes up as bytes arrive, and down as they leave.
        m_axis.tlast = !count.any();
        let fits = !overrun && (count == long_end || (has_two_lengths && count == short_end));
        dropped = !rst && arrives && s_axis.tlast && !fits;
        if rst || (arrives && s_axis.tlast && !fits) {
            count = 0;
            overrun = false;
            full = false;
        } else if arrives {
            full = s_axis.tlast;
            if !s_axis.tlast {
                count += 1;
                overrun = overrun || count == long_end;
            }
        } else if leaves {
            full = !m_axis.tlast;
            if !m_axis.tlast {
                count -= 1;
            }
        }
        if !full {
            is_short = count == short_end;
            if !count.any() {
                mode = self_test;
            }
        }
        is_self_test = mode;
        frame_error = dropped;
    }
}
