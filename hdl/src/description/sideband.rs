//! Ports that belong to no stream or bus.

use super::Signal;
use crate::{Port, PortDirection};

/// A control input or a status output.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Sideband {
    /// Its name, direction and width.
    pub port: Port,
    /// A sentence for the datasheet.
    pub meaning: String,
    /// The name of its [`Domain`](super::Domain).
    pub clock: String,
    /// When it counts.
    pub qualifier: Qualifier,
}

/// When a sideband counts. A name is that of a stream, unless it says otherwise.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Qualifier {
    /// In every clock.
    Level,
    /// It is high for one clock for each event.
    Pulse,
    /// While one of these ports is high.
    While(Vec<String>),
    /// It is read with the first beat of each frame.
    FirstBeat(String),
    /// It pulses once for each frame, as the core starts to make it.
    FrameStart(String),
    /// It pulses once for each frame that comes in wrong.
    FrameError(String),
    /// While it is high, the beat on offer may be dropped.
    Flush(String),
}

impl Sideband {
    /// An input that is read in every clock.
    pub fn input(name: &str, bits: usize, meaning: &str) -> Self {
        Self {
            port: Port {
                name: name.into(),
                direction: PortDirection::Input,
                bits,
            },
            meaning: meaning.into(),
            clock: String::new(),
            qualifier: Qualifier::Level,
        }
    }

    /// An output that means something in every clock.
    pub fn output(name: &str, bits: usize, meaning: &str) -> Self {
        let mut output = Self::input(name, bits, meaning);
        output.port.direction = PortDirection::Output;
        output
    }

    /// An output that is high for one clock for each event.
    pub fn pulse(name: &str, meaning: &str) -> Self {
        Self::output(name, 1, meaning).qualified(Qualifier::Pulse)
    }

    /// The same, counting as `qualifier` says.
    #[must_use]
    pub fn qualified(self, qualifier: Qualifier) -> Self {
        Self { qualifier, ..self }
    }

    /// The same, counting only while one of these ports is high.
    #[must_use]
    pub fn valid_with(self, ports: &[&str]) -> Self {
        self.qualified(Qualifier::While(ports.iter().map(|&x| x.into()).collect()))
    }

    /// The same, or no port at all unless `present`.
    #[must_use]
    pub fn only_if(mut self, present: bool) -> Self {
        self.port.bits *= usize::from(present);
        self
    }

    pub(super) fn signal(&self) -> Signal {
        let Port {
            name,
            direction,
            bits,
        } = self.port.clone();
        let valid_while = match &self.qualifier {
            Qualifier::While(ports) => vec![ports.clone()],
            _ => Vec::new(),
        };
        Signal {
            valid_while,
            ..Signal::new(name, direction, bits, &self.meaning, &self.clock)
        }
    }
}
