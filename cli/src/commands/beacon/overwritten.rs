//! Tells the user of `orbitgate run` when a `beacon_t001` does not send a message as it was given.

use std::io::{self, Read};

use orbitgate_cosim::Framing;
use orbitgate_golden::Bits;
use orbitgate_golden::bch_encoder::Code;
use orbitgate_hdl::{Core, CoreKind};

use crate::console::{count, note};

/// The number of the first bit that the core takes.
const FIRST_BIT: usize = 25;
pub const KEEP_BITS: &str = "help: give it `bch2: false` to send them as they are";

/// A codeword whose parity the core writes.
struct Codeword {
    code: Code,
    first_bit: usize,
    /// How many messages had other bits in place of the parity, and the first of those.
    changed: Option<(u64, u64)>,
}

impl Codeword {
    fn check(&mut self, message: &Bits, index: u64) {
        let (code, bits) = (self.code, message.iter().skip(self.first_bit - FIRST_BIT));
        let given = Bits::from_iter(bits.take(code.data_bits() + code.parity_bits()));
        let data = Bits::from_iter(given.iter().take(code.data_bits()));
        // A short message has no second codeword.
        if data.len() == code.data_bits() && code.encode(&data) != given {
            self.changed.get_or_insert((0, index)).0 += 1;
        }
    }
}

/// Passes a core's input on, and checks each message in it. Other types of core have none.
pub struct Overwritten<R> {
    reader: R,
    codewords: Vec<Codeword>,
    message_bytes: Option<u64>,
    message: Vec<u8>,
    messages: u64,
}

impl<R> Overwritten<R> {
    pub fn watch(reader: R, core: &Core, framing: Framing) -> Self {
        let codes = match core.kind() {
            CoreKind::BeaconT001(core) => 1 + usize::from(core.bch2()),
            _ => 0,
        };
        let codeword = |(code, first_bit)| Codeword {
            code,
            first_bit,
            changed: None,
        };
        let codewords = [(Code::T001Bch1, FIRST_BIT), (Code::T001Bch2, 107)].map(codeword);
        Self {
            reader,
            codewords: codewords.into_iter().take(codes).collect(),
            message_bytes: framing.frame_bytes(),
            message: Vec::new(),
            messages: 0,
        }
    }

    fn end_message(&mut self) {
        let message = Bits::from_vec(std::mem::take(&mut self.message));
        for codeword in &mut self.codewords {
            codeword.check(&message, self.messages);
        }
        self.messages += 1;
    }

    pub fn warn(mut self, name: &str) {
        self.end_message();
        for codeword in self.codewords {
            let (code, Some((changed, first))) = (codeword.code, codeword.changed) else {
                continue;
            };
            let start = codeword.first_bit + code.data_bits();
            note(format_args!(
                "warning: the core `{name}` replaced bits {start}-{} of {} by their parity, first \
                 in message {first}, counting from 0",
                start + code.parity_bits() - 1,
                count(changed, "message")
            ));
            if code == Code::T001Bch2 {
                note(KEEP_BITS);
            }
        }
    }
}

impl<R: Read> Read for Overwritten<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.reader.read(buffer)?;
        if !self.codewords.is_empty() {
            for &byte in &buffer[..length] {
                self.message.push(byte);
                if Some(self.message.len() as u64) == self.message_bytes {
                    self.end_message();
                }
            }
        }
        Ok(length)
    }
}
