//! Single-error correction and double-error detection.

mod code;
mod decoder;
mod encoder;

pub use decoder::Decoder;
pub use encoder::Encoder;

use crate::blocks::prelude::*;
use crate::cores::WordSize;

/// An encoder and a decoder that share nothing but the clock.
#[derive(LogicBlock)]
pub struct Edac {
    pub clock: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub encode_valid: Signal<In, Bit>,
    pub encode_data: Bus<In>,
    pub encoded_valid: Signal<Out, Bit>,
    pub encoded_word: Bus<Out>,
    pub decode_valid: Signal<In, Bit>,
    pub decode_word: Bus<In>,
    pub decoded_valid: Signal<Out, Bit>,
    pub decoded_data: Bus<Out>,
    pub error_single: Signal<Out, Bit>,
    pub error_double: Signal<Out, Bit>,
    pipelined: Flag,
    last_stage: Number,
    encoder: Encoder,
    decoder: Decoder,
    encoding: Flop,
    codeword: Register,
    decoding: Register,
}

impl Edac {
    pub fn new(word: WordSize, pipeline: usize) -> Self {
        Self {
            clock: Signal::default(),
            rst: Signal::default(),
            encode_valid: Signal::default(),
            encode_data: Bus::new(word.data_bits()),
            encoded_valid: Signal::default(),
            encoded_word: Bus::new(word.codeword_bits()),
            decode_valid: Signal::default(),
            decode_word: Bus::new(word.codeword_bits()),
            decoded_valid: Signal::default(),
            decoded_data: Bus::new(word.data_bits()),
            error_single: Signal::default(),
            error_double: Signal::default(),
            pipelined: Flag::new(pipeline > 0),
            last_stage: Number::new(pipeline.saturating_sub(1)),
            encoder: Encoder::new(word),
            decoder: Decoder::new(word, pipeline),
            encoding: Flop::default(),
            codeword: Register::new(word.codeword_bits()),
            decoding: Register::new(pipeline),
        }
    }
}

impl Logic for Edac {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, encoding, codeword, decoding);
        clock!(self, clock, decoder);
        comment!("Encoding. A codeword is its data, with the check bits above.");
        self.encoder.data.next = self.encode_data.val();
        self.encoding.d.next = self.encode_valid.val() && !self.rst.val();
        self.codeword.d.next = self.encoder.codeword.val();
        if self.pipelined.val() {
            self.encoded_valid.next = self.encoding.q.val();
            self.encoded_word.next = self.codeword.q.val();
        } else {
            self.encoded_valid.next = self.encode_valid.val();
            self.encoded_word.next = self.encoder.codeword.val();
        }

        comment!("Decoding. The error flags are low unless decoded_valid is high.");
        self.decoder.codeword.next = self.decode_word.val();
        if self.rst.val() {
            self.decoding.d.next = 0.into();
        } else {
            self.decoding.d.next =
                (self.decoding.q.val() << 1).replace_bit(0, self.decode_valid.val());
        }
        if self.pipelined.val() {
            self.decoded_valid.next = self.decoding.q.val().get_bit(self.last_stage.val());
        } else {
            self.decoded_valid.next = self.decode_valid.val();
        }
        self.decoded_data.next = self.decoder.data.val();
        self.error_single.next = self.decoded_valid.val() && self.decoder.error_single.val();
        self.error_double.next = self.decoded_valid.val() && self.decoder.error_double.val();
    }
}
