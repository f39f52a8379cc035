//! The beats of a pipeline, beside which a circuit does its arithmetic.

use crate::blocks::prelude::*;

/// Stages that all move when `m_axis.tready` is high, so what follows must raise it without
/// waiting for `tvalid`. Tap 0 is the input, and tap `n` the beat after `n` registers.
#[derive(LogicBlock)]
pub struct Delay {
    /// Rising-edge clock.
    pub clock: Signal<In, Clock>,
    /// Empties it.
    pub rst: Signal<In, Bit>,
    /// The stream in.
    pub s_axis: Sink,
    /// The stream out.
    pub m_axis: Source,
    /// For each tap, whether it holds a beat.
    pub valid_at: Vec<Signal<Out, Bit>>,
    /// For each tap, whether its beat starts a frame.
    pub first_at: Vec<Signal<Out, Bit>>,
    /// For each tap, its `tlast`.
    pub last_at: Vec<Signal<Out, Bit>>,
    /// For each tap, its `tdata`.
    pub data_at: Vec<Bus<Out>>,
    /// For each tap, its `tkeep`.
    pub keep_at: Vec<Bus<Out>>,
    user_at: Vec<Bus<Local>>,
    stages: Number,
    between_frames: Flop,
    valid: Vec<Flop>,
    first: Vec<Flop>,
    last: Vec<Flop>,
    data: Vec<Register>,
    keep: Vec<Register>,
    user: Vec<Register>,
}

impl Delay {
    /// A pipeline of `stages` registers.
    pub fn new(shape: Shape, stages: usize) -> Self {
        let bits = || (0..=stages).map(|_| Signal::default()).collect();
        Self {
            clock: Signal::default(),
            rst: Signal::default(),
            s_axis: Sink::new(shape),
            m_axis: Source::new(shape),
            valid_at: bits(),
            first_at: bits(),
            last_at: bits(),
            data_at: Bus::array(stages + 1, shape.data),
            keep_at: Bus::array(stages + 1, shape.keep),
            user_at: Bus::array(stages + 1, shape.user),
            stages: Number::new(stages),
            between_frames: Flop::default(),
            valid: Flop::array(stages),
            first: Flop::array(stages),
            last: Flop::array(stages),
            data: Register::array(stages, shape.data),
            keep: Register::array(stages, shape.keep),
            user: Register::array(stages, shape.user),
        }
    }
}

impl Logic for Delay {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, between_frames);
        comment!("The beats themselves. Every stage moves when m_axis_tready is high.");
        self.s_axis.tready.next = self.m_axis.tready.val();
        self.valid_at[0].next = self.s_axis.tvalid.val();
        self.first_at[0].next = self.between_frames.q.val();
        self.last_at[0].next = self.s_axis.tlast.val();
        self.data_at[0].next = self.s_axis.tdata.val();
        self.keep_at[0].next = self.s_axis.tkeep.val();
        self.user_at[0].next = self.s_axis.tuser.val();
        for i in 0..self.stages.val() {
            dff_setup!(
                self, clock, valid[i], first[i], last[i], data[i], keep[i], user[i]
            );
            self.valid_at[i + 1].next = self.valid[i].q.val();
            self.first_at[i + 1].next = self.first[i].q.val();
            self.last_at[i + 1].next = self.last[i].q.val();
            self.data_at[i + 1].next = self.data[i].q.val();
            self.keep_at[i + 1].next = self.keep[i].q.val();
            self.user_at[i + 1].next = self.user[i].q.val();
        }
        if self.m_axis.tready.val() {
            if self.s_axis.tvalid.val() {
                self.between_frames.d.next = self.s_axis.tlast.val();
            }
            for i in 0..self.stages.val() {
                self.valid[i].d.next = self.valid_at[i].val();
                self.first[i].d.next = self.first_at[i].val();
                self.last[i].d.next = self.last_at[i].val();
                self.data[i].d.next = self.data_at[i].val();
                self.keep[i].d.next = self.keep_at[i].val();
                self.user[i].d.next = self.user_at[i].val();
            }
        }
        if self.rst.val() {
            self.between_frames.d.next = true;
            for i in 0..self.stages.val() {
                self.valid[i].d.next = false;
            }
        }
        self.m_axis.tdata.next = self.data_at[self.stages.val()].val();
        self.m_axis.tkeep.next = self.keep_at[self.stages.val()].val();
        self.m_axis.tvalid.next = self.valid_at[self.stages.val()].val();
        self.m_axis.tlast.next = self.last_at[self.stages.val()].val();
        self.m_axis.tuser.next = self.user_at[self.stages.val()].val();
    }
}
