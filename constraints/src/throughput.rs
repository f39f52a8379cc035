//! What a clock cycle is worth.

use orbitgate_hdl::CoreKind;
use orbitgate_hdl::cores::{ConvolutionalCode, Rate};

/// The bits that a core sends in each clock cycle, averaged over a stream with no stalls.
///
/// A `downlink` counts the empty lanes at the end of each CADU. The other cores take frames of any
/// length, and their figure is for frames that leave in full beats. Beacons, their timer and the
/// memories have none.
pub fn output_bits_per_clock(core: &CoreKind) -> Option<f64> {
    Some(match core {
        CoreKind::Checksum(core) => core.width().bits() as f64,
        CoreKind::Crc(core) => core.width().bits() as f64,
        CoreKind::RsEncoder(core) => core.width().bits() as f64,
        CoreKind::Randomiser(core) => core.width().bits() as f64,
        CoreKind::Serialiser(core) => core.bits() as f64,
        CoreKind::Framer(_) => 8.0,
        CoreKind::Transmitter(core) => core.symbol_bits() as f64,
        CoreKind::Convolutional(core) => core.width().bits() as f64 * symbols_per_bit(core.code()),
        CoreKind::TurboEncoder(core) => {
            core.code().codeword_bits() as f64 / core.code().codeword_clocks() as f64
        }
        CoreKind::Downlink(core) if let Some(code) = core.turbo() => {
            core.cadu_bits() as f64 / (code.codeword_clocks() + core.asm().len()) as f64
        }
        CoreKind::Downlink(core) => {
            let beats = core.cadu_bytes().div_ceil(core.width().bytes());
            let cadu_bits_per_clock = (8 * core.cadu_bytes()) as f64 / beats as f64;
            cadu_bits_per_clock * core.convolutional().map_or(1.0, symbols_per_bit)
        }
        CoreKind::Lfsr(core) => core.width() as f64,
        CoreKind::BchEncoder(_) => 8.0,
        _ => return None,
    })
}

fn symbols_per_bit(code: ConvolutionalCode) -> f64 {
    match code.rate() {
        Rate::Half => 2.0,
        Rate::TwoThirds => 3.0 / 2.0,
        Rate::ThreeQuarters => 4.0 / 3.0,
        Rate::FiveSixths => 6.0 / 5.0,
        Rate::SevenEighths => 8.0 / 7.0,
    }
}
