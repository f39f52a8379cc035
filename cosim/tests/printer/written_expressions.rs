//! rust-hdl's own types under `#[hdl_gen]`, where Rust and Verilog group or widen differently.

// The point is what Rust makes of expressions without brackets.
#![allow(clippy::precedence)]

use orbitgate_hdl::blocks::prelude::*;
use orbitgate_hdl::verilog;

use crate::{assert_same, random_word, settle, traces};

#[derive(LogicBlock, Default)]
struct Traps {
    a: Signal<In, Bits<8>>,
    b: Signal<In, Bits<8>>,
    n: Signal<In, Bits<4>>,
    test: [Signal<Out, Bit>; 9],
    byte: [Signal<Out, Bits<8>>; 11],
    wide: [Signal<Out, Bits<16>>; 4],
    scratch: Signal<Local, Bits<8>>,
}

impl Logic for Traps {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("Verilog binds a comparison tighter than a bitwise operator, and Rust looser.");
        self.test[0].next = self.a.val() & self.b.val() == self.b.val();
        self.test[1].next = self.a.val() | self.b.val() != 0xFF;
        self.test[2].next = self.a.val() ^ self.b.val() > self.a.val();
        comment!("Verilog would keep the carry, because a plain number has 32 bits.");
        self.test[3].next = self.a.val() + self.b.val() < 100;
        self.test[4].next = self.a.val() - 1 == 255;
        self.test[5].next = !self.a.val() == 0;
        self.test[6].next =
            (self.a.val() + self.b.val()).get_bit(7) && !(self.a.val() & self.b.val()).any();
        self.test[7].next = (!self.a.val()).xor() ^ (!self.b.val()).all();
        self.test[8].next = self.a.val().get_bit(self.n.val().get_bits::<3>(1).index());

        self.byte[0].next = (self.a.val() + self.b.val()) >> 1;
        self.byte[1].next = self.a.val() + self.b.val() << 2;
        self.byte[2].next = self.a.val() + (self.b.val() << 2);
        self.byte[3].next = self.a.val() - (self.b.val() - self.a.val());
        self.byte[4].next = self.a.val() ^ self.b.val() & 0x0F | self.b.val() >> 3;
        self.byte[5].next = (self.a.val() << 3) >> 3;
        self.byte[6].next = bit_cast::<8, 4>(bit_cast::<4, 8>(self.a.val()) + self.n.val());
        self.byte[7].next = bit_cast::<8, 4>(!self.n.val());
        self.byte[8].next = self
            .a
            .val()
            .replace_bit(self.n.val().get_bits::<3>(0).index(), self.b.val().xor());
        self.wide[0].next = bit_cast::<16, 8>(self.a.val() + self.b.val());
        self.wide[1].next = bit_cast::<16, 8>(self.a.val()) + bit_cast::<16, 8>(self.b.val());
        self.wide[2].next = bit_cast::<16, 8>(self.a.val() - self.b.val()) << self.n.val();
        self.wide[3].next = bit_cast::<16, 32>(
            (bit_cast::<16, 8>(self.a.val()) + 1) * (bit_cast::<16, 8>(self.b.val()) << 1) >> 3,
        );

        comment!("A local reads as its latest assignment.");
        self.scratch.next = self.a.val();
        self.byte[9].next = self.scratch.val() + 1;
        if self.n.val() > 7 {
            self.scratch.next = self.scratch.val() ^ self.b.val();
        }
        for i in 0..3 {
            if self.n.val().get_bit(i) {
                self.scratch.next = self.scratch.val() + self.b.val();
            }
        }
        self.byte[10].next = self.scratch.val();
    }
}

#[test]
fn grouping_and_widths_are_those_of_rust() {
    let (mut block, mut random) = (Traps::default(), fastrand::Rng::with_seed(2));
    block.connect_all();
    let (mut inputs, mut outputs) = (Vec::new(), Vec::new());
    for _ in 0..2000 {
        let [a, b, n] = [8, 8, 4].map(|bits| random_word(bits, &mut random));
        block.a.next = (a.index() as u64).into();
        block.b.next = (b.index() as u64).into();
        block.n.next = (n.index() as u64).into();
        settle(&mut block);
        inputs.push(vec![("a".into(), a), ("b".into(), b), ("n".into(), n)]);

        let mut row = Vec::new();
        let mut record = |name: &str, values: &[usize]| {
            row.extend(
                values
                    .iter()
                    .enumerate()
                    .map(|(i, &value)| (format!("{name}_{i}"), value.into())),
            );
        };
        record("test", &block.test.each_ref().map(|port| port.val().into()));
        record(
            "byte",
            &block.byte.each_ref().map(|port| port.val().index()),
        );
        record(
            "wide",
            &block.wide.each_ref().map(|port| port.val().index()),
        );
        outputs.push(row);
    }
    let hardware = verilog::Hardware::new("traps", "", &block);
    let (rtl, outputs) = (hardware.rtl(), traces(outputs));
    assert!(outputs.iter().all(|(name, _)| rtl.port(name).is_some()));
    assert_same(&hardware, &traces(inputs), &outputs);
}
