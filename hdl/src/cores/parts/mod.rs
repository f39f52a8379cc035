//! Circuits that several cores share, and that are too special for the block library.

mod guard;
pub mod guarded;
pub mod scrub_engine;
pub mod trailer;
