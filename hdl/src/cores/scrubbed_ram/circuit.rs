//! The scrub engine in front of a block RAM.

use crate::blocks::prelude::*;
use crate::cores;
use crate::cores::parts::scrub_engine::{KIND_BITS, ScrubEngine, Wishbone};

#[derive(LogicBlock)]
pub struct ScrubbedRam {
    pub clock: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub host: Wishbone,
    pub inject_enable: Signal<In, Bit>,
    pub inject_bits: Bus<In>,
    pub error_single: Signal<Out, Bit>,
    pub error_double: Signal<Out, Bit>,
    pub error_address: Bus<Out>,
    pub scrub_pass: Signal<Out, Bit>,
    clears: Flag,
    paced: Flag,
    last_word: Literal,
    engine: ScrubEngine,
    ram: Ram,
    pace: Countdown,
    replying: Flop,
    tag: Register,
    clearing: Signal<Local, Bit>,
    at_end: Signal<Local, Bit>,
    cursor: Register,
    unwritten: Flop,
    due: Flop,
    passed: Flop,
}

impl ScrubbedRam {
    pub fn new(core: &cores::ScrubbedRam) -> Self {
        let (word, words) = (core.word(), core.words());
        let address_bits = Ram::address_bits(words);
        Self {
            clock: Signal::default(),
            rst: Signal::default(),
            host: Wishbone::new(core.bus(), address_bits, word.data_bits()),
            inject_enable: Signal::default(),
            inject_bits: Bus::new(word.codeword_bits()),
            error_single: Signal::default(),
            error_double: Signal::default(),
            error_address: Bus::new(address_bits),
            scrub_pass: Signal::default(),
            clears: Flag::new(core.clear_on_reset()),
            paced: Flag::new(core.scrub_interval() > 1),
            last_word: Literal::new(Word::new(address_bits, words - 1)),
            engine: ScrubEngine::new(core.bus(), word, words, 1),
            ram: Ram::new(words, word.codeword_bits()),
            pace: Countdown::new(core.scrub_interval()),
            replying: Flop::default(),
            tag: Register::new(KIND_BITS + address_bits),
            clearing: Signal::default(),
            at_end: Signal::default(),
            cursor: Register::new(address_bits),
            unwritten: Flop::default(),
            due: Flop::default(),
            passed: Flop::default(),
        }
    }
}

impl Logic for ScrubbedRam {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, replying, tag, cursor, unwritten, due, passed);
        clock!(self, clock, engine, ram, pace);
        self.engine.rst.next = self.rst.val();
        Wishbone::link(&mut self.host, &mut self.engine.host);
        self.engine.host_flips.next = self.inject_enable.val();
        self.engine.flips.next = self.inject_bits.val();
        self.error_single.next = self.engine.event_single.val();
        self.error_double.next = self.engine.event_double.val();
        self.error_address.next = self.engine.event_address.val();

        comment!("The RAM takes a request in every clock, and answers in the next.");
        self.engine.request.ready.next = true;
        self.ram.write.next =
            self.engine.request.valid.val() && self.engine.request.write.val() && !self.rst.val();
        self.ram.write_address.next = self.engine.request.address.val();
        self.ram.write_data.next = self.engine.request.codeword.val();
        self.ram.read.next = self.engine.request.valid.val() && !self.engine.request.write.val();
        self.ram.read_address.next = self.engine.request.address.val();
        self.replying.d.next = self.engine.request.valid.val() && !self.rst.val();
        self.tag.d.next = self.engine.request.tag.val();
        self.engine.reply.valid.next = self.replying.q.val();
        self.engine.reply.codeword.next = self.ram.read_data.val();
        self.engine.reply.tag.next = self.tag.q.val();

        comment!(
            "The cursor goes round and round. With clear_on_reset, its first lap writes zeros."
        );
        self.clearing.next = self.clears.val() && self.unwritten.q.val();
        self.at_end.next = self.cursor.q.val() == self.last_word.val();
        self.engine.host_barred.next = self.clearing.val();
        self.engine.chore_valid.next = self.clearing.val();
        self.engine.chore_clears.next = true;
        self.engine.chore_address.next = self.cursor.q.val();
        self.engine.scrub_address.next = self.cursor.q.val();
        self.engine.scrub_start.next = self.engine.scrub_idle.val()
            && !self.clearing.val()
            && (self.due.q.val() || !self.paced.val());
        if self.rst.val() {
            self.cursor.d.next = 0.into();
            self.unwritten.d.next = true;
        } else if self.engine.scrub_done.val()
            || (self.clears.val() && self.engine.chore_taken.val())
        {
            if self.at_end.val() {
                self.cursor.d.next = 0.into();
                self.unwritten.d.next = false;
            } else {
                self.cursor.d.next = self.cursor.q.val() + 1;
            }
        }
        self.passed.d.next = self.engine.scrub_done.val() && self.at_end.val() && !self.rst.val();
        self.scrub_pass.next = self.passed.q.val();

        comment!("A word falls due every scrub_interval clocks.");
        self.pace.rst.next = self.rst.val();
        self.pace.step.next = true;
        self.due.d.next = self.rst.val()
            || self.pace.last.val()
            || (self.due.q.val() && !self.engine.scrub_start.val());
    }
}
