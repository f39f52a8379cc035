//! An agent for each kind of interface: its driver, its monitor and its protocol checks.

mod beat;
mod stalls;

pub(crate) use stalls::Pattern;
