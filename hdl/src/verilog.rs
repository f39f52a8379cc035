//! Prints rust-hdl blocks as Verilog-2005 that an engineer can review.
//!
//! rust-hdl's own printer loses the grouping of expressions and makes a module of every flip-flop.
//! This one reads the same syntax tree: `ir` elaborates it, `passes` simplify and check the result,
//! and `backend` writes it out.

use rust_hdl_core::prelude::Block;

pub use crate::backend::outline::Unit;
pub use crate::backend::simulator::Simulator;
use crate::blocks::Circuit;
pub(crate) use crate::ir::elaborate::GIVEN;
use crate::ir::elaborate::{Options, elaborate};
use crate::ir::module::Module;
use crate::{BlockError, Rtl, backend, passes};

/// The file of [`Hardware::new`].
pub fn print(name: &str, header: &str, block: &dyn Block) -> Rtl {
    Hardware::new(name, header, block).rtl()
}

/// As [`print`], for a block that instantiates `given`. That file follows, unchanged.
pub(crate) fn print_around(name: &str, header: &str, block: &dyn Block, given: &Rtl) -> Rtl {
    let mut rtl = Hardware::built_in(name, header, block, Some(given.top())).rtl();
    rtl.verilog += &format!("\n{}", given.verilog());
    rtl
}

/// The modules of one file, before they are text. They can also be outlined and simulated.
pub struct Hardware {
    header: String,
    pub(crate) top: Module,
}

impl Hardware {
    /// The top module `name`, which is `block`, or the first mistake in that block. Each line of
    /// `header` opens the file as a comment.
    pub fn try_new(name: &str, header: &str, block: &dyn Block) -> Result<Self, BlockError> {
        let options = Options {
            given: None,
            is_strict: true,
        };
        Self::build(name, header, block, options)
    }

    /// The same for a block of Orbitgate's own, in which a mistake is a bug and panics.
    pub fn new(name: &str, header: &str, block: &dyn Block) -> Self {
        Self::built_in(name, header, block, None)
    }

    /// `tests/verilog/strict.rs` holds the cores to the strict rules. A key that it has not tried
    /// must not stop a user, as the Verilog is right either way.
    fn built_in(name: &str, header: &str, block: &dyn Block, given: Option<&str>) -> Self {
        let is_strict = false;
        let built = Self::build(name, header, block, Options { given, is_strict });
        built.unwrap_or_else(|error| panic!("{error}"))
    }

    fn build(
        name: &str,
        header: &str,
        block: &dyn Block,
        options: Options,
    ) -> Result<Self, BlockError> {
        let mut top = elaborate(name, block, options)?;
        passes::run(&mut top)?;
        let header = header.into();
        Ok(Self { header, top })
    }

    /// A core's modules. A user's block is built strictly once, before it becomes a core.
    pub(crate) fn of_core(
        name: &str,
        header: String,
        circuit: &Circuit,
        is_strict: bool,
    ) -> Result<Self, BlockError> {
        let given = None;
        let mut top = crate::ir::core::module(name, circuit, Options { given, is_strict })?;
        passes::run(&mut top)?;
        Ok(Self { header, top })
    }

    /// Whether the top module ties this output to zero.
    pub(crate) fn is_tied_low(&self, output: &str) -> bool {
        let wire = self.top.wires().find(|(name, _)| name == output);
        let constant = wire.and_then(|(_, value)| value.as_constant());
        constant.is_some_and(|word| !word.any())
    }

    /// The top module's blocks, and where their data comes from.
    pub fn outline(&self) -> Vec<Unit> {
        Unit::all_in(&self.top)
    }

    /// A simulation of it.
    pub fn simulator(&self) -> Simulator {
        Simulator::of(&self.top)
    }

    /// The file.
    pub fn rtl(&self) -> Rtl {
        Rtl {
            description: crate::Description::default(),
            top: self.top.name.clone(),
            ports: self.top.ports(),
            verilog: backend::file::file(&self.header, &self.top),
        }
    }
}
