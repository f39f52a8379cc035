//! Expressions as a list of one kind of gate, the two-way selector.

use std::collections::HashMap;

use crate::ir::expr::{Expr, Node, Op};

/// A place in the list of gates.
pub type Bit = usize;
pub const LOW: Bit = 0;
pub const HIGH: Bit = 1;

/// It reads only earlier gates, or itself if it is to keep a value that is put there.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Gate {
    pub select: Bit,
    /// The bits that it passes when `select` is low and high.
    pub inputs: [Bit; 2],
}

pub struct Gates {
    pub list: Vec<Gate>,
    known: HashMap<Gate, Bit>,
}

/// Gives the bits of the net of that name.
type Nets<'a> = dyn Fn(&str) -> Vec<Bit> + 'a;

impl Gates {
    pub fn new() -> Self {
        let mut gates = Self {
            list: Vec::new(),
            known: HashMap::new(),
        };
        gates.storage(2);
        gates
    }

    /// Bits that no logic drives: the two constants, an input or a register.
    pub fn storage(&mut self, bits: usize) -> Vec<Bit> {
        let places = self.list.len()..self.list.len() + bits;
        self.list.extend(places.clone().map(|own| Gate {
            select: own,
            inputs: [own; 2],
        }));
        places.collect()
    }

    /// The bits of `expr`, the lowest first.
    pub fn of(&mut self, expr: &Expr, nets: &Nets) -> Vec<Bit> {
        match &*expr.node {
            Node::Constant(value, _) => (0..expr.bits as u64)
                .map(|bit| value.bit(bit).into())
                .collect(),
            Node::Net(name) => nets(name),
            Node::Slice(of, low) => self.of(of, nets)[*low..][..expr.bits].to_vec(),
            Node::Concat(parts) => parts.iter().flat_map(|part| self.of(part, nets)).collect(),
            Node::Not(a) => {
                let a = self.of(a, nets);
                self.invert(&a)
            }
            Node::Reduce(op, a) => {
                let a = self.of(a, nets);
                vec![self.reduce(*op, &a)]
            }
            Node::Binary(op, a, b) => {
                let [a, b] = [a, b].map(|operand| self.of(operand, nets));
                self.binary(*op, &a, &b)
            }
            Node::Mux(test, a, b) => {
                let [test, a, b] = [test, a, b].map(|operand| self.of(operand, nets));
                self.choose(test[0], &a, &b)
            }
        }
    }

    pub fn choose(&mut self, select: Bit, if_high: &[Bit], if_low: &[Bit]) -> Vec<Bit> {
        let pairs = if_high.iter().zip(if_low);
        pairs.map(|(&a, &b)| self.mux(select, a, b)).collect()
    }

    pub fn mux(&mut self, select: Bit, if_high: Bit, if_low: Bit) -> Bit {
        let inputs = [if_low, if_high];
        match inputs {
            _ if select <= HIGH => inputs[select],
            _ if if_low == if_high => if_low,
            [LOW, HIGH] => select,
            _ => *(self.known.entry(Gate { select, inputs })).or_insert_with_key(|&gate| {
                self.list.push(gate);
                self.list.len() - 1
            }),
        }
    }

    fn not(&mut self, a: Bit) -> Bit {
        self.mux(a, LOW, HIGH)
    }

    fn invert(&mut self, a: &[Bit]) -> Vec<Bit> {
        a.iter().map(|&bit| self.not(bit)).collect()
    }

    fn bitwise(&mut self, op: Op, a: Bit, b: Bit) -> Bit {
        let (if_high, if_low) = match op {
            Op::And => (b, LOW),
            Op::Or => (HIGH, b),
            _ => (self.not(b), b),
        };
        self.mux(a, if_high, if_low)
    }

    fn reduce(&mut self, op: Op, a: &[Bit]) -> Bit {
        let start = if op == Op::And { HIGH } else { LOW };
        a.iter().fold(start, |all, &bit| self.bitwise(op, all, bit))
    }

    fn binary(&mut self, op: Op, a: &[Bit], b: &[Bit]) -> Vec<Bit> {
        match op {
            Op::And | Op::Or | Op::Xor => {
                let pairs = a.iter().zip(b);
                pairs.map(|(&a, &b)| self.bitwise(op, a, b)).collect()
            }
            Op::Add => self.add(a, b, LOW).0,
            Op::Sub => self.subtract(a, b).0,
            Op::Mul | Op::SignedMul => (0..b.len()).fold(vec![LOW; a.len()], |sum, bit| {
                let more = self.add(&sum, &shifted(Op::Shl, a, bit), LOW).0;
                self.choose(b[bit], &more, &sum)
            }),
            Op::Shl | Op::Shr | Op::SignedShr => (0..b.len()).fold(a.to_vec(), |value, bit| {
                let moved = shifted(op, &value, 2usize.saturating_pow(bit as u32));
                self.choose(b[bit], &moved, &value)
            }),
            Op::Ne => {
                let differences = self.binary(Op::Xor, a, b);
                vec![self.reduce(Op::Or, &differences)]
            }
            Op::Ge => vec![self.subtract(a, b).1],
            Op::Le => self.binary(Op::Ge, b, a),
            Op::Eq => self.opposite(Op::Ne, a, b),
            Op::Lt => self.opposite(Op::Ge, a, b),
            Op::Gt => self.opposite(Op::Le, a, b),
            // With the signs exchanged, two's complement is in the order of unsigned numbers.
            Op::SignedLt | Op::SignedLe | Op::SignedGt | Op::SignedGe => {
                let (mut a, mut b, sign) = (a.to_vec(), b.to_vec(), a.len() - 1);
                std::mem::swap(&mut a[sign], &mut b[sign]);
                self.binary(op.unsigned(), &a, &b)
            }
        }
    }

    fn opposite(&mut self, comparison: Op, a: &[Bit], b: &[Bit]) -> Vec<Bit> {
        let holds = self.binary(comparison, a, b);
        self.invert(&holds)
    }

    /// The sum, and the carry out.
    fn add(&mut self, a: &[Bit], b: &[Bit], mut carry: Bit) -> (Vec<Bit>, Bit) {
        let mut sum = Vec::new();
        for (&a, &b) in a.iter().zip(b) {
            let differ = self.bitwise(Op::Xor, a, b);
            sum.push(self.bitwise(Op::Xor, differ, carry));
            carry = self.mux(differ, carry, a);
        }
        (sum, carry)
    }

    /// The difference, and whether `a` is at least `b`.
    fn subtract(&mut self, a: &[Bit], b: &[Bit]) -> (Vec<Bit>, Bit) {
        let b = self.invert(b);
        self.add(a, &b, HIGH)
    }
}

fn shifted(op: Op, a: &[Bit], distance: usize) -> Vec<Bit> {
    let fill = if op == Op::SignedShr {
        a[a.len() - 1]
    } else {
        LOW
    };
    let filling = vec![fill; distance.min(a.len())];
    match op {
        Op::Shl => [&filling, &a[..a.len() - filling.len()]].concat(),
        _ => [&a[filling.len()..], &filling].concat(),
    }
}
