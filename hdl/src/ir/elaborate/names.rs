//! What the names in a block's logic stand for.

use std::collections::HashMap;

use rust_hdl_core::prelude::AtomKind;

use super::scope::{Parameter, Scope, cooked};
use super::values::Value;
use crate::blocks::Word;
use crate::ir::error::{BlockError, Result, as_in_rust};
use crate::ir::expr::{Expr, Node};

pub struct Names<'a> {
    scope: &'a Scope,
    /// The block's signals and its children's ports.
    signals: HashMap<String, (Expr, Access)>,
    /// Parameters, and the loop indices in force.
    pub constants: HashMap<String, Value>,
    states: HashMap<&'a str, Expr>,
    /// The children whose arrays have names for indices.
    labelled: Vec<&'a Scope>,
}

#[derive(Clone, Copy, PartialEq)]
enum Access {
    Read,
    Write,
    Both,
}

impl<'a> Names<'a> {
    /// Each of `scope`'s nets, and its children's ports, is named with `prefix`.
    pub fn of(scope: &'a Scope, prefix: &str) -> Self {
        let net = |name: &str, bits| Expr::net(&format!("{prefix}{name}"), bits);
        let mut signals = HashMap::new();
        for field in &scope.signals {
            let is_input = field.kind == AtomKind::InputParameter;
            let access = if is_input { Access::Read } else { Access::Both };
            signals.insert(field.name.clone(), (net(&field.name, field.bits), access));
        }
        for child in &scope.children {
            for port in child.ports() {
                let access = match port.kind {
                    AtomKind::InputParameter if child.is_register() => Access::Write,
                    AtomKind::InputParameter => Access::Both,
                    _ => Access::Read,
                };
                let name = format!("{}${}", child.name, port.name);
                signals.insert(name.clone(), (net(&name, port.bits), access));
            }
        }
        let constants = scope.constants.iter().map(|(name, parameter)| {
            let value = match parameter {
                Parameter::Integer(number) => Value::Number(*number),
                Parameter::Named(word) => Value::Sized(net(name, word.bits())),
                Parameter::Word(word) => {
                    let name = (word.bits() > 1).then(|| format!("{prefix}{name}"));
                    let node = Node::Constant(word.value().clone(), name);
                    Value::Sized(Expr::new(word.bits(), node))
                }
            };
            (name.clone(), value)
        });
        let holders = scope.children.iter().chain([scope]);
        let states = holders.flat_map(|x| &x.states);
        let states = states.map(|(name, code)| (name.as_str(), state_constant(prefix, name, code)));
        let labelled = scope.children.iter().filter(|x| !x.labels.0.is_empty());
        Self {
            scope,
            signals,
            constants: constants.collect(),
            states: states.collect(),
            labelled: labelled.collect(),
        }
    }

    /// The value of a path such as `stage[i-1]$q`, or of a number.
    pub fn read(&self, path: &str) -> Result<Value> {
        let name = self.resolve(path)?;
        // The record does not tell `self.i` from `i`, so a loop's index hides a field.
        match (self.constants.get(&name), self.signals.get(&name)) {
            (Some(value), _) => Ok(value.clone()),
            (_, Some((_, Access::Write))) => Err(self.error(
                &name,
                "a register's input cannot be read",
                "name the next value with `let`, and read that",
            )),
            (_, Some((net, _))) => Ok(Value::Sized(net.clone())),
            _ => (self.state(&name).map(Value::Sized))
                .or_else(|| number(&name).map(Value::Number))
                .ok_or_else(|| self.unknown(&name)),
        }
    }

    /// The full name and the net of a path that is assigned.
    pub fn target(&self, path: &str) -> Result<(String, Expr)> {
        let name = self.resolve(path)?;
        match self.signals.get(&name) {
            Some((_, Access::Read)) => Err(self.error(
                &name,
                "it is assigned here, but something else drives it",
                "assign only the block's outputs, wires and registers, and its children's inputs",
            )),
            Some((net, _)) => Ok((name, net.clone())),
            None => Err(self.unknown(&name)),
        }
    }

    /// The constant for an enum's variant, however much of its path is written.
    pub fn state(&self, path: &str) -> Option<Expr> {
        let path = cooked(path);
        let parts = Vec::from_iter(path.rsplit('$').take(2));
        let is_meant = |name: &str| name.rsplit('$').zip(&parts).all(|(a, b)| a == *b);
        let mut meant = self.states.iter().filter(|(name, _)| is_meant(name));
        let (_, first) = meant.next()?;
        meant.next().is_none().then(|| first.clone())
    }

