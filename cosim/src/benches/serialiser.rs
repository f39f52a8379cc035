use orbitgate_golden::Model;
use orbitgate_golden::serialiser::{self, SymbolBits};
use orbitgate_hdl::cores::Serialiser;

use crate::stream::{Interface, Lengths, StreamCore};

impl StreamCore for Serialiser {
    fn interface(&self) -> Interface {
        Interface {
            output_bits: self.bits(),
            ..Interface::frames(self.width().bytes())
        }
    }

    fn lengths(&self) -> Lengths {
        Lengths::Any { long: 300 }
    }

    fn golden(&self) -> Option<Box<dyn Model>> {
        Some(Box::new(serialiser::Serialiser::new(
            SymbolBits::new(self.bits()).ok()?,
        )))
    }
}
