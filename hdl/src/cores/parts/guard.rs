//! The stage that gives every frame the right length.

use crate::blocks::prelude::*;

/// Pads a short frame with zeros and cuts a long one. Empty lanes leave as zeros too.
#[derive(LogicBlock)]
pub struct Guard {
    pub clock: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub s_axis: Sink,
    /// `tuser`, if it has one, is high on the last beat of a frame that was wrong.
    pub m_axis: Source,
    /// High for one clock for each frame that was wrong.
    pub frame_error: Signal<Out, Bit>,
    title: Title,
    lanes: Number,
    wide: Flag,
    marks: Flag,
    all_lanes: Literal,
    last_lanes: Literal,
    advance: Signal<Local, Bit>,
    sending: Signal<Local, Bit>,
    given: Bus<Local>,
    wanted: Bus<Local>,
    fits: Signal<Local, Bit>,
    wrong: Signal<Local, Bit>,
    holding: Signal<Local, Bit>,
    overruns: Signal<Local, Bit>,
    beats: Countdown,
    padding: Flop,
    dropping: Flop,
    closing: Flop,
    overran: Flop,
    error: Flop,
    masked: LaneMask,
    out: Slot,
}

impl Guard {
    pub fn new(output: Shape, frame_bytes: usize) -> Self {
        let lanes = output.lanes();
        let keep = |kept| Literal::new(bit_cast_to(Word::ones(kept), lanes));
        let purpose = format!(
            "Makes every frame {frame_bytes} bytes long: it pads a short one with zeros, cuts a \
             long one, and pulses frame_error for either. Latency: 1 clock."
        );
        Self {
            clock: Signal::default(),
            rst: Signal::default(),
            s_axis: Sink::new(Shape::bytes(lanes)),
            m_axis: Source::new(output),
            frame_error: Signal::default(),
            title: Title::new("guard", purpose),
            lanes: Number::new(lanes),
            wide: Flag::new(lanes > 1),
            marks: Flag::new(output.user > 0),
            all_lanes: keep(lanes),
            last_lanes: keep(output.last_lanes(frame_bytes)),
            advance: Signal::default(),
            sending: Signal::default(),
            given: Bus::new(lanes),
            wanted: Bus::new(lanes),
            fits: Signal::default(),
            wrong: Signal::default(),
            holding: Signal::default(),
            overruns: Signal::default(),
            beats: Countdown::new(frame_bytes.div_ceil(lanes)),
            padding: Flop::default(),
            dropping: Flop::default(),
            closing: Flop::default(),
            overran: Flop::default(),
            error: Flop::default(),
            masked: LaneMask::new(lanes),
            out: Slot::new(output),
        }
    }
}

impl Logic for Guard {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, padding, dropping, closing, overran, error);
        clock!(self, clock, beats, out);
        comment!("While padding, the input waits. While dropping, nothing is sent.");
        self.advance.next = self.out.s_axis.tready.val();
        self.holding.next = self.wide.val() && self.marks.val() && self.closing.q.val();
        self.s_axis.tready.next =
            (self.advance.val() && !self.padding.q.val()) || self.holding.val();
        self.sending.next =
            self.padding.q.val() || (self.s_axis.tvalid.val() && !self.dropping.q.val());
        if self.rst.val() {
            self.padding.d.next = false;
            self.dropping.d.next = false;
        } else if self.advance.val() || self.holding.val() {
            self.padding.d.next = self.sending.val()
                && !self.beats.last.val()
                && (self.padding.q.val() || self.s_axis.tlast.val());
            if self.s_axis.tvalid.val() && !self.padding.q.val() {
                self.dropping.d.next =
                    !self.s_axis.tlast.val() && (self.dropping.q.val() || self.beats.last.val());
            }
        }
        self.beats.rst.next = self.rst.val();
        self.beats.step.next = self.advance.val() && self.sending.val();

        comment!("A frame is judged on what should be its last beat.");
        self.given.next = self.all_lanes.val();
        if self.wide.val() {
            self.given.next = self.s_axis.tkeep.val();
        }
        self.fits.next = self.given.val() == self.last_lanes.val();
        self.wrong.next = self.padding.q.val()
            || (!self.wide.val() && !self.s_axis.tlast.val())
            || !self.fits.val();
        self.error.d.next = !self.rst.val()
            && ((self.advance.val()
                && self.sending.val()
                && self.beats.last.val()
                && self.wrong.val())
                || self.overruns.val());
        self.frame_error.next = self.error.q.val();

        comment!(
            "If that beat is right but lacks tlast, the frame is closing: the next beat must be a \
             last one with no bytes. A beat that is to carry the verdict is held until then."
        );
        self.overruns.next = self.wide.val()
            && self.closing.q.val()
            && self.s_axis.tvalid.val()
            && self.s_axis.tready.val()
            && (self.given.val().get_bit(0) || !self.s_axis.tlast.val());
        if self.rst.val() {
            self.closing.d.next = false;
        } else if self.s_axis.tvalid.val() && self.s_axis.tready.val() {
            self.closing.d.next = !self.dropping.q.val()
                && self.beats.last.val()
                && self.fits.val()
                && !self.s_axis.tlast.val();
        }
        self.overran.d.next = self.overruns.val() || (self.overran.q.val() && !self.advance.val());

        comment!("Only bytes that were both given and wanted pass.");
        self.wanted.next = self.all_lanes.val();
        if self.beats.last.val() {
            self.wanted.next = self.last_lanes.val();
        }
        self.masked.data.next = self.s_axis.tdata.val();
        self.masked.keep.next = self.given.val() & self.wanted.val();
        if self.padding.q.val() {
            self.masked.keep.next = 0.into();
        }
        self.out.rst.next = self.rst.val();
        self.out.s_axis.tdata.next = self.masked.result.val();
        self.out.s_axis.tkeep.next = self.wanted.val();
        self.out.s_axis.tvalid.next = self.sending.val();
        self.out.s_axis.tlast.next = self.beats.last.val();
        self.out.s_axis.tuser.next = self.wrong.val().into();
        Source::link(&mut self.m_axis, &mut self.out.m_axis);
        self.m_axis.tvalid.next = self.out.m_axis.tvalid.val() && !self.holding.val();
        self.out.m_axis.tready.next = self.m_axis.tready.val() && !self.holding.val();
        if self.wide.val() && self.overran.q.val() {
            self.m_axis.tuser.next = 1.into();
        }
    }
}
