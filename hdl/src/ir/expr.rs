//! Expressions in which every width is explicit.
//!
//! An operator's operands are as wide as each other, so Verilog's own rules for widening never
//! come into play. Build them with the constructors in `fold`, which keep that true.

use std::ops::Range;
use std::rc::Rc;

use num_bigint::BigUint;

use crate::blocks::Word;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Expr {
    pub bits: usize,
    /// How long it is when it is written out.
    pub nodes: usize,
    pub node: Rc<Node>,
}

#[derive(Debug, PartialEq, Eq, Hash)]
pub enum Node {
    /// A value, and the parameter that it came from.
    Constant(BigUint, Option<String>),
    Net(String),
    /// Bits of an expression, from this one up.
    Slice(Expr, usize),
    /// Parts side by side, lowest first.
    Concat(Vec<Expr>),
    Not(Expr),
    /// `And`, `Or` or `Xor` across all bits.
    Reduce(Op, Expr),
    Binary(Op, Expr, Expr),
    /// Condition, value if set, value if clear.
    Mux(Expr, Expr, Expr),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    And,
    Or,
    Xor,
    Add,
    Sub,
    Mul,
    Shl,
    Shr,
    Eq,
    Ne,
    Lt,
    Le,
    Gt,
    Ge,
    /// These read their operands in two's complement.
    SignedLt,
    SignedLe,
    SignedGt,
    SignedGe,
    /// The same bits as `Mul`, but synthesis can trim operands that were sign-extended.
    SignedMul,
    /// Shifts copies of the sign in. The distance is unsigned.
    SignedShr,
}

/// The operators that heed a sign, each beside its signed form.
const SIGNED: [(Op, Op); 6] = [
    (Op::Lt, Op::SignedLt),
    (Op::Le, Op::SignedLe),
    (Op::Gt, Op::SignedGt),
    (Op::Ge, Op::SignedGe),
    (Op::Mul, Op::SignedMul),
    (Op::Shr, Op::SignedShr),
];

impl Op {
    pub fn is_bitwise(self) -> bool {
        matches!(self, Self::And | Self::Or | Self::Xor)
    }

    pub fn is_comparison(self) -> bool {
        use Op::{Eq, Ge, Gt, Le, Lt, Ne};
        matches!(self.unsigned(), Eq | Ne | Lt | Le | Gt | Ge)
    }

    pub fn signed(self) -> Self {
        let pair = SIGNED.iter().find(|(unsigned, _)| *unsigned == self);
        pair.map_or(self, |&(_, signed)| signed)
    }

    pub fn unsigned(self) -> Self {
        let pair = SIGNED.iter().find(|(_, signed)| *signed == self);
        pair.map_or(self, |&(unsigned, _)| unsigned)
    }

    pub fn apply(self, a: Word, b: Word) -> Word {
        match self {
            Self::And => a & b,
            Self::Or => a | b,
            Self::Xor => a ^ b,
            Self::Add => a + b,
            Self::Sub => a - b,
            Self::Mul | Self::SignedMul => a * b,
            Self::Shl => a << b,
            Self::Shr => a >> b,
            Self::Eq => (a == b).into(),
            Self::Ne => (a != b).into(),
            Self::Lt => (a < b).into(),
            Self::Le => (a <= b).into(),
            Self::Gt => (a > b).into(),
            Self::Ge => (a >= b).into(),
            Self::SignedLt => (a.to_signed_bits() < b.to_signed_bits()).into(),
            Self::SignedLe => (a.to_signed_bits() <= b.to_signed_bits()).into(),
            Self::SignedGt => (a.to_signed_bits() > b.to_signed_bits()).into(),
            Self::SignedGe => (a.to_signed_bits() >= b.to_signed_bits()).into(),
            Self::SignedShr => (a.to_signed_bits() >> b).into(),
        }
    }
}

impl Expr {
    pub fn new(bits: usize, node: Node) -> Self {
        let node = match bits {
            0 => Node::Constant(BigUint::ZERO, None),
            _ => node,
        };
        let add = |sum: usize, operand: &Self| sum.saturating_add(operand.nodes);
        let nodes = match &node {
            Node::Constant(..) | Node::Net(_) => 1,
            Node::Slice(a, _) | Node::Not(a) | Node::Reduce(_, a) => add(1, a),
            Node::Concat(parts) => parts.iter().fold(1, add),
            Node::Binary(_, a, b) => [a, b].into_iter().fold(1, add),
            Node::Mux(test, a, b) => [test, a, b].into_iter().fold(1, add),
        };
        Self {
            bits,
            nodes,
            node: Rc::new(node),
        }
    }

