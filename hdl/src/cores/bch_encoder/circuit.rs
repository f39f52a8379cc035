//! The BCH codes of C/S T.018, Appendix B and C/S T.001, Annex B.

use crate::blocks::prelude::*;
use crate::cores::BchCode;

/// The generator polynomial as the standards print it, from its top term down.
fn generator(code: BchCode) -> Word {
    let terms = match code {
        BchCode::T018 => "1110001111110101110000101110111110011110010010111",
        BchCode::T001Bch1 => "1001101101100111100011",
        BchCode::T001Bch2 => "1010100111001",
    };
    Word::from_bits(terms.chars().rev().map(|term| term == '1'))
}

pub fn parity_bits(code: BchCode) -> usize {
    generator(code).bits() - 1
}

/// Long division by the generator, some bits at a time. The earliest bit is the top one.
#[block(no_reset)]
impl Divider {
    pub fn new(code: BchCode, step_bits: usize) -> Self {
        let degree = parity_bits(code);
        let times_x = |rest: Word| match rest.get_bit(degree - 1) {
            true => (rest << 1) ^ bit_cast_to(generator(code), degree),
            false => rest << 1,
        };
        let product = |feedback: Word| {
            let at_top = bit_cast_to(feedback, degree) << (degree - step_bits);
            (0..step_bits).fold(at_top, |rest, _| times_x(rest))
        };
        Self {
            /// Starts a codeword.
            clear: Input::bit(),
            step: Input::bit(),
            /// Steps shift the parity out, and take no data.
            unload: Input::bit(),
            data: Input::new(step_bits),
            /// The data, or the next bits of the parity.
            coded: Output::new(step_bits),
            parity: Output::new(degree),
            step_bits: Number::new(step_bits),
            top: Number::new(degree - step_bits),
            remainder: Register::new(degree),
            product: LinearMap::from_function(step_bits, product).sharing(),
        }
    }

    fn update() {
        /// BCH division. Without feedback, the remainder shifts out as the parity.
        parity = remainder;
        if unload {
            coded = remainder >> top;
            product.operand = 0;
        } else {
            coded = data;
            product.operand = data ^ (remainder >> top);
        }
        if step || clear {
            remainder = if clear {
                0
            } else {
                (remainder << step_bits) ^ product.result
            };
        }
    }
}

/// Appends the parity a byte at a time. It starts in the byte where the data ends.
#[block]
impl BchEncoder {
    pub fn new(code: BchCode) -> Self {
        let (data, parity) = (code.data_bits(), parity_bits(code));
        let (bytes_in, bytes_out) = (data.div_ceil(8), (data + parity).div_ceil(8));
        let spare_bits = 8 * bytes_in - data;
        let purpose = format!(
            "Takes {data} bits in {bytes_in} bytes, and sends them with {parity} bits of BCH \
             parity in {bytes_out} bytes. {}",
            latency(1)
        );
        Self {
            s_axis: Sink::new(Shape::bytes(1)),
            m_axis: Source::new(Shape::bytes(1)),
            title: Title::new("bch_encoder", purpose),
            /// The data bits in the last byte in, and the bits below them.
            tail_bits: Number::new(8 - spare_bits),
            spare_bits: Number::new(spare_bits),
            first_parity: Number::new(parity - spare_bits),
            shared_bits: Wire::new(spare_bits),
            parity_bytes: Countdown::new(bytes_out - bytes_in),
            divider: Divider::new(code, 8),
            carry: Register::new(spare_bits),
            appending: Flop::new(),
            valid: Flop::new(),
            data: Register::new(8),
            shared: Flop::new(),
            last: Flop::new(),
        }
    }

    fn update() {
        /// A byte moves whenever the output register is free. The input waits for the parity.
        let free = !valid || m_axis.tready;
        s_axis.tready = free && !appending;
        let step = free && (s_axis.tvalid || appending);
        let done = appending && parity_bytes.last;
        parity_bytes.rst = !appending;
        parity_bytes.step = free;
        valid = !rst && (step || !free);

        /// Leading zeros leave the parity as it is, so the data is moved to end on a byte.
        divider.clear = rst || (free && done);
        divider.step = step;
        divider.unload = appending;
        divider.data = (s_axis.tdata >> spare_bits).replace_bit(tail_bits, carry);
        if rst || (free && done) {
            carry = 0;
            appending = false;
        } else if s_axis.tvalid && s_axis.tready {
            carry = s_axis.tdata.resize(spare_bits);
            appending = s_axis.tlast;
        }

        /// The last data byte takes the parity's first bits on its way out.
        if free {
            shared = s_axis.tlast && !appending;
            last = done;
            data = if appending {
                ((divider.parity.resize(64) << 8) >> first_parity).resize(8)
            } else {
                s_axis.tdata
            };
        }
        shared_bits = divider.parity >> first_parity;
        m_axis.tdata = if shared {
            data.replace_bit(0, shared_bits)
        } else {
            data
        };
        m_axis.tvalid = valid;
        m_axis.tlast = last;
    }
}
