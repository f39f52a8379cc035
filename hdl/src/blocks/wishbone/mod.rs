//! Wishbone B4, pipelined and classic.

mod ports;

pub use ports::{WishboneMaster, WishboneShape, WishboneSlave};
