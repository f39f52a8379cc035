//! A one-hot multiplexer.

use crate::blocks::prelude::*;

/// The option whose bit of `chosen` is high, or zeros if none is.
#[derive(LogicBlock)]
pub struct Select {
    pub chosen: Bus<In>,
    pub option: Vec<Bus<In>>,
    pub result: Bus<Out>,
    options: Number,
    of: Vec<Bus<Local>>,
}

impl Select {
    pub fn new(options: usize, bits: usize) -> Self {
        Self {
            chosen: Bus::new(options),
            option: Bus::array(options, bits),
            result: Bus::new(bits),
            options: Number::new(options),
            of: Bus::array(options, bits),
        }
    }
}

impl Logic for Select {
    #[hdl_gen]
    fn update(&mut self) {
        self.result.next = 0.into();
        for i in 0..self.options.val() {
            self.of[i].next = 0.into();
            if self.chosen.val().get_bit(i) {
                self.of[i].next = self.option[i].val();
            }
            self.result.next = self.result.val() | self.of[i].val();
        }
    }
}
