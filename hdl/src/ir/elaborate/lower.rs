//! From the tree that `#[hdl_gen]` records to statements that mean what the Rust means.

use rust_hdl_core::ast::{
    VerilogBlockOrConditional as Else, VerilogCase, VerilogConditional,
    VerilogExpression as Syntax, VerilogLink, VerilogLoop, VerilogMatch, VerilogStatement,
};

use super::Options;
use super::names::Names;
use super::scope::{Scope, literal_word};
use super::values::Value;
use crate::blocks::Word;
use crate::ir::error::{BlockError, Result, as_in_rust, bits};
use crate::ir::expr::{Expr, Op};
use crate::ir::statement::{Arm, Statement};

/// `scope`'s statements. Each of its nets, and its children's ports, is named with `prefix`.
pub fn lower(scope: &Scope, prefix: &str, options: Options) -> Result<Vec<Statement>> {
    let mut lowering = Lowering {
        scope,
        prefix,
        options,
        names: Names::of(scope, prefix),
        target: None,
        unequal: Vec::new(),
    };
    let statements = lowering.block(&scope.body)?;
    for link in lowering.unequal {
        options.doubt(|| link.error)?;
    }
    Ok(statements)
}

pub struct Lowering<'a> {
    scope: &'a Scope,
    prefix: &'a str,
    pub options: Options<'a>,
    pub names: Names<'a>,
    /// The signal whose value is being lowered.
    target: Option<String>,
    unequal: Vec<UnequalLink>,
}

/// A wire between ends of different widths. It is a mistake unless its signal is assigned again,
/// on every path.
#[derive(Clone, PartialEq)]
struct UnequalLink {
    target: Option<String>,
    error: BlockError,
}

