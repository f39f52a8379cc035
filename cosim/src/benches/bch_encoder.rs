use fastrand::Rng;
use orbitgate_golden::Model;
use orbitgate_golden::bch_encoder::{self, Code};
use orbitgate_hdl::cores::{BchCode, BchEncoder};

use crate::stream::{Case, Lengths, StreamCore, random_bytes};

impl StreamCore for BchEncoder {
    fn lengths(&self) -> Lengths {
        Lengths::exactly(code(self).data_bits().div_ceil(8))
    }

    fn golden(&self) -> Option<Box<dyn Model>> {
        Some(Box::new(bch_encoder::BchEncoder::new(code(self))))
    }

    fn cases(&self, random: &mut Rng) -> Vec<Case> {
        let legal = self.lengths().longest;
        let lengths = [1, legal, legal - 1, legal, legal + 1, legal];
        let frames = lengths.map(|bytes| random_bytes(bytes, random));
        vec![Case::new("recovery from wrong lengths", frames)]
    }
}

fn code(core: &BchEncoder) -> Code {
    match core.code() {
        BchCode::T018 => Code::T018,
        BchCode::T001Bch1 => Code::T001Bch1,
        BchCode::T001Bch2 => Code::T001Bch2,
    }
}
