//! From the tree that `#[hdl_gen]` records to statements that mean what the Rust means.

use std::collections::HashMap;

use rust_hdl_core::ast::{
    VerilogBlockOrConditional as Else, VerilogCase, VerilogExpression as Syntax, VerilogLink,
    VerilogOp, VerilogOpUnary, VerilogStatement,
};

use super::scope::{Parameter, Scope, literal_word};
use crate::blocks::Word;
use crate::ir::expr::{Expr, Node, Op};
use crate::ir::statement::Statement;

/// `scope`'s statements. Each of its nets, and its children's ports, is named with `prefix`.
pub fn lower(scope: &Scope, prefix: &str) -> Vec<Statement> {
    let mut names = HashMap::new();
    let own = scope
        .signals
        .iter()
        .map(|field| (field.name.clone(), field));
    let children = scope.children.iter().flat_map(|child| {
        let ports = child.ports();
        ports.map(|port| (format!("{}${}", child.name, port.name), port))
    });
    for (name, field) in own.chain(children) {
        let net = Expr::net(&format!("{prefix}{name}"), field.bits);
        names.insert(name, Value::Sized(net));
    }
    for (name, parameter) in &scope.constants {
        let value = match parameter {
            Parameter::Integer(number) => Value::Number(*number),
            Parameter::Word(word) => {
                let name = (word.bits() > 1).then(|| format!("{prefix}{name}"));
                let node = Node::Constant(word.value().clone(), name);
                Value::Sized(Expr::new(word.bits(), node))
            }
        };
        names.insert(name.clone(), value);
    }
    Lowering { names }.block(&scope.body)
}

#[derive(Clone)]
enum Value {
    /// Takes its width from whatever it meets.
    Number(usize),
    Sized(Expr),
}

impl Value {
    fn sized(self, bits: usize) -> Expr {
        self.natural().resize(bits)
    }

    /// A number is as wide as it needs to be.
    fn natural(self) -> Expr {
        match self {
            Self::Number(number) => Expr::constant(&number.into()),
            Self::Sized(expr) => expr,
        }
    }
}

struct Lowering {
    /// Signals, parameters and the loop indices in force.
    names: HashMap<String, Value>,
}

impl Lowering {
    fn block(&mut self, block: &[VerilogStatement]) -> Vec<Statement> {
        block.iter().flat_map(|each| self.statement(each)).collect()
    }

    fn statement(&mut self, statement: &VerilogStatement) -> Vec<Statement> {
        match statement {
            VerilogStatement::Assignment(target, value) => {
                assign(self.value(target), self.value(value))
            }
            VerilogStatement::SliceAssignment {
                base,
                width,
                offset,
                replacement,
            } => {
                let field = self.value(replacement).sized(*width);
                let value = replace(self.expr(base), self.expr(offset), field);
                assign(self.value(base), Value::Sized(value))
            }
            VerilogStatement::If(branch) => {
                let otherwise = match &branch.otherwise {
                    Else::Block(block) => self.block(block),
                    Else::Conditional(next) => self.statement(next),
                    Else::None => Vec::new(),
                };
                Statement::branch(self.expr(&branch.test), self.block(&branch.then), otherwise)
            }
            VerilogStatement::Match(choice) => self.arms(&self.expr(&choice.test), &choice.cases),
            VerilogStatement::Loop(each) => (each.from.as_usize()..each.to.as_usize())
                .flat_map(|index| {
                    let outer = self.names.insert(each.index.clone(), Value::Number(index));
                    let body = self.block(&each.block);
                    self.names
                        .extend(outer.map(|value| (each.index.clone(), value)));
                    body
                })
                .collect(),
            VerilogStatement::Comment(source) => vec![Statement::Comment(comment_text(source))],
            VerilogStatement::Link(links) => links.iter().flat_map(|x| self.link(x)).collect(),
            VerilogStatement::Macro(block) => self.block(block),
        }
    }

    /// Rust has checked that the arms cover every value, so the last needs no test.
    fn arms(&mut self, subject: &Expr, arms: &[VerilogCase]) -> Vec<Statement> {
        let Some((arm, rest)) = arms.split_first() else {
            return Vec::new();
        };
        let body = self.block(&arm.block);
        if rest.is_empty() || arm.condition == "default" {
            return body;
        }
        let pattern = self.named(&arm.condition).natural();
        let test = Expr::binary(Op::Eq, subject.clone(), pattern);
        Statement::branch(test, body, self.arms(subject, rest))
    }

    fn link(&self, link: &VerilogLink) -> Vec<Statement> {
        let (ends, to, from) = match link {
            VerilogLink::Forward(ends) => (ends, &ends.other_name, &ends.owner_name),
            VerilogLink::Backward(ends) => (ends, &ends.owner_name, &ends.other_name),
            VerilogLink::Bidirectional(ends) => panic!("{} is bidirectional", ends.my_name),
        };
        let field = ends.my_name.replace('.', "$");
        let end = |interface: &str| self.named(&format!("{interface}{field}"));
        assign(end(to), end(from))
    }

    fn expr(&self, syntax: &Syntax) -> Expr {
        self.value(syntax).natural()
    }

