//! A Verilated module with any ports. The agents of particular protocols attach to it.

pub(crate) mod bridge;
mod simulation;
mod source;

use std::path::{Path, PathBuf};

use orbitgate_hdl::{Port, PortDirection};

use crate::{Error, Result};
use bridge::Shared;
pub use simulation::{PortValue, Simulation};
pub use source::Source;

/// A compiled module, from [`Toolchain::build`](crate::Toolchain::build).
#[derive(Clone, Debug)]
pub struct Model {
    file: String,
    library: PathBuf,
    ports: Vec<Port>,
    /// Orbitgate's own stream cores are also held to their rate.
    pub(crate) generated: bool,
    /// An input that is no part of the core, and its value.
    tied: Option<(usize, u64)>,
    /// The folder in which each simulation leaves its record, and the most cycles of it.
    pub(crate) recording: Option<(PathBuf, u64)>,
    /// The state that it powers up in, whichever is asked for.
    pub(crate) only_state: Option<PowerUp>,
}

/// What registers and memories hold at power-up, unless the Verilog gives them a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PowerUp {
    /// Every bit is 0.
    Zeros,
    /// Every bit is 1.
    Ones,
    /// Bits drawn from this seed.
    Random(u64),
}

impl Model {
    pub(crate) fn new(source: &Source, library: PathBuf, ports: Vec<Port>) -> Self {
        Self {
            file: source.name(),
            library,
            ports,
            generated: source.generated,
            tied: None,
            recording: None,
            only_state: None,
        }
    }

    /// The same module with an input of up to 64 bits held at `value`, which benches do not see.
    pub(crate) fn with_tied(&self, input: &str, value: u64) -> Result<Self> {
        let missing = || self.port_error(vec![format!("it has no input `{input}`")]);
        Ok(Self {
            tied: Some((self.port_index(input).ok_or_else(missing)?, value)),
            ..self.clone()
        })
    }

    /// The top module's ports, in no particular order.
    pub fn ports(&self) -> &[Port] {
        &self.ports
    }

    /// Checks that the module has exactly these ports.
    pub(crate) fn expect_ports(&self, expected: &[Port]) -> Result<()> {
        let wrong = expected
            .iter()
            .filter_map(|wanted| match self.port_index(&wanted.name) {
                None => Some(format!(
                    "`{}` is missing: add it as {}",
                    wanted.name,
                    shape(wanted)
                )),
                Some(index) => (self.ports[index] != *wanted).then(|| {
                    format!(
                        "`{}` is {}, and should be {}",
                        wanted.name,
                        shape(&self.ports[index]),
                        shape(wanted)
                    )
                }),
            });
        let tied = self.tied.map(|(port, _)| &self.ports[port]);
        let extra = (self.ports.iter())
            .filter(|&port| Some(port) != tied)
            .filter(|port| expected.iter().all(|wanted| wanted.name != port.name))
            .map(|port| {
                format!(
                    "`{}` is not expected: remove it, or tie it off in a wrapper",
                    port.name
                )
            });
        let differences: Vec<_> = wrong.chain(extra).collect();
        if differences.is_empty() {
            Ok(())
        } else {
            Err(self.port_error(differences))
        }
    }

    /// Starts a simulation, with every input low.
    pub fn power_up(&self, state: PowerUp) -> Result<Simulation<'_>> {
        let (fill, seed) = match self.only_state.unwrap_or(state) {
            PowerUp::Zeros => (0, 1),
            PowerUp::Ones => (1, 1),
            // Verilator's generator starts poorly from a small seed, and takes 0 to mean any.
            PowerUp::Random(seed) => (2, fastrand::Rng::with_seed(seed).i32(1..)),
        };
        let bits: Vec<_> = self.ports.iter().map(|port| port.bits).collect();
        let library = self.library.as_os_str().as_encoded_bytes();
        let mut instance = bridge::power_up(library, &bits, fill, seed)
            .map(Shared)
            .map_err(|cause| Error::Verilog {
                file: self.file.clone(),
                problem: format!("gives a model that cannot be loaded: {}", cause.what()),
            })?;
        for (index, port) in self.ports.iter().enumerate() {
            if port.direction == PortDirection::Input {
                instance.pin_mut().clear(index);
            }
        }
        if let Some((port, value)) = self.tied {
            instance.pin_mut().set(port, value);
        }
        if let Some((folder, cycles)) = &self.recording {
            let folder = folder.as_os_str().as_encoded_bytes();
            instance.pin_mut().record(folder, *cycles);
        }
        Ok(Simulation {
            model: self,
            instance,
        })
    }

    /// The cache entry that holds it.
    pub(crate) fn folder(&self) -> &Path {
        self.library.parent().unwrap_or(&self.library)
    }

    pub(crate) fn port_index(&self, name: &str) -> Option<usize> {
        self.ports.iter().position(|port| port.name == name)
    }

    fn port_error(&self, differences: Vec<String>) -> Error {
        Error::Ports {
            file: self.file.clone(),
            differences,
        }
    }
}

fn shape(port: &Port) -> String {
    let plural = if port.bits == 1 { "" } else { "s" };
    format!(
        "an {} of {} bit{plural}",
        direction_name(port.direction),
        port.bits
    )
}

fn direction_name(direction: PortDirection) -> &'static str {
    match direction {
        PortDirection::Input => "input",
        PortDirection::Output => "output",
    }
}
