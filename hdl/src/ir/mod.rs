//! The intermediate representation, and its elaboration from rust-hdl.

pub mod elaborate;
pub mod expr;
mod fold;
pub mod module;
pub mod statement;
