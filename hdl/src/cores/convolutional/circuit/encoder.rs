//! The K = 7, rate 1/2 encoder.

use crate::blocks::prelude::*;
use crate::cores::ConvolutionalCode;

/// How many bits before the newest each generator taps: 171 and 133 octal.
const G1: [usize; 5] = [0, 1, 2, 3, 6];
const G2: [usize; 5] = [0, 2, 3, 5, 6];
const MEMORY: usize = 6;

/// Gives two bytes of symbols for each byte, a beat every clock.
#[derive(LogicBlock)]
pub struct Encoder {
    pub clock: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub s_axis: Sink,
    pub m_axis: Source,
    title: Title,
    lanes: Number,
    inverted_symbols: Literal,
    latest: Bus<Local>,
    history: Register,
    window: Bus<Local>,
    symbols: LinearMap,
    doubled_keep: LinearMap,
    out: Slot,
}

impl Encoder {
    pub fn new(code: ConvolutionalCode, lanes: usize) -> Self {
        let (input, output) = (Shape::bytes(lanes), Shape::bytes(2 * lanes));
        // The window is the beat, and above it the low bits of the byte before.
        let tapped = |time: usize, back: &usize| match time.checked_sub(*back) {
            Some(time) => time ^ 7,
            None => input.data + back - time - 1,
        };
        let is_g2 = |bit: usize| bit.is_multiple_of(2) != code.g2_first();
        let symbol = |bit: usize| {
            let (time, generator) = ((bit ^ 7) / 2, if is_g2(bit) { G2 } else { G1 });
            generator.iter().map(|back| tapped(time, back)).collect()
        };
        let mut generators = ["G1 = 171", "G2 = 133"];
        if code.invert_g2() {
            generators[1] = "G2 = 133 inverted";
        }
        generators.rotate_left(code.g2_first().into());
        let purpose = format!(
            "The K = 7 convolutional code of CCSDS 131.0-B, section 3: {}. Latency: 1 clock.",
            generators.join(", then ")
        );
        let inverted = (0..output.data).map(|bit| code.invert_g2() && is_g2(bit));
        Self {
            clock: Signal::default(),
            rst: Signal::default(),
            s_axis: Sink::new(input),
            m_axis: Source::new(output),
            title: Title::new("convolutional", purpose),
            lanes: Number::new(lanes),
            inverted_symbols: Literal::new(Word::from_bits(inverted)),
            latest: Bus::new(MEMORY),
            history: Register::new(MEMORY),
            window: Bus::new(input.data + MEMORY),
            symbols: LinearMap::from_rows(input.data + MEMORY, (0..output.data).map(symbol)),
            doubled_keep: LinearMap::wiring(lanes, (0..2 * lanes).map(|lane| lane / 2)),
            out: Slot::new(output),
        }
    }
}

impl Logic for Encoder {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, history);
        comment!("The last six bits, the newest in bit 0. They run on across frames.");
        self.latest.next = self.s_axis.tdata.val();
        for i in 1..self.lanes.val() {
            if self.s_axis.tkeep.val().get_bit(i) {
                self.latest.next = self.s_axis.tdata.val() >> (8 * i);
            }
        }
        if self.rst.val() {
            self.history.d.next = 0.into();
        } else if self.s_axis.tvalid.val() && self.s_axis.tready.val() {
            self.history.d.next = self.latest.val();
        }

        comment!("Two symbols for each bit. The first of them is bit 7.");
        self.window.next = self.s_axis.tdata.val();
        self.window.next = self
            .window
            .val()
            .replace_bit(8 * self.lanes.val(), self.history.q.val());
        self.symbols.operand.next = self.window.val();
        self.doubled_keep.operand.next =
            bit_cast_to(self.s_axis.tkeep.val(), self.lanes.val()).replace_bit(0, true);
        clock!(self, clock, out);
        self.out.rst.next = self.rst.val();
        Sink::link(&mut self.s_axis, &mut self.out.s_axis);
        self.out.s_axis.tdata.next = self.symbols.result.val() ^ self.inverted_symbols.val();
        self.out.s_axis.tkeep.next = self.doubled_keep.result.val();
        Source::link(&mut self.m_axis, &mut self.out.m_axis);
        self.m_axis.tkeep.next = self
            .out
            .m_axis
            .tkeep
            .val()
            .replace_bit(0, true)
            .replace_bit(1, true);
    }
}

stream_block!(Encoder);
