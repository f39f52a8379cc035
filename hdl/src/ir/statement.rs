//! Statements, with loops unrolled and parameters folded.

use super::expr::Expr;

#[derive(Clone, Debug, PartialEq)]
pub enum Statement {
    Assign(String, Expr),
    If(Expr, Vec<Statement>, Vec<Statement>),
    Comment(String),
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
}

/// The target of each assignment, in order.
pub fn targets(statements: &[Statement]) -> Vec<&str> {
    let mut found = Vec::new();
    for statement in statements {
        match statement {
            Statement::Assign(target, _) => found.push(target.as_str()),
            Statement::If(_, then, otherwise) => {
                found.extend(targets(then));
                found.extend(targets(otherwise));
            }
            Statement::Comment(_) => {}
        }
    }
    found
}

/// Every value and test.
pub fn expressions(statements: &[Statement]) -> Vec<&Expr> {
    let mut found = Vec::new();
    for statement in statements {
        match statement {
            Statement::Assign(_, value) => found.push(value),
            Statement::If(test, then, otherwise) => {
                found.push(test);
                found.extend(expressions(then));
                found.extend(expressions(otherwise));
            }
            Statement::Comment(_) => {}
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
