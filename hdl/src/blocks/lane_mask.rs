//! Zeros in place of whatever the empty lanes of a beat hold.

use super::prelude::*;

/// Clears each byte whose `keep` bit is low.
#[block]
impl LaneMask {
    /// A mask for `lanes` bytes.
    pub fn new(lanes: usize) -> Self {
        Self {
            /// The beat.
            data: Input::new(8 * lanes),
            /// A bit for each lane.
            keep: Input::new(lanes),
            /// The beat, with zeros in its empty lanes.
            result: Output::new(8 * lanes),
        }
    }

    fn update() {
        for i in 0..keep.bits() {
            let lane = if keep.get_bit(i) {
                data.get_bits::<8>(8 * i)
            } else {
                0
            };
        }
        result = 0;
        for i in 0..keep.bits() {
            result = result.replace_bit(8 * i, lane[i]);
        }
    }
}
