//! The intermediate representation: a tree of modules, in which every width is explicit.
//!
//! [`elaborate`] makes it from a rust-hdl block. A [`module`] holds nets, registers and instances,
//! whose logic is [`expr`]essions and clocked [`statement`]s. [`flat`] sees through the hierarchy.

pub mod core;
pub mod elaborate;
pub mod error;
pub mod expr;
pub mod flat;
mod fold;
pub mod module;
pub mod statement;
