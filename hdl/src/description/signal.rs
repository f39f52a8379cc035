//! One port, whatever it belongs to.

use crate::{Port, PortDirection};

/// A port, what it means, and when.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Signal {
    /// Its name, direction and width.
    pub port: Port,
    /// A sentence for the datasheet.
    pub meaning: String,
    /// The name of its [`Domain`](super::Domain).
    pub clock: String,
    /// The stream or bus that it belongs to.
    pub interface: Option<String>,
    /// It means something only while each of these lists has a port that is high.
    pub valid_while: Vec<Vec<String>>,
    /// The port that says which of its bytes hold data.
    pub byte_enables: Option<String>,
}

impl Signal {
    pub(super) fn new(
        name: String,
        direction: PortDirection,
        bits: usize,
        meaning: &str,
        clock: &str,
    ) -> Self {
        Self {
            port: Port {
                name,
                direction,
                bits,
            },
            meaning: meaning.into(),
            clock: clock.into(),
            interface: None,
            valid_while: Vec::new(),
            byte_enables: None,
        }
    }

    /// The same as part of `interface`, valid while all of its `qualifiers` are high.
    pub(super) fn within(self, interface: &str, qualifiers: &[&str]) -> Self {
        let port = |signal| vec![format!("{interface}_{signal}")];
        Self {
            interface: Some(interface.into()),
            valid_while: qualifiers.iter().map(port).collect(),
            ..self
        }
    }

    pub(super) fn meaningful_bits(&self, prefix: &str) -> String {
        let any = |ports: &Vec<String>| match &ports[..] {
            [port] => format!("{prefix}{port}"),
            _ => format!("({prefix}{})", ports.join(&format!(" | {prefix}"))),
        };
        let terms = self.valid_while.iter().map(any);
        let valid = terms.reduce(|all, term| format!("{all} & {term}"));
        let valid = valid.unwrap_or("1'b1".into());
        match &self.byte_enables {
            None => format!("{{{}{{{valid}}}}}", self.port.bits),
            Some(keep) => {
                let lane = |lane| format!("{{8{{{valid} & {prefix}{keep}[{lane}]}}}}");
                let lanes = Vec::from_iter((0..self.port.bits / 8).rev().map(lane));
                format!("{{{}}}", lanes.join(", "))
            }
        }
    }
}

/// The direction of a signal that answers one in `direction`.
pub(super) fn opposite(direction: PortDirection) -> PortDirection {
    match direction {
        PortDirection::Input => PortDirection::Output,
        PortDirection::Output => PortDirection::Input,
    }
}
