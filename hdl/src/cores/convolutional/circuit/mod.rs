//! The convolutional code of CCSDS 131.0-B, section 3, and the NRZ-M that may come before it.
//! Their state runs on across frames.

mod encoder;
mod nrzm;
mod packer;
mod puncturer;

use crate::blocks::prelude::*;
use crate::cores::ConvolutionalCode;
use crate::cores::parts::trailer::ZeroFill;
use encoder::Encoder;
use nrzm::Nrzm;
use packer::Packer;
use puncturer::{Pattern, Puncturer};

/// The stages, if any, that these options need for `lanes` bytes a beat.
pub fn stages(nrzm: bool, code: Option<ConvolutionalCode>, lanes: usize) -> Vec<Stage> {
    let mut stages = Vec::from_iter(nrzm.then(|| Stage::new("nrzm", Nrzm::new(lanes))));
    let Some(code) = code else {
        return stages;
    };
    stages.push(Stage::new("encoder", Encoder::new(code, lanes)));
    if let Some(pattern) = Pattern::of(code) {
        if lanes > 1 {
            stages.push(Stage::new(
                "zero_fill",
                ZeroFill::new(Shape::bytes(2 * lanes), false),
            ));
        }
        let puncturer = Puncturer::new(&pattern, lanes);
        let packer = Packer::new(puncturer.m_axis.shape(), 2 * lanes);
        stages.extend([
            Stage::new("puncturer", puncturer),
            Stage::new("packer", packer),
        ]);
    }
    stages
}
