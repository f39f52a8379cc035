//! Arbitrates between the host, the scrubber and chores: page initialisation and error injection.

use crate::blocks::prelude::*;
use crate::cores::HostBus;

/// Background work lets this many host requests go ahead of it. A power of two.
const PATIENCE: usize = 8;

#[block]
impl Arbiter {
    pub fn new(bus: HostBus) -> Self {
        let bits = bits_for(PATIENCE);
        Self {
            /// The request register takes a new request at the next edge.
            free: Input::bit(),
            host_wants: Input::bit(),
            chore_wants: Input::bit(),
            scrub_start: Input::bit(),
            /// The scrubber's read has been decoded.
            probed: Input::bit(),
            /// And it found one wrong bit.
            repairable: Input::bit(),
            /// Background work has waited long enough.
            overdue: Output::bit(),
            /// At most one of these three is high.
            picks_host: Output::bit(),
            picks_scrub: Output::bit(),
            picks_chore: Output::bit(),
            /// If not the host, then the scrubber.
            favours_scrub: Output::bit(),
            /// The scrubber's request is a repair, and not its first read.
            repairs: Output::bit(),
            scrub_idle: Output::bit(),
            scrub_done: Output::bit(),
            /// A classic host leaves gaps while it waits for its answers.
            host_saturates: Flag::new(!bus.is_classic()),
            top: Number::new(bits - 1),
            waited: Register::new(bits),
            chore_is_next: Flop::new(),
            scrub_wants: Flop::new(),
            scrubbing: Flop::new(),
            repairing: Flop::new(),
            scrubbed: Flop::new(),
        }
    }

    fn update() {
        if host_saturates {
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
        overdue = (host_saturates && waited.get_bit(top)) || repairing;
        picks_host = host_wants && !overdue;
        favours_scrub = scrub_wants && (repairing || !chore_wants || !chore_is_next);
        picks_scrub = !picks_host && favours_scrub;
        picks_chore = !picks_host && !favours_scrub && chore_wants;
        if rst {
            waited = 0;
            chore_is_next = false;
        } else if free && (scrub_wants || chore_wants) {
            if picks_host {
                waited += 1;
            } else {
                waited = 0;
                chore_is_next = favours_scrub;
            }
        }

        /// The scrubber's first read only looks. If it finds a wrong bit, a repair reads the word
        /// again and writes it back with no request in between, so it cannot undo a newer write.
        repairs = repairing;
        scrub_idle = !scrubbing;
        scrub_done = scrubbed;
        scrub_wants = !rst
            && (scrub_start || (probed && repairable) || (scrub_wants && !(free && picks_scrub)));
        repairing = !rst && ((probed && repairable) || (repairing && !free));
        scrubbed = !rst && ((probed && !repairable) || (repairing && free));
        scrubbing = !rst && (scrub_start || (scrubbing && !scrubbed));
    }
}
