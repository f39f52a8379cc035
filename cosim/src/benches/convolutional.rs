use orbitgate_golden::Model;
use orbitgate_golden::convolutional::{self, Code};
use orbitgate_hdl::cores::{Convolutional, ConvolutionalCode, Rate};

use crate::stream::{Interface, Lengths, Packing, StreamCore};

impl StreamCore for Convolutional {
    fn interface(&self) -> Interface {
        interface(self.code(), self.width().bytes(), None)
    }

    fn lengths(&self) -> Lengths {
        Lengths::Any { long: 2100 }
    }

    fn golden(&self) -> Option<Box<dyn Model>> {
        Some(Box::new(convolutional::Convolutional::new(
            code(self.code()),
            self.nrzm(),
        )))
    }
}

/// The interface of a core that ends in this code. Its encoder takes `coded_bytes` for each
/// frame, or else the frame itself.
pub(super) fn interface(
    code: ConvolutionalCode,
    lanes: usize,
    coded_bytes: Option<usize>,
) -> Interface {
    let packing = match rate(code.rate()) {
        (_, period @ 2..) => Packing::Punctured {
            period,
            coded_bytes,
        },
        _ => Packing::Frames,
    };
    Interface {
        output_bits: 16 * lanes,
        packing,
        ..Interface::frames(lanes)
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
