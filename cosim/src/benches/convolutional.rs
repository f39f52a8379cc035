use orbitgate_golden::Model;
use orbitgate_golden::convolutional::{self, Code};
use orbitgate_hdl::cores::{Convolutional, ConvolutionalCode, Rate};

use crate::stream::{Lengths, Packing, StreamCore};

impl StreamCore for Convolutional {
    fn packing(&self) -> Packing {
        packing(self.code(), None)
    }

    fn lengths(&self) -> Lengths {
        Lengths::any(2100)
    }

    fn golden(&self) -> Option<Box<dyn Model>> {
        Some(Box::new(convolutional::Convolutional::new(
            code(self.code()),
            self.nrzm(),
        )))
    }
}

/// How this code fills beats. Its encoder takes `coded_bytes` for each frame, or else the frame itself.
pub(super) fn packing(code: ConvolutionalCode, coded_bytes: Option<usize>) -> Packing {
    match rate(code.rate()) {
        (_, period @ 2..) => Packing::Punctured {
            period,
            coded_bytes,
        },
        _ => Packing::Frames,
    }
}

pub(super) fn code(code: ConvolutionalCode) -> Code {
    Code::new(rate(code.rate()).0)
        .with_invert_g2(code.invert_g2())
        .with_g2_first(code.g2_first())
}

/// The golden model's name for a rate, and the input bits in its pattern.
fn rate(rate: Rate) -> (convolutional::Rate, u64) {
    match rate {
        Rate::Half => (convolutional::Rate::Half, 1),
        Rate::TwoThirds => (convolutional::Rate::TwoThirds, 2),
        Rate::ThreeQuarters => (convolutional::Rate::ThreeQuarters, 3),
        Rate::FiveSixths => (convolutional::Rate::FiveSixths, 5),
        Rate::SevenEighths => (convolutional::Rate::SevenEighths, 7),
    }
}
