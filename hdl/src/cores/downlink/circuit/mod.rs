//! The coding chain of CCSDS 131.0-B, from transfer frames to channel symbols.

mod half_bytes;
mod marker;
mod widener;

use crate::blocks::prelude::*;
use crate::cores::convolutional::circuit as convolutional;
use crate::cores::crc::circuit as crc;
use crate::cores::randomiser::circuit::Randomiser;
use crate::cores::rs_encoder::circuit::RsEncoder;
use crate::cores::serialiser::circuit::Serialiser;
use crate::cores::turbo_encoder::circuit as turbo_encoder;
use crate::cores::{Downlink, TurboCode};
use half_bytes::HalfBytePacker;
use marker::Marker;
use widener::Widener;

/// The stages, for input frames of the right length.
pub fn stages(core: &Downlink) -> Vec<Stage> {
    let lanes = core.width().bytes();
    let mut stages = Vec::new();
    if core.fecf() {
        stages.extend(crc::fecf_stages(core.input_bytes(), lanes));
    }
    if let Some(code) = core.turbo() {
        stages.extend(turbo_stages(core, code, lanes));
        return stages;
    }
    stages.extend(
        core.rs()
            .map(|code| Stage::new("rs", RsEncoder::new(code, lanes))),
    );
    stages.extend(cadu_stages(core, lanes));
    stages.extend(convolutional::stages(
        core.nrzm(),
        core.convolutional(),
        lanes,
    ));
    stages
}

/// The encoder takes a bit a clock, so these stages are a byte wide whatever the ports are.
fn turbo_stages(core: &Downlink, code: TurboCode, lanes: usize) -> Vec<Stage> {
    let (wide, gapless) = (lanes > 1, !core.cadu_bits().is_multiple_of(8));
    let mut stages = Vec::new();
    stages.extend(wide.then(|| Stage::new("narrower", Serialiser::new(8, lanes))));
    stages.extend(turbo_encoder::stages(code));
    stages.extend(cadu_stages(core, 1));
    stages.extend(gapless.then(|| Stage::new("half_bytes", HalfBytePacker::new())));
    stages.extend(wide.then(|| Stage::new("widener", Widener::new(lanes, gapless))));
    stages
}

/// The randomiser and the marker.
fn cadu_stages(core: &Downlink, lanes: usize) -> impl Iterator<Item = Stage> {
    let randomiser = core
        .randomiser()
        .map(|sequence| Stage::new("randomiser", Randomiser::new(sequence, lanes)));
    let marker = Marker::new(core.asm(), core.cadu_bytes() - core.asm().len(), lanes);
    randomiser.into_iter().chain([Stage::new("marker", marker)])
}
