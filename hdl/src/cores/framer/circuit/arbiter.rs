//! Which channel sends next.

use crate::blocks::prelude::*;
use crate::cores::Order;

/// Every bus has a bit for each channel.
#[block]
impl Arbiter {
    pub fn new(channels: usize, order: Order) -> Self {
        let purpose = match order {
            Order::Fair => "Grants the waiting channels in turn.",
            Order::Priority => "Grants the lowest channel that is waiting.",
        };
        Self {
            waiting: Input::new(channels),
            /// The channel whose frame has just started, if any.
            claim: Input::new(channels),
            /// The channel to send next, if any, one clock after `waiting`.
            grant: Output::new(channels),
            title: Title::new("arbiter", format!("{purpose} {}", latency(1))),
            channels: Number::new(channels),
            fair: Flag::new(order == Order::Fair && channels > 1),
            /// The channels above the one that sent last.
            due: Register::new(channels),
            granted: Register::new(channels),
        }
    }

    fn update() {
        /// The channels above the one that sent last go before the others.
        let mut later = 0.resize(channels);
        for i in 0..channels {
            later = later.replace_bit(i, (claim << (channels - i)).any());
        }
        if rst {
            due = 0;
        } else if claim.any() {
            due = later;
        }
        let candidates = if fair && (waiting & due).any() {
            waiting & due
        } else {
            waiting
        };

        /// Of the candidates, the lowest wins.
        let mut lowest = 0.resize(channels);
        for i in 0..channels {
            lowest = lowest.replace_bit(
                i,
                candidates.get_bit(i) && !(candidates << (channels - i)).any(),
            );
        }
        granted = lowest;
        grant = granted;
    }
}
