use fastrand::Rng;
use orbitgate_golden::convolutional::{self, Code, Convolutional, Rate};
use orbitgate_golden::{Model, PartialByte};

use crate::support::{RATES, random_bytes, random_frame};

#[test]
fn g2_is_inverted_at_rate_one_half_only() {
    for (_, rate) in RATES {
        let symbols = convolutional::encode(Code::new(rate), false, &[0; 105]).into_vec();
        let expected = if rate == Rate::Half { 0b0101_0101 } else { 0 };
        assert_eq!(symbols[..120], [expected; 120], "{rate:?}");
    }
}

#[test]
fn inverting_g2_of_a_punctured_code_touches_only_its_symbols() {
    // Each period sends C1 C2 C2 C1.
    let code = Code::new(Rate::ThreeQuarters).with_invert_g2(true);
    assert_eq!(
        convolutional::encode(code, false, &[0; 3]).into_vec(),
        [0b0110_0110; 4]
    );
}

#[test]
fn frame_ends_leave_no_trace() {
    let mut rng = Rng::with_seed(4);
    for (_, rate) in RATES {
        for nrzm in [false, true] {
            let frames: Vec<_> = (0..50).map(|_| random_frame(&mut rng, 9)).collect();
            let mut encoder = Convolutional::new(Code::new(rate), nrzm);
            let mut out = Vec::new();
            for frame in &frames {
                encoder.frame(frame, &mut out);
            }
            out.extend(encoder.partial_byte().map(|rest| rest.byte));
            let whole = convolutional::encode(Code::new(rate), nrzm, &frames.concat());
            assert_eq!(encoder.symbol_count(), whole.len() as u64);
            assert_eq!(out, whole.into_vec(), "{rate:?}, NRZ-M {nrzm}");
        }
    }
}

#[test]
fn symbols_wait_until_they_fill_a_byte() {
    let mut encoder = Convolutional::new(Code::new(Rate::TwoThirds), false);
    let mut out = Vec::new();
    encoder.frame(&[0x80], &mut out);
    assert_eq!(out, [0xDC]);
    assert_eq!(
        encoder.partial_byte(),
        Some(PartialByte {
            byte: 0xE0,
            bits: 4
        })
    );
    encoder.frame(&[0], &mut out);
    assert_eq!(out, [0xDC, 0xE0, 0]);
    assert_eq!(encoder.partial_byte(), None);
}

#[test]
fn six_bits_of_history_take_up_a_stream_in_its_middle() {
    let code = Code::new(Rate::Half);
    let bytes = random_bytes(&mut Rng::with_seed(5), 100);
    let whole = convolutional::encode(code, false, &bytes).into_vec();
    for start in 1..bytes.len() {
        let mut encoder = Convolutional::new(code, false).with_history(bytes[start - 1] & 0x3F);
        let mut out = Vec::new();
        encoder.push(&bytes[start..], &mut out);
        assert_eq!(out, whole[2 * start..]);
    }
}

#[test]
fn g2_first_swaps_the_two_symbols_of_a_bit_and_punctures_the_same_ones() {
    // The impulse responses are 171 and 133 octal: 1111001 and 1011011.
    let code = Code::new(Rate::Half).with_g2_first(true);
    let symbols = convolutional::encode(code, false, &[0x80]).into_vec();
    // Inverted G2, then G1: 01 11 01 01 10 00 01 10.
    assert_eq!(symbols, [0b0111_0101, 0b1000_0110]);
    // A bit later they are 01111001 and 01011011, and rate 2/3 sends G2 G1, G2: 00 1, 01 1, 11 0, 10 1.
    let code = Code::new(Rate::TwoThirds).with_g2_first(true);
    let symbols = convolutional::encode(code, false, &[0x40, 0]).into_vec();
    assert_eq!(symbols[..2], [0b0010_1111, 0b0101_0000]);

    let bytes = random_bytes(&mut Rng::with_seed(6), 100);
    let [standard, swapped] = [false, true].map(|g2_first| {
        let code = Code::new(Rate::Half).with_g2_first(g2_first);
        convolutional::encode(code, false, &bytes).into_vec()
    });
    let swap = |byte: &u8| (byte & 0x55) << 1 | (byte & 0xAA) >> 1;
    assert_eq!(swapped, standard.iter().map(swap).collect::<Vec<_>>());
}
