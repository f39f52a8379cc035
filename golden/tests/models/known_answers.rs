//! The vectors that `tests/vectors/README.md` describes.

use std::path::{Path, PathBuf};

use orbitgate_golden::convolutional::{self, Convolutional};
use orbitgate_golden::rs_decoder::RsDecoder;
use orbitgate_golden::turbo_decoder::TurboDecoder;
use orbitgate_golden::viterbi::Viterbi;
use orbitgate_golden::{
    Bits, Model, crc, downlink, randomiser, receiver, rs_encoder, turbo_encoder,
};
use serde_json::Value;

use crate::support::{BASES, RATES, SEQUENCES, TURBO_RATES, rs_code};

/// Checks that `model` gives the expected bits for each of the `count` vectors in a file.
fn run(folder: &Path, file: &str, count: usize, model: fn(&Value) -> Bits) {
    let path = folder.join(file);
    let text = std::fs::read_to_string(&path)
        .unwrap_or_else(|error| panic!("cannot read {}: {error}", path.display()));
    assert_eq!(text.lines().count(), count, "vectors in {}", path.display());
    for line in text.lines() {
        let vector: Value = serde_json::from_str(line).unwrap();
        let id = &vector["id"];
        let actual = model(&vector);
        if let Some(bits) = vector.get("expected_bits") {
            assert_eq!(actual.len(), number(bits), "bits of {id}");
        }
        assert_eq!(hex::encode(actual.into_vec()), vector["expected"], "{id}");
    }
}

fn bytes(field: &Value) -> Vec<u8> {
    hex::decode(field.as_str().unwrap()).unwrap()
}

fn number(field: &Value) -> usize {
    field.as_u64().unwrap() as usize
}

fn flag(field: &Value) -> bool {
    field.as_bool().unwrap()
}

fn named<T: Copy>(choices: &[(&str, T)], field: &Value) -> T {
    let choice = choices.iter().find(|(name, _)| field == name);
    choice.unwrap_or_else(|| panic!("unknown name {field}")).1
}

fn optional<'a>(vector: &'a Value, key: &str) -> Option<&'a Value> {
    Some(&vector[key]).filter(|field| !field.is_null())
}

fn code_for(fields: &Value, frame_bytes: usize) -> rs_encoder::Code {
    let depth = number(&fields["interleave"]);
    let code = rs_code(number(&fields["e"]), named(&BASES, &fields["basis"]), depth);
    assert_eq!(
        code.longest_frame() - frame_bytes,
        number(&fields["virtual_fill"]) * depth
    );
    code
}

fn fecf(vector: &Value) -> Bits {
    let input = bytes(&vector["input"]);
    let frame = crc::append(crc::Parameters::CCSDS, &input);
    assert!(crc::check(crc::Parameters::CCSDS, &frame));
    Bits::from_slice(frame.strip_prefix(&input[..]).unwrap())
}

fn check_symbols(vector: &Value) -> Bits {
    let frame = bytes(&vector["input"]);
    let block = rs_encoder::encode(code_for(vector, frame.len()), &frame).unwrap();
    Bits::from_slice(block.strip_prefix(&frame[..]).unwrap())
}

fn randomised(vector: &Value) -> Bits {
    let skip = number(&vector["skip_bits"]);
    assert!(skip.is_multiple_of(8), "this test skips whole bytes");
    let frame = [vec![0; skip / 8], bytes(&vector["input"])].concat();
    let out = randomiser::randomise(named(&SEQUENCES, &vector["sequence"]), &frame);
    Bits::from_slice(&out[skip / 8..])
}

fn symbols(vector: &Value) -> Bits {
    let code = convolutional::Code::new(named(&RATES, &vector["rate"]))
        .with_invert_g2(flag(&vector["invert_g2"]));
    let history = u8::from_str_radix(vector["initial_state"].as_str().unwrap(), 2).unwrap();
    let mut encoder = Convolutional::new(code, flag(&vector["nrzm"])).with_history(history);
    let mut out = Vec::new();
    encoder.frame(&bytes(&vector["input"]), &mut out);
    out.extend(encoder.partial_byte().map(|rest| rest.byte));
    assert_eq!(out.len() as u64, encoder.symbol_count().div_ceil(8));
    let mut symbols = Bits::from_vec(out);
    symbols.truncate(encoder.symbol_count() as usize);

    if history == 0 && !flag(&vector["nrzm"]) {
        let (input, mut decoded) = (bytes(&vector["input"]), Vec::new());
        Viterbi::new(code).decode(&soft(&symbols), input.len(), &mut decoded);
        assert_eq!(decoded, input, "decoding {}", vector["id"]);
    }
    symbols
}

fn codeword_or_permutation(vector: &Value) -> Bits {
    let code = |rate| turbo_encoder::Code::new(number(&vector["k"]) / 8, rate).unwrap();
    if vector["op"] == "permutation" {
        let steps = code(turbo_encoder::Rate::Half).permutation().iter();
        return Bits::from_vec(steps.flat_map(|bit| bit.to_be_bytes()).collect());
    }
    let code = code(named(&TURBO_RATES, &vector["rate"]));
    let (frame, mut decoded) = (bytes(&vector["input"]), Vec::new());
    let codeword = turbo_encoder::encode(code, &frame).unwrap();
    let mut received = soft(&codeword);
    (received.iter_mut().step_by(29)).for_each(|symbol| *symbol = -*symbol);
    assert!(TurboDecoder::new(code).decode(&received, &mut decoded));
    assert_eq!(decoded, frame, "decoding {}", vector["id"]);
    codeword
}

