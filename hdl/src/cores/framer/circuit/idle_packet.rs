//! The packet that closes a part-filled frame.

use crate::blocks::prelude::*;

/// The first four bytes of its header: APID 7FF, unsegmented, count 0.
const IDENTIFICATION: [u8; 4] = [0x07, 0xFF, 0xC0, 0x00];
const PATTERN: u8 = 0x55;
const SHORTEST: usize = 7;

/// An idle packet (CCSDS 133.0-B, section 4.1.3.3.4) that ends where a frame does. If the frame
/// has no room for one, that is the next frame.
#[derive(LogicBlock)]
pub struct IdlePacket {
    pub clock: Signal<In, Clock>,
    /// The packet is being written. It must rise after a clock without a write.
    pub active: Signal<In, Bit>,
    /// A byte of any packet is written.
    pub write: Signal<In, Bit>,
    /// Where in the frame's data that byte goes.
    pub offset: Bus<In>,
    /// The frame has no bytes yet.
    pub empty: Signal<In, Bit>,
    pub data: Bus<Out>,
    /// The header has been written, so the end of a frame ends the packet.
    pub in_data: Signal<Out, Bit>,
    identification: Literal,
    pattern: Literal,
    last_roomy_offset: Literal,
    with_next_frame: Literal,
    span: Bus<Local>,
    /// A bit for each byte of the header, and one for the data.
    part: Register,
    tight: Flop,
    length: Register,
}

impl IdlePacket {
    /// For frames with `data_bytes` of data, at least seven.
    pub fn new(data_bytes: usize) -> Self {
        let (roomy, longest) = (data_bytes - SHORTEST, 2 * data_bytes - SHORTEST);
        let bits = bits_for(data_bytes - 1);
        Self {
            clock: Signal::default(),
            active: Signal::default(),
            write: Signal::default(),
            offset: Bus::new(bits),
            empty: Signal::default(),
            data: Bus::new(8),
            in_data: Signal::default(),
            identification: Literal::new(Word::from_bytes(&IDENTIFICATION)),
            pattern: Literal::new(Word::new(8, PATTERN)),
            last_roomy_offset: Literal::new(Word::new(bits, roomy)),
            with_next_frame: Literal::new(Word::new(bits, longest)),
            span: Bus::new(bits),
            part: Register::new(SHORTEST),
            tight: Flop::default(),
            length: Register::new(bits),
        }
    }
}

impl Logic for IdlePacket {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, part, tight, length);
        comment!("With under 7 bytes of room, the idle packet takes the next frame too.");
        self.tight.d.next = (self.tight.q.val() && !self.empty.val())
            || (self.write.val() && self.offset.val() == self.last_roomy_offset.val());
        self.span.next = self.last_roomy_offset.val();
        if self.tight.q.val() {
            self.span.next = self.with_next_frame.val();
        }
        if !self.active.val() {
            self.part.d.next = 1.into();
            self.length.d.next = self.span.val() - self.offset.val();
        } else if self.write.val() {
            self.part.d.next =
                (self.part.q.val() << 1).replace_bit(6, self.part.q.val().get_bits::<2>(5).any());
        }
        self.in_data.next = self.part.q.val().get_bit(6);

        comment!("Its bytes: APID 7FF, the length of its data less one, then a pattern.");
        self.data.next = self.pattern.val();
        for i in 0..4 {
            if self.part.q.val().get_bit(i) {
                self.data.next = self.identification.val().get_bits::<8>(8 * i);
            }
        }
        if self.part.q.val().get_bit(4) {
            self.data.next = self.length.q.val().get_bits::<8>(8);
        }
        if self.part.q.val().get_bit(5) {
            self.data.next = self.length.q.val().get_bits::<8>(0);
        }
    }
}
