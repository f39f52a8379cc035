//! Counts outstanding requests.

use crate::blocks::prelude::*;
use crate::cores::HostBus;

#[block]
impl Ledger {
    pub fn new(bus: HostBus, most: usize) -> Self {
        Self {
            cyc: Input::bit(),
            /// A request is taken.
            opens: Input::bit(),
            /// A request is finished.
            closes: Input::bit(),
            /// Just one is under way.
            alone: Output::bit(),
            /// Those under way belong to a bus cycle that has ended.
            orphaned: Output::bit(),
            /// No other may be taken.
            bars: Output::bit(),
            classic: Flag::new(bus.is_classic()),
            pending: Flop::new(),
            opened: Flop::new(),
            closed: Flop::new(),
            owed: Register::new(bits_for(most)),
            abandoned: Flop::new(),
        }
    }

    fn update() {
        if classic {
            /// A classic master shows its request until the answer, so none is taken while one is
            /// pending. One that it withdraws finishes unanswered.
            pending = !rst && (opens || (pending && !closes));
            abandoned = pending && (abandoned || !cyc);
            alone = true;
            bars = pending;
        } else {
            /// The host's requests under way, counted a clock late. If host_cyc falls, they finish
            /// unanswered before another is taken.
            opened = opens && !rst;
            closed = closes && !rst;
            if rst {
                owed = 0;
            } else if opened && !closed {
                owed += 1;
            } else if closed && !opened {
                owed -= 1;
            }
            alone = owed == 1 && !opened && !closed;
            abandoned = !rst && (abandoned || !cyc) && (opened || owed != closed);
            bars = abandoned;
        }
        orphaned = abandoned;
    }
}
