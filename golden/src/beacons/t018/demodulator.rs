//! A coherent receiver: it finds the preamble by correlation, and despreads the bits after it.

use std::f64::consts::PI;

use super::{CHIPS, CHIPS_PER_BIT, PREAMBLE_BITS, SampleRate, level, sequences};
use crate::beacons::signal::{Integrator, THRESHOLD};
use crate::beacons::{Reception, Sample, Standard};

const PREAMBLE_CHIPS: usize = PREAMBLE_BITS * CHIPS_PER_BIT;

/// The strongest whole burst in a recording, in either mode and with either sign of Q.
///
/// Its delay, phase and gain may be anything. Its carrier and chip rate must be nominal.
pub fn demodulate(samples: &[Sample], rate: SampleRate) -> Option<Reception> {
    let per_chip = rate.per_chip;
    let latest = samples.len().checked_sub(CHIPS * per_chip)?;
    let integrator = Integrator::new(samples);
    let chip_at = |time: usize| integrator.sum(time, per_chip);
    let searched: Vec<_> = (0..latest + PREAMBLE_CHIPS * per_chip)
        .map(chip_at)
        .collect();
    let (delay, self_test) = acquire(&searched, per_chip, latest)?;

    let [i, q] = [0, 1].map(|channel| {
        let mut sequence = sequences(self_test)[channel];
        let start = delay + channel * per_chip / 2;
        let mut chips = (0..CHIPS).map(|index| chip_at(start + index * per_chip));
        let despread = |_| {
            let bit = chips.by_ref().take(CHIPS_PER_BIT).zip(sequence.by_ref());
            bit.map(|(chip, code)| chip.scaled(level(code))).sum()
        };
        let sums: Vec<Sample> = (0..CHIPS / CHIPS_PER_BIT).map(despread).collect();
        // Each channel's own preamble of zeros gives its phase, whatever the sign of Q.
        let (preamble, message) = sums.split_at(PREAMBLE_BITS);
        let zero = preamble.iter().copied().sum::<Sample>().conjugate();
        Vec::from_iter(message.iter().map(|&sum| (sum * zero).i < 0.0))
    });
    Some(Reception {
        delay,
        standard: Standard::T018,
        self_test,
        bits: i.into_iter().zip(q).flat_map(<[bool; 2]>::from).collect(),
    })
}

/// The delay and the mode at which the I channel's preamble fits best, if it stands out.
fn acquire(chips: &[Sample], per_chip: usize, latest: usize) -> Option<(usize, bool)> {
    let size = chips.len().next_power_of_two();
    let spectrum = transform(chips.to_vec(), size);
    let peaks = [false, true].map(|self_test| {
        let mut preamble = vec![Sample::default(); PREAMBLE_CHIPS * per_chip];
        for (place, chip) in preamble
            .iter_mut()
            .step_by(per_chip)
            .zip(sequences(self_test)[0])
        {
            place.i = level(chip);
        }
        // Conjugates turn the forward transform into the inverse.
        let product = transform(preamble, size).into_iter().zip(&spectrum);
        let fits = transform(product.map(|(a, b)| a * b.conjugate()).collect(), size);
        let power = |delay: usize| fits[delay].scaled(1.0 / size as f64).power();
        let delay = (0..=latest).max_by(|&a, &b| power(a).total_cmp(&power(b)));
        delay.map(|delay| (power(delay), delay, self_test))
    });
    let peaks = peaks.into_iter().flatten();
    let (power, delay, self_test) = peaks.max_by(|a, b| a.0.total_cmp(&b.0))?;
    let preamble = chips[delay..].iter().step_by(per_chip).take(PREAMBLE_CHIPS);
    let noise: f64 = preamble.map(|chip| chip.power()).sum();
    (noise > 0.0 && power > THRESHOLD * noise).then_some((delay, self_test))
}

/// The discrete Fourier transform of `values`, which zeros extend to `size`, a power of two.
fn transform(mut values: Vec<Sample>, size: usize) -> Vec<Sample> {
    values.resize(size, Sample::default());
    let reversed = |index: usize| index.reverse_bits() >> (usize::BITS - size.ilog2());
    let mut values: Vec<_> = (0..size).map(|index| values[reversed(index)]).collect();
    for half in (0..size.ilog2()).map(|stage| 1 << stage) {
        let turn = |index| Sample::at_phase(-PI * index as f64 / half as f64);
        let turns: Vec<_> = (0..half).map(turn).collect();
        for block in values.chunks_mut(2 * half) {
            let (low, high) = block.split_at_mut(half);
            for ((low, high), &turn) in low.iter_mut().zip(high).zip(&turns) {
                (*low, *high) = (*low + *high * turn, *low - *high * turn);
            }
        }
    }
    values
}
