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
#[derive(LogicBlock)]
pub struct Encoders {
    pub clock: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub s_axis: Sink,
    pub m_axis: Source,
    title: Title,
    alternates: Flag,
    window_bits: Number,
    windows: Bus<Local>,
    /// Each encoder's last five bits, the newest in bit 0.
    window: Vec<Register>,
    odd_step: Flop,
    even_symbols: LinearMap,
    odd_symbols: LinearMap,
    steps: Delay,
    symbols: Register,
}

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
            clock: Signal::default(),
            rst: Signal::default(),
            s_axis: Sink::new(Shape::bits(2).with_user(1)),
            m_axis: Source::new(Shape::bits(even.len())),
            title: Title::new("encoders", purpose),
            alternates: Flag::new(even != odd),
            window_bits: Number::new(WINDOW),
            windows: Bus::new(2 * WINDOW),
            window: Register::array(2, WINDOW),
            odd_step: Flop::default(),
            even_symbols: symbols(even),
            odd_symbols: symbols(odd),
            steps: Delay::new(Shape::bits(0), 2),
            symbols: Register::new(even.len()),
        }
    }
}

impl Logic for Encoders {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, odd_step, symbols);
        clock!(self, clock, steps);
        self.steps.rst.next = self.rst.val();
        Sink::link(&mut self.s_axis, &mut self.steps.s_axis);
        Source::link(&mut self.m_axis, &mut self.steps.m_axis);

        comment!(
            "Stage 1: each window takes its input plus the feedback G0, or a zero in the tail. A \
             codeword's steps come with no gap, so the windows can rest at zero between them."
        );
        self.windows.next = 0.into();
        for i in 0..2 {
            dff_setup!(self, clock, window[i]);
            if self.m_axis.tready.val() {
                if self.s_axis.tvalid.val() {
                    self.window[i].d.next = (self.window[i].q.val() << 1).replace_bit(
                        0,
                        !self.s_axis.tuser.val().any()
                            && (self.s_axis.tdata.val().get_bit(i)
                                ^ self.window[i].q.val().get_bit(2)
                                ^ self.window[i].q.val().get_bit(3)),
                    );
                } else {
                    self.window[i].d.next = 0.into();
                }
            }
            self.windows.next = self
                .windows
                .val()
                .replace_bit(self.window_bits.val() * i, self.window[i].q.val());
        }

        comment!("Stage 2: each symbol is a sum over a window, by G0 to G3.");
        self.even_symbols.operand.next = self.windows.val();
        self.odd_symbols.operand.next = self.windows.val();
        if self.m_axis.tready.val() {
            self.odd_step.d.next = self.steps.valid_at[1].val() && !self.odd_step.q.val();
            if self.alternates.val() && self.odd_step.q.val() {
                self.symbols.d.next = self.odd_symbols.result.val();
            } else {
                self.symbols.d.next = self.even_symbols.result.val();
            }
        }
        self.m_axis.tdata.next = self.symbols.q.val();
    }
}

stream_block!(Encoders);
