//! A block's hierarchy, copied out of rust-hdl. As there, `$` joins the parts of a name.

use std::collections::HashSet;

use num_bigint::BigUint;
use rust_hdl_core::ast::VerilogStatement;
use rust_hdl_core::prelude::*;

use super::labels::Labels;
use crate::blocks::expansion::attempt;
use crate::blocks::{INTEGER, Mark, RAM, REGISTER, Word};
use crate::ir::error::{BlockError, Origin, Result};
use crate::ir::module::{Crossing, Role};

/// One block.
#[derive(Default)]
pub struct Scope {
    /// Its field in the parent.
    pub name: String,
    pub origin: Origin,
    /// Its module's name and purpose, if it is to be one.
    pub title: Option<(String, String)>,
    pub is_kept: bool,
    pub primitive: Option<Primitive>,
    pub crossing: Option<Crossing>,
    pub signals: Vec<Field>,
    pub constants: Vec<(String, Parameter)>,
    /// The variants of each enum that a field holds, such as `Phase$Idle`.
    pub states: Vec<(String, Word)>,
    pub children: Vec<Scope>,
    pub labels: Labels,
    /// Each field that is a port, and its clock. A block of one domain lists none.
    pub domains: Vec<(String, String)>,
    pub body: Vec<VerilogStatement>,
    /// The first thing wrong with it, with the field at fault, and the cause and the fix.
    objection: Option<(Option<String>, String, String)>,
}

/// A block whose Verilog is not made from its `update`.
#[derive(Clone, Copy, PartialEq)]
pub enum Primitive {
    Register,
    Memory,
}

/// A port or a local signal.
pub struct Field {
    pub name: String,
    pub kind: AtomKind,
    pub bits: usize,
    is_clock: bool,
}

#[derive(Clone)]
pub enum Parameter {
    Integer(usize),
    Word(Word),
    Named(Word),
}

impl Field {
    pub fn role(&self) -> Role {
        match self.kind {
            _ if self.is_clock => Role::Clock,
            AtomKind::InputParameter => Role::Input,
            kind if kind.is_parameter() => Role::Output,
            _ => Role::Local,
        }
    }
}

impl Scope {
    pub fn of(name: &str, block: &dyn Block) -> Result<Self> {
        let mut copier = Copier::default();
        block.accept(name, &mut copier);
        let origin = Origin {
            block: name.into(),
            ..Origin::default()
        };
        match <[Self; 1]>::try_from(copier.current.children) {
            Ok([mut top]) if !top.is_register() => top.locate(origin).map(|()| top),
            _ => Err(origin.error(
                "a signal, a register or a list cannot be a module by itself",
                "make it a field of a block",
            )),
        }
    }

    pub fn is_register(&self) -> bool {
        self.primitive == Some(Primitive::Register)
    }

    pub fn ports(&self) -> impl Iterator<Item = &Field> {
        self.signals
            .iter()
            .filter(|field| field.kind.is_parameter())
    }

    pub fn port(&self, name: &str) -> Option<&Field> {
        self.ports().find(|port| port.name == name)
    }

    /// Its signal `name`. A register's input and output both go by the register's name.
    pub fn signal(&self, name: &str) -> Origin {
        let is_register = |x: &&str| {
            self.children
                .iter()
                .any(|y| y.is_register() && y.name == *x)
        };
        let register = name.strip_suffix("$d").or(name.strip_suffix("$q"));
        self.origin
            .signal(register.filter(is_register).unwrap_or(name))
    }

    /// Its constants that have a width.
    pub fn words(&self) -> impl Iterator<Item = &Word> {
        self.constants.iter().filter_map(|(_, value)| match value {
            Parameter::Word(word) => Some(word),
            _ => None,
        })
    }

    /// Tells it and its children where they are, which any objection has waited for.
    fn locate(&mut self, origin: Origin) -> Result {
        self.origin = Origin {
            title: self.title.clone().map(|(title, _)| title),
            ..origin
        };
        if let Some(error) = self.objection().or_else(|| self.repeated_name()) {
            return Err(error);
        }
        (self.children.iter_mut()).try_for_each(|x| x.locate(self.origin.child(&x.name)))
    }

    fn objection(&self) -> Option<BlockError> {
        let (field, cause, help) = self.objection.as_ref()?;
        let signal = field.as_ref().map(|field| self.origin.signal(field));
        Some(signal.as_ref().unwrap_or(&self.origin).error(cause, help))
    }

    /// Rust keeps fields apart, but a chain's stages are named at run time.
    fn repeated_name(&self) -> Option<BlockError> {
        let own = self.signals.iter().flat_map(|x| x.name.split('$').next());
        let mut taken: HashSet<&str> = own.collect();
        let again = self.children.iter().find(|x| !taken.insert(&x.name))?;
        let origin = self.origin.signal(&again.name);
        Some(origin.error("two parts have this name", "rename one of them"))
    }

    fn refuse(&mut self, field: Option<&str>, cause: &str, help: &str) {
        let objection = (field.map(String::from), cause.into(), help.into());
        self.objection.get_or_insert(objection);
    }

    /// `#[hdl_gen]` runs a block's casts and loop bounds to learn their sizes, and they may panic.
    fn read_body(&mut self, block: &dyn Block) {
        match attempt(|| block.hdl()) {
            Ok(Verilog::Combinatorial(statements)) => self.body = statements,
            Ok(Verilog::Empty) => {}
            Ok(_) => self.refuse(
                None,
                "it is Verilog text, which cannot be checked or simulated",
                "describe it with `#[block]`, and this library's registers and memories",
            ),
            Err(text) => {
                let cause = format!("a width or a loop's bound cannot be worked out: {text}");
                let help = "check each `for`, `resize` and `concat`, and the indices in them";
                self.refuse(None, &cause, help);
            }
        }
    }

