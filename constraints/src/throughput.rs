//! What a clock cycle is worth.

use orbitgate_hdl::CoreKind;
use orbitgate_hdl::description::Throughput;

/// The bits that a core sends in each clock cycle, averaged over a stream with no stalls.
///
/// A `downlink` counts the empty lanes at the end of each CADU. The other cores take frames of any
/// length, and their figure is for frames that leave in full beats. Beacons, their timer and the
/// memories have none.
pub fn output_bits_per_clock(core: &CoreKind) -> Option<f64> {
    let throughput = core.description().throughput;
    throughput.map(Throughput::bits_per_clock)
}
