//! Space packets, the transfer frames that carry them, and the way from both to channel symbols.

pub mod downlink;
pub mod frame;
pub mod framer;
pub mod packet;
#[doc(hidden)]
pub mod self_test;
pub mod serialiser;

mod fields;
pub(crate) mod format_error;
