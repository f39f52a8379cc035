//! Single-error correction and double-error detection.

mod code;
mod decoder;
mod encoder;

pub use decoder::Decoder;
pub use encoder::Encoder;

use crate::blocks::prelude::*;
use crate::cores::WordSize;

/// An encoder and a decoder that share nothing but the clock.
#[block]
impl Edac {
    pub fn new(word: WordSize, pipeline: usize) -> Self {
        Self {
            encode_valid: Input::bit(),
            encode_data: Input::new(word.data_bits()),
            encoded_valid: Output::bit(),
            encoded_word: Output::new(word.codeword_bits()),
            decode_valid: Input::bit(),
            decode_word: Input::new(word.codeword_bits()),
            decoded_valid: Output::bit(),
            decoded_data: Output::new(word.data_bits()),
            error_single: Output::bit(),
            error_double: Output::bit(),
            pipelined: Flag::new(pipeline > 0),
            last_stage: Number::new(pipeline.saturating_sub(1)),
            encoder: Encoder::new(word),
            decoder: Decoder::new(word, pipeline),
            encoding: Flop::new(),
            codeword: Register::new(word.codeword_bits()),
            decoding: Register::new(pipeline),
        }
    }

    fn update() {
        /// Encoding. A codeword is its data, with the check bits above.
        encoder.data = encode_data;
        encoding = encode_valid && !rst;
        codeword = encoder.codeword;
        if pipelined {
            encoded_valid = encoding;
            encoded_word = codeword;
        } else {
            encoded_valid = encode_valid;
            encoded_word = encoder.codeword;
        }

        /// Decoding. The error flags are low unless decoded_valid is high.
        decoder.codeword = decode_word;
        decoding = if rst {
            0
        } else {
            (decoding << 1).replace_bit(0, decode_valid)
        };
        decoded_valid = if pipelined {
            decoding.get_bit(last_stage)
        } else {
            decode_valid
        };
        decoded_data = decoder.data;
        error_single = decoded_valid && decoder.error_single;
        error_double = decoded_valid && decoder.error_double;
    }
}
