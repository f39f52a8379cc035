//! Stimulus for the cores that mend frames of the wrong length.

use fastrand::Rng;

use crate::stream::{Case, random_bytes};

/// Wrong frames among those of the `right` length.
pub(super) fn cases(right: usize, lanes: usize, random: &mut Rng) -> Vec<Case> {
    let mut case = |name, lengths: Vec<usize>| {
        let lengths = lengths
            .into_iter()
            .filter(|&bytes| bytes > 0)
            .chain([right]);
        Case::new(name, lengths.map(|bytes| random_bytes(bytes, random)))
    };
    // From one byte to just over a beat, so that the frame ends in every lane.
    let slips = 1..=lanes + 1;
    vec![
        case(
            "short frames",
            slips
                .clone()
                .flat_map(|by| [right.saturating_sub(by), right])
                .collect(),
        ),
        case(
            "long frames",
            slips.clone().flat_map(|by| [right + by, right]).collect(),
        ),
        case("frames of a byte or a beat", slips.collect()),
        case(
            "wrong lengths back to back",
            vec![
                1,
                1,
                right + 1,
                right + 1,
                right - 1,
                2 * right,
                right / 2,
                3 * right + 1,
                1,
            ],
        ),
    ]
}

/// One frame in six has another length than `bytes`.
pub(super) fn random_frame(bytes: usize, random: &mut Rng) -> Vec<u8> {
    let bytes = if random.u8(..6) == 0 {
        random.usize(1..=2 * bytes)
    } else {
        bytes
    };
    random_bytes(bytes, random)
}