    fn value(&self, syntax: &Syntax) -> Value {
        Value::Sized(match syntax {
            Syntax::Signal(name) => return self.named(name),
            Syntax::Paren(inner) => return self.value(inner),
            Syntax::Binary(a, op, b) => return binary(op, self.value(a), self.value(b)),
            Syntax::Literal(literal) => match literal_word(literal) {
                bit if bit.bits() == 1 => Expr::constant(&bit),
                number => return Value::Number(number.index()),
            },
            Syntax::Cast(inner, bits) => self.value(inner).sized(*bits),
            Syntax::Unary(op, inner) => match (op, self.value(inner)) {
                (VerilogOpUnary::Not, Value::Number(number)) => return Value::Number(!number),
                (VerilogOpUnary::Not, value) => value.natural().inverted(),
                (VerilogOpUnary::All, value) => value.natural().reduce(Op::And),
                (VerilogOpUnary::Any, value) => value.natural().reduce(Op::Or),
                (VerilogOpUnary::Xor, value) => value.natural().reduce(Op::Xor),
                (VerilogOpUnary::Neg, _) => panic!("negation is signed arithmetic"),
            },
            Syntax::Index(of, bit) => {
                Expr::binary(Op::Shr, self.expr(of), self.expr(bit)).resize(1)
            }
            Syntax::Slice(of, bits, low) => {
                Expr::binary(Op::Shr, self.expr(of), self.expr(low)).resize(*bits)
            }
            Syntax::IndexReplace(of, low, field) => {
                replace(self.expr(of), self.expr(low), self.expr(field))
            }
            Syntax::Signed(_) | Syntax::Unsigned(_) => panic!("a cast is signed arithmetic"),
        })
    }

    /// Looks up a path such as `stage[i-1]$d$next`, or reads a number.
    fn named(&self, path: &str) -> Value {
        let path = path.replace('\n', "");
        let mut pieces = path.strip_suffix("$next").unwrap_or(&path).split('[');
        let mut name = pieces.next().unwrap_or_default().to_owned();
        for piece in pieces {
            let (index, rest) = piece.split_once(']').expect("Rust's brackets match");
            name += &format!("${}{rest}", self.index(index));
        }
        let literal = || match name.as_str() {
            "true" | "false" => Some(Value::Number((name == "true").into())),
            digits => digits.parse().ok().map(Value::Number),
        };
        let value = self.names.get(&name).cloned().or_else(literal);
        value.unwrap_or_else(|| panic!("{name} is not a signal, a parameter or a loop index"))
    }

    /// An index is a sum of products of numbers, parameters and loop indices.
    fn index(&self, text: &str) -> usize {
        if let Some(at) = text.rfind(['+', '-']) {
            let (a, b) = (self.index(&text[..at]), self.index(&text[at + 1..]));
            return if text[at..].starts_with('+') {
                a + b
            } else {
                a - b
            };
        }
        let factor = |name: &str| match self.named(name.trim_end_matches("$val()")) {
            Value::Number(number) => number,
            Value::Sized(_) => panic!("{name} chooses a block, so it must be a number"),
        };
        text.split('*').map(factor).product()
    }
}

fn assign(target: Value, value: Value) -> Vec<Statement> {
    let target = target.natural();
    // A bus of no bits has become a constant, and takes no assignment.
    let net = target.as_net().map(String::from);
    Vec::from_iter(net.map(|net| Statement::Assign(net, value.sized(target.bits))))
}

fn replace(word: Expr, low: Expr, field: Expr) -> Expr {
    if let Some(low) = low.as_constant() {
        return word.replace(low.index(), &field);
    }
    let placed = |expr: &Expr| Expr::binary(Op::Shl, expr.resize(word.bits), low.clone());
    let hole = placed(&Expr::constant(&Word::ones(field.bits))).inverted();
    let field = placed(&field);
    Expr::binary(Op::Or, Expr::binary(Op::And, word, hole), field)
}

fn binary(op: &VerilogOp, a: Value, b: Value) -> Value {
    let op = match op {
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
    };
    let (a, b) = match (op, a, b) {
        (_, a, b) if op.is_comparison() => (a.natural(), b.natural()),
        (_, Value::Number(a), Value::Number(b)) => {
            let word = |number| Word::new(usize::BITS as usize, number);
            return Value::Number(op.apply(word(a), word(b)).index());
        }
        (Op::Mul, a, b) => {
            let (a, b) = (a.natural(), b.natural());
            (a.resize(a.bits + b.bits), b)
        }
        (_, a @ Value::Number(_), Value::Sized(b)) => (a.sized(b.bits), b),
        (Op::Shl | Op::Shr, a, b) => (a.natural(), b.natural()),
        (_, Value::Sized(a), b @ Value::Number(_)) => (a.clone(), b.sized(a.bits)),
        (_, a, b) => (a.natural(), b.natural()),
    };
    Value::Sized(Expr::binary(op, a, b))
}

/// The words of `comment!("…")`, which rust-hdl records as source text.
fn comment_text(source: &str) -> String {
    let start = source.find('"').map_or(0, |quote| quote + 1);
    let end = source.rfind('"').filter(|&quote| quote >= start);
    let words = source[start..end.unwrap_or(source.len())].split_whitespace();
    Vec::from_iter(words.filter(|word| *word != "\\")).join(" ")
}
