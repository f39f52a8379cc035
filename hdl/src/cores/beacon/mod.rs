//! `beacon_t001` and `beacon_t018`: the two generations of 406 MHz distress beacon.

mod circuit;
pub(super) mod sampling;
pub(super) mod t001;
pub(super) mod t018;

pub use sampling::Sampling;
pub use t001::BeaconT001;
pub use t018::{BeaconT018, PulseShape};
