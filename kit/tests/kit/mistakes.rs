//! A mistake in a block or a model is an error that says how to fix it.

use orbitgate_kit::prelude::*;

use crate::blocks::{Each, Mask, Masked};
use crate::{checks, is_refused};

#[block]
impl Gate {
    fn new(has_default: bool) -> Self {
        Self {
            enable: Input::bit(),
            level: Output::new(4),
            has_default: Flag::new(has_default),
        }
    }

    fn update() {
        if has_default {
            level = 0;
        }
        if enable {
            level = 9;
        }
    }
}

fn gate() -> Core {
    Core::block("gate", || Gate::new(true)).unwrap()
}

#[test]
fn a_block_that_is_not_sound_or_has_a_bad_name_is_refused() {
    is_refused(
        Core::block("gate", || Gate::new(false)),
        &["`gate`", "`level`", "latch"],
    );
    for name in ["../up", "module", "a__b", "", "level"] {
        is_refused(Core::block(name, || Gate::new(true)), &[name]);
    }
    is_refused(
        Core::built_in("a: {type: crc}, b", "{type: crc}"),
        &["cannot be called"],
    );
    is_refused(
        Core::built_in("fecf", "{type: crc, widht: 8}"),
        &["the keys of fecf", "`width`"],
    );
    is_refused(
        gate().verify(&checks(|_| ())),
        &["`gate` has no golden model"],
    );
    is_refused(gate().valid_with("level", "level"), &["of one bit"]);
    is_refused(gate().clocked_at(0), &["0 Hz"]);
}

#[derive(Clone)]
struct Clocked(fn(&mut Ports));

impl CycleModel for Clocked {
    fn clock(&mut self, ports: &mut Ports) {
        self.0(ports);
    }
}

#[test]
fn a_cycle_model_that_cannot_check_its_block_is_refused() {
    let with = |model| gate().with_cycle_model(Clocked(model));
    is_refused(
        with(|_| ()),
        &["model of `gate` never gives a value for `level`"],
    );
    is_refused(with(|x| x.expect("levl", 0)), &["did you mean `level`?"]);
    is_refused(
        with(|x| x.expect("level", x.get("rst"))),
        &["reads `rst`", "name `enable`"],
    );
    is_refused(
        with(|x| x.expect("level", 16)),
        &["`level[3:0]` the value 0x10"],
    );
    is_refused(with(|x| x.expect("level", -1)), &["negative"]);
    let late = with(|x| x.expect("level", 99 * x.get("enable"))).unwrap();
    is_refused(late.verify(&checks(|_| ())), &["too wide"]);
}

#[test]
fn a_frame_model_whose_answers_no_block_could_send_is_refused() {
    let block = |shape| Core::block("mask", move || Mask::new(shape)).unwrap();
    let with = |shape, model| block(shape).with_frame_model(Each(model, 1..=9));
    let (bits, byte) = (Shape::bits, Shape::bytes(1));
    is_refused(
        with(byte, |frame, out| out.send(&frame[1..])),
        &["model of `mask`", "an empty one"],
    );
    is_refused(
        with(byte, |frame, out| out.send_bad(frame)),
        &["no `tuser`"],
    );
    is_refused(
        with(bits(1), |_, out| out.send([2])),
        &["0x02", "`m_axis.tdata`"],
    );
    is_refused(
        with(bits(16), |_, out| out.send([2])),
        &["2 bytes in every beat"],
    );
    is_refused(with(bits(80), |_, _| ()), &["no frame of whole beats"]);
    is_refused(with(bits(200), |_, _| ()), &["200 bits"]);
    is_refused(
        block(bits(1)).with_frame_model(Masked { key: 2, lanes: 1 }),
        &["sets `key`"],
    );
    is_refused(
        gate().with_frame_model(Masked { key: 0, lanes: 1 }),
        &["0 streams in", "`CycleModel`"],
    );
}
