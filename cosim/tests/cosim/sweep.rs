//! Every legal core whose keys are all choices, and seeded samples of the others.
//! `ci/nightly` runs these.

use fastrand::Rng;

use crate::framer::assert_engines_agree;
use crate::support::assert_all_pass;

const SEED: u64 = 2;
const MODES: [&str; 2] = ["append", "check"];
const WIDTHS: [usize; 8] = [8, 16, 24, 32, 40, 48, 56, 64];
const DEPTHS: [usize; 6] = [1, 2, 3, 4, 5, 8];
const BASES: [&str; 2] = ["dual", "conventional"];
const SEQUENCES: [&str; 3] = ["tm255", "tm131071", "tc255"];
const CODES: [&str; 6] = ["1/2", "1/2, invert_g2: false", "2/3", "3/4", "5/6", "7/8"];

/// The keys of some cores of one type.
struct Designs(Vec<String>);

impl Designs {
    fn of(core_type: &str) -> Self {
        Self(vec![format!("type: {core_type}")])
    }

    fn with_each(self, key: &str, values: &[impl std::fmt::Display]) -> Self {
        let extended = |keys| {
            values
                .iter()
                .map(move |value| format!("{keys}, {key}: {value}"))
        };
        Self(self.0.iter().flat_map(extended).collect())
    }

    fn verify_at_each_width(self) {
        assert_all_pass(&self.with_each("width", &WIDTHS).0, SEED);
    }
}

fn rs_widths(depth: usize) -> Vec<usize> {
    WIDTHS
        .into_iter()
        .filter(|width| depth.is_multiple_of(width / 8))
        .collect()
}

#[test]
#[ignore = "long"]
fn checksum() {
    let algorithms = ["sum8", "sum16", "xor8", "fletcher16"];
    Designs::of("checksum")
        .with_each("algorithm", &algorithms)
        .with_each("mode", &MODES)
        .verify_at_each_width();
}

#[test]
#[ignore = "long"]
fn crc_presets() {
    let presets = [
        "ccsds", "crc8", "xmodem", "kermit", "x25", "modbus", "crc32", "crc32c", "mpeg2",
    ];
    Designs::of("crc")
        .with_each("preset", &presets)
        .with_each("mode", &MODES)
        .verify_at_each_width();
}

#[test]
#[ignore = "long"]
fn crc_of_every_length() {
    let mut random = Rng::with_seed(SEED);
    let design = |(bits, mode): (u32, &str)| {
        let [polynomial, init, xor_out] = [1, 0, 0].map(|odd| random.u64(..1 << bits) | odd);
        let (reflect_in, reflect_out, width) =
            (random.bool(), random.bool(), 8 * random.usize(1..=8));
        format!(
            "type: crc, bits: {bits}, polynomial: {polynomial:#X}, init: {init:#X}, xor_out: {xor_out:#X}, \
             reflect_in: {reflect_in}, reflect_out: {reflect_out}, mode: {mode}, width: {width}"
        )
    };
    let designs: Vec<_> = (1..=32)
        .flat_map(|bits| MODES.map(|mode| (bits, mode)))
        .map(design)
        .collect();
    assert_all_pass(&designs, SEED);
}

#[test]
#[ignore = "long"]
fn rs_encoder() {
    let designs = DEPTHS.map(|depth| {
        let codes = Designs::of("rs_encoder")
            .with_each("e", &[16, 8])
            .with_each("basis", &BASES);
        codes
            .with_each("interleave", &[depth])
            .with_each("width", &rs_widths(depth))
            .0
    });
    assert_all_pass(&designs.concat(), SEED);
}

#[test]
#[ignore = "long"]
fn randomiser() {
    Designs::of("randomiser")
        .with_each("sequence", &SEQUENCES)
        .verify_at_each_width();
}

#[test]
#[ignore = "long"]
fn convolutional() {
    Designs::of("convolutional")
        .with_each("rate", &CODES)
        .with_each("nrzm", &[false, true])
        .verify_at_each_width();
}

#[test]
#[ignore = "long"]
fn turbo() {
    let rates = ["1/2", "1/3", "1/4", "1/6"];
    let alone = Designs::of("turbo_encoder")
        .with_each("frame_bytes", &[223, 446, 892, 1115])
        .with_each("rate", &rates);
    assert_all_pass(&alone.0, SEED);
    Designs::of("downlink, frame_bytes: 223, fecf: true, randomiser: tm255")
        .with_each("turbo", &rates.map(|rate| format!("{{rate: {rate}}}")))
        .verify_at_each_width();
}

