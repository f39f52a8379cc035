//! Recordings of symbols, under any legal downlink.

use fastrand::Rng;
use orbitgate_golden::convolutional::Code;
use orbitgate_golden::crc::{self, Parameters};
use orbitgate_golden::downlink::{self, Asm, Config, Downlink};
use orbitgate_golden::receiver::{self, Format, Receiver};

use super::{damage, one_in, pick, pieces};
use crate::support::{BASES, DEPTHS, RATES, SEQUENCES, TURBO_RATES, random_bytes, rs_code};

fuzz!(frames_are_sound_however_the_recording_is_cut, 200, 10_000);
fuzz!(a_diagnosis_gives_good_frames, 8, 300);

const FORMATS: [Format; 5] = [
    Format::Packed,
    Format::Unpacked,
    Format::I8,
    Format::U8,
    Format::F32,
];

fn config(rng: &mut Rng) -> Config {
    let sequence = pick(rng, &SEQUENCES).1;
    let mut config = Config::new(pick(rng, &[3, 4, 20, 100]), rng.bool().then_some(sequence));
    config.fecf = rng.bool();
    if one_in(rng, 40) {
        let rate = pick(rng, &TURBO_RATES).1;
        (config.frame_bytes, config.turbo, config.asm) = (223, Some(rate), Asm::turbo(rate));
    } else {
        let code = Code::new(pick(rng, &RATES).1).with_invert_g2(rng.bool());
        (config.convolutional, config.nrzm) = (rng.bool().then_some(code), one_in(rng, 3));
        if rng.bool() {
            let depth = if one_in(rng, 4) {
                pick(rng, &DEPTHS)
            } else {
                1
            };
            let code = rs_code(pick(rng, &[8, 16]), pick(rng, &BASES).1, depth);
            config.frame_bytes = pick(rng, &[3 * depth, 20 * depth, code.longest_frame()]);
            config.rs = Some(code);
        }
    }
    if one_in(rng, 3) {
        let length = pick(rng, &[1, 2, 3, 8, 9, 32]);
        let markers = [
            random_bytes(rng, length),
            vec![0; length],
            vec![0x55; length],
        ];
        config.asm = Asm::new(&pick(rng, &markers)).unwrap();
    }
    config
}

/// A damaged recording, and the symbols in one of its CADUs.
fn recording(config: &Config, format: Format, rng: &mut Rng) -> (Vec<u8>, usize) {
    let length = Downlink::new(config).unwrap().input_bytes();
    let count = rng.usize(1..(4000 / length).clamp(8, 40));
    let frame = |_| match one_in(rng, 8) {
        true => config
            .asm
            .bytes()
            .iter()
            .copied()
            .cycle()
            .take(length)
            .collect(),
        false => random_bytes(rng, length),
    };
    let symbols = downlink::encode(config, Vec::from_iter((0..count).map(frame))).unwrap();
    let (span, inverted) = (symbols.len() / count, rng.bool());
    let scale = pick(rng, &[1.0, 1e-37, 1e-42, f32::MAX, f32::INFINITY]);
    let ones = symbols.iter().map(|one| one != inverted);
    let mut bytes: Vec<u8> = match format {
        Format::Unpacked => ones.map(u8::from).collect(),
        Format::I8 => ones.map(|one| if one { 0x7F } else { 0x80 }).collect(),
        Format::U8 => ones.map(|one| if one { 0xFF } else { 0 }).collect(),
        Format::F32 => ones
            .flat_map(|one| if one { scale } else { -scale }.to_le_bytes())
            .collect(),
        _ => symbols.clone().into_vec(),
    };
    damage(&mut bytes, 12, rng);
    (bytes, span)
}

fn frames_are_sound_however_the_recording_is_cut(rng: &mut Rng) -> bool {
    let (config, format) = (config(rng), pick(rng, &FORMATS));
    let (recording, span) = recording(&config, format, rng);
    let (frames, counts) = receiver::decode(&config, format, &recording).unwrap();

    let (mut receiver, mut again) = (Receiver::new(&config, format).unwrap(), Vec::new());
    pieces(&recording, rng)
        .iter()
        .for_each(|piece| receiver.push(piece, &mut again));
    assert_eq!(
        (receiver.finish(&mut again), &again),
        (counts, &frames),
        "{config:?}"
    );

    let good = || frames.iter().filter(|frame| frame.good);
    assert_eq!(
        (counts.good, counts.good + counts.bad),
        (good().count() as u64, frames.len() as u64)
    );
    assert!(
        frames
            .iter()
            .all(|frame| frame.bytes.len() == config.frame_bytes)
    );
    assert!(
        frames.is_sorted_by(|a, b| a.symbol + span as u64 / 2 <= b.symbol + 1),
        "{config:?}"
    );
    assert!(
        frames
            .iter()
            .all(|frame| frame.symbol < 8 * recording.len() as u64)
    );
    assert!(!config.fecf || good().all(|frame| crc::check(Parameters::CCSDS, &frame.bytes)));
    counts.good > 0
}

fn a_diagnosis_gives_good_frames(rng: &mut Rng) -> bool {
    let (sent, format) = (config(rng), pick(rng, &[Format::Packed, Format::I8]));
    let (mut recording, _) = recording(&sent, format, rng);
    recording.truncate(4000);
    let found = receiver::diagnose(&config(rng), pick(rng, &FORMATS), &recording);
    found.is_some_and(|(config, format)| {
        let (_, counts) = receiver::decode(&config, format, &recording).unwrap();
        assert!(counts.good > 0, "{config:?} as {format:?} for {sent:?}");
        true
    })
}
