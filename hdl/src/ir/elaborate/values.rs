//! Gives each expression its width and its sign, and sees that nothing is cut off unasked.

use rust_hdl_core::ast::{VerilogExpression as Syntax, VerilogOp, VerilogOpUnary as Unary};

use super::lower::Lowering;
use super::scope::literal_word;
use crate::blocks::{SignedWord, Word};
use crate::ir::error::{Result, bits};
use crate::ir::expr::{Expr, Op};

#[derive(Clone)]
pub enum Value {
    /// Takes its width from whatever it meets. A negative one has wrapped.
    Number(usize),
    Sized(Expr),
    /// In two's complement.
    Signed(Expr),
}

impl Value {
    /// Cut or extended.
    fn sized(self, bits: usize) -> Expr {
        match self {
            Self::Signed(expr) => expr.resize_signed(bits),
            _ => self.natural().resize(bits),
        }
    }

    /// A number is as wide as it needs to be.
    pub fn natural(self) -> Expr {
        match self {
            Self::Number(number) => Expr::constant(&number.into()),
            Self::Sized(expr) | Self::Signed(expr) => expr,
        }
    }
}

impl Lowering<'_> {
    pub fn expr(&self, syntax: &Syntax) -> Result<Expr> {
        Ok(self.value(syntax)?.natural())
    }

    /// The value for a signal of `room` bits.
    pub fn fitted(&self, syntax: &Syntax, room: usize) -> Result<Expr> {
        let value = self.value(syntax)?;
        let whole = value.clone().natural();
        let lost = whole.slice(room, whole.bits.saturating_sub(room));
        if let Value::Number(number) = value {
            self.check_number(number, room, None)?;
        } else if room > 0 && lost != Expr::zeros(lost.bits) {
            let (own, given) = (bits(room), bits(whole.bits));
            let cause = match whole.as_constant() {
                Some(word) => format!("the constant {} does not fit in {own}", word.value()),
                None => format!("it has {own}, but is given {given}"),
            };
            let help = format!("widen it, or drop the top bits with `.resize({room})`");
            self.options.doubt(|| self.error(None, cause, &help))?;
        }
        Ok(value.sized(room))
    }

    /// `word`, with `field` in place of the bits from `low` up.
    pub fn replace(&self, word: Expr, low: Expr, field: Expr) -> Result<Expr> {
        self.check_range(&word, &low, field.bits)?;
        if let Some(low) = low.as_constant() {
            return Ok(word.replace(low.index().min(word.bits), &field));
        }
        let placed = |expr: &Expr| Expr::binary(Op::Shl, expr.resize(word.bits), low.clone());
        let hole = placed(&Expr::constant(&Word::ones(field.bits))).inverted();
        let field = placed(&field);
        let rest = Expr::binary(Op::And, word, hole);
        Ok(Expr::binary(Op::Or, rest, field))
    }

    /// Refuses a test for a constant that `subject` is too narrow to equal.
    pub fn check_comparable(&self, subject: &Expr, other: &Expr) -> Result {
        let is_variable = subject.as_constant().is_none();
        match other.as_constant() {
            Some(word) if is_variable && word.value().bits() > subject.bits as u64 => {
                let (room, value) = (bits(subject.bits), word.value());
                let cause = format!("a value of {room} is compared with {value}, and never equal");
                let help = "widen the value, or correct the constant";
                (self.options).doubt(|| self.error(Some(subject), cause, help))
            }
            _ => Ok(()),
        }
    }

    /// A mask such as `!3` fits if 3 does, and a bus of no bits ignores everything.
    fn check_number(&self, number: usize, room: usize, about: Option<&Expr>) -> Result {
        if room == 0 || Word::from(number.min(!number)).bits() <= room {
            return Ok(());
        }
        let cause = format!("the constant {number} does not fit in {}", bits(room));
        let help = "widen the signal, or correct the constant";
        self.options.doubt(|| self.error(about, cause, help))
    }

    fn check_range(&self, word: &Expr, low: &Expr, count: usize) -> Result {
        let low = low.as_constant().map_or(0, |low| low.index());
        let end = low.saturating_add(count);
        if word.bits == 0 || count == 0 || end <= word.bits {
            return Ok(());
        }
        let cause = format!("a value of {} has no bit {}", bits(word.bits), end - 1);
        let help = "bits count from 0; lower the index, or widen the value with `.resize(bits)`";
        self.options.doubt(|| self.error(Some(word), cause, help))
    }

    fn value(&self, syntax: &Syntax) -> Result<Value> {
        Ok(Value::Sized(match syntax {
            Syntax::Signal(name) => return self.names.read(name),
            Syntax::Paren(inner) => return self.value(inner),
            Syntax::Binary(a, op, b) => {
                return self.binary(operator(op), self.value(a)?, self.value(b)?);
            }
            Syntax::Unary(op, inner) => return Ok(unary(op, self.value(inner)?)),
            Syntax::Literal(literal) => match literal_word(literal) {
                Some(word) if word.bits() == 1 || word > usize::MAX => Expr::constant(&word),
                Some(number) => return Ok(Value::Number(number.index())),
                None => {
                    let help = "write its type, as in `0xFFFF_FFFF_usize`";
                    return Err(self.error(None, "a number has overflowed its `i32`", help));
                }
            },
            Syntax::Cast(inner, bits) => self.value(inner)?.sized(*bits),
            Syntax::Index(of, bit) => self.select(self.value(of)?, self.expr(bit)?, 1)?,
            Syntax::Slice(of, bits, low) => match self.value(of)? {
                Value::Signed(of) => return Err(self.unsupported(&of, "`get_bits`")),
                of => self.select(of, self.expr(low)?, *bits)?,
            },
            Syntax::IndexReplace(of, low, value) if is_loop_cast(low) => {
                self.value(value)?.sized(self.expr(of)?.bits)
            }
            Syntax::IndexReplace(of, low, field) => {
                self.replace(self.expr(of)?, self.expr(low)?, self.expr(field)?)?
            }
            Syntax::Signed(inner) => {
                return match self.value(inner)? {
                    Value::Sized(expr) => Ok(Value::Signed(expr)),
                    // rust-hdl does not record the width of this one.
                    Value::Signed(of) => Err(self.unsupported(&of, "`signed_bit_cast`")),
                    number => Ok(number),
                };
            }
            Syntax::Unsigned(inner) => self.expr(inner)?,
        }))
    }

    fn unsupported(&self, of: &Expr, what: &str) -> crate::BlockError {
        let cause = format!("{what} is not supported on a signed value");
        let help = "use `>>` and `.resize(bits)`, or `.unsigned()` first";
        self.error(Some(of), cause, help)
    }

    fn select(&self, of: Value, low: Expr, count: usize) -> Result<Expr> {
        let of = of.natural();
        self.check_range(&of, &low, count)?;
        Ok(Expr::binary(Op::Shr, of, low).resize(count))
    }

    fn binary(&self, op: Op, a: Value, b: Value) -> Result<Value> {
        use Value::{Number, Signed, Sized};
        let (a, b) = match (op, a, b) {
            (Op::Shl | Op::Shr, Signed(a), distance) => {
                return Ok(Signed(Expr::binary(op.signed(), a, distance.natural())));
            }
            (Op::Shl | Op::Shr, Sized(a), distance) => (a, distance.natural()),
            (_, a @ Signed(_), b) | (_, a, b @ Signed(_)) => return self.signed(op, a, b),
            (_, a, b) if op.is_comparison() => {
                let (a, b) = (a.natural(), b.natural());
                if matches!(op, Op::Eq | Op::Ne) {
                    self.check_comparable(&a, &b)?;
                    self.check_comparable(&b, &a)?;
                }
                (a, b)
            }
            (_, Number(a), Number(b)) => {
                let word = |number| Word::new(usize::BITS as usize, number);
                let result = Word::new(
                    usize::BITS as usize,
                    op.apply(word(a), word(b)).value().clone(),
                );
                return Ok(Number(result.index()));
            }
            (Op::Mul, a, b) => {
                let (a, b) = (a.natural(), b.natural());
                (a.resize(a.bits + b.bits), b)
            }
            (_, Number(a), Sized(b)) => (self.beside(a, &b)?, b),
            (_, Sized(a), Number(b)) => (a.clone(), self.beside(b, &a)?),
            (_, a, b) => (a.natural(), b.natural()),
        };
        Ok(Sized(Expr::binary(op, a, b)))
    }

    /// `number`, as wide as `other`.
    fn beside(&self, number: usize, other: &Expr) -> Result<Expr> {
        self.check_number(number, other.bits, Some(other))?;
        Ok(Value::Number(number).sized(other.bits))
    }

    /// As [`SignedWord`] has it.
    fn signed(&self, op: Op, a: Value, b: Value) -> Result<Value> {
        let [a, b] = [a, b].map(|value| match value {
            Value::Signed(expr) => Ok(expr),
            Value::Number(x) => Ok(Expr::constant(&SignedWord::from(x as isize).into())),
            Value::Sized(expr) => Err(self.error(
                Some(&expr),
                "a signed value meets an unsigned one",
                "read both with `.signed()`, after widening the unsigned one by a bit",
            )),
        });
        let (a, b) = (a?, b?);
        let width = match op {
            Op::Mul => a.bits + b.bits,
            _ => a.bits.max(b.bits),
        };
        let result = Expr::binary(op.signed(), a.resize_signed(width), b.resize_signed(width));
        Ok(match op.is_comparison() {
            true => Value::Sized(result),
            false => Value::Signed(result),
        })
    }
}

