//! Cores that come from Rust, and not from a design file.

mod block;
mod chain;

use std::panic::AssertUnwindSafe;
use std::sync::Arc;

use super::{Core, name};
use crate::blocks::Circuit;
use crate::cores::own::{Made, Own};
use crate::description::Framing;
use crate::ir::error::{Origin, Result};
use crate::verilog::Hardware;
use crate::{CoreKind, CoreType, Description, Port};

impl Core {
    /// The same core, with more said of its ports. A built-in one has said it all.
    #[doc(hidden)]
    pub fn redescribed(&self, change: impl FnOnce(&mut Description)) -> Option<Self> {
        let CoreKind::Own(own) = &self.kind else {
            return None;
        };
        let mut made = Made::clone(&own.0);
        change(&mut made.description);
        Some(Self {
            kind: CoreKind::Own(Own(made.into())),
            ..self.clone()
        })
    }

    /// Builds the circuit once, so that a mistake in it is an error here and never later.
    fn own(
        name: &str,
        (core_type, summary, origin): (CoreType, String, String),
        warnings: Vec<&'static str>,
        circuit: impl Fn() -> Circuit + Send + Sync + 'static,
        describe: impl FnOnce(&[Port]) -> Description,
    ) -> Result<Self> {
        if let Some([cause, help]) = name::fault(name) {
            return Err(place(name).error(cause, help));
        }
        // A chain's own blocks have passed the strict rules, and the built-in ones need not.
        let is_strict = core_type == CoreType::BLOCK;
        let hardware = Hardware::of_core(name, String::new(), &circuit(), is_strict)?;
        let rtl = hardware.rtl();
        let mut description = describe(rtl.ports());
        for stream in &mut description.streams {
            if hardware.is_tied_low(&stream.port("tlast")) {
                stream.framing = Framing::Endless;
            }
        }
        let described = description.ports();
        let unknown = rtl.ports().iter().find(|port| !described.contains(port));
        let absent = described.iter().find(|port| !rtl.ports().contains(port));
        if let Some(port) = absent.or(unknown) {
            return Err(place(name).signal(&port.name).error(
                "its interface needs a port of exactly this name and width",
                "rename the field, and give `tcheck` no bits outside a core",
            ));
        }
        let made = Made {
            core_type,
            summary,
            origin,
            warnings,
            description,
            circuit: Arc::new(AssertUnwindSafe(Box::new(circuit))),
        };
        Ok(Self {
            name: name.into(),
            kind: CoreKind::Own(Own(made.into())),
            parameters: vec![("type", core_type.name().into())],
        })
    }
}

fn place(name: &str) -> Origin {
    Origin {
        block: name.into(),
        ..Origin::default()
    }
}
