//! CADUs that end in mid-byte, as at turbo rate 1/3.

use crate::blocks::prelude::*;

/// Drops the low half of each CADU's last byte, and closes the gap.
#[derive(LogicBlock)]
pub struct HalfBytePacker {
    pub clock: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub s_axis: Sink,
    pub m_axis: Source,
    title: Title,
    shifted: Flop,
    held: Register,
    held_last: Flop,
    out: Slot,
}

impl HalfBytePacker {
    pub fn new() -> Self {
        let shape = Shape::bytes(1);
        let purpose = "Packs CADUs that end in mid-byte with no gaps. m_axis_tlast marks a byte \
            that holds a CADU's last symbol. Latency: 1 clock.";
        Self {
            clock: Signal::default(),
            rst: Signal::default(),
            s_axis: Sink::new(shape),
            m_axis: Source::new(shape),
            title: Title::new("half_bytes", purpose),
            shifted: Flop::default(),
            held: Register::new(4),
            held_last: Flop::default(),
            out: Slot::new(shape),
        }
    }
}

impl Logic for HalfBytePacker {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, shifted, held, held_last);
        clock!(self, clock, out);
        self.out.rst.next = self.rst.val();
        Sink::link(&mut self.s_axis, &mut self.out.s_axis);
        Source::link(&mut self.m_axis, &mut self.out.m_axis);

        comment!("One CADU passes as it is, but for its last half byte. That delays the next.");
        if self.shifted.q.val() {
            self.out.s_axis.tdata.next =
                (self.s_axis.tdata.val() >> 4).replace_bit(4, self.held.q.val());
            self.out.s_axis.tlast.next = self.s_axis.tlast.val() || self.held_last.q.val();
        } else {
            self.out.s_axis.tvalid.next = self.s_axis.tvalid.val() && !self.s_axis.tlast.val();
        }
        if self.s_axis.tvalid.val() && self.s_axis.tready.val() {
            self.shifted.d.next = self.shifted.q.val() ^ self.s_axis.tlast.val();
            self.held_last.d.next = self.s_axis.tlast.val();
            if self.shifted.q.val() {
                self.held.d.next = self.s_axis.tdata.val();
            } else {
                self.held.d.next = self.s_axis.tdata.val() >> 4;
            }
        }
        if self.rst.val() {
            self.shifted.d.next = false;
        }
    }
}

stream_block!(HalfBytePacker);
