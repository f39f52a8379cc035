//! Keeps count of the answers that the host is owed.

use crate::blocks::prelude::*;
use crate::cores::HostBus;

#[derive(LogicBlock)]
pub struct Ledger {
    pub clock: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub cyc: Signal<In, Bit>,
    /// A request is taken.
    pub opens: Signal<In, Bit>,
    /// A request is finished.
    pub closes: Signal<In, Bit>,
    /// Just one is under way.
    pub alone: Signal<Out, Bit>,
    /// Those under way belong to a bus cycle that has ended.
    pub orphaned: Signal<Out, Bit>,
    /// No other may be taken.
    pub bars: Signal<Out, Bit>,
    classic: Flag,
    pending: Flop,
    opened: Flop,
    closed: Flop,
    owed: Register,
    abandoned: Flop,
}

impl Ledger {
    pub fn new(bus: HostBus, most: usize) -> Self {
        Self {
            clock: Signal::default(),
            rst: Signal::default(),
            cyc: Signal::default(),
            opens: Signal::default(),
            closes: Signal::default(),
            alone: Signal::default(),
            orphaned: Signal::default(),
            bars: Signal::default(),
            classic: Flag::new(bus.is_classic()),
            pending: Flop::default(),
            opened: Flop::default(),
            closed: Flop::default(),
            owed: Register::new(bits_for(most)),
            abandoned: Flop::default(),
        }
    }
}

impl Logic for Ledger {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, pending, opened, closed, owed, abandoned);
        if self.classic.val() {
            comment!(
                "A classic master shows its request until the answer, so none is taken while one is \
                 pending. One that it withdraws finishes unanswered."
            );
            self.pending.d.next = !self.rst.val()
                && (self.opens.val() || (self.pending.q.val() && !self.closes.val()));
            self.abandoned.d.next =
                self.pending.q.val() && (self.abandoned.q.val() || !self.cyc.val());
            self.alone.next = true;
            self.bars.next = self.pending.q.val();
        } else {
            comment!(
                "The host's requests under way, counted a clock late. If host_cyc falls, they \
                 finish unanswered before another is taken."
            );
            self.opened.d.next = self.opens.val() && !self.rst.val();
            self.closed.d.next = self.closes.val() && !self.rst.val();
            if self.rst.val() {
                self.owed.d.next = 0.into();
            } else if self.opened.q.val() && !self.closed.q.val() {
                self.owed.d.next = self.owed.q.val() + 1;
            } else if self.closed.q.val() && !self.opened.q.val() {
                self.owed.d.next = self.owed.q.val() - 1;
            }
            self.alone.next =
                self.owed.q.val() == 1 && !self.opened.q.val() && !self.closed.q.val();
            self.abandoned.d.next = !self.rst.val()
                && (self.abandoned.q.val() || !self.cyc.val())
                && (self.opened.q.val() || self.owed.q.val() != self.closed.q.val());
            self.bars.next = self.abandoned.q.val();
        }
        self.orphaned.next = self.abandoned.q.val();
    }
}
