//! From bytes to a modulator's symbols.

use crate::blocks::prelude::*;

/// Sends each byte from its top down. Of two bits, the earlier is `tdata[1]`.
#[derive(LogicBlock)]
pub struct Serialiser {
    pub clock: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub s_axis: Sink,
    pub m_axis: Source,
    title: Title,
    symbol_bits: Number,
    top_symbol: Number,
    ending: Signal<Local, Bit>,
    in_byte: Countdown,
    first_byte_highest: LinearMap,
    valid: Flop,
    shifter: Register,
    /// A bit for each byte of the beat after the one that is being sent.
    more: Register,
    last: Flop,
}

impl Serialiser {
    pub fn new(symbol_bits: usize, lanes: usize) -> Self {
        let input = Shape::bytes(lanes);
        let swapped = |data: Word| Word::from_bits(data.mirrored_bytes().iter().rev());
        let (name, purpose) = match symbol_bits {
            8 => ("narrower", "Sends a beat's bytes one by one."),
            _ => (
                "serialiser",
                "Sends each byte from its top bit down, a symbol every clock.",
            ),
        };
        Self {
            clock: Signal::default(),
            rst: Signal::default(),
            s_axis: Sink::new(input),
            m_axis: Source::new(Shape::bits(symbol_bits)),
            title: Title::new(name, format!("{purpose} {}", latency(1))),
            symbol_bits: Number::new(symbol_bits),
            top_symbol: Number::new(input.data - symbol_bits),
            ending: Signal::default(),
            in_byte: Countdown::new(8 / symbol_bits),
            first_byte_highest: LinearMap::from_function(input.data, swapped),
            valid: Flop::default(),
            shifter: Register::new(input.data),
            more: Register::new(lanes - 1),
            last: Flop::default(),
        }
    }
}

impl Logic for Serialiser {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, valid, shifter, more, last);
        clock!(self, clock, in_byte);
        self.in_byte.rst.next = !self.valid.q.val();
        self.in_byte.step.next = self.m_axis.tready.val();

        comment!("The next beat loads as the last symbol of this one is taken.");
        self.ending.next = self.in_byte.last.val() && !self.more.q.val().get_bit(0);
        self.s_axis.tready.next =
            !self.valid.q.val() || (self.m_axis.tready.val() && self.ending.val());
        self.first_byte_highest.operand.next = self.s_axis.tdata.val();
        self.valid.d.next =
            !self.rst.val() && (self.s_axis.tvalid.val() || !self.s_axis.tready.val());
        if !self.valid.q.val() || self.m_axis.tready.val() {
            if !self.valid.q.val() || self.ending.val() {
                self.shifter.d.next = self.first_byte_highest.result.val();
                self.more.d.next = self.s_axis.tkeep.val() >> 1;
                self.last.d.next = self.s_axis.tlast.val();
            } else {
                self.shifter.d.next = self.shifter.q.val() << self.symbol_bits.val();
                if self.in_byte.last.val() {
                    self.more.d.next = self.more.q.val() >> 1;
                }
            }
        }
        self.m_axis.tdata.next = self.shifter.q.val() >> self.top_symbol.val();
        self.m_axis.tvalid.next = self.valid.q.val();
        self.m_axis.tlast.next = self.last.q.val() && self.ending.val();
    }
}

stream_block!(Serialiser);
