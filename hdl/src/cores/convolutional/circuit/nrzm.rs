//! NRZ-M: a one changes the level.

use crate::blocks::prelude::*;

/// Starts at level 0 after a reset, and runs on across frames.
#[block]
impl Nrzm {
    pub fn new(lanes: usize) -> Self {
        let shape = Shape::bytes(lanes);
        let earlier_in_byte = |bit: usize| (bit..=bit | 7).collect();
        let purpose =
            "NRZ-M: a one changes the level, which runs on across frames. Latency: 1 clock.";
        Self {
            s_axis: Sink::new(shape),
            m_axis: Source::new(shape),
            title: Title::new("nrzm", purpose),
            lanes: Number::new(lanes),
            within_bytes: LinearMap::from_rows(shape.data, (0..shape.data).map(earlier_in_byte))
                .sharing(),
            flips: Wire::new(lanes + 1),
            level: Flop::new(),
            before_lanes: LinearMap::from_rows(
                lanes + 1,
                (0..=lanes).map(|lane| (0..=lane).collect()),
            ),
            spread: LinearMap::wiring(lanes, (0..shape.data).map(|bit| bit / 8)),
            out: Slot::new(shape),
        }
    }

    fn update() {
        /// Each byte coded from level 0. Its bit 0 then says whether it flips the level.
        within_bytes.operand = s_axis.tdata;

        /// The level before each lane, and at last after the beat.
        flips = level;
        for i in 0..lanes {
            flips = flips.replace_bit(
                i + 1,
                within_bytes.result.get_bit(8 * i) && (i == 0 || s_axis.tkeep.get_bit(i)),
            );
        }
        before_lanes.operand = flips;
        if rst {
            level = false;
        } else if s_axis.tvalid && s_axis.tready {
            level = before_lanes.result.get_bit(lanes);
        }
        spread.operand = before_lanes.result.resize(spread.operand.bits());
        connect(s_axis, out);
        out.s_axis.tdata = within_bytes.result ^ spread.result;
        connect(out, m_axis);
    }
}
