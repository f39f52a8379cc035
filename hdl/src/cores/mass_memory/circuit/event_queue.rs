//! Errors can be found in every clock, and a record takes several to update.

use crate::blocks::prelude::*;

/// The queue has 2 to this power entries: one block RAM.
const POINTER_BITS: usize = 8;

#[block]
impl EventQueue {
    pub fn new(event_bits: usize) -> Self {
        Self {
            push: Input::bit(),
            event: Input::new(event_bits),
            /// Only while `waiting`. The event is `oldest` from the next clock on.
            pop: Input::bit(),
            oldest: Output::new(event_bits),
            waiting: Output::bit(),
            /// It is half full. The other half is for the requests that are already under way.
            crowded: Output::bit(),
            events: Ram::new(1 << POINTER_BITS, event_bits),
            head: Register::new(POINTER_BITS),
            tail: Register::new(POINTER_BITS),
            half_full: Flop::new(),
        }
    }

    fn update() {
        /// Events queue for their records. When the queue is half full, the memory waits.
        events.write = push;
        events.write_address = tail;
        events.write_data = event;
        events.read = pop;
        events.read_address = head;
        oldest = events.read_data;
        waiting = head != tail;
        let level = tail - head;
        half_full = level.get_bit(POINTER_BITS - 1) && !rst;
        crowded = half_full;
        if rst {
            head = 0;
            tail = 0;
        } else {
            if pop {
                head += 1;
            }
            if push {
                tail += 1;
            }
        }
    }
}