    /// Works out each index in `path`.
    pub fn resolve(&self, path: &str) -> Result<String> {
        let path = cooked(&path.replace('\n', ""));
        let mut pieces = path.strip_suffix("$next").unwrap_or(&path).split('[');
        let mut name = pieces.next().unwrap_or_default().to_owned();
        for piece in pieces {
            let (text, rest) = piece.split_once(']').unwrap_or((piece, ""));
            let index = self.index(text).ok_or_else(|| {
                let text = text.replace("$val()", "").replace('$', ".");
                let cause = format!("its index `{text}` is not a constant of 0 or more");
                let help = "use only `+`, `-` and `*` on numbers, loop indices and `Number`s; to \
                            choose by a signal, loop over the list with an `if`";
                self.error(&name, &cause, help)
            })?;
            name += &format!("${index}{rest}");
        }
        Ok(match self.labelled_port(&name) {
            Some((child, port)) => format!("{}${}", child.name, child.labels.apply(port)),
            None => self.scope.labels.apply(&name),
        })
    }

    fn labelled_port<'b>(&self, name: &'b str) -> Option<(&Scope, &'b str)> {
        let port = |child: &Scope| name.strip_prefix(&child.name)?.strip_prefix('$');
        self.labelled.iter().find_map(|&x| Some((x, port(x)?)))
    }

    /// An index is a sum of products of numbers, parameters and loop indices.
    fn index(&self, text: &str) -> Option<usize> {
        if let Some(at) = text.rfind(['+', '-']) {
            let (a, b) = (self.index(&text[..at])?, self.index(&text[at + 1..])?);
            let is_sum = text[at..].starts_with('+');
            return if is_sum {
                a.checked_add(b)
            } else {
                a.checked_sub(b)
            };
        }
        text.split('*').try_fold(1usize, |product, name| {
            match self.read(name.trim_end_matches("$val()")) {
                Ok(Value::Number(factor)) => product.checked_mul(factor),
                _ => None,
            }
        })
    }

    fn unknown(&self, name: &str) -> BlockError {
        if self.labelled_port(name).is_some() {
            return self.error(
                name,
                "the bank has no such port",
                "name a register of its map: only a `Read` one has a `status`, and only a \
                 `WriteOneToClear` one a `set`",
            );
        }
        let known = || self.signals.keys().chain(self.constants.keys());
        let has = |start: &str| known().any(|x| format!("{x}$").starts_with(&format!("{start}$")));
        for (at, _) in name.match_indices('$') {
            let (list, index) = (&name[..at], name[at + 1..].split('$').next());
            let index = index.and_then(|index| index.parse::<usize>().ok());
            let length = (0..).take_while(|i| has(&format!("{list}${i}"))).count();
            if index.is_some_and(|index| index >= length) {
                let cause = format!("it is beyond the end: `{}` has {length}", as_in_rust(list));
                return self.error(name, &cause, "lower the index, or lengthen the list");
            }
        }
        self.error(
            name,
            "it is not a signal, a child's port, a parameter, a state or a loop index",
            "`update` cannot read a field that starts with `_`, or a child's wires and registers; \
             keep the value in a `Number` or a `Literal`, or give the child a port",
        )
    }

    fn error(&self, name: &str, cause: &str, help: &str) -> BlockError {
        self.scope.signal(name).error(cause, help)
    }
}

/// The constant for the variant `name`, such as `Phase$Idle`.
pub fn state_constant(prefix: &str, name: &str, code: &Word) -> Expr {
    let label = format!("{prefix}{}", snake_case(name));
    Expr::new(
        code.bits(),
        Node::Constant(code.value().clone(), Some(label)),
    )
}

/// A literal in a pattern or an index, which rust-hdl records as source text.
fn number(text: &str) -> Option<usize> {
    if let Ok(truth) = text.parse::<bool>() {
        return Some(truth.into());
    }
    text.chars().next().filter(char::is_ascii_digit)?;
    let text = text.split(['u', 'i']).next()?.replace('_', "");
    let (radix, digits) = match text.split_at_checked(2) {
        Some(("0x", digits)) => (16, digits),
        Some(("0o", digits)) => (8, digits),
        Some(("0b", digits)) => (2, digits),
        _ => (10, &text[..]),
    };
    usize::from_str_radix(digits, radix).ok()
}

/// `Phase$WaitAck` as `phase$wait_ack`.
fn snake_case(name: &str) -> String {
    let mut words = String::new();
    for (before, letter) in "$".chars().chain(name.chars()).zip(name.chars()) {
        if letter.is_uppercase() && (before.is_lowercase() || before.is_numeric()) {
            words.push('_');
        }
        words.extend(letter.to_lowercase());
    }
    words
}
