//! The one primitive whose Verilog is not made from its `update`.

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