    fn apply_labels(&mut self) {
        let labels = &self.labels;
        (self.signals).retain(|x| !x.kind.is_parameter() || !labels.is_gap(&x.name, x.bits));
        let names = (self.signals.iter_mut().map(|field| &mut field.name))
            .chain(self.constants.iter_mut().map(|(name, _)| name))
            .chain(self.children.iter_mut().map(|child| &mut child.name));
        names.for_each(|name| *name = labels.apply(name));
    }

    /// `field` ends with the mark's place in its list.
    fn note(&mut self, field: &str, mark: Mark) {
        match mark {
            Mark::Title { name, purpose } => self.title = Some((name, purpose)),
            Mark::Kept => self.is_kept = true,
            Mark::Named => {
                if let Some((_, last)) = self.constants.last_mut()
                    && let Parameter::Word(word) = last
                {
                    *last = Parameter::Named(std::mem::take(word));
                }
            }
            Mark::Synchronising => self.crossing = Some(Crossing::Synchronising),
            Mark::Capturing => self.crossing = Some(Crossing::Capturing),
            Mark::Unmet { cause, help } => self.refuse(None, &cause, &help),
            Mark::Faulty { cause, help } => {
                let signal = field.rsplit_once('$').map(|(signal, _)| signal);
                self.refuse(signal, &cause, &help);
            }
            Mark::Domain { port, clock } => self.domains.push((cooked(&port), clock)),
            Mark::Label { index, name } => drop(self.labels.0.insert(index, name)),
        }
    }
}

/// rust-hdl shows a literal's width and value only as text. There is none for a negative one.
pub fn literal_word(literal: &VerilogLiteral) -> Option<Word> {
    let text = format!("{literal:x}");
    let (bits, digits) = text.split_once("'h")?;
    let value = BigUint::parse_bytes(digits.as_bytes(), 16)?;
    Some(Word::new(bits.parse().ok()?, value))
}

/// A constant's value. Its waveform, unlike its literal, may have any width.
fn constant_word(atom: &dyn Atom) -> Word {
    let word = match atom.vcd() {
        VCDValue::Vector(bits) => Word::from_bits(bits.iter().rev().map(|x| *x == true.into())),
        _ => literal_word(&atom.verilog()).unwrap_or_default(),
    };
    Word::new(atom.bits(), word.value().clone())
}

/// A field's name without the mark of a raw identifier.
pub fn cooked(name: &str) -> String {
    name.replace("r#", "")
}

#[derive(Default)]
struct Copier {
    current: Scope,
    /// The interfaces that the visitor is inside.
    prefix: Vec<String>,
    /// Both, for each block around the current one.
    outer: Vec<(Scope, Vec<String>)>,
}

impl Probe for Copier {
    fn visit_start_scope(&mut self, name: &str, block: &dyn Block) {
        let primitive = block.timing().iter().find_map(|x| match x.name.as_str() {
            REGISTER => Some(Primitive::Register),
            RAM => Some(Primitive::Memory),
            _ => None,
        });
        let mut scope = Scope {
            name: cooked(&(self.prefix.concat() + name)),
            primitive,
            ..Scope::default()
        };
        scope.read_body(block);
        let parent = std::mem::replace(&mut self.current, scope);
        self.outer.push((parent, std::mem::take(&mut self.prefix)));
    }

    fn visit_end_scope(&mut self, _: &str, _: &dyn Block) {
        if let Some((parent, prefix)) = self.outer.pop() {
            let mut child = std::mem::replace(&mut self.current, parent);
            child.apply_labels();
            self.current.children.push(child);
            self.prefix = prefix;
        }
    }

    fn visit_start_namespace(&mut self, name: &str, _: &dyn Block) {
        self.prefix.push(format!("{name}$"));
    }

    fn visit_end_namespace(&mut self, _: &str, _: &dyn Block) {
        self.prefix.pop();
    }

    fn visit_atom(&mut self, name: &str, atom: &dyn Atom) {
        let scope = &mut self.current;
        let name = cooked(&(self.prefix.concat() + name));
        let (bits, descriptor) = (atom.bits(), atom.descriptor());
        if let Some(mark) = Mark::of(&descriptor) {
            return scope.note(&name, mark);
        }
        match descriptor.kind {
            TypeKind::Signed(_) => scope.refuse(
                Some(&name),
                "rust-hdl's `Signed` is not supported as a signal's type",
                "make it a word, such as `Input::new(bits)`, and read that with `.signed()`",
            ),
            TypeKind::Enum(variants) => {
                let names = variants.iter().map(|x| cooked(x).replace("::", "$"));
                let codes = (0usize..).map(|code| Word::new(bits, code));
                scope.states.extend(names.zip(codes));
            }
            TypeKind::Bits(_) | TypeKind::Composite(_) => {}
        }
        match atom.kind() {
            AtomKind::Constant => {
                let word = constant_word(atom);
                let parameter = match descriptor.name.as_str() {
                    INTEGER => Parameter::Integer(word.index()),
                    _ => Parameter::Word(word),
                };
                scope.constants.push((name, parameter));
            }
            AtomKind::InOutParameter => scope.refuse(
                Some(&name),
                "a bidirectional port is not supported",
                "make it three ports, whose names end in `_i`, `_o` and `_oe`",
            ),
            kind => scope.signals.push(Field {
                name,
                kind,
                bits,
                is_clock: descriptor.name == Clock::descriptor().name,
            }),
        }
    }
}
