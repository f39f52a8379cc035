//! Zeros in place of whatever the empty lanes of a beat hold.

use super::prelude::*;

/// Clears each byte whose `keep` bit is low.
#[derive(LogicBlock)]
pub struct LaneMask {
    /// The beat.
    pub data: Bus<In>,
    /// A bit for each lane.
    pub keep: Bus<In>,
    /// The beat, with zeros in its empty lanes.
    pub result: Bus<Out>,
    lanes: Number,
    lane: Vec<Bus<Local>>,
}

impl LaneMask {
    /// A mask for `lanes` bytes.
    pub fn new(lanes: usize) -> Self {
        Self {
            data: Bus::new(8 * lanes),
            keep: Bus::new(lanes),
            result: Bus::new(8 * lanes),
            lanes: Number::new(lanes),
            lane: Bus::array(lanes, 8),
        }
    }
}

impl Logic for LaneMask {
    #[hdl_gen]
    fn update(&mut self) {
        for i in 0..self.lanes.val() {
            self.lane[i].next = 0.into();
            if self.keep.val().get_bit(i) {
                self.lane[i].next = self.data.val().get_bits::<8>(8 * i);
            }
        }
        self.result.next = 0.into();
        for i in 0..self.lanes.val() {
            self.result.next = self.result.val().replace_bit(8 * i, self.lane[i].val());
        }
    }
}
