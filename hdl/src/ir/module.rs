//! One Verilog module: a titled block, with its untitled blocks merged in.
//!
//! Until names are legalised, a net is called by its path of fields, with `$` between them.

use super::error::{Origin, Result};
use super::expr::Expr;
use super::statement::{Assignment, Statement, assignments, expressions, transform};
use crate::blocks::Word;
use crate::{Port, PortDirection};

#[derive(Clone, Debug, Default)]
pub struct Module {
    /// The top module's whole name, or how another's ends.
    pub name: String,
    pub purpose: String,
    pub origin: Origin,
    /// Synthesis must not merge it with its parent or its like.
    pub is_kept: bool,
    pub kind: ModuleKind,
    /// The block's fields that are ports, each with the clock that it is declared to follow.
    pub domains: Vec<(String, String)>,
    /// Ports first, in the order of the Rust fields.
    pub nets: Vec<Net>,
    pub paragraphs: Vec<Paragraph>,
    pub instances: Vec<Instance>,
}

#[derive(Clone, Debug, Default)]
pub enum ModuleKind {
    #[default]
    Logic,
    /// It has nothing but ports.
    Memory(Memory),
    /// It has nothing but ports, and stands for the module of its very name in other Verilog.
    External,
}

/// Words behind a registered read port, and a write port unless they are constant.
#[derive(Clone, Debug)]
pub struct Memory {
    pub words: usize,
    pub read_clock: Expr,
    /// A RAM's clock for writing, which may be the same.
    pub write_clock: Option<Expr>,
    /// A ROM's words.
    pub contents: Vec<Word>,
}

impl Memory {
    /// The inputs that each clock samples, the enable first.
    pub const READ: [&str; 2] = ["read", "read_address"];
    pub const WRITE: [&str; 3] = ["write", "write_address", "write_data"];
    pub const OUTPUT: &str = "read_data";
}

#[derive(Clone, Debug)]
pub struct Net {
    pub name: String,
    pub bits: usize,
    pub kind: NetKind,
    pub role: Role,
    pub origin: Origin,
}

#[derive(Clone, Debug, PartialEq)]
pub enum NetKind {
    Port(PortDirection),
    Wire,
    Register(Register),
    /// A constant that is never folded, so that its name stands wherever it is read.
    Constant(Word),
}

/// What a net is to the block that declares it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    Clock,
    Input,
    Output,
    Local,
}

/// Its next value is in [`Module::assignments`], beside those that share its conditions.
#[derive(Clone, Debug, PartialEq)]
pub struct Register {
    /// Its clock domain. Once clocks are checked, this is an input of the module.
    pub clock: Expr,
    pub power_up: Option<Word>,
    pub crossing: Option<Crossing>,
    /// It holds an enum. Synthesis must keep its codes, or it would bring unused ones back.
    pub is_state: bool,
}

/// Why a register may read another clock domain.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Crossing {
    /// It is the first stage of a synchroniser.
    Synchronising,
    /// It loads data that a synchronised handshake holds still.
    Capturing,
}

/// The logic under one comment.
#[derive(Clone, Debug, Default)]
pub struct Paragraph {
    pub comment: Option<String>,
    pub wires: Vec<(String, Expr)>,
    pub clocked: Vec<Statement>,
}

/// Each instance has a module of its own. The back end prints equal ones once.
#[derive(Clone, Debug)]
pub struct Instance {
    pub name: String,
    pub module: Module,
    pub connections: Vec<Connection>,
}

#[derive(Clone, Debug)]
pub struct Connection {
    pub port: String,
    pub direction: PortDirection,
    /// An output's is a whole net.
    pub value: Expr,
}

impl Module {
    pub fn ports(&self) -> Vec<Port> {
        let port = |net: &Net| match net.kind {
            NetKind::Port(direction) => Some(Port {
                name: net.name.clone(),
                direction,
                bits: net.bits,
            }),
            _ => None,
        };
        self.nets.iter().filter_map(port).collect()
    }

    pub fn registers(&self) -> impl Iterator<Item = (&Net, &Register)> {
        self.nets.iter().filter_map(|net| match &net.kind {
            NetKind::Register(register) => Some((net, register)),
            _ => None,
        })
    }

    pub fn wires(&self) -> impl Iterator<Item = &(String, Expr)> {
        self.paragraphs.iter().flat_map(|each| &each.wires)
    }

    /// What the registers load, and when. Of those that apply at an edge, the last wins.
    pub fn assignments(&self) -> impl Iterator<Item = Assignment<'_>> {
        (self.paragraphs.iter()).flat_map(|each| assignments(&each.clocked))
    }

    pub fn connections(&self, direction: PortDirection) -> impl Iterator<Item = &Expr> {
        let all = self.instances.iter().flat_map(|each| &each.connections);
        let chosen = all.filter(move |connection| connection.direction == direction);
        chosen.map(|connection| &connection.value)
    }

    /// Everything that the module computes.
    pub fn expressions(&self) -> impl Iterator<Item = &Expr> {
        let clocked = self
            .paragraphs
            .iter()
            .flat_map(|each| expressions(&each.clocked));
        let wires = self.wires().map(|(_, value)| value);
        wires
            .chain(clocked)
            .chain(self.connections(PortDirection::Input))
    }

    /// Changes every expression and clock, and renames every net where it is declared or assigned.
    pub fn transform(
        &mut self,
        rename: &impl Fn(&str) -> String,
        change: &mut impl FnMut(&Expr) -> Expr,
    ) {
        for paragraph in &mut self.paragraphs {
            for (name, value) in &mut paragraph.wires {
                (*name, *value) = (rename(name), change(value));
            }
            paragraph.clocked = transform(&paragraph.clocked, &|name| Some(rename(name)), change);
        }
        for connection in self.instances.iter_mut().flat_map(|x| &mut x.connections) {
            connection.value = change(&connection.value);
        }
        for net in &mut self.nets {
            net.name = rename(&net.name);
            if let NetKind::Register(register) = &mut net.kind {
                register.clock = change(&register.clock);
            }
        }
        if let ModuleKind::Memory(memory) = &mut self.kind {
            memory.read_clock = change(&memory.read_clock);
            memory.write_clock = memory.write_clock.as_ref().map(change);
        }
    }

    /// Visits every module below this one, and then this one.
    pub fn each_module(&mut self, visit: &mut impl FnMut(&mut Self) -> Result) -> Result {
        for instance in &mut self.instances {
            instance.module.each_module(visit)?;
        }
        visit(self)
    }
}

impl Net {
    pub fn is_port(&self) -> bool {
        matches!(self.kind, NetKind::Port(_))
    }
}
