//! The scrub engine in front of a block RAM.

use crate::blocks::prelude::*;
use crate::cores;
use crate::cores::parts::scrub_engine::{KIND_BITS, ScrubEngine};

#[block]
impl ScrubbedRam {
    pub fn new(core: &cores::ScrubbedRam) -> Self {
        let (word, words) = (core.word(), core.words());
        let address_bits = Ram::address_bits(words);
        Self {
            host: WishboneSlave::new(core.bus().shape(address_bits, word.data_bits())),
            inject_enable: Input::bit(),
            inject_bits: Input::new(word.codeword_bits()),
            error_single: Output::bit(),
            error_double: Output::bit(),
            error_address: Output::new(address_bits),
            scrub_pass: Output::bit(),
            clears: Flag::new(core.clear_on_reset()),
            paced: Flag::new(core.scrub_interval() > 1),
            last_word: Literal::new(Word::new(address_bits, words - 1)),
            engine: ScrubEngine::new(core.bus(), word, words, 1),
            ram: Ram::new(words, word.codeword_bits()),
            pace: Countdown::new(core.scrub_interval()),
            replying: Flop::new(),
            tag: Register::new(KIND_BITS + address_bits),
            cursor: Register::new(address_bits),
            unwritten: Flop::new(),
            due: Flop::new(),
            passed: Flop::new(),
        }
    }

    fn update() {
        connect(host, engine.host);
        engine.host_flips = inject_enable;
        engine.flips = inject_bits;
        error_single = engine.event_single;
        error_double = engine.event_double;
        error_address = engine.event_address;

        /// The RAM takes a request in every clock, and answers in the next.
        engine.request.ready = true;
        ram.write = engine.request.valid && engine.request.write && !rst;
        ram.write_address = engine.request.address;
        ram.write_data = engine.request.codeword;
        ram.read = engine.request.valid && !engine.request.write;
        ram.read_address = engine.request.address;
        replying = engine.request.valid && !rst;
        tag = engine.request.tag;
        engine.reply.valid = replying;
        engine.reply.codeword = ram.read_data;
        engine.reply.tag = tag;

        /// The cursor goes round and round. With clear_on_reset, its first lap writes zeros.
        let clearing = clears && unwritten;
        let at_end = cursor == last_word;
        engine.host_barred = clearing;
        engine.chore_valid = clearing;
        engine.chore_clears = true;
        engine.chore_address = cursor;
        engine.scrub_address = cursor;
        engine.scrub_start = engine.scrub_idle && !clearing && (due || !paced);
        if rst {
            cursor = 0;
            unwritten = true;
        } else if engine.scrub_done || (clears && engine.chore_taken) {
            if at_end {
                cursor = 0;
                unwritten = false;
            } else {
                cursor += 1;
            }
        }
        passed = engine.scrub_done && at_end && !rst;
        scrub_pass = passed;

        /// A word falls due every scrub_interval clocks.
        pace.step = true;
        due = rst || pace.last || (due && !engine.scrub_start);
    }
}
