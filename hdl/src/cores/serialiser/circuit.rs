//! From bytes to a modulator's symbols.

use crate::blocks::prelude::*;

/// Sends each byte from its top down. Of two bits, the earlier is `tdata[1]`.
#[block]
impl Serialiser {
    pub fn new(symbol_bits: usize, lanes: usize) -> Self {
        let input = Shape::bytes(lanes);
        let swapped = |data: Word| Word::from_bits(data.mirrored_bytes().iter().rev());
        let (name, purpose) = match symbol_bits {
            8 => ("narrower", "Sends a beat's bytes one by one."),
            _ => (
                "serialiser",
                "Sends each byte from its top bit down, a symbol every clock.",
            ),
        };
        Self {
            s_axis: Sink::new(input),
            m_axis: Source::new(Shape::bits(symbol_bits)),
            title: Title::new(name, format!("{purpose} {}", latency(1))),
            symbol_bits: Number::new(symbol_bits),
            top_symbol: Number::new(input.data - symbol_bits),
            in_byte: Countdown::new(8 / symbol_bits),
            first_byte_highest: LinearMap::from_function(input.data, swapped),
            valid: Flop::new(),
            shifter: Register::new(input.data),
            /// A bit for each byte of the beat after the one that is being sent.
            more: Register::new(lanes - 1),
            last: Flop::new(),
        }
    }

    fn update() {
        in_byte.rst = !valid;
        in_byte.step = m_axis.tready;

        /// The next beat loads as the last symbol of this one is taken.
        let ending = in_byte.last && !more.get_bit(0);
        s_axis.tready = !valid || (m_axis.tready && ending);
        first_byte_highest.operand = s_axis.tdata;
        valid = !rst && (s_axis.tvalid || !s_axis.tready);
        if !valid || m_axis.tready {
            if !valid || ending {
                shifter = first_byte_highest.result;
                more = s_axis.tkeep >> 1;
                last = s_axis.tlast;
            } else {
                shifter <<= symbol_bits;
                if in_byte.last {
                    more >>= 1;
                }
            }
        }
        m_axis.tdata = shifter >> top_symbol;
        m_axis.tvalid = valid;
        m_axis.tlast = last && ending;
    }
}
