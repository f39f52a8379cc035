//! The Verilog that the flow works on.

use orbitgate_hdl::{Description, Port, PortDirection, Rtl};

/// A self-contained Verilog file and its top module.
#[derive(Clone, Copy, Debug)]
pub struct Module<'a> {
    pub(crate) name: &'a str,
    pub(crate) verilog: &'a str,
    ports: &'a [Port],
    description: Option<&'a Description>,
}

pub(crate) const CLOCK: &str = "clk";

impl<'a> Module<'a> {
    /// The module `name` of the file `verilog`, whose clock is the port `clk`. Generated cores
    /// convert from [`Rtl`] instead.
    pub fn new(name: &'a str, verilog: &'a str, ports: &'a [Port]) -> Self {
        Self {
            name,
            verilog,
            ports,
            description: None,
        }
    }

    /// Its clock inputs.
    pub(crate) fn clocks(self) -> impl Iterator<Item = &'a Port> {
        self.ports.iter().filter(move |port| self.is_clock(port))
    }

    fn is_clock(self, port: &Port) -> bool {
        match self.description {
            Some(core) => core.clocks.iter().any(|clock| clock.clk() == port.name),
            None => port.name == CLOCK,
        }
    }

    /// The ports of one direction, without the clocks.
    pub(crate) fn data_ports(self, direction: PortDirection) -> impl Iterator<Item = &'a Port> {
        self.ports
            .iter()
            .filter(move |port| port.direction == direction && !self.is_clock(port))
    }

    /// The total width of [`Self::data_ports`].
    pub(crate) fn data_bits(self, direction: PortDirection) -> usize {
        self.data_ports(direction).map(|port| port.bits).sum()
    }
}

impl<'a> From<&'a Rtl> for Module<'a> {
    fn from(rtl: &'a Rtl) -> Self {
        Self {
            description: Some(rtl.description()),
            ..Self::new(rtl.top(), rtl.verilog(), rtl.ports())
        }
    }
}
