//! The digest of any CRC, at any width.

use super::polynomial::Polynomial;
use crate::blocks::prelude::*;
use crate::cores::CrcAlgorithm;

/// About half of a slice's bits reach each bit of its remainder, which is two levels of LUTs.
const SLICE_LANES: usize = 3;

/// How the frames that a digest is given begin and end.
#[derive(Clone, Copy)]
pub struct Framing {
    /// Zero bytes before each frame that the CRC does not cover.
    pub leading_zeros: usize,
    /// The empty lanes of a last beat, if they are always the same.
    pub empty_lanes: Option<usize>,
}

/// Divides whole beats, then takes back the zeros of the last beat's empty lanes. Only one matrix
/// is in the loop, whatever the length of the frame.
#[derive(LogicBlock)]
pub struct CrcDigest {
    pub clock: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub s_axis: Sink,
    pub m_axis: Source,
    title: Title,
    bits: Number,
    slices: Number,
    slice_bits: Number,
    unwinds: Number,
    /// The tap whose beat enters the register.
    tap: Number,
    fixed_length: Flag,
    init: Literal,
    xor_out: Literal,
    slice: Vec<LinearMap>,
    partial: Vec<Register>,
    incoming: Bus<Local>,
    earlier: Bus<Local>,
    divided: LinearMap,
    remainder: Register,
    so_far: Vec<Bus<Local>>,
    emptiness: Vec<LinearMap>,
    padded: Vec<Flop>,
    unwound: Vec<LinearMap>,
    corrected: Vec<Register>,
    check_bytes: LinearMap,
    beats: Delay,
}

impl CrcDigest {
    pub fn new(algorithm: CrcAlgorithm, shape: Shape, framing: Framing) -> Self {
        let (crc, bits, lanes) = (Polynomial(algorithm), algorithm.bits(), shape.lanes());
        let slice_bits = 8 * lanes.div_ceil(lanes.div_ceil(SLICE_LANES));
        let slices = if lanes > 1 {
            shape.data.div_ceil(slice_bits)
        } else {
            0
        };
        let slice = |index: usize| {
            let placed = |data| bit_cast_to(data, shape.data) << (index * slice_bits);
            LinearMap::from_function(slice_bits, |data| crc.absorb(crc.word(0), &placed(data)))
        };
        // The operand is the register, and above it a byte or the slices' remainders.
        let incoming = if slices == 0 {
            shape.data
        } else {
            slices * bits
        };
        let divide = |operand: Word| {
            let field = |low, bits| bit_cast_to(operand.clone() >> low, bits);
            let data = if slices == 0 {
                field(bits, shape.data)
            } else {
                Word::new(shape.data, 0u8)
            };
            let partials = (1..=slices).map(|index| field(index * bits, bits));
            partials.fold(crc.absorb(field(0, bits), &data), |sum, partial| {
                sum ^ partial
            })
        };
        let unwinds: Vec<usize> = match framing.empty_lanes {
            Some(empty) => Vec::from_iter((empty > 0).then_some(empty)),
            None => (0..bits_for(lanes - 1)).map(|bit| 1 << bit).collect(),
        };
        // A bit of the count of empty lanes changes at each multiple of its weight.
        let emptiness = |&weight: &usize| {
            let lanes_above = (weight..lanes).step_by(weight).map(|empty| lanes - empty);
            LinearMap::from_rows(lanes, [lanes_above.collect()])
        };
        let unwound =
            |&bytes: &usize| LinearMap::from_function(bits, |x| crc.unwind(x, bytes)).sharing();
        let tap = slices.min(1);
        let stages = tap + 1 + unwinds.len();
        let purpose = format!(
            "The {bits}-bit CRC of polynomial 0x{:X}. On a frame's last beat, m_axis_tcheck is its \
             check bytes. {}",
            algorithm.polynomial(),
            latency(stages)
        );
        Self {
            clock: Signal::default(),
            rst: Signal::default(),
            s_axis: Sink::new(shape),
            m_axis: Source::new(shape.with_check(8 * algorithm.check_bytes())),
            title: Title::new("crc", purpose),
            bits: Number::new(bits),
            slices: Number::new(slices),
            slice_bits: Number::new(slice_bits),
            unwinds: Number::new(unwinds.len()),
            tap: Number::new(tap),
            fixed_length: Flag::new(framing.empty_lanes.is_some()),
            init: Literal::new(crc.unwind(crc.word(algorithm.init()), framing.leading_zeros)),
            xor_out: Literal::new(crc.in_lanes(crc.word(algorithm.xor_out()))),
            slice: (0..slices).map(|index| slice(index).sharing()).collect(),
            partial: Register::array(slices, bits),
            incoming: Bus::new(incoming),
            earlier: Bus::new(bits),
            divided: LinearMap::from_function(bits + incoming, divide).sharing(),
            remainder: Register::new(bits),
            so_far: Bus::array(unwinds.len() + 1, bits),
            emptiness: unwinds.iter().map(emptiness).collect(),
            padded: Flop::array(unwinds.len()),
            unwound: unwinds.iter().map(unwound).collect(),
            corrected: Register::array(unwinds.len(), bits),
            check_bytes: LinearMap::from_function(bits, |x| crc.in_lanes(crc.value(x))),
            beats: Delay::new(shape, stages),
        }
    }
}

