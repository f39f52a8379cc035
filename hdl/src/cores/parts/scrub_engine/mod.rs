//! What `scrubbed_ram` and `mass_memory` have in common: everything between the host and a memory
//! that answers in order.

mod arbiter;
mod checker;
mod ledger;
mod ports;

pub use ports::{KIND_BITS, Replies, Requests};

use crate::blocks::prelude::*;
use crate::cores::edac::circuit::Encoder;
use crate::cores::{HostBus, WordSize};
use arbiter::Arbiter;
use checker::Checker;
use ledger::Ledger;

/// Requests that the engine itself can hold: one going out, two coming back, and one being counted.
const OWN_REQUESTS: usize = 4;

#[block]
impl ScrubEngine {
    /// An engine for `words` words, in a memory that holds up to `in_flight` requests.
    pub fn new(bus: HostBus, word: WordSize, words: usize, in_flight: usize) -> Self {
        let (address_bits, codeword_bits) = (Ram::address_bits(words), word.codeword_bits());
        Self {
            host: WishboneSlave::new(bus.shape(address_bits, word.data_bits())),
            /// Stalls the host.
            host_barred: Input::bit(),
            /// The host's write is stored with `flips` inverted.
            host_flips: Input::bit(),
            flips: Input::new(codeword_bits),
            /// Scrubs one word. Only while `scrub_idle`, and the address must hold until `scrub_done`.
            scrub_start: Input::bit(),
            scrub_address: Input::new(address_bits),
            scrub_idle: Output::bit(),
            scrub_done: Output::bit(),
            /// A chore zeroes a word, or else rewrites it with `flips` inverted.
            chore_valid: Input::bit(),
            chore_clears: Input::bit(),
            chore_address: Input::new(address_bits),
            chore_taken: Output::bit(),
            #[port]
            request: Requests::new(address_bits, codeword_bits),
            #[port]
            reply: Replies::new(address_bits, codeword_bits),
            /// What has just happened to the word at `event_address`.
            event_single: Output::bit(),
            event_double: Output::bit(),
            event_cleared: Output::bit(),
            event_address: Output::new(address_bits),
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
            asking: Flop::new(),
            locked: Flop::new(),
            outside: Flop::new(),
            writes: Flop::new(),
            merges: Flop::new(),
            for_host: Flop::new(),
            repairs: Flop::new(),
            address: Register::new(address_bits),
            given: Register::new(word.bytes()),
            lane: Register::array(word.bytes(), 8),
            flipped: Register::new(codeword_bits),
        }
    }

    fn update() {
        /// One register holds the request that goes to the memory next.
        let free = !locked && (!asking || request.ready);
        let open = !host_barred && !ledger.bars;
        host.stall = !free || !open || arbiter.overdue;
        arbiter.free = free;
        arbiter.host_wants = host.cyc && host.stb && open;
        arbiter.chore_wants = chore_valid;
        arbiter.scrub_start = scrub_start;
        arbiter.probed = checker.probed;
        arbiter.repairable = checker.one_wrong;
        scrub_idle = arbiter.scrub_idle;
        scrub_done = arbiter.scrub_done;
        chore_taken = free && arbiter.picks_chore;

        /// A partial write, a repair and a planted error are each a read-modify-write, which locks
        /// the register until its read is back. An uncorrectable word is left as it is.
        let beyond_end = has_holes && host.adr > last_word;
        let partial = host.we && !host.sel.all();
        let zeroing = arbiter.picks_chore && chore_clears;
        let injecting = arbiter.picks_chore && !chore_clears;
        let writes_back = !checker.beyond_repair && (checker.one_wrong || !repairs);
        let refusing = has_holes && outside && ledger.alone;
        if rst {
            asking = false;
            locked = false;
            outside = false;
        } else if free {
            if arbiter.picks_host {
                asking = !beyond_end;
                locked = partial || beyond_end;
            } else {
                asking = arbiter.favours_scrub || chore_valid;
                locked = arbiter.repairs || injecting;
            }
            outside = arbiter.picks_host && beyond_end;
        } else {
            asking = (asking && !request.ready) || (checker.fetched && writes_back);
            locked = locked && !checker.fetched && !refusing;
            outside = outside && !refusing;
        }

        /// What the request is, and for which word.
        if free {
            for_host = arbiter.picks_host;
            repairs = arbiter.repairs;
            if arbiter.picks_host {
                writes = host.we && !partial;
                merges = partial;
                given = host.sel;
                address = host.adr;
            } else {
                writes = zeroing;
                merges = arbiter.repairs || injecting;
                given = 0;
                address = if arbiter.favours_scrub {
                    scrub_address
                } else {
                    chore_address
                };
            }
            flipped = if injecting || (arbiter.picks_host && host_flips) {
                flips
            } else {
                0
            };
        } else if checker.fetched {
            writes = true;
        }

        /// The word that comes back fills the lanes that the host did not give.
        let incoming = if locked {
            checker.data
        } else if zeroing {
            0
        } else {
            host.dat_w
        };
        for i in 0..lane.len() {
            if free || (checker.fetched && !given.get_bit(i)) {
                lane[i] = incoming.get_bits::<8>(8 * i);
            }
        }

        /// To the memory, and back.
        request.codeword = 0;
        for i in 0..lane.len() {
            request.codeword = request.codeword.replace_bit(8 * i, lane[i]);
        }
        encoder.data = request.codeword.resize(encoder.data.bits());
        request.codeword = encoder.codeword ^ flipped;
        request.valid = asking;
        request.write = writes;
        request.address = address;
        request.tag = concat(address, for_host, merges, writes);
        connect(reply, checker.reply);

        /// A write is answered once the memory has it. An address beyond the end is refused when
        /// every earlier request has been answered.
        let succeeds = checker.host_wrote || (checker.host_read && !checker.beyond_repair);
        let fails = refusing
            || (checker.beyond_repair && (checker.host_read || (checker.fetched && for_host)));
        let in_cycle = host.cyc && (host.stb || !classic);
        ledger.cyc = in_cycle;
        ledger.opens = free && arbiter.picks_host;
        ledger.closes = succeeds || fails;
        host.ack = succeeds && in_cycle && !ledger.orphaned;
        host.err = fails && in_cycle && !ledger.orphaned;
        host.dat_r = if checker.host_read && !checker.beyond_repair {
            checker.data
        } else {
            0
        };

        /// Every read reports what it finds, but a repair does not report its bit again.
        event_single = checker.one_wrong
            && (checker.host_read || checker.probed || (checker.fetched && !repairs));
        event_double =
            checker.beyond_repair && (checker.host_read || checker.probed || checker.fetched);
        event_cleared = checker.cleared;
        event_address = checker.address;
    }
}
