//! What circuits are built from.
//!
//! rust-hdl fixes widths at compile time, and a design file gives them at run time. [`Bus`] and
//! [`Word`] are a signal and a value whose width is data; `#[hdl_gen]` and rust-hdl's simulator
//! take them like `Signal` and `Bits`.

mod arbiter;
mod bus;
mod child;
mod circuit;
mod constants;
mod countdown;
mod crossing;
mod documented;
mod dual_clock_ram;
#[doc(hidden)]
pub mod expansion;
mod fifo;
mod lane_mask;
mod linear_map;
mod mark;
mod named;
mod ram;
mod register;
mod rom;
mod signed;
mod stream;
mod table;
mod title;
mod wishbone;
mod word;
mod xor_sharing;

pub use arbiter::{Arbiter, Arbitration};
pub use bus::{Bus, Input, Output, Wire};
pub use child::Child;
#[doc(hidden)]
pub use circuit::Circuit;
pub use constants::{Flag, Literal, Number};
pub use countdown::Countdown;
pub use crossing::{PulseSynchroniser, Synchroniser, WordSynchroniser};
pub use documented::{Documented, PortDoc};
pub use dual_clock_ram::DualClockRam;
pub use fifo::{DualClockFifo, Fifo};
pub use lane_mask::LaneMask;
pub use linear_map::LinearMap;
pub use mark::Requirement;
pub use named::Named;
#[doc = include_str!("block.md")]
pub use orbitgate_macros::block;
pub use ram::Ram;
pub use register::{Flop, Register, StateRegister};
pub use rom::Rom;
pub use signed::SignedWord;
pub use stream::*;
pub use table::Table;
pub use title::{Title, latency};
pub use wishbone::*;
pub use word::{Word, bit_cast_to, bits_for};

pub(crate) use constants::INTEGER;
pub(crate) use mark::Mark;
pub(crate) use ram::RAM;
pub(crate) use register::REGISTER;

/// Everything that a circuit's file needs.
pub mod prelude {
    #[doc(hidden)]
    pub use super::expansion as __block;
    pub(crate) use super::stream::ports::stream_block;
    pub use super::*;
    pub use crate::description::registers::register_map;
    pub use crate::{comment, dff_setup};
    pub use rust_hdl_core::prelude::*;
}

/// Clocks each register, and holds its value unless a later statement gives it another.
#[doc(hidden)]
#[macro_export]
macro_rules! dff_setup {
    ($self:ident, $clock:ident, $($register:ident $([$index:expr])?),+) => {{
        $(
            $self.$register$([$index])?.clock.next = $self.$clock.val();
            $self.$register$([$index])?.d.next = $self.$register$([$index])?.q.val();
        )+
    }};
}

/// Starts a paragraph of the Verilog, under this comment.
#[doc(hidden)]
#[macro_export]
macro_rules! comment {
    ($text:literal) => {};
}
