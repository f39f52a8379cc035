//! Judges what a receiver gave: what was lost, whether to trust it, and what would do better.

mod census;
mod packets;
mod sample;

pub use census::Census;
pub use packets::{Packets, PacketsFault};
pub use sample::{Assessment, Remarks, Remedy, Sample};
