//! The registers' Wishbone slave, which takes one request at a time.

use crate::blocks::prelude::*;
use crate::cores::HostBus;
use crate::cores::mass_memory::registers::ADDRESS_BITS;
use crate::cores::parts::scrub_engine::Wishbone;

#[derive(LogicBlock)]
pub struct CsrPort {
    pub clock: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub bus: Wishbone,
    /// The request, which holds until it is answered.
    pub address: Bus<Out>,
    pub writes: Signal<Out, Bit>,
    pub data: Bus<Out>,
    /// Whether the request is legal. It is read in the request's second clock.
    pub legal: Signal<In, Bit>,
    /// A legal request is being served, until `served`.
    pub serving: Signal<Out, Bit>,
    pub served: Signal<In, Bit>,
    pub result: Bus<In>,
    classic: Flag,
    in_cycle: Signal<Local, Bit>,
    takes: Signal<Local, Bit>,
    busy: Flop,
    wanted: Flop,
    held_address: Register,
    held_write: Flop,
    held_data: Register,
    whole: Flop,
    arrived: Flop,
    judging: Flop,
    accepted: Flop,
    acking: Flop,
    refusing: Flop,
    answer: Register,
}

impl CsrPort {
    pub fn new(bus: HostBus) -> Self {
        Self {
            clock: Signal::default(),
            rst: Signal::default(),
            bus: Wishbone::new(bus, ADDRESS_BITS, 32),
            address: Bus::new(ADDRESS_BITS),
            writes: Signal::default(),
            data: Bus::new(32),
            legal: Signal::default(),
            serving: Signal::default(),
            served: Signal::default(),
            result: Bus::new(32),
            classic: Flag::new(bus.is_classic()),
            in_cycle: Signal::default(),
            takes: Signal::default(),
            busy: Flop::default(),
            wanted: Flop::default(),
            held_address: Register::new(ADDRESS_BITS),
            held_write: Flop::default(),
            held_data: Register::new(32),
            whole: Flop::default(),
            arrived: Flop::default(),
            judging: Flop::default(),
            accepted: Flop::default(),
            acking: Flop::default(),
            refusing: Flop::default(),
            answer: Register::new(32),
        }
    }
}

impl Logic for CsrPort {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self,
            clock,
            busy,
            wanted,
            held_address,
            held_write,
            held_data,
            whole
        );
        dff_setup!(
            self, clock, arrived, judging, accepted, acking, refusing, answer
        );
        comment!("A request is held, decoded, judged, served and answered: at least a clock each.");
        self.takes.next = self.bus.cyc.val() && self.bus.stb.val() && !self.busy.q.val();
        self.bus.stall.next = self.busy.q.val().into();
        if !self.busy.q.val() {
            self.held_address.d.next = self.bus.adr.val();
            self.held_write.d.next = self.bus.we.val();
            self.held_data.d.next = self.bus.dat_w.val();
            self.whole.d.next = !self.bus.we.val() || self.bus.sel.val().all();
        }
        self.address.next = self.held_address.q.val();
        self.writes.next = self.held_write.q.val();
        self.data.next = self.held_data.q.val();
        self.serving.next = self.accepted.q.val();
        if self.rst.val() {
            self.busy.d.next = false;
            self.arrived.d.next = false;
            self.judging.d.next = false;
            self.accepted.d.next = false;
            self.acking.d.next = false;
            self.refusing.d.next = false;
        } else {
            self.busy.d.next = self.takes.val()
                || (self.busy.q.val() && !self.acking.q.val() && !self.refusing.q.val());
            self.arrived.d.next = self.takes.val();
            self.judging.d.next = self.arrived.q.val();
            self.accepted.d.next = (self.judging.q.val() && self.legal.val() && self.whole.q.val())
                || (self.accepted.q.val() && !self.served.val());
            self.acking.d.next = self.accepted.q.val() && self.served.val();
            self.refusing.d.next =
                self.judging.q.val() && !(self.legal.val() && self.whole.q.val());
        }

        comment!("If csr_cyc falls, the request finishes unanswered.");
        self.in_cycle.next = self.bus.cyc.val() && (self.bus.stb.val() || !self.classic.val());
        self.wanted.d.next = self.in_cycle.val() && (self.wanted.q.val() || !self.busy.q.val());
        if self.accepted.q.val() && self.served.val() && !self.rst.val() {
            self.answer.d.next = self.result.val();
        } else {
            self.answer.d.next = 0.into();
        }
        self.bus.dat_r.next = self.answer.q.val();
        self.bus.ack.next = self.acking.q.val() && self.wanted.q.val() && self.in_cycle.val();
        self.bus.err.next = self.refusing.q.val() && self.wanted.q.val() && self.in_cycle.val();
    }
}
