//! The keys of each core type.

use super::{kind, parse, refused, with_keys};
use crate::CoreKind;

const DOWNLINK: &str = "type: downlink, randomiser: none";

fn parameters(keys: &str) -> String {
    let parameters = parse(with_keys(keys)).unwrap().cores()[0].parameters();
    let pairs: Vec<_> = parameters
        .iter()
        .map(|(key, value)| format!("{key}: {value}"))
        .collect();
    pairs.join(", ")
}

#[test]
fn parameters_spell_out_the_defaults_and_read_back() {
    for (given, rest) in [
        ("type: checksum, algorithm: sum16", "mode: append, width: 8"),
        (
            "type: crc",
            "bits: 16, polynomial: 0x1021, init: 0xFFFF, reflect_in: false, reflect_out: false, xor_out: 0x0000, mode: append, width: 8",
        ),
        (
            "type: crc, bits: 5, polynomial: 0x05, init: 0x1F, reflect_in: true",
            "reflect_out: false, xor_out: 0x00, mode: append, width: 8",
        ),
        (
            "type: rs_encoder",
            "e: 16, basis: dual, interleave: 1, width: 8",
        ),
        (
            "type: rs_encoder, e: 8, basis: conventional, interleave: 5",
            "width: 8",
        ),
        ("type: randomiser, sequence: tc255", "width: 8"),
        (
            "type: convolutional",
            "rate: 1/2, invert_g2: true, nrzm: false, width: 8",
        ),
        (
            "type: convolutional, rate: 7/8",
            "invert_g2: false, nrzm: false, width: 8",
        ),
        (
            "type: convolutional, rate: 1/2, invert_g2: true, order: g2_first",
            "nrzm: false, width: 8",
        ),
        ("type: serialiser, bits: 2", "width: 8"),
        (
            "type: downlink, frame_bytes: 223, fecf: true, rs: none, turbo: {rate: 1/4}, randomiser: none",
            "asm: \"034776C7272895B0FCB88938D8D76A4F\", nrzm: false, convolutional: none, width: 8",
        ),
        (
            "type: downlink, frame_bytes: 9, fecf: false, rs: none, turbo: none, randomiser: none",
            "asm: \"1ACFFC1D\", nrzm: false, convolutional: none, width: 8",
        ),
        (
            "type: downlink, frame_bytes: 10, fecf: true, rs: {e: 8, basis: dual, interleave: 5}, turbo: none, randomiser: tm255, asm: \"0012\", nrzm: true, convolutional: {rate: 1/2, invert_g2: false}",
            "width: 8",
        ),
    ] {
        let whole = parameters(given);
        assert_eq!(whole, format!("{given}, {rest}"));
        assert_eq!(kind(&whole), kind(given));
    }
}

/// The check values of Greg Cook's catalogue of CRC algorithms, for the ASCII text `123456789`.
#[test]
fn crc_presets_are_the_well_known_ones() {
    for (preset, check) in [
        ("ccsds", 0x29B1),
        ("crc8", 0xF4),
        ("xmodem", 0x31C3),
        ("kermit", 0x2189),
        ("x25", 0x906E),
        ("modbus", 0x4B37),
        ("crc32", 0xCBF4_3926),
        ("crc32c", 0xE306_9283),
        ("mpeg2", 0x0376_E6E7),
    ] {
        let CoreKind::Crc(core) = kind(&format!("type: crc, preset: {preset}")) else {
            panic!("not a CRC")
        };
        let crc = core.algorithm();
        let spare = 32 - crc.bits();
        let mut register = crc.init() << spare;
        for byte in *b"123456789" {
            register ^= u32::from(if crc.reflect_in() {
                byte.reverse_bits()
            } else {
                byte
            }) << 24;
            for _ in 0..8 {
                register = (register << 1) ^ ((register >> 31) * (crc.polynomial() << spare));
            }
        }
        let value = if crc.reflect_out() {
            register.reverse_bits()
        } else {
            register >> spare
        };
        assert_eq!(value ^ crc.xor_out(), check, "{preset}");
    }
}

#[test]
fn a_crc_spelt_out_equals_its_preset() {
    let own = "type: crc, bits: 32, polynomial: 04C11DB7, init: 0xFFFF_FFFF, reflect: true, xor_out: ffffffff";
    assert_eq!(kind(own), kind("type: crc, preset: crc32"));
    assert_eq!(
        kind("type: crc, bits: 8, polynomial: 07"),
        kind("type: crc, preset: crc8")
    );
}

