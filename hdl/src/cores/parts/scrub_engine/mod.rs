//! What `scrubbed_ram` and `mass_memory` have in common: everything between the host and a memory
//! that answers in order.

mod arbiter;
mod checker;
mod ledger;
mod ports;

pub use ports::{KIND_BITS, Replies, Requests, Wishbone};

use crate::blocks::prelude::*;
use crate::cores::edac::circuit::Encoder;
use crate::cores::{HostBus, WordSize};
use arbiter::Arbiter;
use checker::Checker;
use ledger::Ledger;

/// Requests that the engine itself can hold: one going out, two coming back, and one being counted.
const OWN_REQUESTS: usize = 4;

#[derive(LogicBlock)]
pub struct ScrubEngine {
    pub clock: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub host: Wishbone,
    /// Stalls the host.
    pub host_barred: Signal<In, Bit>,
    /// The host's write is stored with `flips` inverted.
    pub host_flips: Signal<In, Bit>,
    pub flips: Bus<In>,
    /// Scrubs one word. Only while `scrub_idle`, and the address must hold until `scrub_done`.
    pub scrub_start: Signal<In, Bit>,
    pub scrub_address: Bus<In>,
    pub scrub_idle: Signal<Out, Bit>,
    pub scrub_done: Signal<Out, Bit>,
    /// A chore zeroes a word, or else rewrites it with `flips` inverted.
    pub chore_valid: Signal<In, Bit>,
    pub chore_clears: Signal<In, Bit>,
    pub chore_address: Bus<In>,
    pub chore_taken: Signal<Out, Bit>,
    pub request: Requests,
    pub reply: Replies,
    /// What has just happened to the word at `event_address`.
    pub event_single: Signal<Out, Bit>,
    pub event_double: Signal<Out, Bit>,
    pub event_cleared: Signal<Out, Bit>,
    pub event_address: Bus<Out>,
    title: Title,
    classic: Flag,
    has_holes: Flag,
    last_word: Literal,
    arbiter: Arbiter,
    encoder: Encoder,
    checker: Checker,
    ledger: Ledger,
    in_cycle: Signal<Local, Bit>,
    free: Signal<Local, Bit>,
    open: Signal<Local, Bit>,
    beyond_end: Signal<Local, Bit>,
    partial: Signal<Local, Bit>,
    zeroing: Signal<Local, Bit>,
    injecting: Signal<Local, Bit>,
    writes_back: Signal<Local, Bit>,
    refusing: Signal<Local, Bit>,
    succeeds: Signal<Local, Bit>,
    fails: Signal<Local, Bit>,
    incoming: Bus<Local>,
    asking: Flop,
    locked: Flop,
    outside: Flop,
    writes: Flop,
    merges: Flop,
    for_host: Flop,
    repairs: Flop,
    address: Register,
    given: Register,
    lane: Vec<Register>,
    flipped: Register,
}

impl ScrubEngine {
    /// An engine for `words` words, in a memory that holds up to `in_flight` requests.
    pub fn new(bus: HostBus, word: WordSize, words: usize, in_flight: usize) -> Self {
        let (address_bits, codeword_bits) = (Ram::address_bits(words), word.codeword_bits());
        Self {
            clock: Signal::default(),
            rst: Signal::default(),
            host: Wishbone::new(bus, address_bits, word.data_bits()),
            host_barred: Signal::default(),
            host_flips: Signal::default(),
            flips: Bus::new(codeword_bits),
            scrub_start: Signal::default(),
            scrub_address: Bus::new(address_bits),
            scrub_idle: Signal::default(),
            scrub_done: Signal::default(),
            chore_valid: Signal::default(),
            chore_clears: Signal::default(),
            chore_address: Bus::new(address_bits),
            chore_taken: Signal::default(),
            request: Requests::new(address_bits, codeword_bits),
            reply: Replies::new(address_bits, codeword_bits),
            event_single: Signal::default(),
            event_double: Signal::default(),
            event_cleared: Signal::default(),
            event_address: Bus::new(address_bits),
            title: Title::new(
                "scrub_engine",
                "Shares a memory among the host, the scrubber and chores (zeroing a word, or \
                 planting an error). Requests reach the memory in order, one a clock.",
            ),
            classic: Flag::new(bus.is_classic()),
            has_holes: Flag::new(words < 1 << address_bits),
            last_word: Literal::new(Word::new(address_bits, words - 1)),
            arbiter: Arbiter::new(bus),
            encoder: Encoder::new(word),
            checker: Checker::new(word, address_bits),
            ledger: Ledger::new(bus, in_flight + OWN_REQUESTS),
            in_cycle: Signal::default(),
            free: Signal::default(),
            open: Signal::default(),
            beyond_end: Signal::default(),
            partial: Signal::default(),
            zeroing: Signal::default(),
            injecting: Signal::default(),
            writes_back: Signal::default(),
            refusing: Signal::default(),
            succeeds: Signal::default(),
            fails: Signal::default(),
            incoming: Bus::new(word.data_bits()),
            asking: Flop::default(),
            locked: Flop::default(),
            outside: Flop::default(),
            writes: Flop::default(),
            merges: Flop::default(),
            for_host: Flop::default(),
            repairs: Flop::default(),
            address: Register::new(address_bits),
            given: Register::new(word.bytes()),
            lane: Register::array(word.bytes(), 8),
            flipped: Register::new(codeword_bits),
        }
    }
}

