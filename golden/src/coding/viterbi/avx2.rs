//! Add, compare and select, for sixteen butterflies at a time.
#![allow(unsafe_code)]

use std::arch::x86_64::*;
use std::mem::transmute;

use super::{Kernel, Metrics, STEPS_BETWEEN_RESCALING, Signs};

/// The kernel, if this processor can run it.
pub(super) fn kernel() -> Option<Kernel> {
    is_x86_feature_detected!("avx2").then_some(|signs, metrics, pairs, decisions| {
        // SAFETY: this closure is handed out only where AVX2 was detected.
        unsafe { advance(signs, metrics, pairs, decisions) }
    })
}

#[target_feature(enable = "avx2")]
fn advance(signs: &Signs, metrics: &mut Metrics, pairs: &[[i8; 2]], decisions: &mut [u64]) {
    // SAFETY: both sides are plain integers of one size, for which any bits are valid.
    let signs = unsafe { transmute::<Signs, [[__m256i; 2]; 2]>(*signs) };
    // SAFETY: as above.
    let mut old = unsafe { transmute::<Metrics, [__m256i; 4]>(*metrics) };
    let high_bytes = _mm256_set1_epi16(-0x100);

    let runs = pairs.chunks(STEPS_BETWEEN_RESCALING);
    for (pairs, decisions) in runs.zip(decisions.chunks_mut(STEPS_BETWEEN_RESCALING)) {
        let first = _mm256_broadcastw_epi16(_mm256_castsi256_si128(old[0]));
        for metrics in &mut old {
            *metrics = _mm256_sub_epi16(*metrics, first);
        }
        for (&[c1, c2], decisions) in pairs.iter().zip(decisions) {
            let (c1, c2) = (_mm256_set1_epi16(c1.into()), _mm256_set1_epi16(c2.into()));
            let (mut new, mut word) = (old, 0);
            for half in 0..2 {
                let branch = _mm256_add_epi16(
                    _mm256_sign_epi16(c1, signs[0][half]),
                    _mm256_sign_epi16(c2, signs[1][half]),
                );
                let (lower, upper) = (old[half], old[half + 2]);
                let (even, even_from_upper) = select(
                    _mm256_add_epi16(lower, branch),
                    _mm256_sub_epi16(upper, branch),
                );
                let (odd, odd_from_upper) = select(
                    _mm256_sub_epi16(lower, branch),
                    _mm256_add_epi16(upper, branch),
                );
                // Unpacking works within 128-bit lanes, so the lanes are then put in order.
                let low = _mm256_unpacklo_epi16(even, odd);
                let high = _mm256_unpackhi_epi16(even, odd);
                new[2 * half] = _mm256_permute2x128_si256::<0x20>(low, high);
                new[2 * half + 1] = _mm256_permute2x128_si256::<0x31>(low, high);
                let from_upper = _mm256_blendv_epi8(even_from_upper, odd_from_upper, high_bytes);
                word |= u64::from(_mm256_movemask_epi8(from_upper) as u32) << (32 * half);
            }
            (old, *decisions) = (new, word);
        }
    }
    // SAFETY: as above.
    *metrics = unsafe { transmute::<[__m256i; 4], Metrics>(old) };
}

/// The better metrics, and all ones where they are `upper`'s.
#[target_feature(enable = "avx2")]
fn select(lower: __m256i, upper: __m256i) -> (__m256i, __m256i) {
    let best = _mm256_max_epi16(lower, upper);
    (best, _mm256_cmpgt_epi16(upper, lower))
}
