//! Streams, and the registers that carry them from one stage to the next.

mod chain;
mod delay;
mod lookahead;
// `LogicInterface` writes a public method with no comment.
#[allow(missing_docs)]
pub(super) mod ports;
mod skid_buffer;
mod slot;

pub use chain::{Chain, Stage};
pub use delay::Delay;
pub(crate) use lookahead::Lookahead;
pub use ports::{Shape, Sink, Source, StreamBlock, StreamPorts};
pub use skid_buffer::SkidBuffer;
pub use slot::Slot;
