//! What is done to the IR before it is printed.

pub mod simplify;
