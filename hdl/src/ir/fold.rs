//! Constructors that simplify as they build.

use super::expr::{Expr, Node, Op};
use crate::blocks::{Word, bit_cast_to};

impl Expr {
    /// Cut, or extended with zeros, to `bits`.
    pub fn resize(&self, bits: usize) -> Self {
        self.slice(0, bits)
    }

    /// Cut, or extended with copies of the top bit, to `bits`.
    pub fn resize_signed(&self, bits: usize) -> Self {
        let sign = self.slice(self.bits.saturating_sub(1), 1);
        let copies = std::iter::repeat_n(sign, bits.saturating_sub(self.bits));
        Self::concat([self.resize(bits.min(self.bits))].into_iter().chain(copies))
    }

    /// `bits` bits from `low` up; zeros beyond the top.
    pub fn slice(&self, low: usize, bits: usize) -> Self {
        if low == 0 && bits == self.bits {
            return self.clone();
        }
        if let Some(word) = self.as_constant() {
            return Self::constant(&bit_cast_to(word >> low, bits));
        }
        if bits == 0 || low >= self.bits {
            return Self::zeros(bits);
        }
        let inside = self.bits - low;
        if bits > inside {
            return Self::concat([self.slice(low, inside), Self::zeros(bits - inside)]);
        }
        // Verilog slices only a net, so the slice moves inwards wherever that is sound.
        let part = |expr: &Self| expr.slice(low, bits);
        match &*self.node {
            Node::Slice(of, base) => of.slice(base + low, bits),
            Node::Concat(parts) => slice_of_parts(parts, low, bits),
            Node::Not(a) => part(a).inverted(),
            Node::Mux(test, a, b) => Self::mux(test.clone(), part(a), part(b)),
            Node::Binary(op, a, b) if op.is_bitwise() => Self::binary(*op, part(a), part(b)),
            Node::Binary(op @ (Op::Add | Op::Sub | Op::Mul | Op::SignedMul), a, b) if low == 0 => {
                Self::binary(*op, part(a), part(b))
            }
            Node::Binary(Op::Shl, a, b) if low == 0 => Self::binary(Op::Shl, part(a), b.clone()),
            _ => Self::new(bits, Node::Slice(self.clone(), low)),
        }
    }

    /// The same with `field` in place of the bits from `low` up.
    pub fn replace(&self, low: usize, field: &Self) -> Self {
        let high = low + field.bits;
        let above = self.slice(high, self.bits.saturating_sub(high));
        Self::concat([self.slice(0, low), field.clone(), above]).resize(self.bits)
    }

    pub fn concat(parts: impl IntoIterator<Item = Self>) -> Self {
        let mut flat: Vec<Self> = Vec::new();
        for whole in parts.into_iter().filter(|part| part.bits > 0) {
            for part in whole.parts() {
                match flat.last().and_then(|below| merged(below, part)) {
                    Some(both) => *flat.last_mut().expect("it was merged") = both,
                    None => flat.push(part.clone()),
                }
            }
        }
        match flat.as_slice() {
            [only] => only.clone(),
            _ => Self::new(flat.iter().map(|part| part.bits).sum(), Node::Concat(flat)),
        }
    }

    pub fn inverted(&self) -> Self {
        match (&*self.node, self.as_constant()) {
            (_, Some(word)) => Self::constant(&!word),
            (Node::Not(a), _) => a.clone(),
            _ => Self::new(self.bits, Node::Not(self.clone())),
        }
    }

    pub fn reduce(&self, op: Op) -> Self {
        match self.as_constant() {
            Some(word) if op == Op::And => Self::constant(&word.all().into()),
            Some(word) if op == Op::Or => Self::constant(&word.any().into()),
            Some(word) => Self::constant(&word.xor().into()),
            None if self.bits == 1 => self.clone(),
            None => Self::new(1, Node::Reduce(op, self.clone())),
        }
    }

    /// The narrower operand is extended, except that a shift is as wide as what it shifts.
    pub fn binary(op: Op, a: Self, b: Self) -> Self {
        if matches!(op, Op::Shl | Op::Shr | Op::SignedShr) {
            return shift(op, a, b);
        }
        let width = a.bits.max(b.bits);
        let (a, b) = (a.resize(width), b.resize(width));
        let bits = if op.is_comparison() { 1 } else { width };
        let folded = match (a.as_constant(), b.as_constant()) {
            (Some(x), Some(y)) => Some(Self::constant(&op.apply(x, y)).resize(bits)),
            (None, Some(y)) => with_constant(op, &a, &y),
            (Some(x), None) => mirrored(op).and_then(|op| with_constant(op, &b, &x)),
            (None, None) => None,
        };
        folded.unwrap_or_else(|| Self::new(bits, Node::Binary(op, a, b)))
    }

