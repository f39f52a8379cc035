//! Prints rust-hdl blocks as Verilog-2005 that an engineer can review.
//!
//! rust-hdl's own printer loses the grouping of expressions and makes a module of every flip-flop.
//! This one reads the same syntax tree, in these steps:
//!
//! 1. `scope` copies the hierarchy out of the block.
//! 2. `lower` gives each expression its width, unrolls loops and folds parameters.
//! 3. `dataflow` gives each wire one expression, and each register its clocked statements.
//! 4. `module` merges untitled blocks into their parent, and `tidy` drops aliases and dead logic.
//! 5. `text` and `syntax` write it out.
//!
//! A description that is not sound hardware (a latch, an undriven wire) is a fault in this crate,
//! not in a user's design, so the printer panics and names the signal.

use rust_hdl_core::prelude::Block;

use crate::Rtl;
pub use crate::backend::outline::Unit;
pub use crate::backend::simulator::Simulator;
use crate::backend::{syntax, text};
use crate::ir::elaborate::scope::Scope;
use crate::ir::module::Module;
use crate::passes::simplify;

/// The title of a block that has only ports, and stands for the module given to [`print_around`].
pub(crate) const GIVEN: &str = "given";

/// A `timescale` of our own would leak into the files that follow, and make Verilator refuse any
/// before it that have none.
const OPENING: &str = "
// This file holds all of the core's modules. They have no delays, so any timescale suits them.
/* verilator lint_save */
/* verilator lint_off DECLFILENAME */
/* verilator lint_off TIMESCALEMOD */
`default_nettype none
";
const CLOSING: &str = "
`default_nettype wire
/* verilator lint_restore */
";

/// One file whose top module, `name`, is `block`. Each line of `header` opens it as a comment.
pub fn print(name: &str, header: &str, block: &dyn Block) -> Rtl {
    Hardware::new(name, header, block).rtl()
}

/// As [`print`], for a block that instantiates `given`. That file follows, unchanged.
pub(crate) fn print_around(name: &str, header: &str, block: &dyn Block, given: &Rtl) -> Rtl {
    let mut rtl = Hardware::around(name, header, block, Some(given.top())).rtl();
    rtl.verilog += &format!("\n{}", given.verilog());
    rtl
}

/// The modules of one file, before they are text. They can also be outlined and simulated.
pub struct Hardware {
    pub(crate) name: String,
    header: String,
    pub(crate) top: Module,
    parts: Vec<Part>,
}

impl Hardware {
    /// Takes what [`print`] does.
    pub fn new(name: &str, header: &str, block: &dyn Block) -> Self {
        Self::around(name, header, block, None)
    }

    fn around(name: &str, header: &str, block: &dyn Block, given: Option<&str>) -> Self {
        let mut library = Library {
            top: name,
            given,
            parts: Vec::new(),
        };
        Self {
            name: name.into(),
            header: header.into(),
            top: library.elaborate(&Scope::of(block)),
            parts: library.parts,
        }
    }

    /// The file.
    pub fn rtl(&self) -> Rtl {
        let mut verilog = syntax::comment("", &self.header);
        verilog += OPENING;
        verilog += &text::module(&self.name, &self.top);
        for part in &self.parts {
            verilog += &text::module(&part.name, &part.module);
        }
        verilog += CLOSING;
        Rtl {
            description: crate::Description::default(),
            top: self.name.clone(),
            ports: self.top.ports(),
            verilog,
        }
    }

    pub(crate) fn part(&self, name: &str) -> &Module {
        let part = self.parts.iter().find(|part| part.name == name);
        &part.expect("every instance has its module").module
    }
}

/// The modules below the top one. Equal blocks share a module.
struct Library<'a> {
    top: &'a str,
    given: Option<&'a str>,
    parts: Vec<Part>,
}

struct Part {
    title: String,
    pub(crate) name: String,
    module: Module,
}

impl Library<'_> {
    fn elaborate(&mut self, scope: &Scope) -> Module {
        let mut module = Module::of(scope, &mut |title, child| self.name_of(title, child));
        simplify::tidy(&mut module, self.top);
        module
    }

    fn name_of(&mut self, title: &str, scope: &Scope) -> String {
        if let Some(given) = self.given.filter(|_| title == GIVEN) {
            return given.into();
        }
        let module = self.elaborate(scope);
        if let Some(part) = self.parts.iter().find(|part| part.module == module) {
            return part.name.clone();
        }
        // No core's name holds a double underscore, so two cores' parts cannot clash.
        let name = match self.parts.iter().filter(|part| part.title == title).count() {
            0 => format!("{}__{title}", self.top),
            earlier => format!("{}__{title}_{}", self.top, earlier + 1),
        };
        self.parts.push(Part {
            title: title.into(),
            name: name.clone(),
            module,
        });
        name
    }
}
