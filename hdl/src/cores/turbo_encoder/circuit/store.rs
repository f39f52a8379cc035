//! The double buffer, read in order and permuted at once.

use super::sequencer::Sequencer;
use crate::blocks::prelude::*;

/// Each step takes one even and one odd bit of the frame, so two RAMs of half a byte serve both
/// encoders, and no bit is stored twice.
#[block]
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
            s_axis: Sink::new(Shape::bytes(1)),
            /// A beat for each step: encoder a's bit in bit 0 and b's in bit 1. `tuser` marks the tail.
            m_axis: Source::new(Shape::bits(2).with_user(1)),
            title: Title::new("store", purpose),
            last_tail_step: Number::new(tail_steps - 1),
            write_byte: Register::new(byte_bits),
            write_bank: Flop::new(),
            read_bank: Flop::new(),
            freed: Flop::new(),
            has_frame: Flop::new(),
            has_room: Flop::new(),
            even_bits: every_second(7) as LinearMap,
            odd_bits: every_second(6) as LinearMap,
            even_pair_1: Register::new(byte_bits + 2),
            odd_pair_1: Register::new(byte_bits + 2),
            even_pair_2: Register::new(2),
            odd_pair_2: Register::new(2),
            even_bit_3: Flop::new(),
            odd_bit_3: Flop::new(),
            sequencer: Sequencer::new(frame_bytes, tail_steps),
            even_ram: Ram::new(2 * frame_bytes, 4),
            odd_ram: Ram::new(2 * frame_bytes, 4),
            /// `tdata` is whether the step is odd.
            steps: Delay::new(Shape::bits(1).with_user(1), 3),
            in_frame_1: Flop::new(),
        }
    }

    fn update() {
        /// A byte's even bits go to one RAM and its odd bits to the other.
        s_axis.tready = has_room;
        let writing = s_axis.tvalid && has_room;
        let stored = writing && s_axis.tlast;
        if writing || rst {
            write_byte = if s_axis.tlast || rst {
                0
            } else {
                write_byte + 1
            };
        }
        let write_address = concat(write_byte, write_bank);
        even_bits.operand = s_axis.tdata;
        odd_bits.operand = s_axis.tdata;
        even_ram.write = writing;
        even_ram.write_address = write_address;
        even_ram.write_data = even_bits.result;
        odd_ram.write = writing;
        odd_ram.write_address = write_address;
        odd_ram.write_data = odd_bits.result;

        /// A bank is free once its last bit is read, which is in the tail's first step.
        let advance = m_axis.tready;
        freed = !rst && advance && sequencer.in_tail.get_bit(0);
        write_bank = !rst && (write_bank ^ stored);
        read_bank = !rst && (read_bank ^ freed);
        has_frame = !rst && (stored || !has_room || (has_frame && !freed));
        has_room = rst || freed || (has_room && !(has_frame && stored));
        sequencer.advance = advance;
        sequencer.start = has_frame;
        steps.s_axis.tvalid = sequencer.in_frame || sequencer.in_tail.any();
        steps.s_axis.tdata = sequencer.odd_step;
        steps.s_axis.tuser = !sequencer.in_frame;
        steps.s_axis.tlast = sequencer.in_tail.get_bit(last_tail_step);

        /// Stage 1: on an even step a takes an even bit and b an odd one. Then they swap.
        if advance {
            in_frame_1 = sequencer.in_frame;
            if sequencer.odd_step {
                even_pair_1 = sequencer.permuted_pair;
                odd_pair_1 = sequencer.ordered_pair;
            } else {
                even_pair_1 = sequencer.ordered_pair;
                odd_pair_1 = sequencer.permuted_pair;
            }
        }

        /// Stage 2 reads the bytes, and stage 3 picks the bits.
        even_ram.read = advance && in_frame_1;
        even_ram.read_address = (even_pair_1 >> 1).replace_bit(0, read_bank);
        odd_ram.read = advance && in_frame_1;
        odd_ram.read_address = (odd_pair_1 >> 1).replace_bit(0, read_bank);
        if advance {
            even_pair_2 = even_pair_1.resize(2);
            odd_pair_2 = odd_pair_1.resize(2);
            even_bit_3 = even_ram.read_data.get_bit(even_pair_2.index());
            odd_bit_3 = odd_ram.read_data.get_bit(odd_pair_2.index());
        }
        connect(steps, m_axis);
        m_axis.tdata = if steps.m_axis.tdata.any() {
            concat(even_bit_3, odd_bit_3)
        } else {
            concat(odd_bit_3, even_bit_3)
        };
    }
}
