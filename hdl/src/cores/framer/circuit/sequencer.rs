//! Walks through each frame, a byte every clock.

use crate::blocks::prelude::*;
use crate::cores::{FrameFormat, Framer};

/// Says what the byte at the head of the pipeline is.
#[block]
impl Sequencer {
    pub fn new(core: &Framer) -> Self {
        let (header, data) = (core.header_bytes(), core.data_bytes());
        let bytes = header + data + core.ocf_bytes();
        let bits = bits_for(bytes - 1);
        let place = |byte: usize| Literal::new(Word::new(bits, byte) - header);
        let field = match core.format() {
            FrameFormat::Tm => header,
            FrameFormat::Aos => header - 2,
        };
        Self {
            /// Moves on to the next byte.
            advance: Input::bit(),
            /// The frame is an idle one. It is read after the primary header.
            idle: Input::bit(),
            /// There is a byte: the first frame has started.
            live: Output::bit(),
            /// The next byte starts a frame.
            last: Output::bit(),
            /// The byte is in the data field of an idle frame. In AOS that starts at the M_PDU header.
            in_fill: Output::bit(),
            /// The byte is one of the packets'.
            in_data: Output::bit(),
            /// It is their last in this frame.
            data_ends: Output::bit(),
            /// Its place among them.
            offset: Output::new(bits_for(data - 1)),
            first_place: place(0) as Literal,
            before_field: place(field - 1) as Literal,
            before_data: place(header - 1) as Literal,
            before_data_ends: place(header + data - 2) as Literal,
            before_last: place(bytes - 2) as Literal,
            waking: Flop::new(),
            running: Flop::new(),
            place: Register::new(bits),
            at_last: Flop::new(),
            filling: Flop::new(),
            data: Flop::new(),
            at_data_end: Flop::new(),
        }
    }

    fn update() {
        /// The place is negative in the headers, so that in the data it is the offset.
        waking = rst;
        if advance {
            place += 1;
            if at_last || waking {
                place = first_place;
            }
        }
        if rst || waking {
            running = false;
            at_last = !rst;
            filling = false;
            data = false;
            at_data_end = false;
        } else if advance {
            running = true;
            at_last = place == before_last;
            filling = (idle && place == before_field) || (filling && !at_data_end);
            data = place == before_data || (data && !at_data_end);
            at_data_end = place == before_data_ends;
        }
        live = running;
        last = at_last;
        in_fill = filling;
        in_data = data;
        data_ends = at_data_end;
        offset = place.resize(offset.bits());
    }
}
