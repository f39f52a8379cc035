//! The carrier, the sync and the parity of C/S T.001, 2.2, in the biphase-L code of 2.3.5.

use crate::blocks::prelude::*;
use crate::cores::BchCode;
use crate::cores::bch_encoder::circuit::Divider;

/// The 160 ms of plain carrier, in bit times.
const CARRIER_BITS: usize = 64;
const BIT_SYNC: &str = "111111111111111";

/// The value of `place` while the message's bit of this number is sent.
fn place_of(bit: usize) -> Number {
    Number::new(CARRIER_BITS + bit - 1)
}

fn sync(frame_sync: &str) -> Literal {
    let bits = BIT_SYNC.chars().chain(frame_sync.chars());
    Literal::new(Word::from_bits(bits.map(|bit| bit == '1')))
}

/// Takes the message's bits from 25 on, with the mode as `tuser`, and sends half bits.
///
/// It does not wait for a bit: once the first is on offer, the store holds all the others.
#[block]
impl Biphase {
    pub fn new(has_bch2: bool) -> Self {
        let purpose = "Sends the carrier, the sync and the message with its BCH fields, in the half \
                       bits of biphase-L (C/S T.001, 2.3.5): 0 is the plain carrier, 1 is +1.1 rad \
                       and 2 is -1.1 rad.";
        Self {
            s_axis: Sink::new(Shape::bits(1).with_user(1)),
            m_axis: Source::new(Shape::bits(2)),
            title: Title::new("biphase", purpose),
            has_bch2: Flag::new(has_bch2),
            normal_sync: sync("000101111") as Literal,
            self_test_sync: sync("011010000") as Literal,
            carrier_end: place_of(0) as Number,
            sync_end: place_of(24) as Number,
            first_field_end: place_of(85) as Number,
            first_parity_end: place_of(106) as Number,
            second_field_end: place_of(132) as Number,
            sending: Flop::new(),
            second_half: Flop::new(),
            place: Register::new(8),
            modulating: Flop::new(),
            in_message: Flop::new(),
            in_first_parity: Flop::new(),
            in_second_field: Flop::new(),
            in_second_parity: Flop::new(),
            sync: Register::new(24),
            bch1: Divider::new(BchCode::T001Bch1, 1),
            bch2: Divider::new(BchCode::T001Bch2, 1),
            out: SkidBuffer::new(Shape::bits(2)),
        }
    }

    fn update() {
        /// The burst ends with the message, which makes it short or long.
        let idle = !sending;
        let bit_ends = out.s_axis.tready && second_half;
        s_axis.tready = bit_ends && in_message;
        sending = if rst {
            false
        } else if idle {
            s_axis.tvalid
        } else {
            !(s_axis.tready && s_axis.tlast)
        };
        if idle {
            second_half = false;
        } else if out.s_axis.tready {
            second_half = !second_half;
        }

        /// The place counts bit times. Each flag rises at the start of its part, and stays.
        if idle {
            place = 0;
            modulating = false;
            in_message = false;
            in_first_parity = false;
            in_second_field = false;
            in_second_parity = false;
        } else if bit_ends {
            place += 1;
            modulating = modulating || place == carrier_end;
            in_message = in_message || place == sync_end;
            in_first_parity = in_first_parity || place == first_field_end;
            in_second_field = in_second_field || place == first_parity_end;
            in_second_parity = in_second_parity || place == second_field_end;
        }

        /// Bits 1 to 24 load during the carrier, and leave from bit 0.
        if !modulating {
            sync = if s_axis.tuser.any() {
                self_test_sync
            } else {
                normal_sync
            };
        } else if bit_ends {
            sync >>= 1;
        }
        bch1.clear = !in_message;
        bch1.step = bit_ends;
        bch1.unload = in_first_parity;
        bch1.data = s_axis.tdata;
        bch2.clear = !in_second_field;
        bch2.step = bit_ends;
        bch2.unload = in_second_parity;
        bch2.data = s_axis.tdata;

        /// A one is +1.1 rad and then -1.1 rad, and a zero is the reverse (Figure 2.5).
        let is_one = if !has_bch2 && in_second_field {
            s_axis.tdata.any()
        } else if in_second_field {
            bch2.coded.any()
        } else if in_message {
            bch1.coded.any()
        } else {
            sync.get_bit(0)
        };
        out.s_axis.tdata = if !modulating {
            0
        } else if is_one ^ second_half {
            1
        } else {
            2
        };
        out.s_axis.tvalid = sending;
        out.s_axis.tlast = second_half && s_axis.tlast;
        connect(out, m_axis);
    }
}
