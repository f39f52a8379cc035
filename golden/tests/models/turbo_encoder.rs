use orbitgate_golden::downlink::{self, Config, Downlink};
use orbitgate_golden::rs_encoder::Basis;
use orbitgate_golden::turbo_encoder::{self, Code, Rate, TurboEncoder};
use orbitgate_golden::{Error, Model, Verdict, convolutional};

use crate::support::rs_code;

#[test]
fn another_length_is_refused_with_its_neighbours() {
    for (bytes, nearest) in [(0, "use 223"), (500, "use 446 or 892"), (1116, "use 1115")] {
        let error = Code::new(bytes, Rate::Half).unwrap_err();
        assert!(error.to_string().ends_with(nearest), "{error}");
    }
    assert!(turbo_encoder::encode(Code::new(223, Rate::Half).unwrap(), &[0; 224]).is_err());
}

#[test]
fn a_wrong_length_is_padded_or_cut() {
    let code = Code::new(223, Rate::Third).unwrap();
    for length in [1, 222, 224, 700] {
        let mut frame = vec![0xC3; length];
        let mut out = Vec::new();
        let verdict = TurboEncoder::new(code).frame(&frame, &mut out);
        assert_eq!(verdict, Verdict::WrongLength);
        frame.resize(223, 0);
        assert_eq!(out, turbo_encoder::encode(code, &frame).unwrap().into_vec());
    }
}

#[test]
fn at_rate_one_third_every_second_cadu_starts_in_mid_byte() {
    let mut config = Config::new(223, None);
    config.turbo = Some(Rate::Third);
    let one = downlink::encode(&config, [[0xFF; 223]]).unwrap();
    assert_eq!(one.len(), 32 + 5364);
    let three = downlink::encode(&config, [[0xFF; 223]; 3]).unwrap();
    assert_eq!(three, (0..3).flat_map(|_| one.iter()).collect());
}

#[test]
fn turbo_goes_with_no_other_code() {
    let additions: [fn(&mut Config); 3] = [
        |config| config.rs = Some(rs_code(16, Basis::Dual, 1)),
        |config| config.nrzm = true,
        |config| config.convolutional = Some(convolutional::Code::new(convolutional::Rate::Half)),
    ];
    for add in additions {
        let mut config = Config::new(223, None);
        config.turbo = Some(Rate::Half);
        add(&mut config);
        assert_eq!(
            Downlink::new(&config).unwrap_err(),
            Error::TurboWithOtherCode
        );
    }
}