#[test]
#[ignore = "long"]
fn serialiser() {
    Designs::of("serialiser")
        .with_each("bits", &[1, 2])
        .verify_at_each_width();
}

#[test]
#[ignore = "long"]
fn downlink() {
    let mut random = Rng::with_seed(SEED);
    let mut designs: Vec<_> = (0..160).map(|_| random_downlink(&mut random)).collect();
    designs.push(
        "type: downlink, frame_bytes: 65535, fecf: true, randomiser: tm131071, width: 64".into(),
    );
    assert_all_pass(&designs, SEED);
}

/// Frames are mostly short or of full length, where the counters have their corners.
fn random_downlink(random: &mut Rng) -> String {
    let mut length = |longest: usize| match random.u8(..4) {
        0 => longest,
        1 => random.usize(1..=longest),
        _ => random.usize(1..=20),
    };
    let (plain_bytes, message_bytes) = (length(2048), length(239));
    let (frame_bytes, rs, widths) = if random.bool() {
        let (e, depth) = (
            random.choice([16, 8]).unwrap(),
            random.choice(DEPTHS).unwrap(),
        );
        let rs = format!(
            "{{e: {e}, basis: {}, interleave: {depth}}}",
            random.choice(BASES).unwrap()
        );
        (depth * message_bytes.min(255 - 2 * e), rs, rs_widths(depth))
    } else {
        (plain_bytes, "none".into(), WIDTHS.into())
    };
    let asm_bytes = random.choice([1, 2, 3, 4, 4, 4, 8, 13, 24, 32]).unwrap();
    let asm = hex::encode((0..asm_bytes).map(|_| random.u8(..)).collect::<Vec<_>>());
    let code = CODES
        .get(random.usize(..9))
        .map_or("none".into(), |rate| format!("{{rate: {rate}}}"));
    let randomiser = SEQUENCES.get(random.usize(..4)).unwrap_or(&"none");
    let (fecf, nrzm, width) = (
        random.bool() && frame_bytes >= 3,
        random.bool(),
        random.choice(widths).unwrap(),
    );
    format!(
        "type: downlink, frame_bytes: {frame_bytes}, fecf: {fecf}, rs: {rs}, randomiser: {randomiser}, \
         asm: '{asm}', nrzm: {nrzm}, convolutional: {code}, width: {width}"
    )
}

#[test]
#[ignore = "long"]
fn lfsr() {
    let mut random = Rng::with_seed(SEED);
    let presets = [
        "t018_normal_i",
        "t018_normal_q",
        "t018_self_test_i",
        "t018_self_test_q",
    ];
    let mut designs = Designs::of("lfsr")
        .with_each("preset", &presets)
        .with_each("width", &[1, 64])
        .0;
    let shapes = [
        (1, 1),
        (1, 64),
        (2, 3),
        (7, 8),
        (16, 16),
        (31, 9),
        (33, 32),
        (63, 63),
        (64, 1),
        (64, 64),
    ];
    designs.extend(shapes.map(|(degree, width)| {
        let polynomial = 1 << degree | random.u128(..1 << degree) | 1;
        let seed = random.u128(1..1 << degree);
        format!("type: lfsr, polynomial: {polynomial:#X}, seed: {seed:#X}, width: {width}")
    }));
    assert_all_pass(&designs, SEED);
}

#[test]
#[ignore = "long"]
fn bch_encoder() {
    let designs = Designs::of("bch_encoder").with_each("code", &["t018", "t001_bch1", "t001_bch2"]);
    assert_all_pass(&designs.0, SEED);
}

#[test]
#[ignore = "long"]
fn basebands() {
    let t018 = [
        "76800, sample_width: 4, pulse_shape: rectangular, invert_q: true",
        "76800, sample_width: 9",
        "153600",
        "230400, sample_width: 8, invert_q: true",
        "384000, sample_width: 12, pulse_shape: rectangular",
        "2457600, sample_width: 14",
    ];
    let t001 = [
        "16000, sample_width: 4",
        "20000, sample_width: 8",
        "28000, sample_width: 9",
        "64000, sample_width: 12, bch2: false",
        "384000",
    ];
    let designs = [
        vec!["type: beacon_t018".into(), "type: beacon_t001".into()],
        Designs::of("beacon_t018, output: samples")
            .with_each("sample_rate", &t018)
            .0,
        Designs::of("beacon_t001, output: samples")
            .with_each("sample_rate", &t001)
            .0,
    ];
    assert_all_pass(&designs.concat(), SEED);
}

