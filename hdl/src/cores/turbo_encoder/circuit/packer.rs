//! From a step's symbols to bytes.

use crate::blocks::prelude::*;

/// Takes fewer than eight symbols a beat, the first in the top bit, with no gap inside a codeword.
/// What is left over at a codeword's end is dropped.
#[derive(LogicBlock)]
pub struct Packer {
    pub clock: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub s_axis: Sink,
    pub m_axis: Source,
    title: Title,
    symbols: Number,
    spare_mask: Literal,
    total: Bus<Local>,
    /// The latest symbols, the newest in bit 0.
    latest: Register,
    /// How many of them come after the last whole byte.
    spare: Register,
    complete: Flop,
    last: Flop,
    out: SkidBuffer,
}

impl Packer {
    pub fn new(symbols: usize) -> Self {
        let spares = (1..=8).map(|steps| steps * symbols % 8);
        let after_a_byte = spares.filter(|&spare| spare < symbols);
        let most = after_a_byte.clone().max().unwrap_or(0);
        let mask = after_a_byte.fold(0, |mask, spare| mask | spare);
        let purpose = "Packs symbols into bytes. Latency: 2 clocks from a byte's last symbol.";
        Self {
            clock: Signal::default(),
            rst: Signal::default(),
            s_axis: Sink::new(Shape::bits(symbols)),
            m_axis: Source::new(Shape::bytes(1)),
            title: Title::new("packer", purpose),
            symbols: Number::new(symbols),
            spare_mask: Literal::new(Word::new(3, mask)),
            total: Bus::new(4),
            latest: Register::new(8 + most),
            spare: Register::new(3),
            complete: Flop::default(),
            last: Flop::default(),
            out: SkidBuffer::new(Shape::bytes(1)),
        }
    }
}

impl Logic for Packer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, latest, spare, complete, last);
        clock!(self, clock, out);
        comment!("Symbols shift in. The count of spare ones starts afresh with each codeword.");
        self.s_axis.tready.next = self.out.s_axis.tready.val();
        self.total.next = bit_cast_to(self.spare.q.val(), 4) + self.symbols.val();
        if self.last.q.val() {
            self.total.next = self.symbols.val().into();
        }
        if self.out.s_axis.tready.val() {
            self.latest.d.next =
                (self.latest.q.val() << self.symbols.val()).replace_bit(0, self.s_axis.tdata.val());
            self.spare.d.next = self.total.val();
            self.complete.d.next = self.s_axis.tvalid.val() && self.total.val().get_bit(3);
            self.last.d.next = !self.s_axis.tvalid.val() || self.s_axis.tlast.val();
        }
        if self.rst.val() {
            self.complete.d.next = false;
        }

        comment!("A complete byte lies just above the spare symbols.");
        self.out.rst.next = self.rst.val();
        self.out.s_axis.tdata.next =
            self.latest.q.val() >> (self.spare.q.val() & self.spare_mask.val());
        self.out.s_axis.tvalid.next = self.complete.q.val();
        self.out.s_axis.tlast.next = self.last.q.val();
        Source::link(&mut self.m_axis, &mut self.out.m_axis);
    }
}

stream_block!(Packer);