impl Logic for ScrubEngine {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self, clock, asking, locked, outside, writes, merges, for_host, repairs
        );
        dff_setup!(self, clock, address, given, flipped);
        clock!(self, clock, arbiter, checker, ledger);
        comment!("One register holds the request that goes to the memory next.");
        self.free.next = !self.locked.q.val() && (!self.asking.q.val() || self.request.ready.val());
        self.open.next = !self.host_barred.val() && !self.ledger.bars.val();
        self.host.stall.next =
            (!self.free.val() || !self.open.val() || self.arbiter.overdue.val()).into();
        self.arbiter.rst.next = self.rst.val();
        self.arbiter.free.next = self.free.val();
        self.arbiter.host_wants.next =
            self.host.cyc.val() && self.host.stb.val() && self.open.val();
        self.arbiter.chore_wants.next = self.chore_valid.val();
        self.arbiter.scrub_start.next = self.scrub_start.val();
        self.arbiter.probed.next = self.checker.probed.val();
        self.arbiter.repairable.next = self.checker.one_wrong.val();
        self.scrub_idle.next = self.arbiter.scrub_idle.val();
        self.scrub_done.next = self.arbiter.scrub_done.val();
        self.chore_taken.next = self.free.val() && self.arbiter.picks_chore.val();

        comment!(
            "A partial write, a repair and a planted error are each a read-modify-write, which \
             locks the register until its read is back. An uncorrectable word is left as it is."
        );
        self.beyond_end.next = self.has_holes.val() && self.host.adr.val() > self.last_word.val();
        self.partial.next = self.host.we.val() && !self.host.sel.val().all();
        self.zeroing.next = self.arbiter.picks_chore.val() && self.chore_clears.val();
        self.injecting.next = self.arbiter.picks_chore.val() && !self.chore_clears.val();
        self.writes_back.next = !self.checker.beyond_repair.val()
            && (self.checker.one_wrong.val() || !self.repairs.q.val());
        self.refusing.next =
            self.has_holes.val() && self.outside.q.val() && self.ledger.alone.val();
        if self.rst.val() {
            self.asking.d.next = false;
            self.locked.d.next = false;
            self.outside.d.next = false;
        } else if self.free.val() {
            if self.arbiter.picks_host.val() {
                self.asking.d.next = !self.beyond_end.val();
                self.locked.d.next = self.partial.val() || self.beyond_end.val();
            } else {
                self.asking.d.next = self.arbiter.favours_scrub.val() || self.chore_valid.val();
                self.locked.d.next = self.arbiter.repairs.val() || self.injecting.val();
            }
            self.outside.d.next = self.arbiter.picks_host.val() && self.beyond_end.val();
        } else {
            self.asking.d.next = (self.asking.q.val() && !self.request.ready.val())
                || (self.checker.fetched.val() && self.writes_back.val());
            self.locked.d.next =
                self.locked.q.val() && !self.checker.fetched.val() && !self.refusing.val();
            self.outside.d.next = self.outside.q.val() && !self.refusing.val();
        }

        comment!("What the request is, and for which word.");
        if self.free.val() {
            self.for_host.d.next = self.arbiter.picks_host.val();
            self.repairs.d.next = self.arbiter.repairs.val();
            if self.arbiter.picks_host.val() {
                self.writes.d.next = self.host.we.val() && !self.partial.val();
                self.merges.d.next = self.partial.val();
                self.given.d.next = self.host.sel.val();
                self.address.d.next = self.host.adr.val();
            } else {
                self.writes.d.next = self.zeroing.val();
                self.merges.d.next = self.arbiter.repairs.val() || self.injecting.val();
                self.given.d.next = 0.into();
                if self.arbiter.favours_scrub.val() {
                    self.address.d.next = self.scrub_address.val();
                } else {
                    self.address.d.next = self.chore_address.val();
                }
            }
            if self.injecting.val() || (self.arbiter.picks_host.val() && self.host_flips.val()) {
                self.flipped.d.next = self.flips.val();
            } else {
                self.flipped.d.next = 0.into();
            }
        } else if self.checker.fetched.val() {
            self.writes.d.next = true;
        }

        comment!("The word that comes back fills the lanes that the host did not give.");
        if self.locked.q.val() {
            self.incoming.next = self.checker.data.val();
        } else if self.zeroing.val() {
            self.incoming.next = 0.into();
        } else {
            self.incoming.next = self.host.dat_w.val();
        }
        for i in 0..self.lane.len() {
            dff_setup!(self, clock, lane[i]);
            if self.free.val() || (self.checker.fetched.val() && !self.given.q.val().get_bit(i)) {
                self.lane[i].d.next = self.incoming.val().get_bits::<8>(8 * i);
            }
        }

        comment!("To the memory, and back.");
        self.request.codeword.next = 0.into();
        for i in 0..self.lane.len() {
            self.request.codeword.next = self
                .request
                .codeword
                .val()
                .replace_bit(8 * i, self.lane[i].q.val());
        }
        self.encoder.data.next = self.request.codeword.val();
        self.request.codeword.next = self.encoder.codeword.val() ^ self.flipped.q.val();
        self.request.valid.next = self.asking.q.val();
        self.request.write.next = self.writes.q.val();
        self.request.address.next = self.address.q.val();
        self.request.tag.next = self.writes.q.val().into();
        self.request.tag.next = self
            .request
            .tag
            .val()
            .replace_bit(1, self.merges.q.val())
            .replace_bit(2, self.for_host.q.val())
            .replace_bit(3, self.address.q.val());
        self.checker.rst.next = self.rst.val();
        Replies::link(&mut self.reply, &mut self.checker.reply);

        comment!(
            "A write is answered once the memory has it. An address beyond the end is refused when \
             every earlier request has been answered."
        );
        self.succeeds.next = self.checker.host_wrote.val()
            || (self.checker.host_read.val() && !self.checker.beyond_repair.val());
        self.fails.next = self.refusing.val()
            || (self.checker.beyond_repair.val()
                && (self.checker.host_read.val()
                    || (self.checker.fetched.val() && self.for_host.q.val())));
        self.ledger.rst.next = self.rst.val();
        self.in_cycle.next = self.host.cyc.val() && (self.host.stb.val() || !self.classic.val());
        self.ledger.cyc.next = self.in_cycle.val();
        self.ledger.opens.next = self.free.val() && self.arbiter.picks_host.val();
        self.ledger.closes.next = self.succeeds.val() || self.fails.val();
        self.host.ack.next =
            self.succeeds.val() && self.in_cycle.val() && !self.ledger.orphaned.val();
        self.host.err.next = self.fails.val() && self.in_cycle.val() && !self.ledger.orphaned.val();
        if self.checker.host_read.val() && !self.checker.beyond_repair.val() {
            self.host.dat_r.next = self.checker.data.val();
        } else {
            self.host.dat_r.next = 0.into();
        }

        comment!("Every read reports what it finds, but a repair does not report its bit again.");
        self.event_single.next = self.checker.one_wrong.val()
            && (self.checker.host_read.val()
                || self.checker.probed.val()
                || (self.checker.fetched.val() && !self.repairs.q.val()));
        self.event_double.next = self.checker.beyond_repair.val()
            && (self.checker.host_read.val()
                || self.checker.probed.val()
                || self.checker.fetched.val());
        self.event_cleared.next = self.checker.cleared.val();
        self.event_address.next = self.checker.address.val();
    }
}
