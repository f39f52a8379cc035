//! A constant whose name a reader of the Verilog must see.

use super::mark::Marks;
use super::prelude::*;

/// A constant that is always printed by its name, which is its field's in capitals.
///
/// A [`Literal`] loses its name where it is sliced, widened or folded into other logic. This is
/// left for synthesis to fold, so a spacecraft's ID stays `SPACECRAFT_ID[9:4]`.
#[derive(Clone, Debug)]
pub struct Named {
    value: Literal,
    marks: Marks,
}

impl Named {
    /// A constant of `word`'s width and value.
    pub fn new(word: Word) -> Self {
        Self {
            value: Literal::new(word),
            marks: Marks::default().with(Mark::Named),
        }
    }

    /// Its value.
    pub fn val(&self) -> Word {
        self.value.val()
    }
}

impl Logic for Named {
    fn update(&mut self) {}
}

impl Block for Named {
    fn connect_all(&mut self) {}

    fn update_all(&mut self) {}

    fn has_changed(&self) -> bool {
        false
    }

    fn accept(&self, name: &str, probe: &mut dyn Probe) {
        self.value.accept(name, probe);
        self.marks.accept(name, probe);
    }
}
