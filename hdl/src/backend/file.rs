//! One Verilog file: the top module, and each different module below it once.

use super::syntax::comment;
use super::text::Text;
use crate::ir::module::{Module, ModuleKind};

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

/// Each line of `header` opens the file as a comment.
pub fn file(header: &str, top: &Module) -> String {
    let mut library = Library {
        top: &top.name,
        parts: Vec::new(),
    };
    let mut verilog = comment("", header) + OPENING + &library.text(top).named(&top.name);
    verilog.extend(library.parts.iter().map(|(name, text)| text.named(name)));
    verilog + CLOSING
}

/// The modules below the top one.
struct Library<'a> {
    top: &'a str,
    parts: Vec<(String, Text)>,
}

impl Library<'_> {
    fn text(&mut self, module: &Module) -> Text {
        let parts = module.instances.iter().map(|x| self.name_of(&x.module));
        Text::of(module, &Vec::from_iter(parts))
    }

    fn name_of(&mut self, module: &Module) -> String {
        if matches!(module.kind, ModuleKind::External) {
            return module.name.clone();
        }
        let text = self.text(module);
        if let Some((name, _)) = self.parts.iter().find(|(_, known)| *known == text) {
            return name.clone();
        }
        // No core's name holds a double underscore, so two cores' parts cannot clash.
        let stem = format!("{}__{}", self.top, module.name);
        let (mut name, mut count) = (stem.clone(), 1);
        while self.parts.iter().any(|(taken, _)| *taken == name) {
            count += 1;
            name = format!("{stem}_{count}");
        }
        self.parts.push((name.clone(), text));
        name
    }
}
