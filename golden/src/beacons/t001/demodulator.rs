//! A coherent receiver: it finds the carrier and the sync, and compares the halves of each bit.

use super::{CARRIER_HALF_BITS, LONG_BITS, SHORT_BITS, SampleRate, modulate, sync};
use crate::beacons::signal::{Integrator, THRESHOLD};
use crate::beacons::{Reception, Sample, Standard};

/// The strongest whole burst in a recording, in either mode.
///
/// Its delay, phase and gain may be anything. Its carrier and bit rate must be nominal.
pub fn demodulate(samples: &[Sample], rate: SampleRate) -> Option<Reception> {
    let half = rate.per_half_bit;
    let duration = |bits: usize| (CARRIER_HALF_BITS + 2 * bits) * half;
    let latest = samples.len().checked_sub(duration(SHORT_BITS))?;
    let integrator = Integrator::new(samples);
    let half_bit = |delay: usize, index: usize| integrator.sum(delay + index * half, half);

    let openings = [false, true].map(|self_test| {
        let symbols = modulate(&sync(self_test))
            .into_iter()
            .skip(CARRIER_HALF_BITS);
        Vec::from_iter(symbols.map(|symbol| Sample::at_phase(-symbol.phase())))
    });
    let fit = |delay: usize, self_test: bool| {
        let known = openings[usize::from(self_test)]
            .iter()
            .zip(CARRIER_HALF_BITS..);
        let sync: Sample = known
            .map(|(&turn, index)| half_bit(delay, index) * turn)
            .sum();
        integrator.sum(delay, duration(0)) + sync
    };
    let fits =
        (0..=latest).flat_map(|delay| [false, true].map(|mode| (fit(delay, mode), delay, mode)));
    let (carrier, delay, self_test) = fits.max_by(|a, b| a.0.power().total_cmp(&b.0.power()))?;

    let count = match delay + duration(LONG_BITS) - half <= samples.len() {
        true => LONG_BITS,
        false => SHORT_BITS,
    };
    let swings: Vec<Sample> = (0..count)
        .map(|bit| CARRIER_HALF_BITS + 2 * bit)
        .map(|first| (half_bit(delay, first) - half_bit(delay, first + 1)) * carrier.conjugate())
        .collect();

    // A steady tone fits the carrier too, so the sync's swings must stand out by themselves:
    // they lie along Q, and what lies along I is noise.
    let expected = sync(self_test).into_iter().zip(&swings);
    let in_sync: f64 = expected
        .map(|(one, swing)| if one { swing.q } else { -swing.q })
        .sum();
    let noise = swings[..SHORT_BITS].iter().map(|swing| swing.i * swing.i);
    let noise = 24.0 * noise.sum::<f64>() / SHORT_BITS as f64;
    let opening = &samples[delay..][..duration(24)];
    let power: f64 = opening.iter().map(|sample| sample.power()).sum();
    let found = carrier.power() > THRESHOLD * power
        && in_sync > 1e-6 * carrier.power()
        && in_sync * in_sync > THRESHOLD * noise;
    found.then(|| Reception {
        delay,
        standard: Standard::T001,
        self_test,
        bits: swings.iter().map(|swing| swing.q > 0.0).collect(),
    })
}
