//! Register maps. A circuit, its C header and its table all come from one.
//!
//! [`register_map!`] writes a map and names its fields for a block.
//! These constructors serve a map that a program works out.
//!
//! ```
//! use orbitgate_hdl::description::registers::{Access, Field, Register};
//!
//! const DIVIDER: Field = Field::new("DIVIDER", 8, 12, "Clocks in a bit.").resetting_to(868);
//! const RATE: Register = Register::new("RATE", 0, Access::ReadWrite, "The bit rate.", &[DIVIDER]);
//! assert_eq!((RATE.mask(), RATE.reset()), (0xF_FF00, 868 << 8));
//! ```

/// Writes a map: a `const` for each [`Field`] and each [`Register`], and `ALL`, which lists the
/// registers. Give it a module of its own.
///
/// A field is its name, its lowest bit and width, any reset value and its purpose. A register is
/// its word address, its name, its [`Access`], its fields and its purpose. Registers may share
/// fields.
///
/// ```
/// mod map {
///     orbitgate_hdl::description::registers::register_map! {
///         fields {
///             ENABLE [0, 1] "Sends."
///             DIVIDER [8, 12] = 868 "Clocks in a bit."
///         }
///         registers {
///             0 CONTROL ReadWrite [ENABLE DIVIDER] "How to send."
///         }
///     }
/// }
///
/// assert_eq!(map::ALL, [map::CONTROL]);
/// assert_eq!(map::DIVIDER.get(map::CONTROL.reset()), 868);
/// ```
#[doc(inline)]
pub use crate::__register_map as register_map;

#[doc(hidden)]
#[macro_export]
macro_rules! __register_map {
    (
        fields {$(
            $field:ident [$low:expr, $bits:expr] $(= $reset:literal)? $meaning:literal
        )*}
        registers {$(
            $address:literal $name:ident $access:ident [$($part:ident)*] $purpose:literal
        )+}
    ) => {
        $(
            #[doc = $meaning]
            pub const $field: $crate::description::registers::Field =
                $crate::description::registers::Field::new(
                    stringify!($field),
                    $low,
                    $bits,
                    $meaning,
                )
                $(.resetting_to($reset))?;
        )*
        $(
            #[doc = $purpose]
            pub const $name: $crate::description::registers::Register =
                $crate::description::registers::Register::new(
                    stringify!($name),
                    $address,
                    $crate::description::registers::Access::$access,
                    $purpose,
                    &[$($part),*],
                );
        )+

        /// Every register.
        pub const ALL: &[$crate::description::registers::Register] = &[$($name),+];
    };
}

/// The width of every register.
pub const BITS: usize = 32;

/// The width of an address that reaches every register of `map`. It is never 0.
pub fn address_bits(map: &[Register]) -> usize {
    let addresses = map.iter().map(|register| register.address);
    addresses.fold(1, usize::max).ilog2() as usize + 1
}

/// A 32-bit register.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Register {
    /// Its name, in capitals.
    pub name: &'static str,
    /// Its address, in words.
    pub address: usize,
    /// What a read or a write does.
    pub access: Access,
    /// What it is for.
    pub purpose: &'static str,
    /// Its fields. Other bits read as zero.
    pub fields: &'static [Field],
}

/// Neighbouring bits of a register.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Field {
    /// Its name, in capitals.
    pub name: &'static str,
    /// Its lowest bit.
    pub low: usize,
    /// Its width.
    pub bits: usize,
    /// What it means.
    pub purpose: &'static str,
    /// Its value after a reset, unless its register's purpose says otherwise.
    pub reset: u32,
}

/// How a register answers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Access {
    /// A write is refused.
    Read,
    /// It reads back what was written.
    ReadWrite,
    /// Writing a one to a bit clears it.
    WriteOneToClear,
    /// A write starts something, and a read gives zero.
    Command,
}

impl std::fmt::Display for Access {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(match self {
            Self::Read => "read",
            Self::ReadWrite => "read, write",
            Self::WriteOneToClear => "read, write 1 to clear",
            Self::Command => "write",
        })
    }
}

impl Register {
    /// A register at that word address.
    pub const fn new(
        name: &'static str,
        address: usize,
        access: Access,
        purpose: &'static str,
        fields: &'static [Field],
    ) -> Self {
        Self {
            name,
            address,
            access,
            purpose,
            fields,
        }
    }

    /// The bits of all its fields.
    pub fn mask(self) -> u32 {
        self.fields.iter().fold(0, |all, field| all | field.mask())
    }

    /// The reset values of all its fields, in their places.
    pub fn reset(self) -> u32 {
        (self.fields.iter()).fold(0, |all, field| all | field.put(field.reset))
    }
}

impl Field {
    /// `bits` bits from bit `low` up, which a reset clears.
    pub const fn new(name: &'static str, low: usize, bits: usize, purpose: &'static str) -> Self {
        Self {
            name,
            low,
            bits,
            purpose,
            reset: 0,
        }
    }

    /// The same, with another value after a reset.
    #[must_use]
    pub const fn resetting_to(self, reset: u32) -> Self {
        Self { reset, ..self }
    }

    /// Its bits, in their place.
    pub const fn mask(self) -> u32 {
        (!u32::MAX.unbounded_shl(self.bits as u32)).unbounded_shl(self.low as u32)
    }

    /// Its value in a register that reads as `register`.
    pub const fn get(self, register: u32) -> u32 {
        (register & self.mask()).unbounded_shr(self.low as u32)
    }

    /// A register in which it is `value`.
    pub const fn put(self, value: u32) -> u32 {
        value.unbounded_shl(self.low as u32) & self.mask()
    }
}