impl Logic for CrcDigest {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, remainder);
        clock!(self, clock, beats);
        self.beats.rst.next = self.rst.val();
        Sink::link(&mut self.s_axis, &mut self.beats.s_axis);
        Source::link(&mut self.m_axis, &mut self.beats.m_axis);

        comment!("First, outside the loop: what each slice of the beat adds to the remainder.");
        self.incoming.next = self.s_axis.tdata.val();
        for i in 0..self.slices.val() {
            dff_setup!(self, clock, partial[i]);
            self.slice[i].operand.next = self.s_axis.tdata.val() >> (i * self.slice_bits.val());
            if self.m_axis.tready.val() {
                self.partial[i].d.next = self.slice[i].result.val();
            }
            self.incoming.next = self
                .incoming
                .val()
                .replace_bit(i * self.bits.val(), self.partial[i].q.val());
        }

        comment!("The division, a whole beat in each clock.");
        if self.beats.first_at[self.tap.val()].val() {
            self.earlier.next = self.init.val();
        } else {
            self.earlier.next = self.remainder.q.val();
        }
        self.divided.operand.next =
            bit_cast_to(self.earlier.val(), self.bits.val() + self.incoming.bits())
                .replace_bit(self.bits.val(), self.incoming.val());
        if self.m_axis.tready.val() && self.beats.valid_at[self.tap.val()].val() {
            self.remainder.d.next = self.divided.result.val();
        }

        comment!("Empty lanes were divided as zeros. Each stage takes some of those back.");
        self.so_far[0].next = self.remainder.q.val();
        for i in 0..self.unwinds.val() {
            dff_setup!(self, clock, padded[i], corrected[i]);
            self.emptiness[i].operand.next = !self.beats.keep_at[self.tap.val() + i].val();
            self.unwound[i].operand.next = self.so_far[i].val();
            if self.m_axis.tready.val() {
                self.padded[i].d.next = self.emptiness[i].result.val().any();
                if self.fixed_length.val() || self.padded[i].q.val() {
                    self.corrected[i].d.next = self.unwound[i].result.val();
                } else {
                    self.corrected[i].d.next = self.so_far[i].val();
                }
            }
            self.so_far[i + 1].next = self.corrected[i].q.val();
        }

        comment!("The first check byte goes in the lowest lane.");
        self.check_bytes.operand.next = self.so_far[self.unwinds.val()].val();
        self.m_axis.tcheck.next = self.check_bytes.result.val() ^ self.xor_out.val();
    }
}

stream_block!(CrcDigest);
