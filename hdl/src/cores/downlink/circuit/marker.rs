//! The attached sync marker, CCSDS 131.0-B section 9.

use crate::blocks::prelude::*;

/// Puts the marker before each block, all of one length.
///
/// The marker's whole beats are sent first. Its remaining bytes push the block up by as many
/// lanes, which may push the block's end into a beat of its own: the tail.
#[derive(LogicBlock)]
pub struct Marker {
    pub clock: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub s_axis: Sink,
    pub m_axis: Source,
    title: Title,
    whole_beats: Number,
    carry_bits: Number,
    beat_bits: Number,
    has_tail: Flag,
    marker_end: Literal,
    all_lanes: Literal,
    last_lanes: Literal,
    in_block: Signal<Local, Bit>,
    in_tail: Signal<Local, Bit>,
    block_ends: Signal<Local, Bit>,
    ending: Signal<Local, Bit>,
    moving: Signal<Local, Bit>,
    /// One-hot: each whole beat of the marker, the block, and the tail.
    place: Register,
    marker: LinearMap,
    carry: Register,
    joined: Bus<Local>,
    block: Bus<Local>,
    out: SkidBuffer,
}

impl Marker {
    pub fn new(marker: &[u8], block_bytes: usize, lanes: usize) -> Self {
        let shape = Shape::bytes(lanes);
        let (whole, rest) = marker.split_at(marker.len() / lanes * lanes);
        let whole_beats = whole.len() / lanes;
        let has_tail = rest.len() + shape.last_lanes(block_bytes) > lanes;
        let beats_with = |bit: usize| {
            let is_set = |beat: &usize| whole[beat * lanes + bit / 8] >> (bit % 8) & 1 == 1;
            (0..whole_beats).filter(is_set).collect()
        };
        let hex: String = marker.iter().map(|byte| format!("{byte:02X}")).collect();
        let purpose = format!(
            "Puts the sync marker {hex} before each block of {block_bytes} bytes. It starts only \
             when a block is on offer. Latency: 1 clock."
        );
        Self {
            clock: Signal::default(),
            rst: Signal::default(),
            s_axis: Sink::new(shape),
            m_axis: Source::new(shape),
            title: Title::new("marker", purpose),
            whole_beats: Number::new(whole_beats),
            carry_bits: Number::new(8 * rest.len()),
            beat_bits: Number::new(shape.data),
            has_tail: Flag::new(has_tail),
            marker_end: Literal::new(Word::from_bytes(rest)),
            all_lanes: shape.keeping(lanes),
            last_lanes: shape.keeping(shape.last_lanes(marker.len() + block_bytes)),
            in_block: Signal::default(),
            in_tail: Signal::default(),
            block_ends: Signal::default(),
            ending: Signal::default(),
            moving: Signal::default(),
            place: Register::new(whole_beats + 1 + usize::from(has_tail)),
            marker: LinearMap::from_rows(whole_beats, (0..shape.data).map(beats_with)),
            carry: Register::new(8 * rest.len()),
            joined: Bus::new(shape.data),
            block: Bus::new(shape.data),
            out: SkidBuffer::new(Shape::bits(shape.data)),
        }
    }
}

impl Logic for Marker {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, place, carry);
        clock!(self, clock, out);
        comment!("The place is one-hot: each whole beat of the marker, the block, then any tail.");
        self.in_block.next = self.place.q.val().get_bit(self.whole_beats.val())
            || (self.whole_beats.val() == 0 && !self.has_tail.val());
        self.in_tail.next = self.place.q.val().get_bit(self.whole_beats.val() + 1);
        self.block_ends.next = self.in_block.val() && self.s_axis.tlast.val();
        self.ending.next = self.in_tail.val() || (self.block_ends.val() && !self.has_tail.val());
        self.s_axis.tready.next = self.out.s_axis.tready.val() && self.in_block.val();
        self.out.s_axis.tvalid.next = self.s_axis.tvalid.val() || self.in_tail.val();
        self.moving.next =
            self.out.s_axis.tready.val() && (self.s_axis.tvalid.val() || self.in_tail.val());
        if self.rst.val() {
            self.place.d.next = 1.into();
        } else if self.moving.val() && (self.block_ends.val() || !self.in_block.val()) {
            self.place.d.next = (self.place.q.val() << 1).replace_bit(
                0,
                self.place.q.val().get_bit(self.whole_beats.val() + 1)
                    || (self.in_block.val() && !self.has_tail.val()),
            );
        }

        comment!("The rest of the marker pushes the block up. Each beat's top lanes carry over.");
        if self.moving.val() || self.rst.val() {
            if self.ending.val() || self.rst.val() {
                self.carry.d.next = self.marker_end.val();
            } else if self.in_block.val() {
                self.carry.d.next =
                    self.s_axis.tdata.val() >> (self.beat_bits.val() - self.carry_bits.val());
            }
        }

        comment!("The beat of the marker, or that of the block.");
        self.marker.operand.next = self.place.q.val();
        self.joined.next = self.carry.q.val();
        self.joined.next = self
            .joined
            .val()
            .replace_bit(self.carry_bits.val(), self.s_axis.tdata.val());
        if self.in_block.val() {
            self.block.next = self.joined.val();
        } else if self.in_tail.val() {
            self.block.next = self.carry.q.val();
        } else {
            self.block.next = self.marker.result.val();
        }
        self.out.rst.next = self.rst.val();
        self.out.s_axis.tdata.next = self.block.val();
        self.out.s_axis.tlast.next = self.ending.val();
        Source::link(&mut self.m_axis, &mut self.out.m_axis);
        if self.out.m_axis.tlast.val() {
            self.m_axis.tkeep.next = self.last_lanes.val();
        } else {
            self.m_axis.tkeep.next = self.all_lanes.val();
        }
    }
}

stream_block!(Marker);
