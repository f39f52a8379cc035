//! The primitives whose Verilog is not made from their `update`.

use orbitgate_hdl::blocks::prelude::*;
use orbitgate_hdl::verilog::Hardware;

use crate::{assert_same, named, random_word, settle, traces};

#[test]
fn a_ram_does_the_same_in_both_simulators() {
    const WORDS: usize = 11;
    let mut random = fastrand::Rng::with_seed(1);
    let mut ram = Ram::new(WORDS, 70);
    let hardware = Hardware::new("store", "", &ram);
    ram.connect_all();
    let (mut inputs, mut outputs) = (Vec::new(), Vec::new());
    for _ in 0..300 {
        ram.clock.next = false.into();
        ram.write.next = random.bool();
        ram.write_address.next = random.usize(..WORDS).into();
        ram.write_data.next = random_word(70, &mut random);
        ram.read.next = random.bool();
        ram.read_address.next = random.usize(..WORDS).into();
        inputs.push(named([
            ("write", ram.write.next.into()),
            ("write_address", ram.write_address.next.clone()),
            ("write_data", ram.write_data.next.clone()),
            ("read", ram.read.next.into()),
            ("read_address", ram.read_address.next.clone()),
        ]));
        settle(&mut ram);
        outputs.push(named([("read_data", ram.read_data.val())]));
        ram.clock.next = true.into();
        settle(&mut ram);
    }
    assert!(ram.read_data.val().any());
    assert_same(&hardware, &traces(inputs), &traces(outputs));
}

/// Both kinds of memory that [`Ram`] does not stand for. The ROM's words go through the RAM.
#[block(no_reset)]
impl Memories {
    fn new() -> Self {
        let words = (-5..6).map(|index| SignedWord::new(7, 11 * index));
        Self {
            enables: Input::new(3),
            addresses: Input::array(3, 4),
            constant: Output::new(70),
            stored: Output::new(70),
            rom: Rom::new(70, words),
            ram: DualClockRam::new(11, 70),
        }
    }

    fn update() {
        rom.read = enables.get_bit(0);
        rom.read_address = addresses[0];
        constant = rom.read_data;
        ram.write_clock = clock;
        ram.write = enables.get_bit(1);
        ram.write_address = addresses[1];
        ram.write_data = rom.read_data;
        ram.read_clock = clock;
        ram.read = enables.get_bit(2);
        ram.read_address = addresses[2];
        stored = ram.read_data;
    }
}

#[test]
fn a_rom_and_a_dual_clock_ram_do_the_same_in_every_simulator() {
    let (mut block, mut random) = (Memories::new(), fastrand::Rng::with_seed(2));
    let hardware = Hardware::try_new("memories", "", &block).unwrap();
    let (mut inputs, mut outputs) = (Vec::new(), Vec::new());
    for _ in 0..300 {
        block.clock.next = false.into();
        block.enables.next = random_word(3, &mut random);
        let mut row = named([("enables", block.enables.next.clone())]);
        for (index, address) in block.addresses.iter_mut().enumerate() {
            address.next = random.usize(..11).into();
            row.push((format!("addresses_{index}"), address.next.clone()));
        }
        inputs.push(row);
        settle(&mut block);
        let (constant, stored) = (block.constant.val(), block.stored.val());
        outputs.push(named([("constant", constant), ("stored", stored)]));
        block.clock.next = true.into();
        settle(&mut block);
    }
    assert!(outputs.iter().any(|row| row[1].1.get_bit(69)));
    assert_same(&hardware, &traces(inputs), &traces(outputs));
}
