//! Error-corrected words, and the memory that scrubs them.

pub mod edac;
pub mod mass_memory;
