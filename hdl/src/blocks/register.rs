//! Flip-flops. They have no reset of their own: a circuit says what `rst` does to each.

use super::prelude::*;

/// One flip-flop.
#[derive(LogicBlock, Default)]
pub struct Flop {
    /// Rising-edge clock.
    pub clock: Signal<In, Clock>,
    /// The value after the next edge.
    pub d: Signal<In, Bit>,
    /// The value now.
    pub q: Signal<Out, Bit>,
}

impl Flop {
    /// `count` flip-flops.
    pub fn array(count: usize) -> Vec<Self> {
        (0..count).map(|_| Self::default()).collect()
    }
}

/// A word of flip-flops.
#[derive(LogicBlock)]
pub struct Register {
    /// Rising-edge clock.
    pub clock: Signal<In, Clock>,
    /// The value after the next edge.
    pub d: Bus<In>,
    /// The value now.
    pub q: Bus<Out>,
    power_up: Vec<Literal>,
}

impl Register {
    /// A register whose power-up value is unknown.
    pub fn new(bits: usize) -> Self {
        Self {
            clock: Signal::default(),
            d: Bus::new(bits),
            q: Bus::new(bits),
            power_up: Vec::new(),
        }
    }

    /// `count` registers of `bits` bits.
    pub fn array(count: usize, bits: usize) -> Vec<Self> {
        (0..count).map(|_| Self::new(bits)).collect()
    }

    /// A register that the bitstream loads. Only a board's top level may rely on that.
    pub fn powering_up_as(value: Word) -> Self {
        let mut register = Self::new(value.bits());
        register.q.next = value.clone();
        register.power_up.push(Literal::new(value));
        register
    }
}

/// The printer knows a register by its `timing`.
macro_rules! clocked {
    ($register:ty) => {
        impl Logic for $register {
            fn update(&mut self) {
                if self.clock.pos_edge() {
                    self.q.next = self.d.val();
                }
            }

            fn connect(&mut self) {
                self.q.connect();
            }

            fn timing(&self) -> Vec<TimingInfo> {
                vec![TimingInfo {
                    name: "register".into(),
                    clock: "clock".into(),
                    inputs: vec!["d".into()],
                    outputs: vec!["q".into()],
                }]
            }
        }
    };
}

clocked!(Flop);
clocked!(Register);
