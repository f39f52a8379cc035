//! Appending a CRC a byte at a time, which needs no copy of the remainder and no lane logic.

use super::polynomial::Polynomial;
use crate::blocks::prelude::*;
use crate::cores::CrcAlgorithm;

/// Passes a frame, then its check bytes: their complement if `tuser` was high on its last beat.
#[block]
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
            s_axis: Sink::new(input),
            m_axis: Source::new(Shape::bytes(1)),
            title: Title::new("crc", purpose),
            check_bytes: Number::new(check_bytes),
            init: Literal::new(crc.word(algorithm.init())),
            xor_out: Literal::new(crc.in_lanes(crc.word(algorithm.xor_out()))),
            /// A one that follows a frame's last byte. In bit `n + 1`, check byte `n` is in stage 1.
            place: Register::new(check_bytes + 1),
            valid: Flop::new(),
            data: Register::new(8),
            spoiled: Register::new(input.user),
            step: Flop::new(),
            divided: LinearMap::from_function(bits + 8, divide).sharing(),
            remainder: Register::new(bits),
            in_lanes: LinearMap::from_function(bits, |x| crc.in_lanes(crc.value(x))),
            out: SkidBuffer::new(Shape::bytes(1)),
        }
    }

    fn update() {
        let advance = out.s_axis.tready;

        /// Stage 1 holds a byte of the frame, or zeros while the input waits. A one follows the
        /// frame's last byte through place: in bit n + 1 it sends check byte n.
        let appending = place.resize(check_bytes).any();
        s_axis.tready = advance && !appending;
        if advance {
            place = (place << 1).replace_bit(0, s_axis.tvalid && s_axis.tlast && !appending);
            valid = s_axis.tvalid || appending;
            if appending {
                data = 0;
            } else {
                data = s_axis.tdata;
                spoiled = s_axis.tuser;
            }
        }

        /// The remainder changes as a byte of the frame leaves stage 1, and starts again with the
        /// last check byte or in the clock after rst. Its enable is worked out a clock ahead.
        let changes_now = valid && !(place >> 1).resize(check_bytes - 1).any();
        let changes_next = place.get_bit(check_bytes - 1) || (s_axis.tvalid && !appending);
        step = if advance {
            changes_next && out.room_next
        } else {
            changes_now && out.room_next
        };
        divided.operand = concat(data, remainder);
        if step {
            remainder = if place.get_bit(check_bytes) {
                init
            } else {
                divided.result
            };
        }

        /// The check bytes, the first in the lowest lane, and the byte that is sent.
        in_lanes.operand = remainder;
        let mut check = in_lanes.result ^ xor_out;
        if spoiled.any() {
            check = !check;
        }
        let mut sent = data;
        for n in 0..check_bytes {
            let chosen = if place.get_bit(n + 1) {
                check.get_bits::<8>(8 * n)
            } else {
                0
            };
            sent |= chosen;
        }
        out.s_axis.tdata = sent;
        out.s_axis.tvalid = valid;
        out.s_axis.tlast = place.get_bit(check_bytes);
        connect(out, m_axis);

        if rst {
            place = 1 << check_bytes;
            valid = false;
            step = true;
        }
    }
}
