//! Fletcher-16: the sum of the bytes and the sum of those sums, both modulo 255.

use crate::blocks::prelude::*;

const LATENCY: usize = 5;

/// A beat of `n` bytes `d[i]` adds their total to the first sum. To the second it adds `n` times
/// the new first sum, less each `i * d[i]`. Modulo 255, `-d` is `!d`.
#[block]
impl Fletcher {
    pub fn new(shape: Shape) -> Self {
        let lanes = shape.lanes();
        let (total, weighted) = (0xFF * lanes, 0xFF * lanes * (lanes - 1) / 2);
        let first = Accumulator::largest(total);
        let term = lanes * first + weighted;
        let purpose = format!(
            "On a frame's last beat, m_axis_tcheck is its Fletcher-16. {}",
            latency(LATENCY)
        );
        Self {
            s_axis: Sink::new(shape),
            m_axis: Source::new(shape.with_check(16)),
            title: Title::new("fletcher", purpose),
            lanes: Number::new(lanes),
            bytes_total: Wire::new(bits_for(total)),
            total: Register::new(bits_for(total)),
            first_sum: Accumulator::new(total),
            lanes_kept: Wire::new(bits_for(lanes)),
            lanes_weighted: Wire::new(bits_for(weighted)),
            count: Register::new(bits_for(lanes)),
            weighted: Register::new(bits_for(weighted)),
            term: Register::new(bits_for(term)),
            second_sum: Accumulator::new(term),
            first_at_3: Register::new(bits_for(first)),
            first_at_4: Register::new(bits_for(first)),
            first_residue: Residue::new(first),
            second_residue: Residue::new(Accumulator::largest(term)),
            check: Register::new(16),
            beats: Delay::new(shape, LATENCY),
        }
    }

    fn update() {
        connect(s_axis, beats, m_axis);

        /// Stage 1: the total of the beat's bytes.
        bytes_total = 0;
        for i in 0..lanes {
            bytes_total += s_axis.tdata.get_bits::<8>(8 * i);
        }
        if m_axis.tready {
            total = bytes_total;
        }

        /// Stage 2: the first sum. Lane i enters i fewer of the running sums than lane 0.
        first_sum.add = m_axis.tready && beats.valid_at[1];
        first_sum.restart = beats.first_at[1];
        first_sum.term = total;
        lanes_kept = 1;
        lanes_weighted = 0;
        for i in 1..lanes {
            if beats.keep_at[1].get_bit(i) {
                lanes_kept = i + 1;
            }
            lanes_weighted +=
                ((!beats.data_at[1].get_bits::<8>(8 * i)) * i).resize(weighted.bits());
        }
        if m_axis.tready {
            count = lanes_kept;
            weighted = lanes_weighted;
        }

        /// Stage 3: what the beat adds to the second sum.
        if m_axis.tready {
            term = if lanes == 1 {
                first_sum.sum
            } else {
                (first_sum.sum * count + weighted).resize(term.bits())
            };
            first_at_3 = first_sum.sum;
        }

        /// Stage 4: the second sum.
        second_sum.add = m_axis.tready && beats.valid_at[3];
        second_sum.restart = beats.first_at[3];
        second_sum.term = term;
        if m_axis.tready {
            first_at_4 = first_at_3;
        }

        /// Stage 5: both sums from 0 to 254. The second is sent first.
        first_residue.operand = first_at_4;
        second_residue.operand = second_sum.sum;
        if m_axis.tready {
            check = concat(first_residue.result, second_residue.result);
        }
        m_axis.tcheck = check;
    }
}

/// A sum that is right modulo 255: 256 is 1, so what overflows a byte is added with the next term.
#[block(no_reset)]
impl Accumulator {
    /// The largest sum of terms up to `term`: a byte, a term and its own overflow.
    fn largest(term: usize) -> usize {
        let without_overflow = 0xFF + term;
        without_overflow + (without_overflow - 1) / 255
    }

    fn new(largest_term: usize) -> Self {
        let bits = bits_for(Self::largest(largest_term));
        Self {
            add: Input::bit(),
            /// With `add`, forgets the terms so far.
            restart: Input::bit(),
            term: Input::new(bits),
            sum: Output::new(bits),
            value: Register::new(bits),
        }
    }

    fn update() {
        let earlier = if restart { 0 } else { value };
        if add {
            value = term + earlier.get_bits::<8>(0) + (earlier >> 8);
        }
        sum = value;
    }
}

/// A number of less than 255 * 256, modulo 255.
#[block]
impl Residue {
    fn new(largest: usize) -> Self {
        assert!(
            largest < 255 * 256,
            "two bytes must add up to less than 510"
        );
        Self {
            operand: Input::new(bits_for(largest)),
            result: Output::new(8),
        }
    }

    fn update() {
        let folded = operand.get_bits::<8>(0).resize(9) + (operand >> 8).resize(8);
        let less_255 = folded + 1;
        result = if less_255.get_bit(8) {
            less_255.resize(8)
        } else {
            folded.resize(8)
        };
    }
}
