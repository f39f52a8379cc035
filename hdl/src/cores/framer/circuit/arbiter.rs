//! Which channel sends next.

use crate::blocks::prelude::*;
use crate::cores::Order;

/// Every bus has a bit for each channel.
#[derive(LogicBlock)]
pub struct Arbiter {
    pub clock: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub waiting: Bus<In>,
    /// The channel whose frame has just started, if any.
    pub claim: Bus<In>,
    /// The channel to send next, if any, one clock after `waiting`.
    pub grant: Bus<Out>,
    title: Title,
    channels: Number,
    fair: Flag,
    candidates: Bus<Local>,
    lowest: Bus<Local>,
    later: Bus<Local>,
    /// The channels above the one that sent last.
    due: Register,
    granted: Register,
}

impl Arbiter {
    pub fn new(channels: usize, order: Order) -> Self {
        let purpose = match order {
            Order::Fair => "Grants the waiting channels in turn.",
            Order::Priority => "Grants the lowest channel that is waiting.",
        };
        Self {
            clock: Signal::default(),
            rst: Signal::default(),
            waiting: Bus::new(channels),
            claim: Bus::new(channels),
            grant: Bus::new(channels),
            title: Title::new("arbiter", format!("{purpose} {}", latency(1))),
            channels: Number::new(channels),
            fair: Flag::new(order == Order::Fair && channels > 1),
            candidates: Bus::new(channels),
            lowest: Bus::new(channels),
            later: Bus::new(channels),
            due: Register::new(channels),
            granted: Register::new(channels),
        }
    }
}

impl Logic for Arbiter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, due, granted);
        comment!("The channels above the one that sent last go before the others.");
        self.later.next = 0.into();
        for i in 0..self.channels.val() {
            self.later.next = self
                .later
                .val()
                .replace_bit(i, (self.claim.val() << (self.channels.val() - i)).any());
        }
        if self.rst.val() {
            self.due.d.next = 0.into();
        } else if self.claim.val().any() {
            self.due.d.next = self.later.val();
        }
        self.candidates.next = self.waiting.val();
        if self.fair.val() && (self.waiting.val() & self.due.q.val()).any() {
            self.candidates.next = self.waiting.val() & self.due.q.val();
        }

        comment!("Of the candidates, the lowest wins.");
        self.lowest.next = 0.into();
        for i in 0..self.channels.val() {
            self.lowest.next = self.lowest.val().replace_bit(
                i,
                self.candidates.val().get_bit(i)
                    && !(self.candidates.val() << (self.channels.val() - i)).any(),
            );
        }
        self.granted.d.next = self.lowest.val();
        self.grant.next = self.granted.q.val();
    }
}
