//! The preamble, the parity and the spreading of C/S T.018, 2.2.3 to 2.2.7.

use crate::blocks::prelude::*;
use crate::cores::LfsrPreset::{T018NormalI, T018NormalQ, T018SelfTestI, T018SelfTestQ};
use crate::cores::bch_encoder::circuit::Divider;
use crate::cores::lfsr::circuit::stepper;
use crate::cores::{BchCode, Lfsr, LfsrPreset};

/// A burst in pairs of bits, one for each channel.
const PREAMBLE_PAIRS: usize = 25;
const DATA_PAIRS: usize = 101;
const PARITY_PAIRS: usize = 24;

/// One channel's spreading sequence.
#[block(no_reset)]
impl Sequence {
    fn new(normal: LfsrPreset, self_test: LfsrPreset) -> Self {
        let polynomial = Lfsr::of(normal, 1).polynomial();
        let degree = polynomial.ilog2() as usize;
        let seed = |preset| Literal::new(Word::new(degree, Lfsr::of(preset, 1).seed()));
        Self {
            load: Input::bit(),
            self_test: Input::bit(),
            step: Input::bit(),
            chip: Output::bit(),
            normal_seed: seed(normal) as Literal,
            self_test_seed: seed(self_test) as Literal,
            chips: Register::new(degree),
            following: stepper(polynomial, degree, 1) as LinearMap,
        }
    }

    fn update() {
        /// A sequence of x^23 + x^18 + 1, which starts again with each burst (Table 2.2).
        following.operand = chips;
        chip = chips.get_bit(0);
        if load {
            chips = if self_test {
                self_test_seed
            } else {
                normal_seed
            };
        } else if step {
            chips = following.result;
        }
    }
}

/// Takes the message in pairs of bits, with the mode as `tuser`, and sends pairs of chips.
///
/// It does not wait for a pair: once the first is on offer, the store holds all the others.
#[block]
impl Spreader {
    pub fn new() -> Self {
        let purpose = "Sends 25 zeros and then 125 bits of the codeword on each channel, at 256 \
                       chips a bit (C/S T.018, 2.2). I is bit 0 and Q is bit 1.";
        Self {
            s_axis: Sink::new(Shape::bits(2).with_user(1)),
            m_axis: Source::new(Shape::bits(2)),
            title: Title::new("spreader", purpose),
            preamble_end: Number::new(PREAMBLE_PAIRS - 1),
            data_end: Number::new(PREAMBLE_PAIRS + DATA_PAIRS - 1),
            burst_end: Number::new(PREAMBLE_PAIRS + DATA_PAIRS + PARITY_PAIRS - 1),
            sending: Flop::new(),
            fetch: Flop::new(),
            place: Register::new(8),
            in_message: Flop::new(),
            reading: Flop::new(),
            in_parity: Flop::new(),
            ending: Flop::new(),
            pair: Register::new(2),
            in_pair: Countdown::new(256),
            divider: Divider::new(BchCode::T018, 2),
            i: Sequence::new(T018NormalI, T018SelfTestI),
            q: Sequence::new(T018NormalQ, T018SelfTestQ),
            out: SkidBuffer::new(Shape::bits(2)),
        }
    }

    fn update() {
        /// Everything returns to its start in the idle clocks between bursts.
        let idle = !sending;
        let step = out.s_axis.tready;
        in_pair.rst = idle;
        in_pair.step = step;
        let pair_ends = step && in_pair.last;
        sending = if rst {
            false
        } else if idle {
            s_axis.tvalid
        } else {
            !(pair_ends && ending)
        };

        /// The flags describe the next pair of bits, and have a pair's 256 chips to settle. The
        /// zeros that fill the last byte are read during the parity.
        fetch = sending && pair_ends;
        s_axis.tready = fetch && reading;
        if idle {
            place = 0;
            in_message = false;
            reading = false;
            in_parity = false;
            ending = false;
        } else {
            if fetch {
                place += 1;
            }
            if place == preamble_end {
                in_message = true;
                reading = true;
            } else if fetch && s_axis.tlast {
                reading = false;
            }
            if place == data_end {
                in_parity = true;
            }
            ending = place == burst_end;
        }
        divider.clear = !in_message;
        divider.step = fetch;
        divider.unload = in_parity;
        divider.data = s_axis.tdata;

        /// The earlier bit of a pair goes on I, and the later on Q (2.2.7).
        if idle {
            pair = 0;
        } else if pair_ends && in_message {
            pair = divider.coded;
        }
        i.load = idle;
        i.self_test = s_axis.tuser.any();
        i.step = step;
        q.load = idle;
        q.self_test = s_axis.tuser.any();
        q.step = step;
        out.s_axis.tdata = concat(pair.get_bit(0) ^ q.chip, pair.get_bit(1) ^ i.chip);
        out.s_axis.tvalid = sending;
        out.s_axis.tlast = in_pair.last && ending;
        connect(out, m_axis);
    }
}
