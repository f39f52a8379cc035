//! Wishbone B4, pipelined and classic.

// `LogicInterface` writes a public method with no comment.
#[allow(missing_docs)]
mod ports;

pub use ports::{WishboneMaster, WishboneShape, WishboneSlave};
