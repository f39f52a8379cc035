//! What `#[block]` offers and no built-in core uses: signs, states, names and kept modules.

use orbitgate_hdl::blocks::prelude::*;
use orbitgate_hdl::description::registers::Field;
use orbitgate_hdl::verilog::Hardware;

use crate::{assert_same, named, random_word, settle, traces};

const MIDDLE: Field = Field::new("MIDDLE", 2, 4, "");
const RESULTS: usize = 22;

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Phase {
    Idle,
    Adding,
    Taking,
}

#[block]
impl Accumulator {
    fn new() -> Self {
        Self {
            term: Input::new(5),
            sum: Output::new(16),
            title: Title::new("accumulator", "Adds and takes away in turn.").kept(),
            start: Named::new(Word::new(10, 297u16)),
            phase: StateRegister::<Phase>::new(),
            total: Register::new(16),
        }
    }

    fn update() {
        let following: Phase = if term.get_bit(0) {
            Phase::Taking
        } else {
            phase
        };
        match phase {
            Phase::Idle => {
                total = start ^ start.get_bits::<4>(3);
                phase = Phase::Adding;
            }
            Phase::Adding => {
                total = total.signed() + term.signed();
                phase = following;
            }
            Phase::Taking => {
                total = total.signed() - term.signed();
                phase = match term {
                    0 | 31 => Phase::Idle,
                    _ => Phase::Adding,
                };
            }
        }
        sum = if phase == Phase::Taking {
            !total
        } else {
            total
        };
    }
}

#[block]
impl Forms {
    fn new() -> Self {
        Self {
            a: Input::new(8),
            b: Input::new(5),
            result: Output::array(RESULTS, 16),
            accumulator: Accumulator::new(),
        }
    }

    fn update() {
        let x = a.signed();
        let y = b.signed();
        result[0] = x + y;
        result[1] = x.resize(9) - y;
        result[2] = x * y;
        result[3] = -y;
        result[4] = x >> 2;
        result[5] = x >> b;
        result[6] = (x << 3) >> 1;
        result[7] = concat(x < y, x <= -1, x > 100, y >= -16, x == y, x != -128);
        result[8] = x * -3 + 200;
        result[9] = (x + y).unsigned();
        result[10] = x.resize(3);
        result[11] = ((x * y) >> 4) * y.resize(2);
        let clipped = if x > 100 {
            200
        } else if x < -9 {
            -9
        } else {
            y
        };
        result[12] = clipped - 1;
        result[13] = concat(y, x);
        result[14] = MIDDLE.get(a);
        result[15] = MIDDLE.put(b.resize(3));
        for i in 0..2 {
            result[16 + i] = (a >> i).resize(3);
            result[18 + i] = (x >> i).resize(12) >> 1;
        }
        result[20] = (x >> 1).unsigned() + a;
        accumulator.term = b;
        result[21] = accumulator.sum;
    }
}

/// The first results, in Rust's own numbers.
fn expected(a: usize, b: usize) -> [i32; 13] {
    let wrap = |value: i32, bits: u32| value << (32 - bits) >> (32 - bits);
    let (x, y) = (wrap(a as i32, 8), wrap(b as i32, 5));
    let tests = [x < y, x <= -1, x > 100, y >= -16, x == y, x != -128];
    let clipped = match x {
        101.. => 200,
        ..-9 => -9,
        _ => y,
    };
    [
        wrap(x + y, 8),
        x - y,
        x * y,
        wrap(-y, 5),
        x >> 2,
        x >> b,
        wrap(x << 3, 8) >> 1,
        tests.into_iter().fold(0, |all, x| all << 1 | i32::from(x)),
        x * -3 + 200,
        (x + y) & 0xFF,
        wrap(x, 3),
        ((x * y) >> 4) * wrap(y, 2),
        clipped - 1,
    ]
}

#[test]
fn they_mean_the_same_in_rust_and_in_verilog() {
    let (mut block, mut random) = (Forms::new(), fastrand::Rng::with_seed(3));
    let hardware = Hardware::try_new("forms", "", &block).unwrap();
    let (mut inputs, mut outputs) = (Vec::new(), Vec::new());
    for _ in 0..1000 {
        let [a, b] = [8, 5].map(|bits| random_word(bits, &mut random));
        (block.a.next, block.b.next) = (a.clone(), b.clone());
        block.clock.next = false.into();
        settle(&mut block);
        let results = Vec::from_iter(block.result.iter().map(Output::val));
        for (index, value) in expected(a.index(), b.index()).into_iter().enumerate() {
            assert_eq!(
                results[index].index(),
                value as u16 as usize,
                "{index}: {a:?} {b:?}"
            );
        }
        assert_eq!(results[14].index() as u32, MIDDLE.get(a.index() as u32));
        inputs.push(named([("a", a), ("b", b)]));
        let names = (0..RESULTS).map(|index| format!("result_{index}"));
        outputs.push(names.zip(results).collect());
        block.clock.next = true.into();
        settle(&mut block);
    }
    assert_same(&hardware, &traces(inputs), &traces(outputs));
}
