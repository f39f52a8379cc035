use fastrand::Rng;
use orbitgate_golden::Model;
use orbitgate_golden::turbo_encoder::{self, Code, Rate};
use orbitgate_hdl::cores::{TurboEncoder, TurboRate};

use super::guard;
use crate::stream::{Case, Lengths, StreamCore};

impl StreamCore for TurboEncoder {
    fn frame_clocks(&self) -> Option<usize> {
        Some(self.code().codeword_clocks())
    }

    fn lengths(&self) -> Lengths {
        Lengths::exactly(self.code().frame_bytes())
    }

    fn golden(&self) -> Option<Box<dyn Model>> {
        let code = Code::new(self.code().frame_bytes(), rate(self.code().rate())).ok()?;
        Some(Box::new(turbo_encoder::TurboEncoder::new(code)))
    }

    fn cases(&self, random: &mut Rng) -> Vec<Case> {
        guard::cases(self.code().frame_bytes(), 1, random)
    }

    fn random_frame(&self, bytes: usize, random: &mut Rng) -> Vec<u8> {
        guard::random_frame(bytes, random)
    }
}

pub(super) fn rate(rate: TurboRate) -> Rate {
    match rate {
        TurboRate::Half => Rate::Half,
        TurboRate::Third => Rate::Third,
        TurboRate::Quarter => Rate::Quarter,
        TurboRate::Sixth => Rate::Sixth,
    }
}
