//! Runs a block's statements symbolically. In Rust a later assignment wins; in the result each
//! wire has one expression, and only registers keep their `if`s and `case`s.

use std::collections::{BTreeMap, HashMap, HashSet};

use rust_hdl_core::prelude::AtomKind;

use super::local;
use super::scope::Scope;
use crate::ir::error::{BlockError, Origin, Result};
use crate::ir::expr::Expr;
use crate::ir::module::{Net, NetKind, Paragraph, Role};
use crate::ir::statement::{Arm, Statement, expressions, select, targets};

/// How many nodes a variable's value may gain, beyond the block's longest expression, before it
/// gets a wire. Without one, a loop that reads its own result doubles it at every turn.
const MOST_GROWTH: usize = 100;

/// The logic of `scope`'s statements, and the wires that had to be added for it.
///
/// A signal belongs to the paragraph that first assigns it, and takes its reset along.
pub fn paragraphs(
    statements: &[Statement],
    scope: &Scope,
    prefix: &str,
) -> Result<(Vec<Paragraph>, Vec<Net>)> {
    let mut flow = Flow::new(statements, scope, prefix);
    let clocked = without_holds(flow.run(statements)?);

    let mut paragraphs = Vec::new();
    let mut placed = HashSet::new();
    for group in statements.chunk_by(|_, next| !matches!(next, Statement::Comment(_))) {
        let mut paragraph = Paragraph::default();
        if let Statement::Comment(text) = &group[0] {
            paragraph.comment = Some(text.clone());
        }
        let mut registers = HashSet::new();
        let changes = group.iter().filter(|each| !flow.is_hold(each));
        for target in changes.flat_map(|each| targets(std::slice::from_ref(each))) {
            if !placed.insert(target) {
                continue;
            }
            let value = flow.values.get(target).cloned().flatten();
            let value = value.ok_or_else(|| flow.latch(target))?;
            if let Some(output) = flow.registers.get(target) {
                registers.insert(output.as_str());
            } else {
                let steps = flow.steps.get(target).into_iter().flatten();
                paragraph.wires.extend(steps.cloned());
                paragraph.wires.push((target.into(), value));
            }
        }
        paragraph.clocked = select(&clocked, |name| registers.contains(name));
        paragraphs.push(paragraph);
    }
    let steps = flow.steps.iter().flat_map(|(target, steps)| {
        let origin = flow.origin(target);
        let wire = move |(name, value): &(String, Expr)| {
            local(name.clone(), value.bits, NetKind::Wire, origin.clone())
        };
        steps.iter().map(wire)
    });
    Ok((paragraphs, steps.collect()))
}

/// Drops the opening `q <= q` of each register, which Verilog implies.
fn without_holds(statements: Vec<Statement>) -> Vec<Statement> {
    let mut kept = Vec::new();
    for statement in statements {
        let implied = matches!(&statement, Statement::Assign(target, value)
            if value.as_net() == Some(target) && !targets(&kept).contains(&target.as_str()));
        if !implied {
            kept.push(statement);
        }
    }
    kept
}

/// What each net holds so far: `None` if only some paths have assigned it.
type Values<'a> = BTreeMap<&'a str, Option<Expr>>;

struct Flow<'a> {
    scope: &'a Scope,
    prefix: &'a str,
    /// Each register's input, and its output.
    registers: HashMap<String, String>,
    /// The nets that read as their latest assignment: the block's locals and outputs.
    variables: HashSet<String>,
    assignments_left: HashMap<&'a str, usize>,
    values: Values<'a>,
    /// For each variable, the wires that hold its earlier values.
    steps: BTreeMap<&'a str, Vec<(String, Expr)>>,
    most_nodes: usize,
}

impl<'a> Flow<'a> {
    fn new(body: &'a [Statement], scope: &'a Scope, prefix: &'a str) -> Self {
        let registers = scope.children.iter().filter(|child| child.is_register());
        let ends = |x: &Scope| ["d", "q"].map(|end| format!("{prefix}{}${end}", x.name));
        let variables = scope.signals.iter();
        let variables = variables.filter(|field| field.kind != AtomKind::InputParameter);
        let mut assignments_left = HashMap::new();
        for target in targets(body) {
            *assignments_left.entry(target).or_default() += 1;
        }
        let longest = expressions(body).iter().map(|expr| expr.nodes).max();
        Self {
            scope,
            prefix,
            registers: registers.map(|register| ends(register).into()).collect(),
            variables: variables.map(|x| format!("{prefix}{}", x.name)).collect(),
            assignments_left,
            values: Values::new(),
            steps: BTreeMap::new(),
            most_nodes: longest.unwrap_or(0) + MOST_GROWTH,
        }
    }

    /// Updates `values`, and returns the statements that assign registers.
    fn run(&mut self, statements: &'a [Statement]) -> Result<Vec<Statement>> {
        let mut clocked = Vec::new();
        for statement in statements {
            match statement {
                Statement::Assign(target, value) => {
                    let value = self.read(value, Some(target))?;
                    if let Some(output) = self.registers.get(target) {
                        clocked.push(Statement::Assign(output.clone(), value.clone()));
                    }
                    self.assignments_left
                        .entry(target)
                        .and_modify(|left| *left -= 1);
                    self.set(target, Some(value));
                }
                Statement::If(test, then, otherwise) => {
                    let test = self.read(test, None)?;
                    let (then, if_set) = self.run_aside(then)?;
                    let otherwise = self.run(otherwise)?;
                    self.merge(&test, &if_set);
                    clocked.extend(Statement::branch(test, then, otherwise));
                }
                Statement::Case(subject, arms, otherwise) => {
                    clocked.extend(self.run_case(subject, arms, otherwise)?);
                }
                Statement::Comment(_) => {}
            }
        }
        Ok(clocked)
    }

