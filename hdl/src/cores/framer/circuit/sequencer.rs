//! Walks through each frame, a byte every clock.

use crate::blocks::prelude::*;
use crate::cores::{FrameFormat, Framer};

/// Says what the byte at the head of the pipeline is.
#[derive(LogicBlock)]
pub struct Sequencer {
    pub clock: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    /// Moves on to the next byte.
    pub advance: Signal<In, Bit>,
    /// The frame is an idle one. It is read after the primary header.
    pub idle: Signal<In, Bit>,
    /// There is a byte: the first frame has started.
    pub live: Signal<Out, Bit>,
    /// The next byte starts a frame.
    pub last: Signal<Out, Bit>,
    /// The byte is in the data field of an idle frame. In AOS that starts at the M_PDU header.
    pub in_fill: Signal<Out, Bit>,
    /// The byte is one of the packets'.
    pub in_data: Signal<Out, Bit>,
    /// It is their last in this frame.
    pub data_ends: Signal<Out, Bit>,
    /// Its place among them.
    pub offset: Bus<Out>,
    first_place: Literal,
    before_field: Literal,
    before_data: Literal,
    before_data_ends: Literal,
    before_last: Literal,
    waking: Flop,
    running: Flop,
    place: Register,
    at_last: Flop,
    filling: Flop,
    data: Flop,
    at_data_end: Flop,
}

impl Sequencer {
    pub fn new(core: &Framer) -> Self {
        let (header, data) = (core.header_bytes(), core.data_bytes());
        let bytes = header + data + core.ocf_bytes();
        let bits = bits_for(bytes - 1);
        let place = |byte: usize| Literal::new(Word::new(bits, byte) - header);
        let field = match core.format() {
            FrameFormat::Tm => header,
            FrameFormat::Aos => header - 2,
        };
        Self {
            clock: Signal::default(),
            rst: Signal::default(),
            advance: Signal::default(),
            idle: Signal::default(),
            live: Signal::default(),
            last: Signal::default(),
            in_fill: Signal::default(),
            in_data: Signal::default(),
            data_ends: Signal::default(),
            offset: Bus::new(bits_for(data - 1)),
            first_place: place(0),
            before_field: place(field - 1),
            before_data: place(header - 1),
            before_data_ends: place(header + data - 2),
            before_last: place(bytes - 2),
            waking: Flop::default(),
            running: Flop::default(),
            place: Register::new(bits),
            at_last: Flop::default(),
            filling: Flop::default(),
            data: Flop::default(),
            at_data_end: Flop::default(),
        }
    }
}

impl Logic for Sequencer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self,
            clock,
            waking,
            running,
            place,
            at_last,
            filling,
            data,
            at_data_end
        );
        comment!("The place is negative in the headers, so that in the data it is the offset.");
        self.waking.d.next = self.rst.val();
        if self.advance.val() {
            self.place.d.next = self.place.q.val() + 1;
            if self.at_last.q.val() || self.waking.q.val() {
                self.place.d.next = self.first_place.val();
            }
        }
        if self.rst.val() || self.waking.q.val() {
            self.running.d.next = false;
            self.at_last.d.next = !self.rst.val();
            self.filling.d.next = false;
            self.data.d.next = false;
            self.at_data_end.d.next = false;
        } else if self.advance.val() {
            self.running.d.next = true;
            self.at_last.d.next = self.place.q.val() == self.before_last.val();
            self.filling.d.next = (self.idle.val()
                && self.place.q.val() == self.before_field.val())
                || (self.filling.q.val() && !self.at_data_end.q.val());
            self.data.d.next = self.place.q.val() == self.before_data.val()
                || (self.data.q.val() && !self.at_data_end.q.val());
            self.at_data_end.d.next = self.place.q.val() == self.before_data_ends.val();
        }
        self.live.next = self.running.q.val();
        self.last.next = self.at_last.q.val();
        self.in_fill.next = self.filling.q.val();
        self.in_data.next = self.data.q.val();
        self.data_ends.next = self.at_data_end.q.val();
        self.offset.next = self.place.q.val();
    }
}
