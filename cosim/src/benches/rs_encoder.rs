use fastrand::Rng;
use orbitgate_golden::Model;
use orbitgate_golden::rs_encoder::{self, Code, Correction, Depth};
use orbitgate_hdl::cores::{Basis, RsCode, RsEncoder};

use crate::stream::{Case, Lengths, StreamCore, random_bytes};

impl StreamCore for RsEncoder {
    fn lengths(&self) -> Lengths {
        let depth = self.code().interleave();
        Lengths::between(depth, self.code().max_frame_bytes(), depth)
    }

    fn golden(&self) -> Option<Box<dyn Model>> {
        Some(Box::new(rs_encoder::RsEncoder::new(code(self.code())?)))
    }

    fn cases(&self, random: &mut Rng) -> Vec<Case> {
        let (depth, longest) = (self.code().interleave(), self.code().max_frame_bytes());
        let lanes = self.width().bytes();
        let ragged = (lanes..2 * depth)
            .step_by(lanes)
            .filter(|bytes| bytes % depth != 0);
        let illegal = ragged.chain([longest + lanes, 300 * depth]);
        let lengths = illegal.flat_map(|bytes| [bytes, 3 * depth]);
        let frames = lengths.map(|bytes| random_bytes(bytes, random));
        vec![Case::new("legal frames after illegal ones", frames)]
    }
}

pub(super) fn code(code: RsCode) -> Option<Code> {
    let basis = match code.basis() {
        Basis::Dual => rs_encoder::Basis::Dual,
        Basis::Conventional => rs_encoder::Basis::Conventional,
    };
    Some(Code::new(
        Correction::new(code.e()).ok()?,
        basis,
        Depth::new(code.interleave()).ok()?,
    ))
}
