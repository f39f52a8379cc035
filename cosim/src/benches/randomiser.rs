use orbitgate_golden::{Model, randomiser};
use orbitgate_hdl::cores::{Randomiser, Sequence};

use crate::stream::{Lengths, StreamCore};

impl StreamCore for Randomiser {
    /// The long frame outlasts the sequence's period: in beats for the short ones, else in bits.
    fn lengths(&self) -> Lengths {
        let is_long = self.sequence() == Sequence::Tm131071;
        Lengths::any(if is_long { 16_500 } else { 2100 })
    }

    fn golden(&self) -> Option<Box<dyn Model>> {
        Some(Box::new(randomiser::Randomiser::new(sequence(
            self.sequence(),
        ))))
    }
}

pub(super) fn sequence(sequence: Sequence) -> randomiser::Sequence {
    match sequence {
        Sequence::Tm255 => randomiser::Sequence::Tm255,
        Sequence::Tm131071 => randomiser::Sequence::Tm131071,
        Sequence::Tc255 => randomiser::Sequence::Tc255,
    }
}