#[test]
fn wrong_values_are_explained() {
    for (keys, phrase) in [
        ("type: downlnk", "did you mean `downlink`?"),
        ("type: checksum", "`algorithm` is missing"),
        (
            "type: checksum, algorithm: fletcher",
            "did you mean `fletcher16`?",
        ),
        (
            "type: crc, mode: [check]",
            "expected `append` or `check`, found a list",
        ),
        ("type: crc, width: 12", "`56` or `64`, found `12`"),
        ("type: crc, preset: crc-32", "did you mean `crc32`?"),
        (
            "type: crc, preset: x25, init: 0",
            "`init` cannot go with `preset`",
        ),
        ("type: crc, init: 0", "`polynomial` is missing"),
        ("type: crc, bits: 33, polynomial: 1", "from 1 to 32"),
        (
            "type: crc, bits: 16, polynomial: 1021",
            "`0x1021` if it is hex, or `0x3FD` if",
        ),
        (
            "type: crc, bits: 16, polynomial: 0x11021",
            "leave out the x^16 term: `0x1021`",
        ),
        (
            "type: crc, bits: 32, polynomial: 0x104C11DB7",
            "x^32 term: `0x4C11DB7`",
        ),
        (
            "type: crc, bits: 16, polynomial: 0x8408",
            "reversed notation write `0x1021`",
        ),
        (
            "type: crc, bits: 16, polynomial: 0x8810",
            "Koopman's, `0x1021`",
        ),
        ("type: crc, bits: 16, polynomial: 0", "is even"),
        (
            "type: crc, bits: 8, polynomial: 7, init: 0x100",
            "does not fit in 8 bits",
        ),
        (
            "type: crc, bits: 8, polynomial: 7, reflect: no, reflect_in: yes",
            "cannot go with `reflect`",
        ),
        ("type: rs_encoder, e: 32", "expected `16` or `8`"),
        ("type: rs_encoder, interleave: 6", "`5` or `8`"),
        (
            "type: rs_encoder, interleave: 5, width: 16",
            "`8` or `40`, or `interleave` to `2`, `4` or `8`",
        ),
        ("type: convolutional, rate: 0.5", "the choices are `1/2`"),
        (
            "type: convolutional, rate: 3/4, invert_g2: true",
            "only at rate 1/2",
        ),
        ("type: convolutional, nrzm: 1", "expected `true` or `false`"),
        ("type: serialiser, bits: 3", "expected `1` or `2`"),
        ("type: downlink, frame_bytes: 9", "`tc255` or `none`"),
    ] {
        refused(with_keys(keys), phrase);
    }
}

#[test]
fn wrong_downlinks_are_explained() {
    for (keys, phrase) in [
        ("frame_bytes: 224, rs: {}", "nearest legal length is 223"),
        (
            "frame_bytes: 240, rs: {e: 8}",
            "nearest legal length is 239",
        ),
        (
            "frame_bytes: 1113, rs: {interleave: 5}",
            "nearest legal lengths are 1110 and 1115",
        ),
        (
            "frame_bytes: 1, rs: {interleave: 8}",
            "nearest legal length is 8",
        ),
        (
            "frame_bytes: 3, fecf: true, rs: {interleave: 2}",
            "nearest legal length is 4",
        ),
        (
            "frame_bytes: 2, fecf: true, rs: {}",
            "nearest legal length is 3",
        ),
        ("frame_bytes: 0, rs: {}", "nearest legal length is 1"),
        ("frame_bytes: -1, rs: {}", "from 1 to 223"),
        ("frame_bytes: 2, fecf: true", "from 3 to 65535"),
        ("frame_bytes: 65536", "from 1 to 65535"),
        ("frame_bytes: 99999999999999999999999", "from 1 to 65535"),
        ("frame_bytes: 8, rs: {}, width: 16", "does not divide"),
        ("frame_bytes: 8, rs: true", "`rs: {}` for the defaults"),
        ("frame_bytes: 8, rs: ", "`rs: {}` for the defaults"),
        (
            "frame_bytes: 8, rs: {interleaving: 2}",
            "did you mean `interleave`?",
        ),
        (
            "frame_bytes: 8, convolutional: 1/2",
            "`convolutional: {rate: ...}`",
        ),
        (
            "frame_bytes: 220, turbo: {rate: 1/2}",
            "have `223`, `446`, `892` or `1115` bytes",
        ),
        ("frame_bytes: 223, turbo: {}", "`rate` is missing"),
        (
            "frame_bytes: 223, turbo: 1/2",
            "`turbo: {rate: ...}`, or `turbo: none`",
        ),
        ("frame_bytes: 223, turbo: {rate: 2/3}", "unknown turbo rate"),
        (
            "frame_bytes: 223, turbo: {rate: 1/2}, rs: {}",
            "`rs` cannot go with `turbo`",
        ),
        (
            "frame_bytes: 223, turbo: {rate: 1/2}, nrzm: true",
            "`nrzm` cannot go",
        ),
        (
            "frame_bytes: 223, turbo: {rate: 1/2}, convolutional: {}",
            "`convolutional` cannot go",
        ),
        ("frame_bytes: 8, asm: ABC", "odd number"),
        ("frame_bytes: 8, asm: 1ACG", "expected hex digits"),
        ("frame_bytes: 8, asm: ''", "expected hex digits"),
        (
            &format!("frame_bytes: 8, asm: {}", "AA".repeat(33)),
            "1 to 32 bytes, found 33",
        ),
    ] {
        refused(with_keys(&format!("{DOWNLINK}, {keys}")), phrase);
    }
}

#[test]
fn downlink_lengths_add_up_from_the_shortest_to_the_longest() {
    for (keys, input, cadu) in [
        ("frame_bytes: 1", 1, 5),
        ("frame_bytes: 3, fecf: true, asm: AA", 1, 4),
        ("frame_bytes: 1, rs: {}", 1, 37),
        ("frame_bytes: 220, rs: {}", 220, 256),
        (
            "frame_bytes: 1784, fecf: true, rs: {interleave: 8}, width: 64",
            1782,
            2044,
        ),
        ("frame_bytes: 1912, rs: {e: 8, interleave: 8}", 1912, 2044),
        (
            "frame_bytes: 223, turbo: {rate: 1/3}, rs: none, nrzm: false",
            223,
            683,
        ),
        ("frame_bytes: 65535", 65535, 65539),
    ] {
        let CoreKind::Downlink(downlink) = kind(&format!("{DOWNLINK}, {keys}")) else {
            panic!("not a downlink")
        };
        assert_eq!(
            (downlink.input_bytes(), downlink.cadu_bytes()),
            (input, cadu),
            "{keys}"
        );
    }
}
