//! From bytes to wider beats.

use crate::blocks::prelude::*;

/// Gathers bytes into beats. A frame's end closes its beat, unless the stream is `gapless`.
#[derive(LogicBlock)]
pub struct Widener {
    pub clock: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub s_axis: Sink,
    pub m_axis: Source,
    title: Title,
    lanes: Number,
    gapless: Flag,
    all_lanes: Literal,
    completes: Signal<Local, Bit>,
    beat: Bus<Local>,
    /// The lanes that have no byte yet.
    open: Register,
    bytes: Vec<Register>,
    keep: Register,
    last: Flop,
    valid: Flop,
}

impl Widener {
    pub fn new(lanes: usize, gapless: bool) -> Self {
        let output = Shape::bytes(lanes);
        let purpose = "Gathers bytes into beats. Latency: 1 clock from a beat's last byte.";
        Self {
            clock: Signal::default(),
            rst: Signal::default(),
            s_axis: Sink::new(Shape::bytes(1)),
            m_axis: Source::new(output),
            title: Title::new("widener", purpose),
            lanes: Number::new(lanes),
            gapless: Flag::new(gapless),
            all_lanes: output.keeping(lanes),
            completes: Signal::default(),
            beat: Bus::new(output.data),
            open: Register::new(lanes),
            bytes: Register::array(lanes, 8),
            keep: Register::new(lanes),
            last: Flop::default(),
            valid: Flop::default(),
        }
    }
}

impl Logic for Widener {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, open, keep, last, valid);
        self.beat.next = 0.into();
        for i in 0..self.lanes.val() {
            dff_setup!(self, clock, bytes[i]);
            self.beat.next = self.beat.val().replace_bit(8 * i, self.bytes[i].q.val());
        }

        comment!("A byte goes to every open lane, and closes the lowest.");
        self.s_axis.tready.next = !self.valid.q.val() || self.m_axis.tready.val();
        self.completes.next =
            !(self.open.q.val() << 1).any() || (self.s_axis.tlast.val() && !self.gapless.val());
        if self.s_axis.tready.val() {
            self.valid.d.next = self.s_axis.tvalid.val() && self.completes.val();
            if self.s_axis.tvalid.val() {
                for i in 0..self.lanes.val() {
                    if self.open.q.val().get_bit(i) {
                        self.bytes[i].d.next = self.s_axis.tdata.val();
                    }
                }
                self.keep.d.next = !(self.open.q.val() << 1);
                self.last.d.next = self.s_axis.tlast.val()
                    || (self.gapless.val() && self.last.q.val() && !self.open.q.val().get_bit(0));
                if self.completes.val() {
                    self.open.d.next = self.all_lanes.val();
                } else {
                    self.open.d.next = self.open.q.val() << 1;
                }
            }
        }
        if self.rst.val() {
            self.valid.d.next = false;
            self.open.d.next = self.all_lanes.val();
        }
        self.m_axis.tdata.next = self.beat.val();
        self.m_axis.tvalid.next = self.valid.q.val();
        self.m_axis.tlast.next = self.last.q.val();
        if self.gapless.val() {
            self.m_axis.tkeep.next = self.all_lanes.val();
        } else {
            self.m_axis.tkeep.next = self.keep.q.val();
        }
    }
}

stream_block!(Widener);
