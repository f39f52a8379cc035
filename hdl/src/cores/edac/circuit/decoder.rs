//! Codeword to data, and a verdict.

use super::code::Code;
use crate::blocks::prelude::*;
use crate::cores::WordSize;

#[derive(LogicBlock)]
pub struct Decoder {
    pub clock: Signal<In, Clock>,
    pub codeword: Bus<In>,
    /// Corrected. It has no meaning with `error_double`.
    pub data: Bus<Out>,
    /// One bit was wrong.
    pub error_single: Signal<Out, Bit>,
    /// No one bit explains the syndrome.
    pub error_double: Signal<Out, Bit>,
    title: Title,
    registers_syndrome: Flag,
    registers_outputs: Flag,
    columns_are_alike: Flag,
    inverted: Literal,
    column: Vec<Literal>,
    one_bit_wrong: Literal,
    correctable: Literal,
    parity: LinearMap,
    held_data: Register,
    held_syndrome: Register,
    raw: Bus<Local>,
    syndrome: Bus<Local>,
    wrong: Bus<Local>,
    corrected: Register,
    was_single: Flop,
    was_double: Flop,
}

impl Decoder {
    /// A decoder with a latency of 0, 1 or 2 `clocks`.
    pub fn new(word: WordSize, clocks: usize) -> Self {
        let (code, data_bits, check_bits) = (Code::new(word), word.data_bits(), word.check_bits());
        let purpose = format!(
            "Decodes the Hsiao ({},{data_bits}) code. {}",
            word.codeword_bits(),
            latency(clocks)
        );
        let rows = code
            .rows()
            .zip(data_bits..)
            .map(|(row, own)| [row, vec![own]].concat());
        let column = |&column: &usize| Literal::new(Word::new(check_bits, column));
        let syndromes = || 0..1 << check_bits;
        let correctable = syndromes().map(|syndrome| syndrome == 0 || code.locates(syndrome));
        Self {
            clock: Signal::default(),
            codeword: Bus::new(word.codeword_bits()),
            data: Bus::new(data_bits),
            error_single: Signal::default(),
            error_double: Signal::default(),
            title: Title::new("decoder", purpose),
            registers_syndrome: Flag::new(clocks > 0),
            registers_outputs: Flag::new(clocks > 1),
            columns_are_alike: Flag::new(code.columns.iter().all(|each| each.count_ones() == 3)),
            inverted: Literal::new(code.inverted.clone()),
            column: code.columns.iter().map(column).collect(),
            one_bit_wrong: Literal::new(Word::from_bits(
                syndromes().map(|each| code.locates(each)),
            )),
            correctable: Literal::new(Word::from_bits(correctable)),
            parity: LinearMap::from_rows(word.codeword_bits(), rows).sharing(),
            held_data: Register::new(data_bits),
            held_syndrome: Register::new(check_bits),
            raw: Bus::new(data_bits),
            syndrome: Bus::new(check_bits),
            wrong: Bus::new(data_bits),
            corrected: Register::new(data_bits),
            was_single: Flop::default(),
            was_double: Flop::default(),
        }
    }
}

impl Logic for Decoder {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self,
            clock,
            held_data,
            held_syndrome,
            corrected,
            was_single,
            was_double
        );
        self.parity.operand.next = self.codeword.val();

        comment!(
            "The syndrome is zero for a codeword, and one wrong bit makes it that bit's column."
        );
        self.held_data.d.next = self.codeword.val();
        self.held_syndrome.d.next = self.parity.result.val() ^ self.inverted.val();
        if self.registers_syndrome.val() {
            self.raw.next = self.held_data.q.val();
            self.syndrome.next = self.held_syndrome.q.val();
        } else {
            self.raw.next = self.codeword.val();
            self.syndrome.next = self.parity.result.val() ^ self.inverted.val();
        }

        comment!("Where every column has three ones, those three alone tell it from the others.");
        self.wrong.next = 0.into();
        for i in 0..self.column.len() {
            if self.columns_are_alike.val() {
                self.wrong.next = self.wrong.val().replace_bit(
                    i,
                    (self.syndrome.val() & self.column[i].val()) == self.column[i].val(),
                );
            } else {
                self.wrong.next = self
                    .wrong
                    .val()
                    .replace_bit(i, self.syndrome.val() == self.column[i].val());
            }
        }

        comment!(
            "The verdict is looked up by syndrome. Written with `if`, a word that is unknown in \
             simulation counts as uncorrectable."
        );
        self.corrected.d.next = self.raw.val() ^ self.wrong.val();
        self.was_single.d.next = false;
        if self
            .one_bit_wrong
            .val()
            .get_bit(self.syndrome.val().index())
        {
            self.was_single.d.next = true;
        }
        self.was_double.d.next = true;
        if self.correctable.val().get_bit(self.syndrome.val().index()) {
            self.was_double.d.next = false;
        }

        comment!("The result.");
        if self.registers_outputs.val() {
            self.data.next = self.corrected.q.val();
            self.error_single.next = self.was_single.q.val();
            self.error_double.next = self.was_double.q.val();
        } else {
            self.data.next = self.raw.val() ^ self.wrong.val();
            self.error_single.next = self
                .one_bit_wrong
                .val()
                .get_bit(self.syndrome.val().index());
            self.error_double.next = !self.correctable.val().get_bit(self.syndrome.val().index());
        }
    }
}