    pub fn mux(test: Self, a: Self, b: Self) -> Self {
        if let Some(test) = test.as_constant() {
            return if test.any() { a } else { b };
        }
        let bit = |expr: &Self| Some(expr.as_constant().filter(|_| expr.bits == 1)?.any());
        match (bit(&a), bit(&b)) {
            _ if a == b => a,
            (Some(true), _) => Self::binary(Op::Or, test, b),
            (Some(false), _) => Self::binary(Op::And, test.inverted(), b),
            (_, Some(true)) => Self::binary(Op::Or, test.inverted(), a),
            (_, Some(false)) => Self::binary(Op::And, test, a),
            _ => Self::new(a.bits, Node::Mux(test, a, b)),
        }
    }
}

fn slice_of_parts(parts: &[Expr], low: usize, bits: usize) -> Expr {
    let mut start = 0;
    Expr::concat(parts.iter().map(|part| {
        let within = |bit: usize| bit.saturating_sub(start).min(part.bits);
        let (from, to) = (within(low), within(low + bits));
        start += part.bits;
        part.slice(from, to - from)
    }))
}

/// Two neighbours in a concatenation as one, if they are numbers or continue each other.
fn merged(below: &Expr, above: &Expr) -> Option<Expr> {
    let bits = below.bits + above.bits;
    match (&*below.node, &*above.node) {
        (Node::Constant(low, None), Node::Constant(high, None)) => {
            Some(Expr::constant(&Word::new(bits, high << below.bits | low)))
        }
        (Node::Slice(a, low), Node::Slice(b, high)) if a == b && low + below.bits == *high => {
            Some(a.slice(*low, bits))
        }
        _ => None,
    }
}

fn shift(op: Op, a: Expr, distance: Expr) -> Expr {
    match distance.as_constant().map(|word| word.index().min(a.bits)) {
        Some(by) if op == Op::Shr => a.slice(by, a.bits),
        Some(by) if op == Op::SignedShr => {
            let by = by.min(a.bits.saturating_sub(1));
            a.slice(by, a.bits - by).resize_signed(a.bits)
        }
        Some(by) => Expr::concat([Expr::zeros(by), a.slice(0, a.bits - by)]),
        None => Expr::new(a.bits, Node::Binary(op, a, distance)),
    }
}

/// The operator that gives the same answer with its operands swapped.
fn mirrored(op: Op) -> Option<Op> {
    match op {
        Op::Sub | Op::Shl | Op::Shr | Op::SignedShr => None,
        Op::SignedLt | Op::SignedLe | Op::SignedGt | Op::SignedGe => {
            mirrored(op.unsigned()).map(Op::signed)
        }
        Op::Lt => Some(Op::Gt),
        Op::Le => Some(Op::Ge),
        Op::Gt => Some(Op::Lt),
        Op::Ge => Some(Op::Le),
        _ => Some(op),
    }
}

/// `a op word`, where that is something simpler.
fn with_constant(op: Op, a: &Expr, word: &Word) -> Option<Expr> {
    let (zeros, ones) = (!word.any(), word.all());
    let truth = |value: bool| Some(Expr::constant(&value.into()));
    match op {
        Op::Or | Op::Xor | Op::Add | Op::Sub if zeros => Some(a.clone()),
        Op::And if ones => Some(a.clone()),
        Op::Mul | Op::SignedMul if *word == 1 => Some(a.clone()),
        Op::And | Op::Mul | Op::SignedMul if zeros => Some(Expr::constant(word)),
        Op::Or if ones => Some(Expr::constant(word)),
        Op::Xor if ones => Some(a.inverted()),
        Op::Eq | Op::Ne if a.bits == 1 && ones == (op == Op::Eq) => Some(a.clone()),
        Op::Eq | Op::Ne if a.bits == 1 => Some(a.inverted()),
        Op::Lt | Op::Ge if zeros => truth(op == Op::Ge),
        Op::Le | Op::Gt if ones => truth(op == Op::Le),
        Op::SignedLt if zeros => Some(a.slice(a.bits - 1, 1)),
        Op::SignedGe if zeros => Some(a.slice(a.bits - 1, 1).inverted()),
        _ => None,
    }
}
