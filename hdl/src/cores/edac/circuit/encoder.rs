//! Data to codeword.

use super::code::Code;
use crate::blocks::prelude::*;
use crate::cores::WordSize;

#[derive(LogicBlock)]
pub struct Encoder {
    pub data: Bus<In>,
    pub codeword: Bus<Out>,
    title: Title,
    check_at: Number,
    inverted: Literal,
    parity: LinearMap,
}

impl Encoder {
    pub fn new(word: WordSize) -> Self {
        let (code, data_bits) = (Code::new(word), word.data_bits());
        let purpose = format!(
            "Encodes the Hsiao ({},{data_bits}) code.",
            word.codeword_bits()
        );
        Self {
            data: Bus::new(data_bits),
            codeword: Bus::new(word.codeword_bits()),
            title: Title::new("encoder", purpose),
            check_at: Number::new(data_bits),
            parity: LinearMap::from_rows(data_bits, code.rows()).sharing(),
            inverted: Literal::new(code.inverted),
        }
    }
}

impl Logic for Encoder {
    #[hdl_gen]
    fn update(&mut self) {
        self.parity.operand.next = self.data.val();

        comment!("Some check bits are inverted, so that all zeros and all ones are uncorrectable.");
        self.codeword.next = self.data.val();
        self.codeword.next = self.codeword.val().replace_bit(
            self.check_at.val(),
            self.parity.result.val() ^ self.inverted.val(),
        );
    }
}
