//! Clock domains.

use super::Signal;
use crate::PortDirection::Input;

/// A clock and its reset. The default is `clk` and `rst`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Domain {
    /// Empty for `clk` and `rst`. Otherwise the ports are `NAME_clk` and `NAME_rst`.
    pub name: String,
    /// The clock's rate, if the core works at no other.
    pub hertz: Option<usize>,
}

impl Domain {
    /// The domain of `NAME_clk` and `NAME_rst`.
    pub fn named(name: &str) -> Self {
        Self {
            name: name.into(),
            hertz: None,
        }
    }

    /// The same, at a fixed rate.
    #[must_use]
    pub fn at(self, hertz: usize) -> Self {
        Self {
            hertz: Some(hertz),
            ..self
        }
    }

    /// The clock's port.
    pub fn clk(&self) -> String {
        self.port("clk")
    }

    /// The reset's port.
    pub fn rst(&self) -> String {
        self.port("rst")
    }

    fn port(&self, signal: &str) -> String {
        match self.name.as_str() {
            "" => signal.into(),
            name => format!("{name}_{signal}"),
        }
    }

    pub(super) fn signals(&self) -> [Signal; 2] {
        let reset = match self.name.as_str() {
            "" => "A synchronous reset, active high. One clock is enough.",
            _ => "A synchronous reset, active high. Hold it for four cycles of the slowest clock.",
        };
        [
            (self.clk(), "The clock, used on its rising edge"),
            (self.rst(), reset),
        ]
        .map(|(name, meaning)| Signal::new(name, Input, 1, meaning, &self.name))
    }
}
