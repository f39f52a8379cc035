use fastrand::Rng;
use orbitgate_golden::Model;
use orbitgate_golden::downlink::{self, Asm, Config};
use orbitgate_hdl::cores::Downlink;
use orbitgate_hdl::{Core, CoreKind};

use super::{convolutional, guard, randomiser, rs_encoder, turbo_encoder};
use crate::stream::{Case, Lengths, Packing, StreamCore};

impl StreamCore for Downlink {
    fn packing(&self) -> Packing {
        match (self.convolutional(), self.cadu_bits()) {
            (Some(code), _) => convolutional::packing(code, Some(self.cadu_bytes())),
            (None, frame_bits) if !frame_bits.is_multiple_of(8) => Packing::Gapless { frame_bits },
            (None, _) => Packing::Frames,
        }
    }

    fn frame_clocks(&self) -> Option<usize> {
        Some(self.turbo()?.codeword_clocks() + self.asm().len())
    }

    fn lengths(&self) -> Lengths {
        Lengths::exactly(self.input_bytes())
    }

    fn golden(&self) -> Option<Box<dyn Model>> {
        Some(Box::new(downlink::Downlink::new(&settings(self)?).ok()?))
    }

    fn cases(&self, random: &mut Rng) -> Vec<Case> {
        guard::cases(self.input_bytes(), self.width().bytes(), random)
    }

    fn random_frame(&self, bytes: usize, random: &mut Rng) -> Vec<u8> {
        guard::random_frame(bytes, random)
    }
}

/// The golden models' settings for a core, if it is a `downlink` or a `transmitter`.
pub fn downlink_config(core: &Core) -> Option<Config> {
    match core.kind() {
        CoreKind::Downlink(downlink) => settings(downlink),
        CoreKind::Transmitter(transmitter) => settings(transmitter.downlink()),
        _ => None,
    }
}

/// The same for any core with a channel code: a lone encoder gets a downlink with no other stage.
pub fn code_config(core: &Core) -> Option<Config> {
    /// The convolutional code has no frames, so it borrows a common length.
    const FRAME_BYTES: usize = 1115;
    let mut config = Config::new(FRAME_BYTES, None);
    match core.kind() {
        CoreKind::RsEncoder(core) => {
            config.frame_bytes = core.code().max_frame_bytes();
            config.rs = Some(rs_encoder::code(core.code())?);
        }
        CoreKind::TurboEncoder(core) => {
            config.frame_bytes = core.code().frame_bytes();
            config.turbo = Some(turbo_encoder::rate(core.code().rate()));
        }
        CoreKind::Convolutional(core) => {
            config.nrzm = core.nrzm();
            config.convolutional = Some(convolutional::code(core.code()));
        }
        _ => return downlink_config(core),
    }
    Some(config)
}

pub(super) fn settings(core: &Downlink) -> Option<Config> {
    let mut config = Config::new(
        core.frame_bytes(),
        core.randomiser().map(randomiser::sequence),
    );
    config.fecf = core.fecf();
    if let Some(code) = core.rs() {
        config.rs = Some(rs_encoder::code(code)?);
    }
    config.turbo = core.turbo().map(|code| turbo_encoder::rate(code.rate()));
    config.asm = Asm::new(core.asm()).ok()?;
    config.nrzm = core.nrzm();
    config.convolutional = core.convolutional().map(convolutional::code);
    Some(config)
}
