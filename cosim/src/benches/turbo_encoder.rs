use fastrand::Rng;
use orbitgate_golden::Model;
use orbitgate_golden::turbo_encoder::{self, Code, Rate};
use orbitgate_hdl::cores::{TurboEncoder, TurboRate};

use super::guard;
use crate::stream::{Case, Flag, Interface, Lengths, StreamCore};

impl StreamCore for TurboEncoder {
    fn interface(&self) -> Interface {
        Interface {
            flag: Some(Flag::FrameError),
            frame_clocks: Some(self.code().codeword_clocks()),
            ..Interface::frames(1)
        }
    }

    fn lengths(&self) -> Lengths {
        Lengths::Exactly(self.code().frame_bytes())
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
