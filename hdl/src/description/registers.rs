//! Register maps. A circuit, its C header and its table all come from one.

/// A 32-bit register.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Register {
    /// Its name, in capitals.
    pub name: &'static str,
    /// Its value of `csr_adr`.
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

impl Field {
    /// Its bits, in their place.
    pub const fn mask(self) -> u32 {
        (u32::MAX >> (32 - self.bits)) << self.low
    }

    /// Its value in a register that reads as `register`.
    pub const fn get(self, register: u32) -> u32 {
        (register & self.mask()) >> self.low
    }

    /// A register in which it is `value`.
    pub const fn put(self, value: u32) -> u32 {
        (value << self.low) & self.mask()
    }
}
