//! A finished Verilog file and the ports of its top module.

use crate::{Description, Port};

/// One self-contained Verilog-2005 file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rtl {
    pub(crate) top: String,
    pub(crate) verilog: String,
    pub(crate) ports: Vec<Port>,
    pub(crate) description: Description,
}

impl Rtl {
    /// The name of the top module.
    pub fn top(&self) -> &str {
        &self.top
    }

    /// The text of the file.
    pub fn verilog(&self) -> &str {
        &self.verilog
    }

    /// The top module's ports, in the order that it declares them.
    pub fn ports(&self) -> &[Port] {
        &self.ports
    }

    /// What those ports are for.
    pub fn description(&self) -> &Description {
        &self.description
    }

    /// The same Verilog, with that description.
    #[doc(hidden)]
    pub fn described(self, description: Description) -> Self {
        Self {
            description,
            ..self
        }
    }

    /// The top module's port of that name.
    pub fn port(&self, name: &str) -> Option<&Port> {
        self.ports.iter().find(|port| port.name == name)
    }
}
