//! The double buffer, read in order and permuted at once.

use super::sequencer::Sequencer;
use crate::blocks::prelude::*;

/// Each step takes one even and one odd bit of the frame, so two RAMs of half a byte serve both
/// encoders, and no bit is stored twice.
#[derive(LogicBlock)]
pub struct Store {
    pub clock: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub s_axis: Sink,
    /// A beat for each step: encoder a's bit in bit 0 and b's in bit 1. `tuser` marks the tail.
    pub m_axis: Source,
    title: Title,
    last_tail_step: Number,
    advance: Signal<Local, Bit>,
    writing: Signal<Local, Bit>,
    stored: Signal<Local, Bit>,
    write_address: Bus<Local>,
    write_byte: Register,
    write_bank: Flop,
    read_bank: Flop,
    freed: Flop,
    has_frame: Flop,
    has_room: Flop,
    even_bits: LinearMap,
    odd_bits: LinearMap,
    even_pair_1: Register,
    odd_pair_1: Register,
    even_pair_2: Register,
    odd_pair_2: Register,
    even_bit_3: Flop,
    odd_bit_3: Flop,
    sequencer: Sequencer,
    even_ram: Ram,
    odd_ram: Ram,
    /// `tdata` is whether the step is odd.
    steps: Delay,
    in_frame_1: Flop,
}

impl Store {
    pub fn new(frame_bytes: usize, tail_steps: usize) -> Self {
        let byte_bits = bits_for(frame_bytes - 1);
        let every_second = |first: usize| LinearMap::wiring(8, (0..4).map(|n| first - 2 * n));
        let purpose = format!(
            "Holds two frames of {frame_bytes} bytes: it writes one while it reads the other. For \
             each step it sends encoder a's bit in tdata[0] and encoder b's in tdata[1], or tuser \
             for a step of the tail. Latency: 5 clocks from a frame's last byte."
        );
        Self {
            clock: Signal::default(),
            rst: Signal::default(),
            s_axis: Sink::new(Shape::bytes(1)),
            m_axis: Source::new(Shape::bits(2).with_user(1)),
            title: Title::new("store", purpose),
            last_tail_step: Number::new(tail_steps - 1),
            advance: Signal::default(),
            writing: Signal::default(),
            stored: Signal::default(),
            write_address: Bus::new(byte_bits + 1),
            write_byte: Register::new(byte_bits),
            write_bank: Flop::default(),
            read_bank: Flop::default(),
            freed: Flop::default(),
            has_frame: Flop::default(),
            has_room: Flop::default(),
            even_bits: every_second(7),
            odd_bits: every_second(6),
            even_pair_1: Register::new(byte_bits + 2),
            odd_pair_1: Register::new(byte_bits + 2),
            even_pair_2: Register::new(2),
            odd_pair_2: Register::new(2),
            even_bit_3: Flop::default(),
            odd_bit_3: Flop::default(),
            sequencer: Sequencer::new(frame_bytes, tail_steps),
            even_ram: Ram::new(2 * frame_bytes, 4),
            odd_ram: Ram::new(2 * frame_bytes, 4),
            steps: Delay::new(Shape::bits(1).with_user(1), 3),
            in_frame_1: Flop::default(),
        }
    }
}

