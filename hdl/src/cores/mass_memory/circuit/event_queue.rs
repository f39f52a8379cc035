//! Errors can be found in every clock, and a record takes several to update.

use crate::blocks::prelude::*;

/// The queue has 2 to this power entries: one block RAM.
const POINTER_BITS: usize = 8;

#[derive(LogicBlock)]
pub struct EventQueue {
    pub clock: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub push: Signal<In, Bit>,
    pub event: Bus<In>,
    /// Only while `waiting`. The event is `oldest` from the next clock on.
    pub pop: Signal<In, Bit>,
    pub oldest: Bus<Out>,
    pub waiting: Signal<Out, Bit>,
    /// It is half full. The other half is for the requests that are already under way.
    pub crowded: Signal<Out, Bit>,
    half_at: Number,
    events: Ram,
    head: Register,
    tail: Register,
    level: Bus<Local>,
    half_full: Flop,
}

impl EventQueue {
    pub fn new(event_bits: usize) -> Self {
        Self {
            clock: Signal::default(),
            rst: Signal::default(),
            push: Signal::default(),
            event: Bus::new(event_bits),
            pop: Signal::default(),
            oldest: Bus::new(event_bits),
            waiting: Signal::default(),
            crowded: Signal::default(),
            half_at: Number::new(POINTER_BITS - 1),
            events: Ram::new(1 << POINTER_BITS, event_bits),
            head: Register::new(POINTER_BITS),
            tail: Register::new(POINTER_BITS),
            level: Bus::new(POINTER_BITS),
            half_full: Flop::default(),
        }
    }
}

impl Logic for EventQueue {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, head, tail, half_full);
        clock!(self, clock, events);
        comment!("Events queue for their records. When the queue is half full, the memory waits.");
        self.events.write.next = self.push.val();
        self.events.write_address.next = self.tail.q.val();
        self.events.write_data.next = self.event.val();
        self.events.read.next = self.pop.val();
        self.events.read_address.next = self.head.q.val();
        self.oldest.next = self.events.read_data.val();
        self.waiting.next = self.head.q.val() != self.tail.q.val();
        self.level.next = self.tail.q.val() - self.head.q.val();
        self.half_full.d.next = self.level.val().get_bit(self.half_at.val()) && !self.rst.val();
        self.crowded.next = self.half_full.q.val();
        if self.rst.val() {
            self.head.d.next = 0.into();
            self.tail.d.next = 0.into();
        } else {
            if self.pop.val() {
                self.head.d.next = self.head.q.val() + 1;
            }
            if self.push.val() {
                self.tail.d.next = self.tail.q.val() + 1;
            }
        }
    }
}
