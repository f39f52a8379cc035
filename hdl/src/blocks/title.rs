//! The mark that makes a block a Verilog module.

use rust_hdl_core::prelude::*;

use super::constants::constant_block;
use super::mark::{Mark, Marks};

/// A block with a `Title` field is printed as a module. One without is merged into its parent.
#[derive(Clone, Debug)]
pub struct Title(Marks);

impl Title {
    /// `name` ends the module's name, and `purpose` is the comment above it.
    pub fn new(name: &str, purpose: impl Into<String>) -> Self {
        let (name, purpose) = (name.into(), purpose.into());
        Self(Marks::default().with(Mark::Title { name, purpose }))
    }

    /// The same with `keep_hierarchy`: synthesis neither flattens the module, nor merges the
    /// logic of its instances.
    #[must_use]
    pub fn kept(self) -> Self {
        Self(self.0.with(Mark::Kept))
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
