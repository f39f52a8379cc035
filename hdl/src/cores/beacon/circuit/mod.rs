//! The basebands of both generations of 406 MHz beacon.
//!
//! ```text
//! store ──> serialiser ──> spreader or biphase ──> a sampler, if the output is samples
//! ```

mod biphase;
mod oqpsk;
mod phase;
mod spreader;
mod store;

use crate::blocks::prelude::*;
use crate::cores::serialiser::circuit::Serialiser;
use crate::cores::{BeaconT001, BeaconT018, Sampling};
use store::Store;

pub fn t018(core: &BeaconT018) -> Baseband {
    let mut stages = vec![Stage::new("spreader", spreader::Spreader::new())];
    stages.extend(core.sampling().map(|sampling| {
        let sampler = oqpsk::Oqpsk::new(sampling, core.pulse_shape(), core.invert_q());
        Stage::new("oqpsk", sampler)
    }));
    Baseband::new([26, 26], stages)
}

pub fn t001(core: &BeaconT001) -> Baseband {
    let mut stages = vec![Stage::new("biphase", biphase::Biphase::new(core.bch2()))];
    stages.extend(
        core.sampling()
            .map(|sampling| Stage::new("phase", phase::Phase::new(sampling))),
    );
    Baseband::new([11, 15], stages)
}

/// A table of signed samples, from values between -1 and 1.
fn sample_table(sampling: Sampling, values: impl Iterator<Item = f64>) -> Table {
    let full_scale = f64::from((1 << (sampling.bits() - 1)) - 1);
    let bits = 4 * sampling.beat_bytes();
    let sample =
        |value: f64| Word::new(bits, (value * full_scale).round() as isize as usize).index();
    Table::new(bits, values.map(sample))
}

/// Sends a burst for each message, once all of the message is in.
#[block]
impl Baseband {
    pub fn new(lengths: [usize; 2], stages: Vec<Stage>) -> Self {
        let modulator = Chain::new(stages);
        let purpose = "Sends a burst for each message, and reads self_test with its first byte. \
                       A message of the wrong length is dropped, and frame_error pulses.";
        Self {
            self_test: Input::bit(),
            s_axis: Sink::new(Shape::bytes(1)),
            m_axis: Source::new(modulator.m_axis.shape()),
            frame_error: Output::bit(),
            title: Title::new("baseband", purpose),
            store: Store::new(lengths),
            serialiser: Serialiser::new(modulator.s_axis.shape().data, 1),
            modulator,
        }
    }

    fn update() {
        store.self_test = self_test;
        frame_error = store.frame_error;
        connect(s_axis, store, serialiser, modulator);
        modulator.s_axis.tuser = store.is_self_test;
        connect(modulator, m_axis);
    }
}