/// How `#[block]` records a `resize` inside a loop.
fn is_loop_cast(low: &Syntax) -> bool {
    matches!(low, Syntax::Literal(literal) if literal_word(literal).is_some_and(|x| x.bits() == 1))
}

fn unary(op: &Unary, value: Value) -> Value {
    let apply = |a: Expr| match op {
        Unary::Not => a.inverted(),
        Unary::Neg => Expr::binary(Op::Sub, Expr::zeros(a.bits), a),
        Unary::All => a.reduce(Op::And),
        Unary::Any => a.reduce(Op::Or),
        Unary::Xor => a.reduce(Op::Xor),
    };
    match (op, value) {
        (Unary::Not, Value::Number(number)) => Value::Number(!number),
        (Unary::Neg, Value::Number(number)) => Value::Number(number.wrapping_neg()),
        (Unary::Not | Unary::Neg, Value::Signed(a)) => Value::Signed(apply(a)),
        (_, value) => Value::Sized(apply(value.natural())),
    }
}

fn operator(op: &VerilogOp) -> Op {
    match op {
        VerilogOp::LogicalAnd | VerilogOp::BitAnd => Op::And,
        VerilogOp::LogicalOr | VerilogOp::BitOr => Op::Or,
        VerilogOp::BitXor => Op::Xor,
        VerilogOp::Add => Op::Add,
        VerilogOp::Sub => Op::Sub,
        VerilogOp::Mul => Op::Mul,
        VerilogOp::Shl => Op::Shl,
        VerilogOp::Shr => Op::Shr,
        VerilogOp::Eq => Op::Eq,
        VerilogOp::Ne => Op::Ne,
        VerilogOp::Lt => Op::Lt,
        VerilogOp::Le => Op::Le,
        VerilogOp::Gt => Op::Gt,
        VerilogOp::Ge => Op::Ge,
    }
}
