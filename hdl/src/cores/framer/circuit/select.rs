//! A one-hot multiplexer.

use crate::blocks::prelude::*;

/// The option whose bit of `chosen` is high, or zeros if none is.
#[block]
impl Select {
    pub fn new(options: usize, bits: usize) -> Self {
        Self {
            chosen: Input::new(options),
            option: Input::array(options, bits),
            result: Output::new(bits),
        }
    }

    fn update() {
        result = 0;
        for i in 0..option.len() {
            let of = if chosen.get_bit(i) { option[i] } else { 0 };
            result |= of;
        }
    }
}