impl Logic for Store {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, write_byte, write_bank, read_bank);
        dff_setup!(self, clock, freed, has_frame, has_room, in_frame_1);
        dff_setup!(self, clock, even_pair_1, even_pair_2, even_bit_3);
        dff_setup!(self, clock, odd_pair_1, odd_pair_2, odd_bit_3);
        clock!(self, clock, sequencer, even_ram, odd_ram, steps);

        comment!("A byte's even bits go to one RAM and its odd bits to the other.");
        self.s_axis.tready.next = self.has_room.q.val();
        self.writing.next = self.s_axis.tvalid.val() && self.has_room.q.val();
        self.stored.next = self.writing.val() && self.s_axis.tlast.val();
        if self.writing.val() || self.rst.val() {
            if self.s_axis.tlast.val() || self.rst.val() {
                self.write_byte.d.next = 0.into();
            } else {
                self.write_byte.d.next = self.write_byte.q.val() + 1;
            }
        }
        self.write_address.next = (bit_cast_to(self.write_byte.q.val(), self.write_address.bits())
            << 1)
            .replace_bit(0, self.write_bank.q.val());
        self.even_bits.operand.next = self.s_axis.tdata.val();
        self.odd_bits.operand.next = self.s_axis.tdata.val();
        self.even_ram.write.next = self.writing.val();
        self.even_ram.write_address.next = self.write_address.val();
        self.even_ram.write_data.next = self.even_bits.result.val();
        self.odd_ram.write.next = self.writing.val();
        self.odd_ram.write_address.next = self.write_address.val();
        self.odd_ram.write_data.next = self.odd_bits.result.val();

        comment!("A bank is free once its last bit is read, which is in the tail's first step.");
        self.advance.next = self.m_axis.tready.val();
        self.freed.d.next =
            !self.rst.val() && self.advance.val() && self.sequencer.in_tail.val().get_bit(0);
        self.write_bank.d.next = !self.rst.val() && (self.write_bank.q.val() ^ self.stored.val());
        self.read_bank.d.next = !self.rst.val() && (self.read_bank.q.val() ^ self.freed.q.val());
        self.has_frame.d.next = !self.rst.val()
            && (self.stored.val()
                || !self.has_room.q.val()
                || (self.has_frame.q.val() && !self.freed.q.val()));
        self.has_room.d.next = self.rst.val()
            || self.freed.q.val()
            || (self.has_room.q.val() && !(self.has_frame.q.val() && self.stored.val()));
        self.sequencer.rst.next = self.rst.val();
        self.sequencer.advance.next = self.advance.val();
        self.sequencer.start.next = self.has_frame.q.val();
        self.steps.rst.next = self.rst.val();
        self.steps.s_axis.tvalid.next =
            self.sequencer.in_frame.val() || self.sequencer.in_tail.val().any();
        self.steps.s_axis.tdata.next = self.sequencer.odd_step.val().into();
        self.steps.s_axis.tuser.next = (!self.sequencer.in_frame.val()).into();
        self.steps.s_axis.tlast.next = self
            .sequencer
            .in_tail
            .val()
            .get_bit(self.last_tail_step.val());

        comment!("Stage 1: on an even step a takes an even bit and b an odd one. Then they swap.");
        if self.advance.val() {
            self.in_frame_1.d.next = self.sequencer.in_frame.val();
            if self.sequencer.odd_step.val() {
                self.even_pair_1.d.next = self.sequencer.permuted_pair.val();
                self.odd_pair_1.d.next = self.sequencer.ordered_pair.val();
            } else {
                self.even_pair_1.d.next = self.sequencer.ordered_pair.val();
                self.odd_pair_1.d.next = self.sequencer.permuted_pair.val();
            }
        }

        comment!("Stage 2 reads the bytes, and stage 3 picks the bits.");
        self.even_ram.read.next = self.advance.val() && self.in_frame_1.q.val();
        self.even_ram.read_address.next =
            (self.even_pair_1.q.val() >> 1).replace_bit(0, self.read_bank.q.val());
        self.odd_ram.read.next = self.advance.val() && self.in_frame_1.q.val();
        self.odd_ram.read_address.next =
            (self.odd_pair_1.q.val() >> 1).replace_bit(0, self.read_bank.q.val());
        if self.advance.val() {
            self.even_pair_2.d.next = self.even_pair_1.q.val();
            self.odd_pair_2.d.next = self.odd_pair_1.q.val();
            self.even_bit_3.d.next = self
                .even_ram
                .read_data
                .val()
                .get_bit(self.even_pair_2.q.val().index());
            self.odd_bit_3.d.next = self
                .odd_ram
                .read_data
                .val()
                .get_bit(self.odd_pair_2.q.val().index());
        }
        Source::link(&mut self.m_axis, &mut self.steps.m_axis);
        if self.steps.m_axis.tdata.val().any() {
            self.m_axis.tdata.next = bit_cast_to(self.odd_bit_3.q.val().into(), 2)
                .replace_bit(1, self.even_bit_3.q.val());
        } else {
            self.m_axis.tdata.next = bit_cast_to(self.even_bit_3.q.val().into(), 2)
                .replace_bit(1, self.odd_bit_3.q.val());
        }
    }
}

stream_block!(Store);
