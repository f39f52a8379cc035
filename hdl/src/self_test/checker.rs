//! The self-test's sink.

use crate::blocks::prelude::*;

const BITS: usize = 32;
/// CRC-32's polynomial, lowest power in the top bit.
const POLYNOMIAL: usize = 0xEDB8_8320;

/// Folds every beat into a CRC-32, and compares that with a constant.
#[derive(LogicBlock)]
pub struct Checker {
    pub clock: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    /// Take no beat in the next cycle.
    pub pause: Signal<In, Bit>,
    pub s_axis: Sink,
    /// The beats taken up to three cycles ago have the expected signature.
    pub agrees: Signal<Out, Bit>,
    title: Title,
    start: Literal,
    expected: Literal,
    keep_at: Number,
    last_at: Number,
    beat_at: Number,
    fields: Bus<Local>,
    operand: Bus<Local>,
    ready: Flop,
    empty_bits: LinearMap,
    beat: Register,
    beat_valid: Flop,
    crc: LinearMap,
    signature: Register,
    equal: Flop,
}

impl Checker {
    pub fn new(shape: Shape, expected: u32) -> Self {
        let beat_bits = shape.data + shape.keep + 2;
        let lane_of = |bit: usize| Vec::from_iter((shape.keep > 0).then_some(bit / 8));
        let absorb = |operand: Word| {
            (0..beat_bits).fold(operand.get_bits::<BITS>(0), |state, bit| {
                let feedback = state.get_bit(0) ^ operand.get_bit(BITS + bit);
                (state >> 1) ^ if feedback { POLYNOMIAL } else { 0 }
            })
        };
        Self {
            clock: Signal::default(),
            rst: Signal::default(),
            pause: Signal::default(),
            s_axis: Sink::new(shape),
            agrees: Signal::default(),
            title: Title::new(
                "checker",
                "Compares the CRC-32 of a stream with the golden model's.",
            ),
            start: Literal::new(Word::ones(BITS)),
            expected: Literal::new(Word::new(BITS, expected)),
            keep_at: Number::new(shape.data),
            last_at: Number::new(shape.data + shape.keep),
            beat_at: Number::new(BITS),
            fields: Bus::new(beat_bits),
            operand: Bus::new(BITS + beat_bits),
            ready: Flop::default(),
            empty_bits: LinearMap::from_rows(shape.keep, (0..shape.data).map(lane_of)),
            beat: Register::new(beat_bits),
            beat_valid: Flop::default(),
            crc: LinearMap::from_function(BITS + beat_bits, absorb).sharing(),
            signature: Register::new(BITS),
            equal: Flop::default(),
        }
    }
}

impl Logic for Checker {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, ready, beat, beat_valid, signature, equal);
        self.ready.d.next = !self.pause.val();
        self.s_axis.tready.next = self.ready.q.val();

        comment!("Cycle 1: hold {tuser, tlast, tkeep, tdata}, with zeros in the empty lanes.");
        self.empty_bits.operand.next = !self.s_axis.tkeep.val();
        self.fields.next = self.s_axis.tdata.val() & !self.empty_bits.result.val();
        self.fields.next = self
            .fields
            .val()
            .replace_bit(self.keep_at.val(), self.s_axis.tkeep.val());
        self.fields.next = self
            .fields
            .val()
            .replace_bit(self.last_at.val(), self.s_axis.tlast.val());
        self.beat.d.next = self
            .fields
            .val()
            .replace_bit(self.last_at.val() + 1, self.s_axis.tuser.val());
        self.beat_valid.d.next = !self.rst.val() && self.s_axis.tvalid.val() && self.ready.q.val();

        comment!("Cycle 2: fold it into the signature, lowest bit first.");
        self.operand.next = self.signature.q.val();
        self.crc.operand.next = self
            .operand
            .val()
            .replace_bit(self.beat_at.val(), self.beat.q.val());
        if self.rst.val() {
            self.signature.d.next = self.start.val();
        } else if self.beat_valid.q.val() {
            self.signature.d.next = self.crc.result.val();
        }

        comment!("Cycle 3: compare.");
        self.equal.d.next = self.signature.q.val() == self.expected.val();
        self.agrees.next = self.equal.q.val();
    }
}
