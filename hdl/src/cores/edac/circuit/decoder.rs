//! Codeword to data, and a verdict.

use super::code::Code;
use crate::blocks::prelude::*;
use crate::cores::WordSize;

#[block(no_reset)]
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
            codeword: Input::new(word.codeword_bits()),
            /// Corrected. It has no meaning with `error_double`.
            data: Output::new(data_bits),
            /// One bit was wrong.
            error_single: Output::bit(),
            /// No one bit explains the syndrome.
            error_double: Output::bit(),
            title: Title::new("decoder", purpose),
            registers_syndrome: Flag::new(clocks > 0),
            registers_outputs: Flag::new(clocks > 1),
            columns_are_alike: Flag::new(code.columns.iter().all(|each| each.count_ones() == 3)),
            inverted: Literal::new(code.inverted.clone()),
            column: code.columns.iter().map(column).collect::<Vec<Literal>>(),
            one_bit_wrong: Literal::new(Word::from_bits(
                syndromes().map(|each| code.locates(each)),
            )),
            correctable: Literal::new(Word::from_bits(correctable)),
            parity: LinearMap::from_rows(word.codeword_bits(), rows).sharing(),
            held_data: Register::new(data_bits),
            held_syndrome: Register::new(check_bits),
            raw: Wire::new(data_bits),
            syndrome: Wire::new(check_bits),
            wrong: Wire::new(data_bits),
            corrected: Register::new(data_bits),
            was_single: Flop::new(),
            was_double: Flop::new(),
        }
    }

    fn update() {
        parity.operand = codeword;

        /// The syndrome is zero for a codeword, and one wrong bit makes it that bit's column.
        held_data = codeword.resize(data.bits());
        held_syndrome = parity.result ^ inverted;
        if registers_syndrome {
            raw = held_data;
            syndrome = held_syndrome;
        } else {
            raw = codeword.resize(data.bits());
            syndrome = parity.result ^ inverted;
        }

        /// Where every column has three ones, those three alone tell it from the others.
        wrong = 0;
        for i in 0..column.len() {
            wrong = if columns_are_alike {
                wrong.replace_bit(i, (syndrome & column[i]) == column[i])
            } else {
                wrong.replace_bit(i, syndrome == column[i])
            };
        }

        /// The verdict is looked up by syndrome. Written with `if`, a word that is unknown in
        /// simulation counts as uncorrectable.
        corrected = raw ^ wrong;
        was_single = false;
        if one_bit_wrong.get_bit(syndrome.index()) {
            was_single = true;
        }
        was_double = true;
        if correctable.get_bit(syndrome.index()) {
            was_double = false;
        }

        /// The result.
        if registers_outputs {
            data = corrected;
            error_single = was_single;
            error_double = was_double;
        } else {
            data = raw ^ wrong;
            error_single = one_bit_wrong.get_bit(syndrome.index());
            error_double = !correctable.get_bit(syndrome.index());
        }
    }
}
