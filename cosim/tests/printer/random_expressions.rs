//! Seeded trees of every operator and cast, on words of mixed widths.

use fastrand::Rng;
use orbitgate_hdl::blocks::prelude::*;
use orbitgate_hdl::verilog;
use rust_hdl_core::ast::{
    VerilogExpression as Syntax, VerilogOp as Op, VerilogOpUnary as Unary, VerilogStatement,
};

use crate::{assert_same, random_word, settle, traces};

const INPUT_BITS: [usize; 6] = [1, 3, 8, 8, 13, 70];
const CONSTANTS: usize = 16;

/// An expression as `#[hdl_gen]` would record it, beside the Rust that it came from.
struct Tree {
    syntax: Syntax,
    rust: Box<Evaluate>,
}

type Evaluate = dyn Fn(&[Word]) -> Word;

type Binary = (Op, fn(Word, Word) -> Word);

const BINARY: [Binary; 14] = [
    (Op::BitAnd, |a, b| a & b),
    (Op::BitOr, |a, b| a | b),
    (Op::BitXor, |a, b| a ^ b),
    (Op::Add, |a, b| a + b),
    (Op::Sub, |a, b| a - b),
    (Op::Mul, |a, b| a * b),
    (Op::Shl, |a, b| a << b),
    (Op::Shr, |a, b| a >> b),
    (Op::Eq, |a, b| (a == b).into()),
    (Op::Ne, |a, b| (a != b).into()),
    (Op::Lt, |a, b| (a < b).into()),
    (Op::Le, |a, b| (a <= b).into()),
    (Op::Gt, |a, b| (a > b).into()),
    (Op::Ge, |a, b| (a >= b).into()),
];

impl Tree {
    fn new(syntax: Syntax, rust: impl Fn(&[Word]) -> Word + 'static) -> Self {
        Self {
            syntax,
            rust: Box::new(rust),
        }
    }

    fn leaf(random: &mut Rng) -> Self {
        let inputs = INPUT_BITS.len();
        let (name, index) = match (random.usize(..inputs), random.usize(..CONSTANTS)) {
            (_, constant) if random.u8(..4) == 0 => {
                (format!("constant${constant}"), inputs + constant)
            }
            (input, _) => (format!("operand${input}"), input),
        };
        Self::new(Syntax::Signal(name), move |leaves| leaves[index].clone())
    }

    fn cast(self, bits: usize) -> Self {
        Self::new(Syntax::Cast(self.syntax.into(), bits), move |x| {
            bit_cast_to((self.rust)(x), bits)
        })
    }

    fn random(depth: usize, random: &mut Rng) -> Self {
        if depth == 0 {
            return Self::leaf(random);
        }
        let [a, b, c] = [0; 3].map(|_| Self::random(random.usize(depth / 2..depth), random));
        let position = c.cast(random.usize(1..=5));
        let at = position.syntax.clone().into();
        match random.u8(..16) {
            0 | 1 => a.cast(random.usize(1..=20)),
            2 => Self::new(Syntax::Unary(Unary::Not, a.syntax.into()), move |x| {
                !(a.rust)(x)
            }),
            3 => {
                let (op, reduce): (_, fn(&Word) -> bool) = match random.u8(..3) {
                    0 => (Unary::Any, Word::any),
                    1 => (Unary::All, Word::all),
                    _ => (Unary::Xor, Word::xor),
                };
                Self::new(Syntax::Unary(op, a.syntax.into()), move |x| {
                    reduce(&(a.rust)(x)).into()
                })
            }
            4 => Self::new(Syntax::Index(a.syntax.into(), at), move |x| {
                (a.rust)(x).get_bit((position.rust)(x).index()).into()
            }),
            5 => Self::new(Syntax::Slice(a.syntax.into(), 5, at), move |x| {
                (a.rust)(x).get_bits::<5>((position.rust)(x).index())
            }),
            6 => Self::new(
                Syntax::IndexReplace(a.syntax.into(), at, b.syntax.into()),
                move |x| (a.rust)(x).replace_bit((position.rust)(x).index(), (b.rust)(x)),
            ),
            _ => {
                let (op, apply) = BINARY[random.usize(..BINARY.len())].clone();
                let b = if matches!(op, Op::Shl | Op::Shr) {
                    position
                } else {
                    b
                };
                // Verilator multiplies no more than 512 bits.
                let (a, b) = if matches!(op, Op::Mul) {
                    (a.cast(11), b.cast(6))
                } else {
                    (a, b)
                };
                Self::new(
                    Syntax::Binary(a.syntax.into(), op, b.syntax.into()),
                    move |x| apply((a.rust)(x), (b.rust)(x)),
                )
            }
        }
    }
}

#[derive(LogicBlock)]
struct Forest {
    operand: Vec<Bus<In>>,
    value: Vec<Bus<Out>>,
    constant: Vec<Literal>,
    _trees: Vec<Tree>,
}

impl Logic for Forest {
    fn update(&mut self) {
        let constants = self.constant.iter().map(Literal::val);
        let leaves: Vec<_> = self.operand.iter().map(Bus::val).chain(constants).collect();
        for (value, tree) in self.value.iter_mut().zip(&self._trees) {
            value.next = (tree.rust)(&leaves);
        }
    }

    fn hdl(&self) -> Verilog {
        let assign = |(index, tree): (usize, &Tree)| {
            VerilogStatement::Assignment(
                Syntax::Signal(format!("value${index}")),
                tree.syntax.clone(),
            )
        };
        Verilog::Combinatorial(self._trees.iter().enumerate().map(assign).collect())
    }
}

#[test]
fn nested_expressions_and_casts_keep_their_meaning() {
    let mut random = Rng::with_seed(3);
    let trees: Vec<_> = (0..600)
        .map(|index| Tree::random(1 + index % 4, &mut random))
        .collect();
    let mut block = Forest {
        operand: INPUT_BITS.map(Bus::new).into(),
        value: trees
            .iter()
            .map(|_| Bus::new(random.usize(1..=24)))
            .collect(),
        constant: (0..CONSTANTS)
            .map(|i| Literal::new(random_word([1, 3, 8, 13][i % 4], &mut random)))
            .collect(),
        _trees: trees,
    };
    let (mut inputs, mut outputs) = (Vec::new(), Vec::new());
    for _ in 0..100 {
        for operand in &mut block.operand {
            operand.next = random_word(operand.bits(), &mut random);
        }
        settle(&mut block);
        let operands = block.operand.iter().enumerate();
        inputs.push(
            operands
                .map(|(i, bus)| (format!("operand_{i}"), bus.val()))
                .collect(),
        );
        let values = block.value.iter().enumerate();
        outputs.push(
            values
                .map(|(i, bus)| (format!("value_{i}"), bus.val()))
                .collect(),
        );
    }
    let hardware = verilog::Hardware::new("forest", "", &block);
    let (rtl, outputs) = (hardware.rtl(), traces(outputs));
    assert!(outputs.iter().all(|(name, _)| rtl.port(name).is_some()));
    assert_same(&hardware, &traces(inputs), &outputs);
}
