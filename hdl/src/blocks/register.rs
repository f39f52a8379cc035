//! Flip-flops. They have no reset of their own: a circuit says what `rst` does to each.

use super::mark::Marks;
use super::prelude::*;

/// The name of the `timing` by which the printer knows a register.
pub(crate) const REGISTER: &str = "register";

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
    /// A flip-flop whose power-up value is unknown.
    pub fn new() -> Self {
        Self::default()
    }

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
    marks: Marks,
}

impl Register {
    /// A register whose power-up value is unknown.
    pub fn new(bits: usize) -> Self {
        Self {
            clock: Signal::default(),
            d: Bus::new(bits),
            q: Bus::new(bits),
            power_up: Vec::new(),
            marks: Marks::default(),
        }
    }

    /// `count` registers of `bits` bits.
    pub fn array(count: usize, bits: usize) -> Vec<Self> {
        (0..count).map(|_| Self::new(bits)).collect()
    }

    /// The first stage of a synchroniser, which may read another clock domain.
    ///
    /// It must be fed straight from that domain's registers or from input ports, and feed nothing
    /// but the next stage. An `if` may reset it to a constant. Each bit crosses by itself, so
    /// several make sense only if one changes at a time, as in a Gray code.
    pub fn synchronising(bits: usize) -> Self {
        Self::marked(bits, Mark::Synchronising)
    }

    /// A register that loads a word which another clock domain holds still during a handshake.
    ///
    /// It must be fed straight from that domain's registers or from input ports, under an `if`
    /// that depends on a synchroniser from the same domain.
    pub fn capturing(bits: usize) -> Self {
        Self::marked(bits, Mark::Capturing)
    }

    fn marked(bits: usize, mark: Mark) -> Self {
        Self {
            marks: Marks::default().with(mark),
            ..Self::new(bits)
        }
    }

    /// A register that the bitstream loads. Only a board's top level may rely on that.
    pub fn powering_up_as(value: Word) -> Self {
        let mut register = Self::new(value.bits());
        register.q.next = value.clone();
        register.power_up.push(Literal::new(value));
        register
    }
}

/// Flip-flops that hold a variant of an enum that derives `LogicState`.
///
/// A code that no variant has, which only an upset can make, reads as the first variant.
#[derive(Default)]
pub struct StateRegister<S: Synth> {
    /// Rising-edge clock.
    pub clock: Signal<In, Clock>,
    /// The state after the next edge.
    pub d: Signal<In, S>,
    /// The state now.
    pub q: Signal<Out, S>,
}

impl<S: Synth> StateRegister<S> {
    /// A register whose power-up state is unknown.
    pub fn new() -> Self {
        Self::default()
    }
}

impl<S: Synth> Block for StateRegister<S> {
    fn connect_all(&mut self) {
        self.connect();
    }

    fn update_all(&mut self) {
        self.update();
        self.clock.update_all();
        self.d.update_all();
        self.q.update_all();
    }

    fn has_changed(&self) -> bool {
        self.clock.has_changed() || self.d.has_changed() || self.q.has_changed()
    }

    fn accept(&self, name: &str, probe: &mut dyn Probe) {
        probe.visit_start_scope(name, self);
        self.clock.accept("clock", probe);
        self.d.accept("d", probe);
        self.q.accept("q", probe);
        probe.visit_end_scope(name, self);
    }
}

macro_rules! clocked {
    ($register:ty $(, $state:ident)?) => {
        impl$(<$state: Synth>)? Child for $register {
            __block::child_items!(clock; d = q);
        }

        impl$(<$state: Synth>)? Logic for $register {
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
                    name: REGISTER.into(),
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
clocked!(StateRegister<S>, S);
