//! A signal whose width is known only at run time.

use std::marker::PhantomData;

use rust_hdl_core::ast::VerilogLink;
use rust_hdl_core::prelude::*;
use rust_hdl_core::signal::get_signal_id;

use super::mark::Marks;
use super::{Mark, Word, bit_cast_to};

/// The widest value that a constant or a waveform can show.
const LITERAL_BITS: usize = 512;

/// The run-time counterpart of `Signal<D, Bits<N>>`.
///
/// What is assigned to it is extended to its width. A bus of no bits reads as zero and is left out
/// of the Verilog, which is how a port or a register is made optional.
#[derive(Clone, Debug)]
pub struct Bus<D: Direction> {
    /// The value that is being driven.
    pub next: Word,
    settled: Word,
    changed: bool,
    connected: bool,
    id: usize,
    marks: Marks,
    direction: PhantomData<D>,
}

/// An input port.
pub type Input = Bus<In>;

/// An output port.
pub type Output = Bus<Out>;

/// A signal inside a block. It reads as its latest assignment.
pub type Wire = Bus<Local>;

impl<D: Direction> Default for Bus<D> {
    /// A bus of no bits.
    fn default() -> Self {
        Self::new(0)
    }
}

impl<D: Direction> Bus<D> {
    /// A single wire in this direction. Its value is a `bool`, and not a [`Word`].
    pub fn bit() -> Signal<D, Bit> {
        Signal::default()
    }

    /// `count` single wires.
    pub fn bit_array(count: usize) -> Vec<Signal<D, Bit>> {
        (0..count).map(|_| Self::bit()).collect()
    }

    /// A bus of `bits` bits.
    pub fn new(bits: usize) -> Self {
        Self {
            next: Word::default(),
            settled: Word::new(bits, 0u8),
            changed: false,
            connected: false,
            id: get_signal_id(),
            marks: Marks::default(),
            direction: PhantomData,
        }
    }

    /// `count` buses of `bits` bits.
    pub fn array(count: usize, bits: usize) -> Vec<Self> {
        (0..count).map(|_| Self::new(bits)).collect()
    }

    /// As with `Signal`: an input's settled value, or what was last assigned to any other.
    pub fn val(&self) -> Word {
        match D::KIND {
            AtomKind::InputParameter => self.settled.clone(),
            _ => bit_cast_to(self.next.clone(), self.bits()),
        }
    }

    /// As [`Requirement::that`](super::Requirement::that), for an error that names this signal.
    pub(super) fn requiring(mut self, holds: bool, cause: String, help: &str) -> Self {
        if !holds {
            let help = help.into();
            self.marks = self.marks.with(Mark::Faulty { cause, help });
        }
        self
    }

    pub(super) fn holding(value: Word) -> Self {
        Self {
            next: value.clone(),
            settled: value,
            connected: true,
            ..Self::new(0)
        }
    }
}

impl<D: Direction> Atom for Bus<D> {
    fn bits(&self) -> usize {
        self.settled.bits()
    }

    fn connected(&self) -> bool {
        self.connected || self.bits() == 0
    }

    fn changed(&self) -> bool {
        self.changed
    }

    fn kind(&self) -> AtomKind {
        D::KIND
    }

    fn descriptor(&self) -> TypeDescriptor {
        TypeDescriptor {
            name: "Word".into(),
            kind: TypeKind::Bits(self.bits()),
        }
    }

    fn vcd(&self) -> VCDValue {
        let bits = (0..self.bits()).rev().map(|i| self.settled.get_bit(i));
        VCDValue::Vector(bits.map(Into::into).collect())
    }

    fn id(&self) -> usize {
        self.id
    }

    fn verilog(&self) -> VerilogLiteral {
        Bits::<LITERAL_BITS>::from(self.settled.value().clone()).into()
    }

    fn constraints(&self) -> Vec<PinConstraint> {
        Vec::new()
    }
}

impl<D: Direction> Logic for Bus<D> {
    fn update(&mut self) {}

    fn connect(&mut self) {
        self.connected = true;
    }
}

impl<D: Direction> Block for Bus<D> {
    fn connect_all(&mut self) {}

    fn update_all(&mut self) {
        let next = bit_cast_to(self.next.clone(), self.bits());
        self.changed = next != self.settled;
        self.settled = next;
    }

    fn has_changed(&self) -> bool {
        self.changed
    }

    fn accept(&self, name: &str, probe: &mut dyn Probe) {
        probe.visit_atom(name, self);
        self.marks.accept(name, probe);
    }
}

/// What `#[derive(LogicInterface)]` asks of a field. The wiring is that of a `Signal`.
macro_rules! interface_field {
    ($direction:ty, $opposite:ty) => {
        impl Bus<$direction> {
            /// Connects this bus to its opposite number on another block.
            pub fn join(&mut self, other: &mut Bus<$opposite>) {
                match <$direction>::KIND {
                    AtomKind::InputParameter => self.next = other.val(),
                    _ => other.next = self.val(),
                }
            }
        }

        impl LogicJoin for Bus<$direction> {
            fn join_connect(&mut self) {
                self.connect();
            }

            fn join_hdl(field: &str, this: &str, that: &str) -> Vec<VerilogLink> {
                Signal::<$direction, Bit>::join_hdl(field, this, that)
            }
        }

        impl LogicLink for Bus<$direction> {
            fn link(&mut self, inner: &mut Self) {
                match <$direction>::KIND {
                    AtomKind::InputParameter => inner.next = self.val(),
                    _ => self.next = inner.val(),
                }
            }

            fn link_hdl(field: &str, this: &str, that: &str) -> Vec<VerilogLink> {
                Signal::<$direction, Bit>::link_hdl(field, this, that)
            }

            fn link_connect_source(&mut self) {
                self.connect();
            }

            fn link_connect_dest(&mut self) {
                self.connect();
            }
        }
    };
}

interface_field!(In, Out);
interface_field!(Out, In);
