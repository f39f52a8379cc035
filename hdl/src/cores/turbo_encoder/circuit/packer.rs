//! From a step's symbols to bytes.

use crate::blocks::prelude::*;

/// Takes fewer than eight symbols a beat, the first in the top bit, with no gap inside a codeword.
/// What is left over at a codeword's end is dropped.
#[block]
impl Packer {
    pub fn new(symbols: usize) -> Self {
        let spares = (1..=8).map(|steps| steps * symbols % 8);
        let after_a_byte = spares.filter(|&spare| spare < symbols);
        let most = after_a_byte.clone().max().unwrap_or(0);
        let mask = after_a_byte.fold(0, |mask, spare| mask | spare);
        let purpose = "Packs symbols into bytes. Latency: 2 clocks from a byte's last symbol.";
        Self {
            s_axis: Sink::new(Shape::bits(symbols)),
            m_axis: Source::new(Shape::bytes(1)),
            title: Title::new("packer", purpose),
            symbols: Number::new(symbols),
            spare_mask: Literal::new(Word::new(3, mask)),
            /// The latest symbols, the newest in bit 0.
            latest: Register::new(8 + most),
            /// How many of them come after the last whole byte.
            spare: Register::new(3),
            complete: Flop::new(),
            last: Flop::new(),
            out: SkidBuffer::new(Shape::bytes(1)),
        }
    }

    fn update() {
        /// Symbols shift in. The count of spare ones starts afresh with each codeword.
        s_axis.tready = out.s_axis.tready;
        let total = if last {
            symbols
        } else {
            spare.resize(4) + symbols
        };
        if out.s_axis.tready {
            latest = (latest << symbols).replace_bit(0, s_axis.tdata);
            spare = total.resize(3);
            complete = s_axis.tvalid && total.get_bit(3);
            last = !s_axis.tvalid || s_axis.tlast;
        }
        if rst {
            complete = false;
        }

        /// A complete byte lies just above the spare symbols.
        out.s_axis.tdata = (latest >> (spare & spare_mask)).resize(8);
        out.s_axis.tvalid = complete;
        out.s_axis.tlast = last;
        connect(out, m_axis);
    }
}
