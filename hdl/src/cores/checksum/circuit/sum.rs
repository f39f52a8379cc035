//! The sum of a frame's bytes, or their XOR.

use crate::blocks::prelude::*;

/// A digest that totals each beat, and then the beats.
#[block]
impl Sum {
    /// Without `carries` the sum is an XOR.
    pub fn new(shape: Shape, check_bytes: usize, carries: bool) -> Self {
        let (bits, tap) = (8 * check_bytes, usize::from(shape.lanes() > 1));
        let total_bits = bits_for(0xFF * shape.lanes()).min(bits);
        let purpose = format!(
            "On a frame's last beat, m_axis_tcheck is the {bits}-bit {} of its bytes. {}",
            if carries { "sum" } else { "XOR" },
            latency(tap + 1)
        );
        Self {
            s_axis: Sink::new(shape),
            m_axis: Source::new(shape.with_check(bits)),
            title: Title::new("sum", purpose),
            carries: Flag::new(carries),
            lanes: Number::new(shape.lanes()),
            check_bytes: Number::new(check_bytes),
            /// The tap whose beat enters the sum.
            tap: Number::new(tap),
            lanes_total: Wire::new(total_bits),
            beat_total: Register::new(total_bits),
            sum: Register::new(bits),
            beats: Delay::new(shape, tap + 1),
        }
    }

    fn update() {
        connect(s_axis, beats, m_axis);

        /// First, outside the loop: the total of the beat.
        lanes_total = 0;
        for i in 0..lanes {
            lanes_total = if carries {
                lanes_total + s_axis.tdata.get_bits::<8>(8 * i)
            } else {
                lanes_total ^ s_axis.tdata.get_bits::<8>(8 * i)
            };
        }
        if m_axis.tready {
            beat_total = lanes_total;
        }
        let term = if tap == 0 { lanes_total } else { beat_total };

        /// The total of the frame so far.
        let earlier = if beats.first_at[tap] { 0 } else { sum };
        if m_axis.tready && beats.valid_at[tap] {
            sum = if carries {
                earlier + term
            } else {
                earlier ^ term
            };
        }

        /// The highest byte is sent first.
        m_axis.tcheck = 0;
        for i in 0..check_bytes {
            m_axis.tcheck = m_axis
                .tcheck
                .replace_bit(8 * (check_bytes - 1 - i), sum.get_bits::<8>(8 * i));
        }
    }
}
