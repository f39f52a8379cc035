//! The stage that keeps a frame's check bytes out of its digest.

use super::LOOKS_AHEAD;
use crate::blocks::prelude::*;

/// Delays the bytes of a frame by as many lanes as it has check bytes, with zeros in front, so
/// that those fall off the end. It moves only when `m_axis.tready` is high.
///
/// `tuser` carries, from bit 0 up: the beat as it came, the bytes that fell off, and whether the
/// frame was too short to hold them.
#[derive(LogicBlock)]
pub struct HoldBack {
    pub clock: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub s_axis: Sink,
    pub m_axis: Source,
    title: Title,
    lanes: Number,
    check_bytes: Number,
    window: Bus<Local>,
    present: Bus<Local>,
    received: Bus<Local>,
    too_short: Signal<Local, Bit>,
    held: Register,
    held_keep: Register,
    masked: LaneMask,
    out: Lookahead,
}

impl HoldBack {
    pub fn new(shape: Shape, check_bytes: usize) -> Self {
        let (lanes, held) = (
            shape.lanes(),
            shape.with_user(shape.data + 8 * check_bytes + 1),
        );
        let mut purpose = vec![
            "Moves each frame up by its check bytes, with zeros in front, so that they fall off \
             the end. m_axis_tuser is {too short, check bytes received, the beat as it came}.",
        ];
        purpose.extend((lanes > 1).then_some(LOOKS_AHEAD));
        purpose.push("Latency: 1 clock.");
        Self {
            clock: Signal::default(),
            rst: Signal::default(),
            s_axis: Sink::new(shape),
            m_axis: Source::new(held),
            title: Title::new("hold_back", purpose.join(" ")),
            lanes: Number::new(lanes),
            check_bytes: Number::new(check_bytes),
            window: Bus::new(8 * (check_bytes + lanes)),
            present: Bus::new(check_bytes + lanes),
            received: Bus::new(8 * check_bytes),
            too_short: Signal::default(),
            held: Register::new(8 * check_bytes),
            held_keep: Register::new(check_bytes),
            masked: LaneMask::new(lanes),
            out: Lookahead::new(held, true),
        }
    }
}

impl Logic for HoldBack {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, held, held_keep);
        comment!(
            "The window is the frame's latest bytes and then this beat. Its top is held back."
        );
        self.window.next = self.held.q.val();
        self.window.next = self
            .window
            .val()
            .replace_bit(8 * self.check_bytes.val(), self.s_axis.tdata.val());
        self.present.next = 0.into();
        self.present.next = (!self.present.val()).replace_bit(0, self.held_keep.q.val());
        if (self.s_axis.tvalid.val() && self.s_axis.tready.val()) || self.rst.val() {
            if self.s_axis.tlast.val() || self.rst.val() {
                self.held.d.next = 0.into();
                self.held_keep.d.next = 0.into();
            } else {
                self.held.d.next = self.window.val() >> (8 * self.lanes.val());
                self.held_keep.d.next = self.present.val() >> self.lanes.val();
            }
        }

        comment!("If this beat is the last, the check bytes end in its last full lane.");
        self.received.next = self.window.val() >> 8;
        self.too_short.next = !self.present.val().get_bit(1);
        for i in 1..self.lanes.val() {
            if self.s_axis.tkeep.val().get_bit(i) {
                self.received.next = self.window.val() >> (8 * i + 8);
                self.too_short.next = !self.present.val().get_bit(i + 1);
            }
        }
        self.masked.data.next = self.window.val();
        self.masked.keep.next =
            bit_cast_to(self.s_axis.tkeep.val(), self.lanes.val()).replace_bit(0, true);
        clock!(self, clock, out);
        self.out.rst.next = self.rst.val();
        Sink::link(&mut self.s_axis, &mut self.out.s_axis);
        self.out.s_axis.tdata.next = self.masked.result.val();
        self.out.s_axis.tuser.next = bit_cast_to(
            self.s_axis.tdata.val(),
            8 * (self.lanes.val() + self.check_bytes.val()) + 1,
        )
        .replace_bit(8 * self.lanes.val(), self.received.val())
        .replace_bit(
            8 * (self.lanes.val() + self.check_bytes.val()),
            self.too_short.val(),
        );
        Source::link(&mut self.m_axis, &mut self.out.m_axis);
    }
}

stream_block!(HoldBack);
