//! `beacon_t001` and `beacon_t018`: the two generations of 406 MHz distress beacon.

mod circuit;
pub(super) mod sampling;
pub(super) mod t001;
pub(super) mod t018;

pub use sampling::Sampling;
pub use t001::BeaconT001;
pub use t018::{BeaconT018, PulseShape};

use super::parts::frame_error;
use crate::description::{Description, Qualifier, Sideband, Stream};

/// A message goes in, and its burst comes out as samples, or else as `symbols`.
fn description(message: &str, sampling: Option<Sampling>, symbols: &str) -> Description {
    let burst = match sampling {
        Some(sampling) => Stream::output(8 * sampling.beat_bytes())
            .carrying("A sample in two's complement: I in the low half, and Q in the high"),
        None => Stream::output(2).carrying(symbols),
    };
    let input = Stream::input(8).carrying(message);
    let meaning = "Asks for a self-test burst. It is read with a message's first byte.";
    let self_test = Sideband::input("self_test", 1, meaning)
        .qualified(Qualifier::FirstBeat(input.name.clone()));
    Description::streaming(input, burst.ending("The last beat of a burst"))
        .with_sidebands([self_test, frame_error()])
}