impl Lowering<'_> {
    /// An error that names the first signal in `about`, or else the one being assigned.
    pub fn error(&self, about: Option<&Expr>, cause: impl Into<String>, help: &str) -> BlockError {
        let net = about.and_then(|expr| expr.nets().into_iter().next());
        let own = net.as_ref().and_then(|net| net.strip_prefix(self.prefix));
        let origin = &self.scope.origin;
        let signal = own.or(self.target.as_deref()).map(|x| self.scope.signal(x));
        signal.as_ref().unwrap_or(origin).error(cause, help)
    }

    fn block(&mut self, block: &[VerilogStatement]) -> Result<Vec<Statement>> {
        let mut statements = Vec::new();
        for statement in block {
            statements.extend(self.statement(statement)?);
        }
        Ok(statements)
    }

    /// One branch of a choice. The unequal links that outlast it are added to `left`.
    fn alternative(
        &mut self,
        block: &[VerilogStatement],
        left: &mut Vec<UnequalLink>,
    ) -> Result<Vec<Statement>> {
        let before = self.unequal.clone();
        let statements = self.block(block);
        for link in std::mem::replace(&mut self.unequal, before) {
            if !left.contains(&link) {
                left.push(link);
            }
        }
        statements
    }

    fn statement(&mut self, statement: &VerilogStatement) -> Result<Vec<Statement>> {
        self.target = None;
        match statement {
            VerilogStatement::Assignment(target, value) => {
                let target = self.target(target)?;
                (self.unequal).retain(|link| link.target != self.target);
                Ok(assign(&target, self.fitted(value, target.bits)?))
            }
            VerilogStatement::SliceAssignment {
                base,
                width,
                offset,
                replacement,
            } => {
                let target = self.target(base)?;
                let field = self.fitted(replacement, *width)?;
                let value = self.replace(target.clone(), self.expr(offset)?, field)?;
                Ok(assign(&target, value))
            }
            VerilogStatement::If(branch) => self.branch(branch),
            VerilogStatement::Match(choice) => self.choice(choice),
            VerilogStatement::Loop(each) => self.unroll(each),
            VerilogStatement::Comment(source) => Ok(vec![Statement::Comment(comment_text(source))]),
            VerilogStatement::Link(links) => {
                let wires: Result<Vec<_>> = links.iter().map(|link| self.link(link)).collect();
                Ok(wires?.concat())
            }
            VerilogStatement::Macro(block) => self.block(block),
        }
    }

    fn target(&mut self, syntax: &Syntax) -> Result<Expr> {
        let Syntax::Signal(path) = syntax else {
            let help = "assign a whole signal, with `replace_bit` to change a part";
            return Err(self.error(None, "an expression is assigned", help));
        };
        let (name, net) = self.names.target(path)?;
        self.target = Some(name);
        Ok(net)
    }

    /// A branch that a parameter switches off is not read, and so need not make sense.
    fn branch(&mut self, branch: &VerilogConditional) -> Result<Vec<Statement>> {
        let test = self.expr(&branch.test)?;
        let otherwise = match &branch.otherwise {
            Else::Block(block) => &block[..],
            Else::Conditional(next) => std::slice::from_ref(&**next),
            Else::None => &[],
        };
        if let Some(test) = test.as_constant() {
            return self.block(if test.any() { &branch.then } else { otherwise });
        }
        let mut unequal = Vec::new();
        let then = self.alternative(&branch.then, &mut unequal)?;
        let otherwise = self.alternative(otherwise, &mut unequal)?;
        self.unequal = unequal;
        Ok(Statement::branch(test, then, otherwise))
    }

    /// Rust has checked that the arms cover every value, so the last takes all that are left.
    fn choice(&mut self, choice: &VerilogMatch) -> Result<Vec<Statement>> {
        let subject = self.expr(&choice.test)?;
        let is_wild = |arm: &VerilogCase| arm.condition == "default";
        let reachable = choice.cases.split_inclusive(is_wild).next();
        let Some((last, others)) = reachable.and_then(<[_]>::split_last) else {
            return Ok(Vec::new());
        };
        let (mut arms, mut unequal) = (Vec::<Arm>::new(), Vec::new());
        for arm in others {
            self.target = None;
            let label = self.names.read(&arm.condition)?.natural();
            self.check_comparable(&subject, &label)?;
            if !arms.iter().any(|earlier| earlier.labels[0] == label) {
                let (labels, body) = (vec![label], self.alternative(&arm.block, &mut unequal)?);
                arms.push(Arm { labels, body });
            }
        }
        let mut rest = self.alternative(&last.block, &mut unequal)?;
        self.unequal = unequal;
        let is_state = |arm: &VerilogCase| self.names.state(&arm.condition).is_some();
        if !others.iter().all(is_state) {
            for Arm { mut labels, body } in arms.into_iter().rev() {
                let test = Expr::binary(Op::Eq, subject.clone(), labels.remove(0));
                rest = Statement::branch(test, body, rest);
            }
            return Ok(rest);
        }
        if let Some(state) = self.names.state(&last.condition) {
            let named = arms.iter().map(|arm| &arm.labels[0]).chain([&state]);
            let named = Vec::from_iter(named.filter_map(Expr::as_constant));
            let codes = (0..1usize << state.bits).map(|code| Word::new(state.bits, code));
            let spare = codes.filter(|code| !named.contains(code));
            let mut labels = vec![state.clone()];
            labels.extend(spare.map(|code| Expr::constant(&code)));
            let body = std::mem::take(&mut rest);
            arms.push(Arm { labels, body });
        }
        Ok(Statement::case(subject, arms, rest))
    }

    fn unroll(&mut self, each: &VerilogLoop) -> Result<Vec<Statement>> {
        const MOST_TURNS: usize = 1 << 16;
        let [from, to] = [&each.from, &each.to].map(|bound| Some(literal_word(bound)?.index()));
        let range = from.zip(to).map(|(from, to)| from..to);
        let Some(range) = range.filter(|range| range.len() <= MOST_TURNS) else {
            let name = &each.index;
            let cause =
                format!("the loop over `{name}` is negative or has over {MOST_TURNS} turns");
            let help = "each turn is a copy of the logic; count with a register instead";
            return Err(self.error(None, cause, help));
        };
        let mut statements = Vec::new();
        let outer = self.names.constants.remove(&each.index);
        for index in range {
            (self.names.constants).insert(each.index.clone(), Value::Number(index));
            statements.extend(self.block(&each.block)?);
        }
        self.names.constants.remove(&each.index);
        (self.names.constants).extend(outer.map(|value| (each.index.clone(), value)));
        Ok(statements)
    }

    /// One wire of a `join` or a `link`.
    fn link(&mut self, link: &VerilogLink) -> Result<Vec<Statement>> {
        let (ends, to, from) = match link {
            VerilogLink::Forward(ends) => (ends, &ends.other_name, &ends.owner_name),
            // A bidirectional port was refused where it was declared.
            VerilogLink::Backward(ends) | VerilogLink::Bidirectional(ends) => {
                (ends, &ends.owner_name, &ends.other_name)
            }
        };
        let field = ends.my_name.replace('.', "$");
        let target = self.target(&Syntax::Signal(format!("{to}{field}")))?;
        let source = self.names.resolve(&format!("{from}{field}"))?;
        let value = self.names.read(&source)?.natural();
        if value.bits != target.bits {
            let (own, other, source) = (bits(target.bits), bits(value.bits), as_in_rust(&source));
            let cause = format!("it has {own}, but is connected to `{source}`, which has {other}");
            let help = "give both ends the same shape, or assign this signal yourself afterwards";
            self.unequal.push(UnequalLink {
                target: self.target.clone(),
                error: self.error(None, cause, help),
            });
        }
        Ok(assign(&target, value.resize(target.bits)))
    }
}

/// A bus of no bits has become a constant, and takes no assignment.
fn assign(target: &Expr, value: Expr) -> Vec<Statement> {
    Vec::from_iter((target.as_net()).map(|net| Statement::Assign(net.into(), value)))
}

/// The words of `comment!("…")`, which rust-hdl records as source text.
fn comment_text(source: &str) -> String {
    let start = source.find('"').map_or(0, |quote| quote + 1);
    let end = source.rfind('"').filter(|&quote| quote >= start);
    let words = source[start..end.unwrap_or(source.len())].split_whitespace();
    Vec::from_iter(words.filter(|word| *word != "\\")).join(" ")
}
