//! Decodes the memory's replies, and says what each was for.

use super::ports::{KIND_BITS, Replies};
use crate::blocks::prelude::*;
use crate::cores::WordSize;
use crate::cores::edac::circuit::Decoder;

/// Its outputs follow a reply by two clocks.
#[derive(LogicBlock)]
pub struct Checker {
    pub clock: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub reply: Replies,
    pub address: Bus<Out>,
    pub data: Bus<Out>,
    pub one_wrong: Signal<Out, Bit>,
    pub beyond_repair: Signal<Out, Bit>,
    /// The reply is to the host's read.
    pub host_read: Signal<Out, Bit>,
    /// To a write for the host.
    pub host_wrote: Signal<Out, Bit>,
    /// To the read of a read-modify-write.
    pub fetched: Signal<Out, Bit>,
    /// To the scrubber's first read.
    pub probed: Signal<Out, Bit>,
    /// To a chore's write of zeros.
    pub cleared: Signal<Out, Bit>,
    address_at: Number,
    decoder: Decoder,
    valid: Flop,
    tag: Register,
    live: Signal<Local, Bit>,
    writes: Signal<Local, Bit>,
    merges: Signal<Local, Bit>,
    for_host: Signal<Local, Bit>,
    place: Register,
    is_host_read: Flop,
    is_host_write: Flop,
    is_fetch: Flop,
    is_probe: Flop,
    is_clear: Flop,
}

impl Checker {
    pub fn new(word: WordSize, address_bits: usize) -> Self {
        Self {
            clock: Signal::default(),
            rst: Signal::default(),
            reply: Replies::new(address_bits, word.codeword_bits()),
            address: Bus::new(address_bits),
            data: Bus::new(word.data_bits()),
            one_wrong: Signal::default(),
            beyond_repair: Signal::default(),
            host_read: Signal::default(),
            host_wrote: Signal::default(),
            fetched: Signal::default(),
            probed: Signal::default(),
            cleared: Signal::default(),
            address_at: Number::new(KIND_BITS),
            decoder: Decoder::new(word, 2),
            valid: Flop::default(),
            tag: Register::new(KIND_BITS + address_bits),
            live: Signal::default(),
            writes: Signal::default(),
            merges: Signal::default(),
            for_host: Signal::default(),
            place: Register::new(address_bits),
            is_host_read: Flop::default(),
            is_host_write: Flop::default(),
            is_fetch: Flop::default(),
            is_probe: Flop::default(),
            is_clear: Flop::default(),
        }
    }
}

impl Logic for Checker {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, valid, tag, place);
        dff_setup!(
            self,
            clock,
            is_host_read,
            is_host_write,
            is_fetch,
            is_probe,
            is_clear
        );
        clock!(self, clock, decoder);
        comment!("A reply takes two clocks to decode, and its tag keeps pace.");
        self.decoder.codeword.next = self.reply.codeword.val();
        self.valid.d.next = self.reply.valid.val() && !self.rst.val();
        self.tag.d.next = self.reply.tag.val();
        self.live.next = self.valid.q.val() && !self.rst.val();
        self.writes.next = self.tag.q.val().get_bit(0);
        self.merges.next = self.tag.q.val().get_bit(1);
        self.for_host.next = self.tag.q.val().get_bit(2);
        self.place.d.next = self.tag.q.val() >> self.address_at.val();
        self.is_host_read.d.next =
            self.live.val() && self.for_host.val() && !self.writes.val() && !self.merges.val();
        self.is_host_write.d.next = self.live.val() && self.for_host.val() && self.writes.val();
        self.is_fetch.d.next = self.live.val() && !self.writes.val() && self.merges.val();
        self.is_probe.d.next =
            self.live.val() && !self.for_host.val() && !self.writes.val() && !self.merges.val();
        self.is_clear.d.next =
            self.live.val() && !self.for_host.val() && self.writes.val() && !self.merges.val();

        self.address.next = self.place.q.val();
        self.data.next = self.decoder.data.val();
        self.one_wrong.next = self.decoder.error_single.val();
        self.beyond_repair.next = self.decoder.error_double.val();
        self.host_read.next = self.is_host_read.q.val();
        self.host_wrote.next = self.is_host_write.q.val();
        self.fetched.next = self.is_fetch.q.val();
        self.probed.next = self.is_probe.q.val();
        self.cleared.next = self.is_clear.q.val();
    }
}
