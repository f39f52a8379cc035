//! What `verify` does to the memory cores.

pub mod bus;
pub mod campaign;
pub mod controller;
pub mod patrol;
pub mod ram;
pub mod registers;
pub mod scrubbing;
