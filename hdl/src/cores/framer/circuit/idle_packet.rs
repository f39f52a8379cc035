//! The packet that closes a part-filled frame.

use crate::blocks::prelude::*;

/// The first four bytes of its header: APID 7FF, unsegmented, count 0.
const IDENTIFICATION: [u8; 4] = [0x07, 0xFF, 0xC0, 0x00];
const PATTERN: u8 = 0x55;
const SHORTEST: usize = 7;

/// An idle packet (CCSDS 133.0-B, section 4.1.3.3.4) that ends where a frame does. If the frame
/// has no room for one, that is the next frame.
#[block(no_reset)]
impl IdlePacket {
    /// For frames with `data_bytes` of data, at least seven.
    pub fn new(data_bytes: usize) -> Self {
        let (roomy, longest) = (data_bytes - SHORTEST, 2 * data_bytes - SHORTEST);
        let bits = bits_for(data_bytes - 1);
        Self {
            /// The packet is being written. It must rise after a clock without a write.
            active: Input::bit(),
            /// A byte of any packet is written.
            write: Input::bit(),
            /// Where in the frame's data that byte goes.
            offset: Input::new(bits),
            /// The frame has no bytes yet.
            empty: Input::bit(),
            data: Output::new(8),
            /// The header has been written, so the end of a frame ends the packet.
            in_data: Output::bit(),
            identification: Literal::new(Word::from_bytes(&IDENTIFICATION)),
            pattern: Literal::new(Word::new(8, PATTERN)),
            last_roomy_offset: Literal::new(Word::new(bits, roomy)),
            with_next_frame: Literal::new(Word::new(bits, longest)),
            /// A bit for each byte of the header, and one for the data.
            part: Register::new(SHORTEST),
            tight: Flop::new(),
            length: Register::new(bits),
        }
    }

    fn update() {
        /// With under 7 bytes of room, the idle packet takes the next frame too.
        tight = (tight && !empty) || (write && offset == last_roomy_offset);
        let span = if tight {
            with_next_frame
        } else {
            last_roomy_offset
        };
        if !active {
            part = 1;
            length = span - offset;
        } else if write {
            part = (part << 1).replace_bit(6, part.get_bits::<2>(5).any());
        }
        in_data = part.get_bit(6);

        /// Its bytes: APID 7FF, the length of its data less one, then a pattern.
        data = pattern;
        for i in 0..4 {
            if part.get_bit(i) {
                data = identification.get_bits::<8>(8 * i);
            }
        }
        if part.get_bit(4) {
            data = length >> 8;
        }
        if part.get_bit(5) {
            data = length.resize(8);
        }
    }
}
