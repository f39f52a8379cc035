//! Who goes next: the host, the scrubber or a chore.

use crate::blocks::prelude::*;
use crate::cores::HostBus;

/// Background work lets this many host requests go ahead of it. A power of two.
const PATIENCE: usize = 8;

#[derive(LogicBlock)]
pub struct Arbiter {
    pub clock: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    /// The request register takes a new request at the next edge.
    pub free: Signal<In, Bit>,
    pub host_wants: Signal<In, Bit>,
    pub chore_wants: Signal<In, Bit>,
    pub scrub_start: Signal<In, Bit>,
    /// The scrubber's read has been decoded.
    pub probed: Signal<In, Bit>,
    /// And it found one wrong bit.
    pub repairable: Signal<In, Bit>,
    /// Background work has waited long enough.
    pub overdue: Signal<Out, Bit>,
    /// At most one of these three is high.
    pub picks_host: Signal<Out, Bit>,
    pub picks_scrub: Signal<Out, Bit>,
    pub picks_chore: Signal<Out, Bit>,
    /// If not the host, then the scrubber.
    pub favours_scrub: Signal<Out, Bit>,
    /// The scrubber's request is a repair, and not its first read.
    pub repairs: Signal<Out, Bit>,
    pub scrub_idle: Signal<Out, Bit>,
    pub scrub_done: Signal<Out, Bit>,
    /// A classic host leaves gaps while it waits for its answers.
    host_saturates: Flag,
    top: Number,
    waited: Register,
    chore_is_next: Flop,
    scrub_wants: Flop,
    scrubbing: Flop,
    repairing: Flop,
    scrubbed: Flop,
}

impl Arbiter {
    pub fn new(bus: HostBus) -> Self {
        let bits = bits_for(PATIENCE);
        Self {
            clock: Signal::default(),
            rst: Signal::default(),
            free: Signal::default(),
            host_wants: Signal::default(),
            chore_wants: Signal::default(),
            scrub_start: Signal::default(),
            probed: Signal::default(),
            repairable: Signal::default(),
            overdue: Signal::default(),
            picks_host: Signal::default(),
            picks_scrub: Signal::default(),
            picks_chore: Signal::default(),
            favours_scrub: Signal::default(),
            repairs: Signal::default(),
            scrub_idle: Signal::default(),
            scrub_done: Signal::default(),
            host_saturates: Flag::new(!bus.is_classic()),
            top: Number::new(bits - 1),
            waited: Register::new(bits),
            chore_is_next: Flop::default(),
            scrub_wants: Flop::default(),
            scrubbing: Flop::default(),
            repairing: Flop::default(),
            scrubbed: Flop::default(),
        }
    }
}

impl Logic for Arbiter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self,
            clock,
            waited,
            chore_is_next,
            scrub_wants,
            scrubbing,
            repairing,
            scrubbed
        );
        if self.host_saturates.val() {
            comment!(
                "The host goes first, until background work has waited for 8 of its requests. The \
                 scrubber and chores take turns. A repair does not wait."
            );
        } else {
            comment!(
                "The host goes first. While it waits for its answer, the scrubber and chores take \
                 turns. A repair does not wait."
            );
        }
        self.overdue.next = (self.host_saturates.val()
            && self.waited.q.val().get_bit(self.top.val()))
            || self.repairing.q.val();
        self.picks_host.next = self.host_wants.val() && !self.overdue.val();
        self.favours_scrub.next = self.scrub_wants.q.val()
            && (self.repairing.q.val() || !self.chore_wants.val() || !self.chore_is_next.q.val());
        self.picks_scrub.next = !self.picks_host.val() && self.favours_scrub.val();
        self.picks_chore.next =
            !self.picks_host.val() && !self.favours_scrub.val() && self.chore_wants.val();
        if self.rst.val() {
            self.waited.d.next = 0.into();
            self.chore_is_next.d.next = false;
        } else if self.free.val() && (self.scrub_wants.q.val() || self.chore_wants.val()) {
            if self.picks_host.val() {
                self.waited.d.next = self.waited.q.val() + 1;
            } else {
                self.waited.d.next = 0.into();
                self.chore_is_next.d.next = self.favours_scrub.val();
            }
        }

        comment!(
            "The scrubber's first read only looks. If it finds a wrong bit, a repair reads the word \
             again and writes it back with no request in between, so it cannot undo a newer write."
        );
        self.repairs.next = self.repairing.q.val();
        self.scrub_idle.next = !self.scrubbing.q.val();
        self.scrub_done.next = self.scrubbed.q.val();
        self.scrub_wants.d.next = !self.rst.val()
            && (self.scrub_start.val()
                || (self.probed.val() && self.repairable.val())
                || (self.scrub_wants.q.val() && !(self.free.val() && self.picks_scrub.val())));
        self.repairing.d.next = !self.rst.val()
            && ((self.probed.val() && self.repairable.val())
                || (self.repairing.q.val() && !self.free.val()));
        self.scrubbed.d.next = !self.rst.val()
            && ((self.probed.val() && !self.repairable.val())
                || (self.repairing.q.val() && self.free.val()));
        self.scrubbing.d.next = !self.rst.val()
            && (self.scrub_start.val() || (self.scrubbing.q.val() && !self.scrubbed.q.val()));
    }
}
