//! The stage that makes every packet as long as its header says.

use crate::blocks::prelude::*;

const HEADER_BYTES: usize = 6;

/// Follows the length field of CCSDS 133.0-B, section 4.1.3.5.
#[block]
impl PacketGuard {
    pub fn new(channels: usize) -> Self {
        let output = Shape::bytes(1).with_user(channels);
        let purpose = "Makes each space packet as long as its header says: it pads a short one \
                       with zeros, cuts a long one, and pulses packet_error for either. tuser has \
                       a bit for each channel. Latency: 1 clock.";
        Self {
            s_axis: Sink::new(Shape::bytes(1)),
            /// Read with a packet's first byte.
            s_axis_tdest: Input::new(bits_for(channels - 1)),
            /// `tuser` has a bit for each channel, of which at most one is high.
            m_axis: Source::new(output),
            /// High for one clock for each packet that was wrong.
            packet_error: Output::bit(),
            title: Title::new("packet_guard", purpose),
            channels: Number::new(channels),
            only_one: Flag::new(channels == 1),
            /// A bit for each byte of the header, and none in the data.
            in_header: Register::new(HEADER_BYTES),
            /// The data bytes that follow this one.
            left: Register::new(16),
            ending: Flop::new(),
            padding: Flop::new(),
            dropping: Flop::new(),
            destination: Register::new(channels),
            error: Flop::new(),
            out: SkidBuffer::new(output),
        }
    }

    fn update() {
        /// While padding, the input waits. While dropping, nothing is sent.
        let advance = out.s_axis.tready;
        s_axis.tready = advance && !padding;
        let sending = padding || (s_axis.tvalid && !dropping);
        let data = if padding { 0 } else { s_axis.tdata };
        if rst {
            padding = false;
            dropping = false;
        } else if advance {
            padding = sending && !ending && (padding || s_axis.tlast);
            if s_axis.tvalid && !padding {
                dropping = !s_axis.tlast && (dropping || ending);
            }
        }

        /// The header's last two bytes give the length of the data, less one.
        if advance && sending {
            in_header = (in_header << 1).replace_bit(0, ending);
            ending = !in_header.any() && left == 1;
            left -= 1;
            if in_header.any() {
                left = (left << 8).replace_bit(0, data);
            }
            if in_header.get_bit(5) {
                ending = left.get_bits::<8>(0) == 0 && data == 0;
            }
        }
        if rst {
            in_header = 1;
            ending = false;
        }

        /// A packet stays with the channel that its first byte names.
        let mut channel = destination;
        if in_header.get_bit(0) || only_one {
            for i in 0..channels {
                channel = channel.replace_bit(i, s_axis_tdest == i);
            }
        }
        destination = channel;

        /// A packet is judged at tlast or at the end of its length, whichever is first.
        error = !rst
            && s_axis.tvalid
            && s_axis.tready
            && !dropping
            && (s_axis.tlast != ending || (ending && !channel.any()));
        packet_error = error;

        out.s_axis.tdata = data;
        out.s_axis.tvalid = sending;
        out.s_axis.tlast = ending;
        out.s_axis.tuser = channel;
        connect(out, m_axis);
    }
}
