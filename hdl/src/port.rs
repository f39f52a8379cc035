//! A port, as Verilog declares it.

/// A port of a Verilog module.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Port {
    /// Its name in the Verilog.
    pub name: String,
    /// Who drives it.
    pub direction: PortDirection,
    /// Its width.
    pub bits: usize,
}

/// Who drives a port.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PortDirection {
    /// The module's surroundings.
    Input,
    /// The module.
    Output,
}
