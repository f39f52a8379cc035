//! The sum of a frame's bytes, or their XOR.

use crate::blocks::prelude::*;

/// A digest that totals each beat, and then the beats.
#[derive(LogicBlock)]
pub struct Sum {
    pub clock: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub s_axis: Sink,
    pub m_axis: Source,
    title: Title,
    carries: Flag,
    lanes: Number,
    check_bytes: Number,
    /// The tap whose beat enters the sum.
    tap: Number,
    lanes_total: Bus<Local>,
    beat_total: Register,
    term: Bus<Local>,
    earlier: Bus<Local>,
    sum: Register,
    beats: Delay,
}

impl Sum {
    pub fn adding(shape: Shape, check_bytes: usize) -> Self {
        Self::new(shape, check_bytes, true)
    }

    pub fn without_carries(shape: Shape) -> Self {
        Self::new(shape, 1, false)
    }

    fn new(shape: Shape, check_bytes: usize, carries: bool) -> Self {
        let (bits, tap) = (8 * check_bytes, usize::from(shape.lanes() > 1));
        let total_bits = bits_for(0xFF * shape.lanes()).min(bits);
        let purpose = format!(
            "On a frame's last beat, m_axis_tcheck is the {bits}-bit {} of its bytes. {}",
            if carries { "sum" } else { "XOR" },
            latency(tap + 1)
        );
        Self {
            clock: Signal::default(),
            rst: Signal::default(),
            s_axis: Sink::new(shape),
            m_axis: Source::new(shape.with_check(bits)),
            title: Title::new("sum", purpose),
            carries: Flag::new(carries),
            lanes: Number::new(shape.lanes()),
            check_bytes: Number::new(check_bytes),
            tap: Number::new(tap),
            lanes_total: Bus::new(total_bits),
            beat_total: Register::new(total_bits),
            term: Bus::new(total_bits),
            earlier: Bus::new(bits),
            sum: Register::new(bits),
            beats: Delay::new(shape, tap + 1),
        }
    }
}

impl Logic for Sum {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, beat_total, sum);
        clock!(self, clock, beats);
        self.beats.rst.next = self.rst.val();
        Sink::link(&mut self.s_axis, &mut self.beats.s_axis);
        Source::link(&mut self.m_axis, &mut self.beats.m_axis);

        comment!("First, outside the loop: the total of the beat.");
        self.lanes_total.next = 0.into();
        for i in 0..self.lanes.val() {
            if self.carries.val() {
                self.lanes_total.next =
                    self.lanes_total.val() + self.s_axis.tdata.val().get_bits::<8>(8 * i);
            } else {
                self.lanes_total.next =
                    self.lanes_total.val() ^ self.s_axis.tdata.val().get_bits::<8>(8 * i);
            }
        }
        if self.m_axis.tready.val() {
            self.beat_total.d.next = self.lanes_total.val();
        }
        if self.tap.val() == 0 {
            self.term.next = self.lanes_total.val();
        } else {
            self.term.next = self.beat_total.q.val();
        }

        comment!("The total of the frame so far.");
        if self.beats.first_at[self.tap.val()].val() {
            self.earlier.next = 0.into();
        } else {
            self.earlier.next = self.sum.q.val();
        }
        if self.m_axis.tready.val() && self.beats.valid_at[self.tap.val()].val() {
            if self.carries.val() {
                self.sum.d.next = self.earlier.val() + self.term.val();
            } else {
                self.sum.d.next = self.earlier.val() ^ self.term.val();
            }
        }

        comment!("The highest byte is sent first.");
        self.m_axis.tcheck.next = 0.into();
        for i in 0..self.check_bytes.val() {
            self.m_axis.tcheck.next = self.m_axis.tcheck.val().replace_bit(
                8 * (self.check_bytes.val() - 1 - i),
                self.sum.q.val().get_bits::<8>(8 * i),
            );
        }
    }
}

stream_block!(Sum);
