//! Statements, with loops unrolled and parameters folded.

use super::expr::{Expr, Op};

#[derive(Clone, Debug, PartialEq)]
pub enum Statement {
    Assign(String, Expr),
    If(Expr, Vec<Statement>, Vec<Statement>),
    /// A subject, the arms, and what happens if none of them applies.
    Case(Expr, Vec<Arm>, Vec<Statement>),
    Comment(String),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Arm {
    /// Constants that no other arm has.
    pub labels: Vec<Expr>,
    pub body: Vec<Statement>,
}

impl Arm {
    /// Whether it applies.
    pub fn test(&self, subject: &Expr) -> Expr {
        let equals = |label: &Expr| Expr::binary(Op::Eq, subject.clone(), label.clone());
        let any = |a, b| Expr::binary(Op::Or, a, b);
        self.labels.iter().map(equals).fold(Expr::zeros(1), any)
    }
}

impl Statement {
    /// An `if`, or only the branch that is taken if the test is constant.
    pub fn branch(test: Expr, then: Vec<Self>, otherwise: Vec<Self>) -> Vec<Self> {
        match test.as_constant() {
            Some(test) if test.any() => then,
            Some(_) => otherwise,
            None if then.is_empty() && otherwise.is_empty() => Vec::new(),
            None if then.is_empty() => vec![Self::If(test.inverted(), otherwise, then)],
            None => vec![Self::If(test, then, otherwise)],
        }
    }

    /// A `case`, or only the arm that is taken if the subject is constant.
    pub fn case(subject: Expr, mut arms: Vec<Arm>, otherwise: Vec<Self>) -> Vec<Self> {
        arms.retain(|arm| !arm.body.is_empty() || !otherwise.is_empty());
        if subject.as_constant().is_some() || arms.is_empty() {
            let applies = |arm: &Arm| arm.test(&subject) != Expr::zeros(1);
            let taken = arms.into_iter().find(applies);
            return taken.map_or(otherwise, |arm| arm.body);
        }
        vec![Self::Case(subject, arms, otherwise)]
    }

    /// The statements inside it.
    fn bodies(&self) -> Vec<&[Self]> {
        match self {
            Self::If(_, then, otherwise) => vec![then, otherwise],
            Self::Case(_, arms, otherwise) => {
                let arms = arms.iter().map(|arm| &arm.body[..]);
                arms.chain([&otherwise[..]]).collect()
            }
            Self::Assign(..) | Self::Comment(_) => Vec::new(),
        }
    }
}

/// The target of each assignment, in order.
pub fn targets(statements: &[Statement]) -> Vec<&str> {
    let mut found = Vec::new();
    for statement in statements {
        if let Statement::Assign(target, _) = statement {
            found.push(target.as_str());
        }
        found.extend(statement.bodies().into_iter().flat_map(targets));
    }
    found
}

/// Every value, test and label.
pub fn expressions(statements: &[Statement]) -> Vec<&Expr> {
    let mut found = Vec::new();
    for statement in statements {
        match statement {
            Statement::Assign(_, value) | Statement::If(value, ..) => found.push(value),
            Statement::Case(subject, arms, _) => {
                found.push(subject);
                found.extend(arms.iter().flat_map(|arm| &arm.labels));
            }
            Statement::Comment(_) => {}
        }
        found.extend(statement.bodies().into_iter().flat_map(expressions));
    }
    found
}

/// An assignment that applies while all its conditions hold.
#[derive(Clone)]
pub struct Assignment<'a> {
    pub target: &'a str,
    pub conditions: Vec<Expr>,
    pub value: &'a Expr,
}

/// Every assignment, in order.
pub fn assignments(statements: &[Statement]) -> Vec<Assignment<'_>> {
    let mut found = Vec::new();
    for statement in statements {
        let (tests, bodies) = match statement {
            Statement::Assign(target, value) => {
                found.push(Assignment {
                    target,
                    conditions: Vec::new(),
                    value,
                });
                continue;
            }
            Statement::If(test, ..) => (vec![test.clone()], statement.bodies()),
            Statement::Case(subject, arms, _) => {
                let tests = arms.iter().map(|arm| arm.test(subject));
                (tests.collect(), statement.bodies())
            }
            Statement::Comment(_) => continue,
        };
        for (index, body) in bodies.into_iter().enumerate() {
            let conditions = match tests.get(index) {
                Some(test) => vec![test.clone()],
                None => tests.iter().map(Expr::inverted).collect(),
            };
            for mut inner in assignments(body) {
                inner.conditions.extend_from_slice(&conditions);
                found.push(inner);
            }
        }
    }
    found
}

/// Clocked statements with each expression changed, and each target renamed or dropped.
///
/// No clocked assignment alters a test, so neighbours under the same test are merged.
pub fn transform(
    statements: &[Statement],
    target: &impl Fn(&str) -> Option<String>,
    change: &mut impl FnMut(&Expr) -> Expr,
) -> Vec<Statement> {
    let mut kept = Vec::new();
    for statement in statements {
        match statement {
            Statement::Assign(name, value) => {
                kept.extend(target(name).map(|name| Statement::Assign(name, change(value))));
            }
            Statement::If(test, then, otherwise) => {
                let then = transform(then, target, change);
                let otherwise = transform(otherwise, target, change);
                for statement in Statement::branch(change(test), then, otherwise) {
                    append(&mut kept, statement);
                }
            }
            Statement::Case(subject, arms, otherwise) => {
                let arms = Vec::from_iter(arms.iter().map(|arm| Arm {
                    labels: arm.labels.iter().map(&mut *change).collect(),
                    body: transform(&arm.body, target, change),
                }));
                let otherwise = transform(otherwise, target, change);
                kept.extend(Statement::case(change(subject), arms, otherwise));
            }
            Statement::Comment(_) => {}
        }
    }
    kept
}

/// The clocked statements that assign the chosen registers.
pub fn select(statements: &[Statement], chosen: impl Fn(&str) -> bool) -> Vec<Statement> {
    let target = |name: &str| chosen(name).then(|| name.into());
    transform(statements, &target, &mut Expr::clone)
}

fn append(statements: &mut Vec<Statement>, next: Statement) {
    match (statements.last_mut(), next) {
        (Some(Statement::If(test, then, otherwise)), Statement::If(same, more, others))
            if *test == same =>
        {
            more.into_iter().for_each(|each| append(then, each));
            others.into_iter().for_each(|each| append(otherwise, each));
        }
        (_, next) => statements.push(next),
    }
}
