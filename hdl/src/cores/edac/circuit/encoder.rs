//! Data to codeword.

use super::code::Code;
use crate::blocks::prelude::*;
use crate::cores::WordSize;

#[block]
impl Encoder {
    pub fn new(word: WordSize) -> Self {
        let (code, data_bits) = (Code::new(word), word.data_bits());
        let purpose = format!(
            "Encodes the Hsiao ({},{data_bits}) code.",
            word.codeword_bits()
        );
        Self {
            data: Input::new(data_bits),
            codeword: Output::new(word.codeword_bits()),
            title: Title::new("encoder", purpose),
            inverted: Literal::new(code.inverted.clone()),
            parity: LinearMap::from_rows(data_bits, code.rows()).sharing(),
        }
    }

    fn update() {
        parity.operand = data;

        /// Some check bits are inverted, so that all zeros and all ones are uncorrectable.
        codeword = concat(parity.result ^ inverted, data);
    }
}
