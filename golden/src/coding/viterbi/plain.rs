//! Add, compare and select, for any processor.

use super::{Metrics, STATES, STEPS_BETWEEN_RESCALING, Signs};

pub(super) fn advance(
    signs: &Signs,
    metrics: &mut Metrics,
    pairs: &[[i8; 2]],
    decisions: &mut [u64],
) {
    for (step, (&[c1, c2], decisions)) in pairs.iter().zip(decisions).enumerate() {
        if step % STEPS_BETWEEN_RESCALING == 0 {
            *metrics = metrics.map(|metric| metric - metrics[0]);
        }
        let old = *metrics;
        let mut from_upper = [0_u8; STATES];
        for state in 0..STATES / 2 {
            let branch = signs[0][state] * i16::from(c1) + signs[1][state] * i16::from(c2);
            let (lower, upper) = (old[state], old[state + STATES / 2]);
            for (next, branch) in [(2 * state, branch), (2 * state + 1, -branch)] {
                metrics[next] = (lower + branch).max(upper - branch);
                from_upper[next] = u8::from(upper - branch > lower + branch);
            }
        }
        // The product gathers the lowest bit of each of eight bytes in its top byte.
        let gather = |bytes| u64::from_le_bytes(bytes).wrapping_mul(0x0102_0408_1020_4080) >> 56;
        let groups = from_upper.as_chunks().0.iter();
        *decisions = groups.rfold(0, |word, &bytes| word << 8 | gather(bytes));
    }
}