    /// The same, but it returns the new values and leaves the old.
    fn run_aside(&mut self, statements: &'a [Statement]) -> Result<(Vec<Statement>, Values<'a>)> {
        let before = self.values.clone();
        let clocked = self.run(statements)?;
        Ok((clocked, std::mem::replace(&mut self.values, before)))
    }

    fn run_case(
        &mut self,
        subject: &Expr,
        arms: &'a [Arm],
        otherwise: &'a [Statement],
    ) -> Result<Vec<Statement>> {
        let subject = self.read(subject, None)?;
        let (mut clocked, mut outcomes) = (Vec::new(), Vec::new());
        for arm in arms {
            let (body, values) = self.run_aside(&arm.body)?;
            let labels = arm.labels.clone();
            clocked.push(Arm { labels, body });
            outcomes.push((arm.test(&subject), values));
        }
        let otherwise = self.run(otherwise)?;
        let labels: usize = arms.iter().map(|arm| arm.labels.len()).sum();
        let is_full = labels.is_power_of_two() && labels.ilog2() as usize == subject.bits;
        if let Some((_, last)) = outcomes.pop_if(|_| is_full) {
            self.values = last;
        }
        for (test, values) in outcomes.iter().rev() {
            self.merge(test, values);
        }
        Ok(Statement::case(subject, clocked, otherwise))
    }

    fn merge(&mut self, test: &Expr, if_set: &Values<'a>) {
        let if_clear = std::mem::take(&mut self.values);
        let only_clear = if_clear.keys().filter(|name| !if_set.contains_key(*name));
        for name in if_set.keys().chain(only_clear) {
            let [a, b] = [if_set, &if_clear].map(|values| values.get(name).cloned().flatten());
            self.set(name, a.zip(b).map(|(a, b)| Expr::mux(test.clone(), a, b)));
        }
    }

    fn set(&mut self, name: &'a str, mut value: Option<Expr>) {
        let is_long = |value: &&mut Expr| value.parts().iter().any(|x| x.nodes > self.most_nodes);
        if let Some(value) = value.as_mut().filter(is_long)
            && self.is_unfinished(name)
            && !self.registers.contains_key(name)
        {
            let steps = self.steps.entry(name).or_default();
            let step = format!("{name}#{}", steps.len());
            let wire = Expr::net(&step, value.bits);
            steps.push((step, std::mem::replace(value, wire)));
        }
        self.values.insert(name, value);
    }

    fn is_unfinished(&self, name: &str) -> bool {
        self.assignments_left
            .get(name)
            .is_some_and(|left| *left > 0)
    }

    /// A variable that will be assigned again reads as its value so far, not as its wire. Above
    /// its first assignment it is the wire, which has one value, unless that is `target`'s own.
    fn read(&self, expr: &Expr, target: Option<&str>) -> Result<Expr> {
        let mut outcome = Ok(());
        let value = expr.map_leaves(&mut |leaf| {
            let is_open = |name: &&str| self.variables.contains(*name) && self.is_unfinished(name);
            let Some(name) = leaf.as_net().filter(is_open) else {
                return leaf;
            };
            match self.values.get(name) {
                Some(Some(value)) => return value.clone(),
                Some(None) => outcome = Err(self.read_too_soon(name)),
                None if target == Some(name) => outcome = Err(self.read_too_soon(name)),
                None => {}
            }
            leaf
        });
        outcome.map(|()| value)
    }

    fn is_hold(&self, statement: &Statement) -> bool {
        matches!(statement, Statement::Assign(target, value)
            if self.registers.get(target).is_some_and(|output| value.as_net() == Some(output)))
    }

    fn origin(&self, net: &str) -> Origin {
        self.scope
            .signal(net.strip_prefix(self.prefix).unwrap_or(net))
    }

    fn read_too_soon(&self, net: &str) -> BlockError {
        self.origin(net).error(
            "it is read before it is assigned",
            "assign it on every path above the read; for its value in the last clock, use a register",
        )
    }

    fn latch(&self, net: &str) -> BlockError {
        let clocks = self.scope.children.iter().flat_map(|child| {
            let ports = child.ports().filter(|port| port.role() == Role::Clock);
            ports.map(|port| format!("{}{}${}", self.prefix, child.name, port.name))
        });
        let (cause, help) = if Vec::from_iter(clocks).iter().any(|clock| clock == net) {
            (
                "the clock is gated, as some path does not assign it",
                "connect it outside every `if`, and put the condition on the registers' values",
            )
        } else if self.registers.contains_key(net) {
            (
                "some path gives the register no next value",
                "make the block with `#[block]`, in which a register holds its value",
            )
        } else {
            (
                "it is a latch, as some path does not assign it",
                "assign it a default before the `if` or `match`, or make it a register",
            )
        };
        self.origin(net).error(cause, help)
    }
}