#[test]
#[ignore = "long"]
fn beacon_timer() {
    let timers = [
        "t018, clock_hz: 76800",
        "t018, clock_hz: 3840001, clock_ppm: 15",
        "t018_two_way, clock_hz: 16.368 MHz, sample_rate: 230400",
        "t018_elt_dt, clock_hz: 100 MHz, clock_ppm: 0",
        "t018_elt_dt, clock_hz: 2457600, sample_rate: 2457600",
        "t001, clock_hz: 800",
        "t001, clock_hz: 1000003, clock_ppm: 9000",
        "t001_elt, clock_hz: 12 MHz, clock_ppm: 5000",
        "t001_elt_dt, clock_hz: 800, clock_ppm: 1000",
        "t001_rls, clock_hz: 12 MHz, sample_rate: 48000, clock_ppm: 1000",
        "t001_elt_dt, clock_hz: 32768",
    ];
    assert_all_pass(
        &Designs::of("beacon_timer").with_each("beacon", &timers).0,
        SEED,
    );
}

#[test]
#[ignore = "long"]
fn framer() {
    let mut random = Rng::with_seed(SEED);
    // The shortest frames, data either side of a power of two, and the longest frames.
    let sizes = [7, 8, 9, 13, 16, 17, 64, 255, 257, 1109, 2048];
    let design = |index: usize| {
        let (channels, tm) = (1 + index / 2 % 8, index.is_multiple_of(2));
        let (ocf, fecf, extra) = (
            random.bool(),
            random.bool(),
            [0, 0, 1, 9, 63][random.usize(..5)],
        );
        let mut ids = Vec::from_iter(0..if tm { 8 } else { 63 });
        random.shuffle(&mut ids);
        let (format, headers) = match tm {
            true => ("tm, secondary_header_bytes", 6 + extra + extra.min(1)),
            false => ("aos, insert_zone_bytes", 8 + extra),
        };
        let bytes =
            sizes[index % sizes.len()] + headers + 4 * usize::from(ocf) + 2 * usize::from(fecf);
        format!(
            "type: framer, format: {format}: {extra}, frame_bytes: {}, ocf: {ocf}, fecf: {fecf}, \
             virtual_channels: {:?}, spacecraft_id: {}, order: {}, timeout_frames: {}",
            bytes.min(2048),
            &ids[..channels],
            random.usize(..if tm { 1024 } else { 256 }),
            ["fair", "priority"][random.usize(..2)],
            [1, 2, 3, 4, 9, 300][random.usize(..6)],
        )
    };
    let mut designs: Vec<_> = (0..22).map(design).collect();
    designs.extend(
        Designs::of("framer, frame_bytes: 15")
            .with_each("format", &["tm", "aos"])
            .0,
    );
    designs.push("type: framer, format: tm, frame_bytes: 13".into());
    assert_all_pass(&designs, SEED);
    designs.iter().for_each(|keys| assert_engines_agree(keys));
}

#[test]
#[ignore = "long"]
fn transmitter() {
    let codes = [
        "frame_bytes: 19",
        "frame_bytes: 21, fecf: true, nrzm: true, convolutional: {rate: 7/8}",
        "frame_bytes: 40, rs: {e: 8, interleave: 2}, convolutional: {rate: 2/3}",
        "frame_bytes: 220, rs: {}, convolutional: {}",
        "frame_bytes: 223, fecf: true, turbo: {rate: 1/2}",
        "frame_bytes: 223, fecf: true, turbo: {rate: 1/3}",
    ];
    let design = |code, (format, bits)| {
        format!(
            "type: transmitter, framer: {{format: {format}, virtual_channels: {bits}, ocf: true}}, \
             downlink: {{{code}, randomiser: tm255}}, serialiser: {{bits: {bits}}}"
        )
    };
    let designs = codes
        .map(|code| [design(code, ("tm", 1)), design(code, ("aos", 2))])
        .concat();
    assert_all_pass(&designs, SEED);
    designs.iter().for_each(|keys| assert_engines_agree(keys));
}
