//! NRZ-M: a one changes the level.

use crate::blocks::prelude::*;

/// Starts at level 0 after a reset, and runs on across frames.
#[derive(LogicBlock)]
pub struct Nrzm {
    pub clock: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub s_axis: Sink,
    pub m_axis: Source,
    title: Title,
    lanes: Number,
    within_bytes: LinearMap,
    flips: Bus<Local>,
    level: Flop,
    before_lanes: LinearMap,
    spread: LinearMap,
    out: Slot,
}

impl Nrzm {
    pub fn new(lanes: usize) -> Self {
        let shape = Shape::bytes(lanes);
        let earlier_in_byte = |bit: usize| (bit..=bit | 7).collect();
        let purpose =
            "NRZ-M: a one changes the level, which runs on across frames. Latency: 1 clock.";
        Self {
            clock: Signal::default(),
            rst: Signal::default(),
            s_axis: Sink::new(shape),
            m_axis: Source::new(shape),
            title: Title::new("nrzm", purpose),
            lanes: Number::new(lanes),
            within_bytes: LinearMap::from_rows(shape.data, (0..shape.data).map(earlier_in_byte))
                .sharing(),
            flips: Bus::new(lanes + 1),
            level: Flop::default(),
            before_lanes: LinearMap::from_rows(
                lanes + 1,
                (0..=lanes).map(|lane| (0..=lane).collect()),
            ),
            spread: LinearMap::wiring(lanes, (0..shape.data).map(|bit| bit / 8)),
            out: Slot::new(shape),
        }
    }
}

impl Logic for Nrzm {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, level);
        comment!("Each byte coded from level 0. Its bit 0 then says whether it flips the level.");
        self.within_bytes.operand.next = self.s_axis.tdata.val();

        comment!("The level before each lane, and at last after the beat.");
        self.flips.next = self.level.q.val().into();
        for i in 0..self.lanes.val() {
            self.flips.next = self.flips.val().replace_bit(
                i + 1,
                self.within_bytes.result.val().get_bit(8 * i)
                    && (i == 0 || self.s_axis.tkeep.val().get_bit(i)),
            );
        }
        self.before_lanes.operand.next = self.flips.val();
        if self.rst.val() {
            self.level.d.next = false;
        } else if self.s_axis.tvalid.val() && self.s_axis.tready.val() {
            self.level.d.next = self.before_lanes.result.val().get_bit(self.lanes.val());
        }
        self.spread.operand.next = self.before_lanes.result.val();
        clock!(self, clock, out);
        self.out.rst.next = self.rst.val();
        Sink::link(&mut self.s_axis, &mut self.out.s_axis);
        self.out.s_axis.tdata.next = self.within_bytes.result.val() ^ self.spread.result.val();
        Source::link(&mut self.m_axis, &mut self.out.m_axis);
    }
}

stream_block!(Nrzm);
