//! Parameters that a circuit's `update` can read. The printer folds them.

use rust_hdl_core::prelude::*;

use super::{Bus, Word};

/// The type name that tells the printer that a constant has no width of its own.
pub(crate) const INTEGER: &str = "integer";

/// A parameter that switches logic on or off.
pub type Flag = Constant<Bit>;

/// A constant word. It is printed as a `localparam`, named after its field.
#[derive(Clone, Debug)]
pub struct Literal(Bus<Fixed>);

/// A count, an offset or a width. Like a number in the source, it has no width of its own.
#[derive(Clone, Debug)]
pub struct Number(Constant<Integer>);

impl Literal {
    /// A constant of `word`'s width and value.
    pub fn new(word: Word) -> Self {
        Self(Bus::holding(word))
    }

    /// Its value.
    pub fn val(&self) -> Word {
        self.0.val()
    }
}

impl Number {
    /// A constant number.
    pub fn new(number: usize) -> Self {
        Self(Constant::new(Integer(number)))
    }

    /// Its value.
    pub fn val(&self) -> usize {
        self.0.val().0
    }
}

#[derive(Clone, Debug)]
struct Fixed;

impl Direction for Fixed {
    const KIND: AtomKind = AtomKind::Constant;
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct Integer(usize);

impl Synth for Integer {
    const BITS: usize = usize::BITS as usize;

    fn descriptor() -> TypeDescriptor {
        TypeDescriptor {
            name: INTEGER.into(),
            kind: TypeKind::Bits(Self::BITS),
        }
    }

    fn vcd(self) -> VCDValue {
        VCDValue::String(self.0.to_string())
    }

    fn verilog(self) -> VerilogLiteral {
        self.0.into()
    }
}

/// Makes a block of a wrapper around one unchanging atom.
macro_rules! constant_block {
    ($wrapper:ty) => {
        impl Logic for $wrapper {
            fn update(&mut self) {}
        }

        impl Block for $wrapper {
            fn connect_all(&mut self) {}

            fn update_all(&mut self) {}

            fn has_changed(&self) -> bool {
                false
            }

            fn accept(&self, name: &str, probe: &mut dyn Probe) {
                self.0.accept(name, probe);
            }
        }
    };
}
pub(super) use constant_block;

constant_block!(Literal);
constant_block!(Number);
