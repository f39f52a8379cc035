//! Decodes the memory's replies, and says what each was for.

use super::ports::{KIND_BITS, Replies};
use crate::blocks::prelude::*;
use crate::cores::WordSize;
use crate::cores::edac::circuit::Decoder;

/// Its outputs follow a reply by two clocks.
#[block]
impl Checker {
    pub fn new(word: WordSize, address_bits: usize) -> Self {
        Self {
            #[port]
            reply: Replies::new(address_bits, word.codeword_bits()),
            address: Output::new(address_bits),
            data: Output::new(word.data_bits()),
            one_wrong: Output::bit(),
            beyond_repair: Output::bit(),
            /// The reply is to the host's read.
            host_read: Output::bit(),
            /// To a write for the host.
            host_wrote: Output::bit(),
            /// To the read of a read-modify-write.
            fetched: Output::bit(),
            /// To the scrubber's first read.
            probed: Output::bit(),
            /// To a chore's write of zeros.
            cleared: Output::bit(),
            decoder: Decoder::new(word, 2),
            valid: Flop::new(),
            tag: Register::new(KIND_BITS + address_bits),
            place: Register::new(address_bits),
            is_host_read: Flop::new(),
            is_host_write: Flop::new(),
            is_fetch: Flop::new(),
            is_probe: Flop::new(),
            is_clear: Flop::new(),
        }
    }

    fn update() {
        /// A reply takes two clocks to decode, and its tag keeps pace.
        decoder.codeword = reply.codeword;
        valid = reply.valid && !rst;
        tag = reply.tag;
        let live = valid && !rst;
        let writes = tag.get_bit(0);
        let merges = tag.get_bit(1);
        let for_host = tag.get_bit(2);
        place = tag >> KIND_BITS;
        is_host_read = live && for_host && !writes && !merges;
        is_host_write = live && for_host && writes;
        is_fetch = live && !writes && merges;
        is_probe = live && !for_host && !writes && !merges;
        is_clear = live && !for_host && writes && !merges;

        address = place;
        data = decoder.data;
        one_wrong = decoder.error_single;
        beyond_repair = decoder.error_double;
        host_read = is_host_read;
        host_wrote = is_host_write;
        fetched = is_fetch;
        probed = is_probe;
        cleared = is_clear;
    }
}
