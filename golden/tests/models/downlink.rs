use fastrand::Rng;
use orbitgate_golden::downlink::{self, Asm, Config, Downlink};
use orbitgate_golden::randomiser::Sequence;
use orbitgate_golden::rs_encoder::Basis;
use orbitgate_golden::{Model, Verdict, convolutional, crc};

use crate::support::{RATES, random_bytes, rs_code};

#[test]
fn the_marker_is_never_randomised() {
    let stream = downlink::encode(&Config::new(5, Some(Sequence::Tm255)), [[0; 5]; 3]).unwrap();
    assert_eq!(
        hex::encode(stream.into_vec()),
        "1acffc1dff480ec09a".repeat(3)
    );
}

#[test]
fn a_marker_has_1_to_32_bytes() {
    let mut config = Config::new(2, None);
    for length in 1..=32 {
        let marker: Vec<u8> = (0..length).collect();
        config.asm = Asm::new(&marker).unwrap();
        let stream = downlink::encode(&config, [b"ab"]).unwrap();
        assert_eq!(stream.into_vec(), [&marker[..], b"ab"].concat());
    }
    assert!(Asm::new(&[]).is_err());
    assert!(Asm::new(&[0; 33]).is_err());
}

#[test]
fn a_wrong_length_is_padded_or_cut_and_spoils_only_its_own_fecf() {
    let mut config = Config::new(11, None);
    config.fecf = true;
    let mut model = Downlink::new(&config).unwrap();
    assert_eq!(model.input_bytes(), 9);
    for (frame, verdict, sent) in [
        (
            &b"123456789 and more"[..],
            Verdict::WrongLength,
            "313233343536373839d64e",
        ),
        (b"123456789", Verdict::Good, "31323334353637383929b1"),
        (b"1", Verdict::WrongLength, "310000000000000000f8ac"),
        (b"123456789", Verdict::Good, "31323334353637383929b1"),
    ] {
        let mut out = Vec::new();
        assert_eq!(model.frame(frame, &mut out), verdict);
        assert_eq!(hex::encode(out), format!("1acffc1d{sent}"));
    }
}

/// The later stages must protect a spoiled FECF like any other bytes, or the receiver's
/// Reed-Solomon decoder would mend it.
#[test]
fn the_later_stages_code_a_repaired_frame_like_any_other() {
    let mut rng = Rng::with_seed(6);
    for (_, rate) in RATES {
        for fecf in [false, true] {
            let mut plain = Config::new(20, Some(Sequence::Tm131071));
            plain.rs = Some(rs_code(8, Basis::Dual, 2));
            plain.nrzm = true;
            plain.convolutional = Some(convolutional::Code::new(rate));
            let mut config = plain.clone();
            config.fecf = fecf;

            let mut model = Downlink::new(&config).unwrap();
            let right = model.input_bytes();
            let (mut out, mut repaired) = (Vec::new(), Vec::new());
            for length in [right, right - 1, right, right + 1, 0, 500, right] {
                let mut frame = random_bytes(&mut rng, length);
                assert_eq!(
                    model.frame(&frame, &mut out) == Verdict::Good,
                    length == right
                );
                frame.resize(right, 0);
                if fecf {
                    let value = crc::value(crc::Parameters::CCSDS, &frame) as u16;
                    frame.extend(if length == right { value } else { !value }.to_be_bytes());
                }
                repaired.push(frame);
            }
            out.extend(model.partial_byte().map(|rest| rest.byte));
            assert_eq!(
                out,
                downlink::encode(&plain, repaired).unwrap().into_vec(),
                "{config:?}"
            );
        }
    }
}

#[test]
fn encode_refuses_a_frame_of_the_wrong_length() {
    let error = downlink::encode(&Config::new(4, None), [[0; 3]]).unwrap_err();
    assert_eq!(
        error.to_string(),
        "a frame cannot be 3 bytes long here: use 4"
    );
}

#[test]
fn an_impossible_frame_length_names_lengths_that_work() {
    for (frame_bytes, fecf, depth, nearest) in [
        (0, false, None, &[1][..]),
        (2, true, None, &[3]),
        (2, true, Some(2), &[4]),
        (3, true, Some(2), &[4]),
        (221, true, Some(4), &[220, 224]),
        (224, false, Some(1), &[223]),
        (usize::MAX, false, Some(1), &[223]),
        (usize::MAX, false, None, &[1 << 24]),
    ] {
        let mut config = Config::new(frame_bytes, None);
        config.fecf = fecf;
        config.rs = depth.map(|depth| rs_code(16, Basis::Dual, depth));
        let error = Downlink::new(&config).unwrap_err();
        assert!(
            matches!(&error, orbitgate_golden::Error::FrameLength { nearest: named, .. } if named == nearest),
            "{config:?}: {error}"
        );
        for &length in nearest {
            config.frame_bytes = length;
            assert!(Downlink::new(&config).is_ok(), "{config:?}");
        }
    }
}
