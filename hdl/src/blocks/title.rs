//! The mark that makes a block a Verilog module.

use rust_hdl_core::prelude::*;
use rust_hdl_core::signal::get_signal_id;

use super::constants::constant_block;

/// The type name by which the printer knows a title. Its "variants" are the name and the purpose.
pub(crate) const TITLE: &str = "title";

/// A block with a `Title` field is printed as a module. One without is merged into its parent.
#[derive(Clone, Debug)]
pub struct Title(Text);

impl Title {
    /// `name` ends the module's name, and `purpose` is the comment above it.
    pub fn new(name: &str, purpose: impl Into<String>) -> Self {
        Self(Text {
            lines: vec![name.into(), purpose.into()],
            id: get_signal_id(),
        })
    }
}

constant_block!(Title);

/// The sentence that ends a purpose.
pub fn latency(clocks: usize) -> String {
    format!(
        "Latency: {clocks} clock{}.",
        if clocks == 1 { "" } else { "s" }
    )
}

/// rust-hdl shows a visitor nothing but atoms, so the text travels as one.
#[derive(Clone, Debug)]
struct Text {
    lines: Vec<String>,
    id: usize,
}

impl Atom for Text {
    fn bits(&self) -> usize {
        0
    }

    fn connected(&self) -> bool {
        true
    }

    fn changed(&self) -> bool {
        false
    }

    fn kind(&self) -> AtomKind {
        AtomKind::Constant
    }

    fn descriptor(&self) -> TypeDescriptor {
        TypeDescriptor {
            name: TITLE.into(),
            kind: TypeKind::Enum(self.lines.clone()),
        }
    }

    fn vcd(&self) -> VCDValue {
        VCDValue::String(self.lines[0].clone())
    }

    fn id(&self) -> usize {
        self.id
    }

    fn verilog(&self) -> VerilogLiteral {
        false.into()
    }

    fn constraints(&self) -> Vec<PinConstraint> {
        Vec::new()
    }
}
