//! Appending a CRC a byte at a time, which needs no copy of the remainder and no lane logic.

use super::polynomial::Polynomial;
use crate::blocks::prelude::*;
use crate::cores::CrcAlgorithm;

/// Passes a frame, then its check bytes: their complement if `tuser` was high on its last beat.
#[derive(LogicBlock)]
pub struct ByteAppender {
    pub clock: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub s_axis: Sink,
    pub m_axis: Source,
    title: Title,
    bits: Number,
    check_bytes: Number,
    init: Literal,
    xor_out: Literal,
    advance: Signal<Local, Bit>,
    appending: Signal<Local, Bit>,
    /// A one that follows a frame's last byte. In bit `n + 1`, check byte `n` is in stage 1.
    place: Register,
    valid: Flop,
    data: Register,
    spoiled: Register,
    changes_now: Signal<Local, Bit>,
    changes_next: Signal<Local, Bit>,
    step: Flop,
    divided: LinearMap,
    remainder: Register,
    in_lanes: LinearMap,
    check: Bus<Local>,
    chosen: Vec<Bus<Local>>,
    sent: Bus<Local>,
    out: SkidBuffer,
}

impl ByteAppender {
    pub fn new(algorithm: CrcAlgorithm, input: Shape) -> Self {
        let (crc, bits, check_bytes) = (
            Polynomial(algorithm),
            algorithm.bits(),
            algorithm.check_bytes(),
        );
        let divide =
            |both: Word| crc.absorb(bit_cast_to(both.clone(), bits), &both.get_bits::<8>(bits));
        let purpose = format!(
            "Appends the {bits}-bit CRC of polynomial 0x{:X} to each frame. Latency: 2 clocks.",
            algorithm.polynomial()
        );
        Self {
            clock: Signal::default(),
            rst: Signal::default(),
            s_axis: Sink::new(input),
            m_axis: Source::new(Shape::bytes(1)),
            title: Title::new("crc", purpose),
            bits: Number::new(bits),
            check_bytes: Number::new(check_bytes),
            init: Literal::new(crc.word(algorithm.init())),
            xor_out: Literal::new(crc.in_lanes(crc.word(algorithm.xor_out()))),
            advance: Signal::default(),
            appending: Signal::default(),
            place: Register::new(check_bytes + 1),
            valid: Flop::default(),
            data: Register::new(8),
            spoiled: Register::new(input.user),
            changes_now: Signal::default(),
            changes_next: Signal::default(),
            step: Flop::default(),
            divided: LinearMap::from_function(bits + 8, divide).sharing(),
            remainder: Register::new(bits),
            in_lanes: LinearMap::from_function(bits, |x| crc.in_lanes(crc.value(x))),
            check: Bus::new(8 * check_bytes),
            chosen: Bus::array(check_bytes, 8),
            sent: Bus::new(8),
            out: SkidBuffer::new(Shape::bytes(1)),
        }
    }
}

impl Logic for ByteAppender {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, place, valid, data, spoiled, step, remainder);
        clock!(self, clock, out);
        self.advance.next = self.out.s_axis.tready.val();

        comment!(
            "Stage 1 holds a byte of the frame, or zeros while the input waits. A one follows the \
             frame's last byte through place: in bit n + 1 it sends check byte n."
        );
        self.appending.next = bit_cast_to(self.place.q.val(), self.check_bytes.val()).any();
        self.s_axis.tready.next = self.advance.val() && !self.appending.val();
        if self.advance.val() {
            self.place.d.next = (self.place.q.val() << 1).replace_bit(
                0,
                self.s_axis.tvalid.val() && self.s_axis.tlast.val() && !self.appending.val(),
            );
            self.valid.d.next = self.s_axis.tvalid.val() || self.appending.val();
            if self.appending.val() {
                self.data.d.next = 0.into();
            } else {
                self.data.d.next = self.s_axis.tdata.val();
                self.spoiled.d.next = self.s_axis.tuser.val();
            }
        }

        comment!(
            "The remainder changes as a byte of the frame leaves stage 1, and starts again with the \
             last check byte or in the clock after rst. Its enable is worked out a clock ahead."
        );
        self.changes_now.next = self.valid.q.val()
            && !bit_cast_to(self.place.q.val() >> 1, self.check_bytes.val() - 1).any();
        self.changes_next.next = self.place.q.val().get_bit(self.check_bytes.val() - 1)
            || (self.s_axis.tvalid.val() && !self.appending.val());
        if self.advance.val() {
            self.step.d.next = self.changes_next.val() && self.out.room_next.val();
        } else {
            self.step.d.next = self.changes_now.val() && self.out.room_next.val();
        }
        self.divided.operand.next = bit_cast_to(self.remainder.q.val(), self.bits.val() + 8)
            .replace_bit(self.bits.val(), self.data.q.val());
        if self.step.q.val() {
            if self.place.q.val().get_bit(self.check_bytes.val()) {
                self.remainder.d.next = self.init.val();
            } else {
                self.remainder.d.next = self.divided.result.val();
            }
        }

        comment!("The check bytes, the first in the lowest lane, and the byte that is sent.");
        self.in_lanes.operand.next = self.remainder.q.val();
        self.check.next = self.in_lanes.result.val() ^ self.xor_out.val();
        if self.spoiled.q.val().any() {
            self.check.next = !self.check.val();
        }
        self.sent.next = self.data.q.val();
        for n in 0..self.check_bytes.val() {
            self.chosen[n].next = 0.into();
            if self.place.q.val().get_bit(n + 1) {
                self.chosen[n].next = self.check.val().get_bits::<8>(8 * n);
            }
            self.sent.next = self.sent.val() | self.chosen[n].val();
        }
        self.out.rst.next = self.rst.val();
        self.out.s_axis.tdata.next = self.sent.val();
        self.out.s_axis.tvalid.next = self.valid.q.val();
        self.out.s_axis.tlast.next = self.place.q.val().get_bit(self.check_bytes.val());
        Source::link(&mut self.m_axis, &mut self.out.m_axis);

        if self.rst.val() {
            self.place.d.next = (1 << self.check_bytes.val()).into();
            self.valid.d.next = false;
            self.step.d.next = true;
        }
    }
}

stream_block!(ByteAppender);
