//! Wishbone B4, pipelined and classic.

mod bank;
mod cell;
mod map_rules;
// `LogicInterface` writes a public method with no comment.
#[allow(missing_docs)]
mod ports;

pub use bank::RegisterBank;
pub use ports::{WishboneMaster, WishboneShape, WishboneSlave};
