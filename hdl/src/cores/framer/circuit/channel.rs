//! One virtual channel's buffer.

use super::idle_packet::IdlePacket;
use super::tally::Tally;
use crate::blocks::prelude::*;

/// Cuts a channel's packets into frames' worth of data, and holds two of them.
#[block]
impl Channel {
    pub fn new(data_bytes: usize, timeout_frames: usize) -> Self {
        let bits = bits_for(data_bytes - 1);
        let purpose = format!(
            "A virtual channel. It cuts packets into {data_bytes} bytes for each frame, and holds \
             two frames, one at the even addresses and one at the odd."
        );
        Self {
            /// Packets of the right length.
            s_axis: Sink::new(Shape::bytes(1)),
            /// A frame is complete, and has not been claimed.
            waiting: Output::bit(),
            /// The first header pointer of that frame.
            pointer: Output::new(11),
            /// A frame of some channel has started.
            started: Input::bit(),
            /// It is the one that was waiting here.
            claim: Input::bit(),
            /// The claimed frame has been read.
            free: Input::bit(),
            read: Input::bit(),
            read_offset: Input::new(bits),
            /// A byte of the claimed frame, one clock after `read`.
            read_data: Output::new(8),
            title: Title::new("channel", purpose),
            offset_bits: Number::new(bits),
            last_but_one: Literal::new(Word::new(bits, data_bytes - 2)),
            no_header: Literal::new(Word::ones(11)),
            offset: Register::new(bits),
            at_end: Flop::new(),
            begun: Flop::new(),
            in_packet: Flop::new(),
            write_half: Flop::new(),
            read_half: Flop::new(),
            /// The complete frames.
            stored: Tally::new(),
            /// Those of them that have not been claimed.
            unclaimed: Tally::new(),
            seeking: Flop::new(),
            /// For each half, an offset and above it whether a packet starts there.
            first_headers: Register::array(2, bits + 1),
            patience: Countdown::new(timeout_frames),
            expired: Flop::new(),
            closing: Flop::new(),
            idle: IdlePacket::new(data_bytes),
            ram: Ram::new(2 * data_bytes, 8),
        }
    }

    fn update() {
        /// A byte comes from the input, or from the idle packet that closes the frame.
        let room: Bit = !stored.both;
        s_axis.tready = room && !closing;
        let write = room && (s_axis.tvalid || closing);
        let complete = write && at_end;
        if write {
            offset += 1;
            at_end = offset == last_but_one;
            begun = !at_end;
            write_half ^= at_end;
            seeking = at_end || (seeking && in_packet);
            in_packet = !s_axis.tlast;
            if closing {
                in_packet = !(at_end && idle.in_data);
            }
            if at_end {
                offset = 0;
            }
        }
        idle.active = closing;
        idle.write = write;
        idle.offset = offset;
        idle.empty = !begun;
        ram.write = write;
        ram.write_address = concat(offset, write_half);
        ram.write_data = if closing { idle.data } else { s_axis.tdata };

        /// The timeout counts the frames that start while this channel has none to give.
        patience.rst = !begun;
        patience.step = started && !waiting;
        expired = begun && (expired || (patience.step && patience.last));
        closing = if closing {
            !(complete && idle.in_data)
        } else {
            expired && begun && !in_packet && !s_axis.tvalid
        };

        /// The pointer follows the offset until a packet starts.
        for i in 0..2 {
            if room && seeking && write_half == (i == 1) {
                first_headers[i] = concat(!in_packet, offset);
            }
        }
        let first_header = if read_half {
            first_headers[0]
        } else {
            first_headers[1]
        };
        pointer = if first_header.get_bit(offset_bits) {
            first_header.resize(offset_bits)
        } else {
            no_header
        };

        /// A frame is claimed as its header starts, and freed when its data has been read.
        stored.up = complete;
        stored.down = free;
        unclaimed.up = complete;
        unclaimed.down = claim;
        waiting = unclaimed.some;
        read_half ^= claim;
        ram.read = read;
        ram.read_address = concat(read_offset, read_half);
        read_data = ram.read_data;

        if rst {
            offset = 0;
            at_end = false;
            begun = false;
            in_packet = false;
            write_half = false;
            read_half = true;
            seeking = true;
            closing = false;
        }
    }
}
