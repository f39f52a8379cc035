//! A block's hierarchy, copied out of rust-hdl. As there, `$` joins the parts of a name.

use rust_hdl_core::ast::VerilogStatement;
use rust_hdl_core::prelude::*;

use crate::blocks::{INTEGER, RAM, TITLE, Word};

/// One block.
#[derive(Default)]
pub struct Scope {
    /// Its field in the parent.
    pub name: String,
    /// Its module's name and purpose, if it is to be one.
    pub title: Option<(String, String)>,
    pub is_register: bool,
    pub is_ram: bool,
    pub signals: Vec<Field>,
    pub constants: Vec<(String, Parameter)>,
    pub children: Vec<Scope>,
    pub body: Vec<VerilogStatement>,
}

/// A port or a local signal.
pub struct Field {
    pub name: String,
    pub kind: AtomKind,
    pub bits: usize,
}

#[derive(Clone)]
pub enum Parameter {
    Integer(usize),
    Word(Word),
}

impl Scope {
    pub fn of(block: &dyn Block) -> Self {
        let mut copier = Copier {
            open: vec![Self::default()],
            prefix: Vec::new(),
        };
        block.accept("top", &mut copier);
        copier.open[0].children.pop().expect("a block has a scope")
    }

    pub fn ports(&self) -> impl Iterator<Item = &Field> {
        self.signals
            .iter()
            .filter(|field| field.kind.is_parameter())
    }
}

/// rust-hdl shows a literal's width and value only as text.
pub fn literal_word(literal: &VerilogLiteral) -> Word {
    let text = format!("{literal:x}");
    let parsed = text.split_once("'h").and_then(|(bits, digits)| {
        let value = num_bigint::BigUint::parse_bytes(digits.as_bytes(), 16)?;
        Some(Word::new(bits.parse().ok()?, value))
    });
    parsed.unwrap_or_else(|| panic!("{text} is not an unsigned literal"))
}

struct Copier {
    open: Vec<Scope>,
    /// The interfaces that the visitor is inside.
    prefix: Vec<String>,
}

impl Probe for Copier {
    fn visit_start_scope(&mut self, name: &str, block: &dyn Block) {
        let body = match block.hdl() {
            Verilog::Combinatorial(statements) => statements,
            Verilog::Empty => Vec::new(),
            _ => panic!("{name} is Verilog text; describe it in Rust"),
        };
        let timing = block.timing().pop();
        self.open.push(Scope {
            name: name.into(),
            is_register: timing.as_ref().is_some_and(|timing| timing.name != RAM),
            is_ram: timing.is_some_and(|timing| timing.name == RAM),
            body,
            ..Scope::default()
        });
    }

    fn visit_end_scope(&mut self, _: &str, _: &dyn Block) {
        let scope = self.open.pop().expect("scopes nest");
        let parent = self.open.last_mut().expect("scopes nest");
        parent.children.push(scope);
    }

    fn visit_start_namespace(&mut self, name: &str, _: &dyn Block) {
        self.prefix.push(format!("{name}$"));
    }

    fn visit_end_namespace(&mut self, _: &str, _: &dyn Block) {
        self.prefix.pop();
    }

    fn visit_atom(&mut self, name: &str, atom: &dyn Atom) {
        let scope = self.open.last_mut().expect("atoms are inside a scope");
        let name = self.prefix.concat() + name;
        let (bits, descriptor) = (atom.bits(), atom.descriptor());
        match descriptor.kind {
            TypeKind::Signed(_) => panic!("{name} is signed; use two's complement on a bus"),
            TypeKind::Enum(text) if descriptor.name == TITLE => {
                scope.title = Some((text[0].clone(), text[1].clone()));
                return;
            }
            TypeKind::Enum(variants) => {
                let constant = |(index, variant): (usize, &String)| {
                    let value = Parameter::Word(Word::new(bits, index));
                    (variant.replace("::", "$"), value)
                };
                scope
                    .constants
                    .extend(variants.iter().enumerate().map(constant));
            }
            TypeKind::Bits(_) | TypeKind::Composite(_) => {}
        }
        match atom.kind() {
            AtomKind::Constant => {
                let word = literal_word(&atom.verilog());
                let parameter = if descriptor.name == INTEGER {
                    Parameter::Integer(word.index())
                } else {
                    Parameter::Word(Word::new(bits, word.value().clone()))
                };
                scope.constants.push((name, parameter));
            }
            AtomKind::InOutParameter => panic!("{name} is bidirectional"),
            kind => scope.signals.push(Field { name, kind, bits }),
        }
    }
}
