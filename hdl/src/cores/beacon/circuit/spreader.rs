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
#[derive(LogicBlock)]
struct Sequence {
    pub clock: Signal<In, Clock>,
    pub load: Signal<In, Bit>,
    pub self_test: Signal<In, Bit>,
    pub step: Signal<In, Bit>,
    pub chip: Signal<Out, Bit>,
    normal_seed: Literal,
    self_test_seed: Literal,
    chips: Register,
    following: LinearMap,
}

impl Sequence {
    fn new(normal: LfsrPreset, self_test: LfsrPreset) -> Self {
        let polynomial = Lfsr::of(normal, 1).polynomial();
        let degree = polynomial.ilog2() as usize;
        let seed = |preset| Literal::new(Word::new(degree, Lfsr::of(preset, 1).seed()));
        Self {
            clock: Signal::default(),
            load: Signal::default(),
            self_test: Signal::default(),
            step: Signal::default(),
            chip: Signal::default(),
            normal_seed: seed(normal),
            self_test_seed: seed(self_test),
            chips: Register::new(degree),
            following: stepper(polynomial, degree, 1),
        }
    }
}

impl Logic for Sequence {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, chips);
        comment!("A sequence of x^23 + x^18 + 1, which starts again with each burst (Table 2.2).");
        self.following.operand.next = self.chips.q.val();
        self.chip.next = self.chips.q.val().get_bit(0);
        if self.load.val() {
            if self.self_test.val() {
                self.chips.d.next = self.self_test_seed.val();
            } else {
                self.chips.d.next = self.normal_seed.val();
            }
        } else if self.step.val() {
            self.chips.d.next = self.following.result.val();
        }
    }
}

/// Takes the message in pairs of bits, with the mode as `tuser`, and sends pairs of chips.
///
/// It does not wait for a pair: once the first is on offer, the store holds all the others.
#[derive(LogicBlock)]
pub struct Spreader {
    pub clock: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub s_axis: Sink,
    pub m_axis: Source,
    title: Title,
    preamble_end: Number,
    data_end: Number,
    burst_end: Number,
    idle: Signal<Local, Bit>,
    step: Signal<Local, Bit>,
    pair_ends: Signal<Local, Bit>,
    sending: Flop,
    fetch: Flop,
    place: Register,
    in_message: Flop,
    reading: Flop,
    in_parity: Flop,
    ending: Flop,
    pair: Register,
    in_pair: Countdown,
    divider: Divider,
    i: Sequence,
    q: Sequence,
    out: SkidBuffer,
}

impl Spreader {
    pub fn new() -> Self {
        let purpose = "Sends 25 zeros and then 125 bits of the codeword on each channel, at 256 \
                       chips a bit (C/S T.018, 2.2). I is bit 0 and Q is bit 1.";
        Self {
            clock: Signal::default(),
            rst: Signal::default(),
            s_axis: Sink::new(Shape::bits(2).with_user(1)),
            m_axis: Source::new(Shape::bits(2)),
            title: Title::new("spreader", purpose),
            preamble_end: Number::new(PREAMBLE_PAIRS - 1),
            data_end: Number::new(PREAMBLE_PAIRS + DATA_PAIRS - 1),
            burst_end: Number::new(PREAMBLE_PAIRS + DATA_PAIRS + PARITY_PAIRS - 1),
            idle: Signal::default(),
            step: Signal::default(),
            pair_ends: Signal::default(),
            sending: Flop::default(),
            fetch: Flop::default(),
            place: Register::new(8),
            in_message: Flop::default(),
            reading: Flop::default(),
            in_parity: Flop::default(),
            ending: Flop::default(),
            pair: Register::new(2),
            in_pair: Countdown::new(256),
            divider: Divider::new(BchCode::T018, 2),
            i: Sequence::new(T018NormalI, T018SelfTestI),
            q: Sequence::new(T018NormalQ, T018SelfTestQ),
            out: SkidBuffer::new(Shape::bits(2)),
        }
    }
}

impl Logic for Spreader {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, sending, fetch, place, pair);
        dff_setup!(self, clock, in_message, reading, in_parity, ending);
        clock!(self, clock, in_pair, divider, i, q, out);
        comment!("Everything returns to its start in the idle clocks between bursts.");
        self.idle.next = !self.sending.q.val();
        self.step.next = self.out.s_axis.tready.val();
        self.in_pair.rst.next = self.idle.val();
        self.in_pair.step.next = self.step.val();
        self.pair_ends.next = self.step.val() && self.in_pair.last.val();
        if self.rst.val() {
            self.sending.d.next = false;
        } else if self.idle.val() {
            self.sending.d.next = self.s_axis.tvalid.val();
        } else {
            self.sending.d.next = !(self.pair_ends.val() && self.ending.q.val());
        }

        comment!(
            "The flags describe the next pair of bits, and have a pair's 256 chips to settle. \
             The zeros that fill the last byte are read during the parity."
        );
        self.fetch.d.next = self.sending.q.val() && self.pair_ends.val();
        self.s_axis.tready.next = self.fetch.q.val() && self.reading.q.val();
        if self.idle.val() {
            self.place.d.next = false.into();
            self.in_message.d.next = false;
            self.reading.d.next = false;
            self.in_parity.d.next = false;
            self.ending.d.next = false;
        } else {
            if self.fetch.q.val() {
                self.place.d.next = self.place.q.val() + 1;
            }
            if self.place.q.val() == self.preamble_end.val() {
                self.in_message.d.next = true;
                self.reading.d.next = true;
            } else if self.fetch.q.val() && self.s_axis.tlast.val() {
                self.reading.d.next = false;
            }
            if self.place.q.val() == self.data_end.val() {
                self.in_parity.d.next = true;
            }
            self.ending.d.next = self.place.q.val() == self.burst_end.val();
        }
        self.divider.clear.next = !self.in_message.q.val();
        self.divider.step.next = self.fetch.q.val();
        self.divider.unload.next = self.in_parity.q.val();
        self.divider.data.next = self.s_axis.tdata.val();

        comment!("The earlier bit of a pair goes on I, and the later on Q (2.2.7).");
        if self.idle.val() {
            self.pair.d.next = false.into();
        } else if self.pair_ends.val() && self.in_message.q.val() {
            self.pair.d.next = self.divider.coded.val();
        }
        self.i.load.next = self.idle.val();
        self.i.self_test.next = self.s_axis.tuser.val().any();
        self.i.step.next = self.step.val();
        self.q.load.next = self.idle.val();
        self.q.self_test.next = self.s_axis.tuser.val().any();
        self.q.step.next = self.step.val();
        self.out.rst.next = self.rst.val();
        self.out.s_axis.tdata.next = self
            .pair
            .q
            .val()
            .replace_bit(0, self.pair.q.val().get_bit(1) ^ self.i.chip.val())
            .replace_bit(1, self.pair.q.val().get_bit(0) ^ self.q.chip.val());
        self.out.s_axis.tvalid.next = self.sending.q.val();
        self.out.s_axis.tlast.next = self.in_pair.last.val() && self.ending.q.val();
        Source::link(&mut self.m_axis, &mut self.out.m_axis);
    }
}

stream_block!(Spreader);
