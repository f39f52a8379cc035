//! From runs of symbols to full beats.

use crate::blocks::prelude::*;

/// The low bits of the offset, which the first half of the shifter takes.
const FINE_BITS: usize = 3;

/// Joins runs of symbols with no gaps. A run is shorter than a beat, has its first symbol in
/// bit 0 and zeros above its last, and has its length on `tuser`.
#[derive(LogicBlock)]
pub struct Packer {
    pub clock: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub s_axis: Sink,
    pub m_axis: Source,
    title: Title,
    beat_bits: Number,
    fine_bits: Number,
    fill_bits: Number,
    all_lanes: Literal,
    advance: Signal<Local, Bit>,
    total: Bus<Local>,
    beyond: Bus<Local>,
    fill: Register,
    fine: Register,
    coarse_offset: Register,
    completes_1: Flop,
    shifted: Register,
    completes_2: Flop,
    exactly_2: Flop,
    held: Register,
    held_last: Flop,
    in_lanes: LinearMap,
    runs: Delay,
    out: SkidBuffer,
}

impl Packer {
    /// Packs runs of that shape into beats of `lanes` bytes.
    pub fn new(runs: Shape, lanes: usize) -> Self {
        let output = Shape::bytes(lanes);
        let fill_bits = bits_for(output.data - 1);
        let purpose = "Packs runs of symbols into full beats, with no gaps between frames. \
            m_axis_tlast marks a beat that holds a frame's last symbol. Latency: 3 clocks from the \
            run that fills a beat.";
        Self {
            clock: Signal::default(),
            rst: Signal::default(),
            s_axis: Sink::new(runs),
            m_axis: Source::new(output),
            title: Title::new("packer", purpose),
            beat_bits: Number::new(output.data),
            fine_bits: Number::new(FINE_BITS),
            fill_bits: Number::new(fill_bits),
            all_lanes: output.keeping(lanes),
            advance: Signal::default(),
            total: Bus::new(fill_bits + 1),
            beyond: Bus::new(fill_bits + 1),
            fill: Register::new(fill_bits),
            fine: Register::new(runs.data + 7),
            coarse_offset: Register::new(fill_bits - FINE_BITS),
            completes_1: Flop::default(),
            shifted: Register::new(runs.data + output.data - 1),
            completes_2: Flop::default(),
            exactly_2: Flop::default(),
            held: Register::new(output.data - 1),
            held_last: Flop::default(),
            in_lanes: LinearMap::from_function(output.data, |symbols| symbols.mirrored_bytes()),
            runs: Delay::new(Shape::bits(0), 2),
            out: SkidBuffer::new(Shape::bits(output.data)),
        }
    }
}

impl Logic for Packer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self,
            clock,
            fill,
            fine,
            coarse_offset,
            completes_1,
            shifted,
            completes_2
        );
        dff_setup!(self, clock, exactly_2, held, held_last);
        clock!(self, clock, runs, out);
        self.advance.next = self.out.s_axis.tready.val();
        self.runs.rst.next = self.rst.val();
        Sink::link(&mut self.s_axis, &mut self.runs.s_axis);
        self.runs.m_axis.tready.next = self.advance.val();

        comment!("Stage 1: the run starts where the last one ended. Shift it by the odd bits.");
        self.total.next =
            bit_cast_to(self.fill.q.val(), self.fill_bits.val() + 1) + self.s_axis.tuser.val();
        self.beyond.next = self.total.val() - self.beat_bits.val();
        if self.rst.val() {
            self.fill.d.next = 0.into();
        } else if self.advance.val() && self.s_axis.tvalid.val() {
            if self.beyond.val().get_bit(self.fill_bits.val()) {
                self.fill.d.next = self.total.val();
            } else {
                self.fill.d.next = self.beyond.val();
            }
        }
        if self.advance.val() {
            self.fine.d.next = bit_cast_to(self.s_axis.tdata.val(), self.fine.q.bits())
                << self.fill.q.val().get_bits::<FINE_BITS>(0);
            self.coarse_offset.d.next = self.fill.q.val() >> self.fine_bits.val();
            self.completes_1.d.next = !self.beyond.val().get_bit(self.fill_bits.val());
        }

        comment!("Stage 2: shift it by whole bytes.");
        if self.advance.val() {
            self.shifted.d.next = bit_cast_to(self.fine.q.val(), self.shifted.q.bits())
                << (bit_cast_to(self.coarse_offset.q.val(), self.fill_bits.val())
                    << self.fine_bits.val());
            self.completes_2.d.next = self.completes_1.q.val();
            self.exactly_2.d.next = !self.fill.q.val().any();
        }

        comment!("Stage 3: add it to the symbols held. A full beat leaves, and the rest is held.");
        self.in_lanes.operand.next = self.held.q.val() | self.shifted.q.val();
        if self.rst.val() {
            self.held.d.next = 0.into();
            self.held_last.d.next = false;
        } else if self.advance.val() && self.runs.m_axis.tvalid.val() {
            if self.completes_2.q.val() {
                self.held.d.next = self.shifted.q.val() >> self.beat_bits.val();
                self.held_last.d.next = self.runs.m_axis.tlast.val() && !self.exactly_2.q.val();
            } else {
                self.held.d.next = self.held.q.val() | self.shifted.q.val();
                self.held_last.d.next = self.held_last.q.val() || self.runs.m_axis.tlast.val();
            }
        }
        self.out.rst.next = self.rst.val();
        self.out.s_axis.tdata.next = self.in_lanes.result.val();
        self.out.s_axis.tvalid.next = self.runs.m_axis.tvalid.val() && self.completes_2.q.val();
        self.out.s_axis.tlast.next =
            self.held_last.q.val() || (self.runs.m_axis.tlast.val() && self.exactly_2.q.val());
        Source::link(&mut self.m_axis, &mut self.out.m_axis);
        self.m_axis.tkeep.next = self.all_lanes.val();
    }
}

stream_block!(Packer);