fn soft(symbols: &Bits) -> Vec<i8> {
    symbols.iter().map(|one| 2 * i8::from(one) - 1).collect()
}

fn stream(vector: &Value) -> Bits {
    assert_eq!(vector["initial_state"], "000000");
    let sequence = optional(vector, "randomiser").map(|name| named(&SEQUENCES, name));
    let mut config = downlink::Config::new(number(&vector["frame_bytes"]), sequence);
    config.rs = optional(vector, "rs").map(|fields| code_for(fields, config.frame_bytes));
    config.asm = downlink::Asm::new(&bytes(&vector["asm"])).unwrap();
    config.turbo = optional(vector, "turbo_rate").map(|name| named(&TURBO_RATES, name));
    if let Some(rate) = config.turbo {
        assert_eq!(downlink::Asm::turbo(rate), config.asm);
    }
    config.nrzm = flag(&vector["nrzm"]);
    config.convolutional =
        optional(vector, "conv_rate").map(|name| convolutional::Code::new(named(&RATES, name)));

    let frames: Vec<_> = vector["input"]
        .as_array()
        .unwrap()
        .iter()
        .map(bytes)
        .collect();
    let stream = downlink::encode(&config, &frames).unwrap();
    if flag(&vector["has_fecf"]) {
        config.fecf = true;
        let bare = frames.iter().map(|frame| &frame[..frame.len() - 2]);
        let with_own_fecf = downlink::encode(&config, bare).unwrap();
        assert!(with_own_fecf == stream, "the FECF of {}", vector["id"]);
    }

    let recording = bytes(&vector["expected"]);
    let (received, _) = receiver::decode(&config, receiver::Format::Packed, &recording).unwrap();
    let good = received.iter().filter(|frame| frame.good);
    assert!(
        good.map(|frame| &frame.bytes).eq(&frames),
        "receiving {}",
        vector["id"]
    );
    stream
}

mod programs {
    use super::*;

    fn folder() -> PathBuf {
        Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/vectors")
    }

    #[test]
    fn crc16() {
        run(&folder(), "crc16.jsonl", 17, fecf);
    }

    #[test]
    fn rs() {
        run(&folder(), "rs.jsonl", 80, check_symbols);
    }

    #[test]
    fn rs_decode() {
        let text = std::fs::read_to_string(folder().join("rs_decode.jsonl")).unwrap();
        assert_eq!(text.lines().count(), 20);
        for line in text.lines() {
            let vector: Value = line.parse().unwrap();
            let mut block = bytes(&vector["input"]);
            let length = block.len() - 2 * number(&vector["e"]) * number(&vector["interleave"]);
            let corrected = RsDecoder::new(code_for(&vector, length)).correct(&mut block);
            let counts = vector["corrected"].as_array().unwrap().iter();
            let total: Option<usize> = counts.map(|n| Some(n.as_u64()? as usize)).sum();
            assert_eq!(corrected, Ok(total), "{}", vector["id"]);
            let frame = total.map(|_| block[..length].to_vec());
            assert_eq!(frame, optional(&vector, "expected").map(bytes));
        }
    }

    #[test]
    fn randomiser() {
        run(&folder(), "randomiser.jsonl", 20, randomised);
    }

    #[test]
    fn conv() {
        run(&folder(), "conv.jsonl", 46, symbols);
    }

    #[test]
    fn turbo() {
        run(&folder(), "turbo.jsonl", 29, codeword_or_permutation);
    }

    #[test]
    fn cadu() {
        run(&folder(), "cadu.jsonl", 26, stream);
    }
}

mod spacecraft {
    use super::*;

    fn folder() -> PathBuf {
        let folder = std::env::var_os("ORBITGATE_OUTSIDE_VECTORS");
        folder
            .expect("set ORBITGATE_OUTSIDE_VECTORS to the folder of spacecraft captures")
            .into()
    }

    #[test]
    #[cfg_attr(not(outside_vectors), ignore = "ORBITGATE_OUTSIDE_VECTORS is not set")]
    fn crc16() {
        run(&folder(), "crc16.jsonl", 5, fecf);
    }

    #[test]
    #[cfg_attr(not(outside_vectors), ignore = "ORBITGATE_OUTSIDE_VECTORS is not set")]
    fn rs() {
        run(&folder(), "rs.jsonl", 4, check_symbols);
    }

    #[test]
    #[cfg_attr(not(outside_vectors), ignore = "ORBITGATE_OUTSIDE_VECTORS is not set")]
    fn conv() {
        run(&folder(), "conv.jsonl", 1, symbols);
    }

    #[test]
    #[cfg_attr(not(outside_vectors), ignore = "ORBITGATE_OUTSIDE_VECTORS is not set")]
    fn cadu() {
        run(&folder(), "cadu.jsonl", 5, stream);
    }
}
