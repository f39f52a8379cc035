//! Counts bit times from one burst to the next.

use super::jitter::{Jitter, SEED_BITS};
use super::plan::{Phase, Plan};
use crate::blocks::prelude::*;

/// Goes through the phases of a [`Plan`].
#[derive(LogicBlock)]
pub struct Schedule {
    pub clock: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub cancel: Bus<In>,
    pub seed: Bus<In>,
    pub tick: Signal<In, Bit>,
    pub burst: Signal<Out, Bit>,
    pub cancelling: Bus<Out>,
    title: Title,
    can_cancel: Flag,
    first_cancelling: Literal,
    silence: Literal,
    cancels: Signal<Local, Bit>,
    due: Signal<Local, Bit>,
    jitter: Jitter,
    least_ticks: Register,
    wait_ticks: Register,
    elapsed: Register,
    early: Flop,
    ending: Flop,
    randomising: Flop,
    fired: Flop,
    phase: Register,
    sent: Register,
    cancelled: Register,
    least_wait: Table,
    is_random: Table,
    last_burst: Table,
    successor: Table,
}

impl Schedule {
    pub fn new(plan: &Plan) -> Self {
        let can_cancel = plan.cancellation.is_some();
        let most = |value: fn(&Phase) -> usize| plan.phases.iter().map(value).max().unwrap_or(0);
        let table = |value| Table::new(bits_for(most(value)), plan.phases.iter().map(value));
        let phase_bits = bits_for(most(|phase| phase.successor));
        let time_bits = bits_for(most(|phase| phase.wait) + plan.strata.spread);
        let purpose = format!(
            "Pulses burst at the end of each wait. Times are in ticks of 1/{} s.",
            plan.ticks_per_second
        );
        Self {
            clock: Signal::default(),
            rst: Signal::default(),
            cancel: Bus::new(can_cancel.into()),
            seed: Bus::new(SEED_BITS),
            tick: Signal::default(),
            burst: Signal::default(),
            cancelling: Bus::new(can_cancel.into()),
            title: Title::new("schedule", purpose),
            can_cancel: Flag::new(can_cancel),
            first_cancelling: Literal::new(Word::new(phase_bits, plan.cancellation.unwrap_or(0))),
            silence: Literal::new(Word::new(phase_bits, plan.phases.len())),
            cancels: Signal::default(),
            due: Signal::default(),
            jitter: Jitter::new(&plan.strata),
            least_ticks: Register::new(time_bits),
            wait_ticks: Register::new(time_bits),
            elapsed: Register::new(time_bits),
            early: Flop::default(),
            ending: Flop::default(),
            randomising: Flop::default(),
            fired: Flop::default(),
            phase: Register::new(phase_bits),
            sent: Register::new(bits_for(most(|phase| phase.bursts - 1))),
            cancelled: Register::new(can_cancel.into()),
            least_wait: table(|phase| phase.wait - 1),
            is_random: table(|phase| phase.is_random.into()),
            last_burst: table(|phase| phase.bursts - 1),
            successor: table(|phase| phase.successor),
        }
    }
}

impl Logic for Schedule {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, least_ticks, wait_ticks, elapsed, early, ending);
        dff_setup!(self, clock, randomising, fired, phase, sent, cancelled);
        clock!(self, clock, jitter);
        comment!("Each phase has its wait, its number of bursts and its successor.");
        self.least_wait.address.next = self.phase.q.val();
        self.is_random.address.next = self.phase.q.val();
        self.last_burst.address.next = self.phase.q.val();
        self.successor.address.next = self.phase.q.val();
        self.randomising.d.next = self.is_random.entry.val().any();

        comment!("Ticks 16 to 255 of a wait draw its random part. No wait is that short.");
        self.jitter.rst.next = self.rst.val();
        self.jitter.seed.next = self.seed.val();
        self.jitter.tick.next = self.tick.val();
        self.jitter.is_random.next = self.randomising.q.val();
        self.jitter.drawing.next =
            self.early.q.val() && self.elapsed.q.val().get_bits::<4>(4).any();
        self.jitter.fired.next = self.fired.q.val();
        self.least_ticks.d.next = self.least_wait.entry.val();
        self.wait_ticks.d.next = self.least_ticks.q.val() + self.jitter.extra.val();

        comment!(
            "The table's waits are a tick short, so that the end is known a tick ahead. The next \
             wait starts with the tick that ends this one."
        );
        self.cancels.next = self.cancel.val().any() && !self.cancelled.q.val().any();
        self.due.next = self.tick.val() && self.ending.q.val();
        if self.rst.val() || self.cancels.val() || self.due.val() {
            self.elapsed.d.next = true.into();
            self.early.d.next = true;
            self.ending.d.next = false;
        } else if self.tick.val() {
            self.elapsed.d.next = self.elapsed.q.val() + 1;
            self.early.d.next = self.early.q.val() && !self.elapsed.q.val().get_bits::<8>(0).all();
            self.ending.d.next =
                !self.early.q.val() && self.elapsed.q.val() == self.wait_ticks.q.val();
        }
        self.fired.d.next = self.due.val()
            && !(self.rst.val() || self.cancels.val())
            && !(self.can_cancel.val() && self.phase.q.val() == self.silence.val());
        if self.rst.val() {
            self.phase.d.next = false.into();
            self.sent.d.next = false.into();
            self.cancelled.d.next = false.into();
        } else if self.cancels.val() {
            self.phase.d.next = self.first_cancelling.val();
            self.sent.d.next = false.into();
            self.cancelled.d.next = true.into();
        } else if self.fired.q.val() {
            if self.sent.q.val() == self.last_burst.entry.val() {
                self.phase.d.next = self.successor.entry.val();
                self.sent.d.next = false.into();
            } else {
                self.sent.d.next = self.sent.q.val() + 1;
            }
        }
        self.burst.next = self.fired.q.val();
        self.cancelling.next = self.cancelled.q.val();
    }
}
