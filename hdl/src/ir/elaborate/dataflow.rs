//! Runs a block's statements symbolically. In Rust a later assignment wins; in the result each
//! wire has one expression, and only registers keep their `if`s.

use std::collections::{BTreeMap, HashMap};

use crate::ir::expr::Expr;
use crate::ir::statement::{Statement, select, targets};

/// The logic under one comment.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Paragraph {
    pub comment: Option<String>,
    pub wires: Vec<(String, Expr)>,
    pub clocked: Vec<Statement>,
}

/// What the dataflow needs to know about a block's nets.
pub struct Roles {
    /// Each register's input, and its output.
    pub registers: HashMap<String, String>,
    /// The nets that read as their latest assignment: the block's locals and outputs.
    pub variables: Vec<String>,
}

/// A signal belongs to the paragraph that first assigns it, and takes its reset along.
pub fn paragraphs(statements: &[Statement], roles: &Roles) -> Vec<Paragraph> {
    let mut flow = Flow {
        roles,
        assignments_left: HashMap::new(),
        values: BTreeMap::new(),
    };
    for target in targets(statements) {
        *flow.assignments_left.entry(target).or_default() += 1;
    }
    let clocked = without_holds(flow.run(statements));

    let mut paragraphs = Vec::new();
    let mut placed = Vec::new();
    for group in statements.chunk_by(|_, next| !matches!(next, Statement::Comment(_))) {
        let mut paragraph = Paragraph::default();
        if let Statement::Comment(text) = &group[0] {
            paragraph.comment = Some(text.clone());
        }
        let mut registers = Vec::new();
        let changes = group.iter().filter(|each| !is_hold(each, roles)).cloned();
        for target in targets(&changes.collect::<Vec<_>>()) {
            if placed.iter().any(|name| name == target) {
                continue;
            }
            placed.push(target.to_owned());
            let value = flow.value_of(target);
            match roles.registers.get(target) {
                Some(output) => registers.push(output),
                None => paragraph.wires.push((target.into(), value)),
            }
        }
        paragraph.clocked = select(&clocked, |name| registers.iter().any(|each| *each == name));
        paragraphs.push(paragraph);
    }
    paragraphs
}

fn is_hold(statement: &Statement, roles: &Roles) -> bool {
    matches!(statement, Statement::Assign(target, value)
        if roles.registers.get(target).is_some_and(|output| value.as_net() == Some(output)))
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

struct Flow<'a> {
    roles: &'a Roles,
    assignments_left: HashMap<&'a str, usize>,
    /// `None` for a net that only some paths have assigned.
    values: BTreeMap<&'a str, Option<Expr>>,
}

impl<'a> Flow<'a> {
    /// Updates `values`, and returns the statements that assign registers.
    fn run(&mut self, statements: &'a [Statement]) -> Vec<Statement> {
        let mut clocked = Vec::new();
        for statement in statements {
            match statement {
                Statement::Assign(target, value) => {
                    let value = self.read(value);
                    if let Some(output) = self.roles.registers.get(target) {
                        clocked.push(Statement::Assign(output.clone(), value.clone()));
                    }
                    self.assignments_left
                        .entry(target)
                        .and_modify(|left| *left -= 1);
                    self.values.insert(target, Some(value));
                }
                Statement::If(test, then, otherwise) => {
                    let test = self.read(test);
                    let before = self.values.clone();
                    let then = self.run(then);
                    let if_set = std::mem::replace(&mut self.values, before);
                    let otherwise = self.run(otherwise);
                    self.merge(&test, &if_set);
                    clocked.extend(Statement::branch(test, then, otherwise));
                }
                Statement::Comment(_) => {}
            }
        }
        clocked
    }

    fn merge(&mut self, test: &Expr, if_set: &BTreeMap<&'a str, Option<Expr>>) {
        let if_clear = std::mem::take(&mut self.values);
        for name in if_set.keys().chain(if_clear.keys()) {
            let [a, b] = [if_set, &if_clear].map(|values| values.get(name).cloned().flatten());
            let value = a.zip(b).map(|(a, b)| Expr::mux(test.clone(), a, b));
            self.values.insert(name, value);
        }
    }

    /// A variable that will be assigned again reads as its value so far, not as its wire.
    fn read(&self, expr: &Expr) -> Expr {
        expr.substitute(&|name| {
            let unfinished = self.values.contains_key(name)
                && self.assignments_left[name] > 0
                && self.roles.variables.iter().any(|variable| variable == name);
            unfinished.then(|| self.value_of(name))
        })
    }

    fn value_of(&self, name: &str) -> Expr {
        let value = self.values[name].clone();
        value.unwrap_or_else(|| panic!("{name} is a latch: some path does not assign it"))
    }
}
