//! Ways from one clock domain to another.

mod handshake;
mod level;
mod pulse;
mod word;

pub use level::Synchroniser;
pub use pulse::PulseSynchroniser;
pub use word::WordSynchroniser;
