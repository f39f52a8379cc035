//! The two component encoders, and the choice of their outputs.

use crate::blocks::prelude::*;
use crate::cores::TurboRate;

/// The delays that each output sums. Output 0 is the input, which the feedback G0 gives back.
const TAPS: [&[usize]; 4] = [&[0, 3, 4], &[0, 1, 3, 4], &[0, 2, 4], &[0, 1, 2, 3, 4]];
/// The bits of one encoder's window: what enters its register, and the register.
const WINDOW: usize = 5;
const A: usize = 0;
const B: usize = 1;

/// The encoders and outputs that even and odd steps send, in their order.
fn sent(rate: TurboRate) -> [&'static [(usize, usize)]; 2] {
    match rate {
        TurboRate::Half => [&[(A, 0), (A, 1)], &[(A, 0), (B, 1)]],
        TurboRate::Third => [&[(A, 0), (A, 1), (B, 1)]; 2],
        TurboRate::Quarter => [&[(A, 0), (A, 2), (A, 3), (B, 1)]; 2],
        TurboRate::Sixth => [&[(A, 0), (A, 1), (A, 2), (A, 3), (B, 1), (B, 3)]; 2],
    }
}

/// A step's two bits in, and its symbols out, the first in the top bit.
#[block]
impl Encoders {
    pub fn new(rate: TurboRate) -> Self {
        let [even, odd] = sent(rate);
        let symbols = |sent: &[(usize, usize)]| {
            let row = |&(encoder, output): &(usize, usize)| {
                let taps = TAPS[output].iter();
                taps.map(|delay| WINDOW * encoder + delay).collect()
            };
            LinearMap::from_rows(2 * WINDOW, sent.iter().rev().map(row))
        };
        let purpose = format!(
            "The component encoders a and b. It sends a step's symbols at rate {rate}, the first \
             in the top bit. Latency: 2 clocks."
        );
        Self {
            s_axis: Sink::new(Shape::bits(2).with_user(1)),
            m_axis: Source::new(Shape::bits(even.len())),
            title: Title::new("encoders", purpose),
            alternates: Flag::new(even != odd),
            windows: Wire::new(2 * WINDOW),
            /// Each encoder's last five bits, the newest in bit 0.
            window: Register::array(2, WINDOW),
            odd_step: Flop::new(),
            even_symbols: symbols(even) as LinearMap,
            odd_symbols: symbols(odd) as LinearMap,
            steps: Delay::new(Shape::bits(0), 2),
            symbols: Register::new(even.len()),
        }
    }

    fn update() {
        connect(s_axis, steps, m_axis);
        steps.s_axis.tdata = 0;
        steps.s_axis.tuser = 0;

        /// Stage 1: each window takes its input plus the feedback G0, or a zero in the tail. A
        /// codeword's steps come with no gap, so the windows can rest at zero between them.
        windows = 0;
        for i in 0..2 {
            if m_axis.tready {
                window[i] = if s_axis.tvalid {
                    (window[i] << 1).replace_bit(
                        0,
                        !s_axis.tuser.any()
                            && (s_axis.tdata.get_bit(i)
                                ^ window[i].get_bit(2)
                                ^ window[i].get_bit(3)),
                    )
                } else {
                    0
                };
            }
            windows = windows.replace_bit(WINDOW * i, window[i]);
        }

        /// Stage 2: each symbol is a sum over a window, by G0 to G3.
        even_symbols.operand = windows;
        odd_symbols.operand = windows;
        if m_axis.tready {
            odd_step = steps.valid_at[1] && !odd_step;
            symbols = if alternates && odd_step {
                odd_symbols.result
            } else {
                even_symbols.result
            };
        }
        m_axis.tdata = symbols;
    }
}