    pub fn constant(word: &Word) -> Self {
        Self::new(word.bits(), Node::Constant(word.value().clone(), None))
    }

    pub fn zeros(bits: usize) -> Self {
        Self::constant(&Word::new(bits, 0u8))
    }

    pub fn net(name: &str, bits: usize) -> Self {
        Self::new(bits, Node::Net(name.into()))
    }

    pub fn as_constant(&self) -> Option<Word> {
        match &*self.node {
            Node::Constant(value, _) => Some(Word::new(self.bits, value.clone())),
            _ => None,
        }
    }

    pub fn as_net(&self) -> Option<&str> {
        match &*self.node {
            Node::Net(name) => Some(name),
            _ => None,
        }
    }

    /// The table and the index, if it is one bit of a named table that has a bit for every index.
    pub fn as_lookup(&self) -> Option<(&Self, &Self)> {
        let Node::Slice(shifted, 0) = &*self.node else {
            return None;
        };
        let Node::Binary(Op::Shr, table, index) = &*shifted.node else {
            return None;
        };
        let is_named = matches!(*table.node, Node::Constant(_, Some(_)));
        let is_whole = table.bits.is_power_of_two() && table.bits.ilog2() as usize == index.bits;
        (self.bits == 1 && is_named && is_whole).then_some((table, index))
    }

    /// Whether it is a constant, a net or some bits of one.
    pub fn is_plain(&self) -> bool {
        match &*self.node {
            Node::Constant(..) | Node::Net(_) => true,
            Node::Slice(of, _) => of.as_net().is_some(),
            _ => false,
        }
    }

    /// The parts of a concatenation, or the expression as its only part.
    pub fn parts(&self) -> &[Self] {
        match &*self.node {
            Node::Concat(parts) => parts,
            _ => std::slice::from_ref(self),
        }
    }

    /// Builds the node again, folding anew, with each operand passed through `change`.
    pub fn map_operands(&self, change: &mut impl FnMut(&Self) -> Self) -> Self {
        match &*self.node {
            Node::Constant(..) | Node::Net(_) => self.clone(),
            Node::Slice(of, low) => change(of).slice(*low, self.bits),
            Node::Concat(parts) => Self::concat(parts.iter().map(change)),
            Node::Not(a) => change(a).inverted(),
            Node::Reduce(op, a) => change(a).reduce(*op),
            Node::Binary(op, a, b) => Self::binary(*op, change(a), change(b)),
            Node::Mux(test, a, b) => Self::mux(change(test), change(a), change(b)),
        }
    }

    /// Passes every node through `change`, from the leaves up.
    pub fn rewrite(&self, change: &mut dyn FnMut(Self) -> Self) -> Self {
        let rebuilt = self.map_operands(&mut |operand| operand.rewrite(change));
        change(rebuilt)
    }

    /// Passes each net and constant through `change`, once.
    pub fn map_leaves(&self, change: &mut dyn FnMut(Self) -> Self) -> Self {
        match &*self.node {
            Node::Constant(..) | Node::Net(_) => change(self.clone()),
            _ => self.map_operands(&mut |operand| operand.map_leaves(change)),
        }
    }

    /// Puts `value`'s answer, where it has one, in place of each net.
    pub fn substitute(&self, value: &impl Fn(&str) -> Option<Self>) -> Self {
        self.map_leaves(&mut |leaf| leaf.as_net().and_then(value).unwrap_or(leaf))
    }

    /// Calls `visit` with each net or constant, and the bits of it that are read.
    pub fn visit_leaves(&self, visit: &mut impl FnMut(&Self, Range<usize>)) {
        match &*self.node {
            Node::Constant(..) | Node::Net(_) => visit(self, 0..self.bits),
            Node::Slice(of, low) if of.as_net().is_some() => visit(of, *low..low + self.bits),
            Node::Slice(a, _) | Node::Not(a) | Node::Reduce(_, a) => a.visit_leaves(visit),
            Node::Concat(parts) => parts.iter().for_each(|part| part.visit_leaves(visit)),
            Node::Binary(_, a, b) => [a, b].iter().for_each(|x| x.visit_leaves(visit)),
            Node::Mux(test, a, b) => [test, a, b].iter().for_each(|x| x.visit_leaves(visit)),
        }
    }

    /// The nets that it reads.
    pub fn nets(&self) -> Vec<String> {
        let mut nets = Vec::new();
        self.visit_leaves(&mut |leaf, _| nets.extend(leaf.as_net().map(String::from)));
        nets
    }
}
