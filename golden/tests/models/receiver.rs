//! The receiver on clean, damaged and mislabelled recordings.

use fastrand::Rng;
use orbitgate_golden::channel::Channel;
use orbitgate_golden::convolutional::{Code, Rate};
use orbitgate_golden::downlink::{self, Asm, Config};
use orbitgate_golden::randomiser::Sequence;
use orbitgate_golden::receiver::{self, Counts, ErrorRate, Format, Receiver};
use orbitgate_golden::rs_encoder::Basis;
use orbitgate_golden::{Bits, crc, turbo_encoder};

mod phases;

use crate::support::{BASES, DEPTHS, RATES, SEQUENCES, random_bytes, rs_code};

/// Frames, and the symbols that carry them.
struct Pass {
    config: Config,
    frames: Vec<Vec<u8>>,
    symbols: Vec<bool>,
    /// The symbols in a CADU.
    span: usize,
}

impl Pass {
    fn new(config: &Config, count: usize, rng: &mut Rng) -> Self {
        Self::starting_with(&[], config, count, rng)
    }

    /// Each frame starts with `header`.
    fn starting_with(header: &[u8], config: &Config, count: usize, rng: &mut Rng) -> Self {
        let length = config.frame_bytes - 2 * usize::from(config.fecf) - header.len();
        let frame = |_| [header, &random_bytes(rng, length)].concat();
        let mut frames: Vec<_> = (0..count).map(frame).collect();
        let symbols = downlink::encode(config, &frames).unwrap();
        for frame in frames.iter_mut().filter(|_| config.fecf) {
            *frame = crc::append(crc::Parameters::CCSDS, frame);
        }
        Self {
            config: config.clone(),
            span: symbols.len() / count,
            frames,
            symbols: symbols.iter().collect(),
        }
    }

    fn invert(&mut self, from: usize, to: usize) {
        self.symbols[from..to]
            .iter_mut()
            .for_each(|bit| *bit = !*bit);
    }

    fn replace(&mut self, from: usize, to: usize, with: Vec<bool>) {
        self.symbols.splice(from..to, with);
    }

    fn bits(&self) -> Bits {
        self.symbols.iter().copied().collect()
    }

    fn packed(&self) -> Vec<u8> {
        self.bits().into_vec()
    }

    /// The good frames must be all but those numbered in `lost`.
    #[track_caller]
    fn expect(&self, format: Format, recording: &[u8], lost: &[usize]) -> Counts {
        let (frames, counts) = receiver::decode(&self.config, format, recording).unwrap();
        let number = |bytes| self.frames.iter().position(|frame| frame == bytes);
        let good = frames.iter().filter(|frame| frame.good);
        let found: Vec<_> = good.map(|frame| number(&frame.bytes)).collect();
        let kept = (0..self.frames.len()).filter(|number| !lost.contains(number));
        let kept: Vec<_> = kept.map(|index| number(&self.frames[index])).collect();
        assert_eq!(found, kept, "{:?}", self.config);
        counts
    }

    #[track_caller]
    fn loses(&self, lost: &[usize]) -> Counts {
        self.expect(Format::Packed, &self.packed(), lost)
    }
}

fn noise(rng: &mut Rng, symbols: usize) -> Vec<bool> {
    (0..symbols).map(|_| rng.bool()).collect()
}

fn with_rs(frame_bytes: usize) -> Config {
    let mut config = Config::new(frame_bytes, Some(Sequence::Tm255));
    config.rs = Some(rs_code(16, Basis::Dual, 1));
    config
}

fn coded(mut config: Config, rate: Rate) -> Config {
    config.convolutional = Some(Code::new(rate));
    config
}

fn turbo(rate: turbo_encoder::Rate) -> Config {
    let mut config = Config::new(223, Some(Sequence::Tm131071));
    (config.turbo, config.asm) = (Some(rate), Asm::turbo(rate));
    config
}

fn random_config(rng: &mut Rng) -> Config {
    use turbo_encoder::Rate::{Half, Quarter, Sixth, Third};
    let mut config = Config::new(rng.usize(3..300), None);
    if rng.u8(..8) == 0 {
        config = turbo(rng.choice([Half, Third, Quarter, Sixth]).unwrap());
    } else {
        if rng.bool() {
            let (e, depth) = (rng.choice([8, 16]).unwrap(), rng.choice(DEPTHS).unwrap());
            config.rs = Some(rs_code(e, rng.choice(BASES).unwrap().1, depth));
            config.frame_bytes = depth * rng.usize(3..300).min(255 - 2 * e);
        }
        let code = Code::new(rng.choice(RATES).unwrap().1).with_invert_g2(rng.bool());
        config.convolutional = (rng.u8(..3) > 0).then_some(code);
        config.nrzm = rng.bool();
    }
    config.fecf = rng.bool();
    config.randomiser = (rng.u8(..4) > 0).then_some(rng.choice(SEQUENCES).unwrap().1);
    config
}

#[test]
fn a_clean_stream_loses_nothing_whatever_its_marker() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..400 {
        let mut config = random_config(&mut rng);
        let length = rng.choice([1, 2, 3, 4, 9, 32]).unwrap();
        config.asm = Asm::new(&random_bytes(&mut rng, length)).unwrap();
        let counts = Pass::new(&config, rng.usize(1..10), &mut rng).loses(&[]);
        assert_eq!((counts.corrected, counts.lost()), (0, 0), "{config:?}");
    }
}

#[test]
fn a_stream_amid_noise_is_found_at_any_offset_in_either_polarity() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..400 {
        let mut pass = Pass::new(&random_config(&mut rng), rng.usize(1..5), &mut rng);
        if rng.bool() {
            pass.invert(0, pass.symbols.len());
        }
        let (before, after) = (rng.usize(..5000), rng.usize(..3 * pass.span));
        pass.symbols.extend(noise(&mut rng, after));
        pass.replace(0, 0, noise(&mut rng, before));
        assert_eq!(pass.loses(&[]).lost(), 0, "{:?}", pass.config);
    }
}

#[test]
fn a_recording_that_starts_and_ends_in_mid_frame_gives_the_frames_between() {
    let mut rng = Rng::with_seed(3);
    for _ in 0..200 {
        let mut pass = Pass::new(&random_config(&mut rng), 4, &mut rng);
        pass.symbols.truncate(3 * pass.span + pass.span / 2);
        pass.replace(0, rng.usize(16..pass.span), Vec::new());
        pass.loses(&[0, 3]);
    }
}

#[test]
fn the_flywheel_carries_frames_whose_markers_are_gone() {
    let mut rng = Rng::with_seed(4);
    for config in [with_rs(220), with_rs(223), coded(with_rs(220), Rate::Half)] {
        let mut pass = Pass::new(&config, 12, &mut rng);
        for frame in [0, 1, 4, 5, 6, 11] {
            let (start, length) = (frame * pass.span, pass.span / 65);
            pass.replace(start, start + length, noise(&mut rng, length));
        }
        pass.loses(&[]);
    }
    let mut unchecked = Pass::new(&Config::new(100, None), 5, &mut rng);
    unchecked.invert(2 * unchecked.span, 2 * unchecked.span + 16);
    unchecked.loses(&[]);
}

#[test]
fn a_slip_costs_only_the_frame_that_it_falls_in() {
    let mut rng = Rng::with_seed(5);
    let codes = RATES.map(|(_, rate)| coded(with_rs(220), rate));
    for config in codes
        .into_iter()
        .chain([with_rs(223), turbo(turbo_encoder::Rate::Third)])
    {
        for (dropped, added) in [(1, 0), (0, 1), (8, 0), (0, 16), (900, 0), (0, 7001)] {
            let mut pass = Pass::new(&config, 7, &mut rng);
            let place = 3 * pass.span + pass.span / 2;
            pass.replace(place, place + dropped, noise(&mut rng, added));
            assert_eq!(pass.loses(&[3]).bad, 1);
        }
    }
}

/// At full length a codeword stays one when it is rotated, complemented or made constant.
#[test]
fn full_length_reed_solomon_is_not_fooled() {
    let mut rng = Rng::with_seed(6);
    let mut new = || Pass::new(&with_rs(223), 5, &mut rng);
    let span = new().span;

    let mut flipped_in_a_frame = new();
    flipped_in_a_frame.invert(2 * span + 60, 5 * span);
    flipped_in_a_frame.loses(&[2]);

    // Nothing in these frames shows at which end of one the polarity changed.
    for from in [span + 32, 2 * span] {
        let mut flipped_at_an_end = new();
        flipped_at_an_end.invert(from, 5 * span);
        assert_eq!(flipped_at_an_end.loses(&[1]).inverted, 3);
    }

    let mut dropout = new();
    dropout.symbols[span + 32..3 * span].fill(false);
    dropout.symbols.resize(9 * span, true);
    assert_eq!(dropout.loses(&[1, 2]).lost(), 2);

    let mut slipped_by_a_byte = new();
    slipped_by_a_byte.replace(2 * span, 2 * span, vec![false; 8]);
    slipped_by_a_byte.loses(&[]);

    for (dropped, added) in [(8, 0), (0, 24)] {
        let (mut slipped_in_a_frame, place) = (new(), 2 * span + 64);
        slipped_in_a_frame.replace(place, place + dropped, vec![false; added]);
        slipped_in_a_frame.loses(&[2]);
    }

    let mut slipped_and_unmarked = new();
    slipped_and_unmarked.replace(4 * span, 4 * span + 32, vec![false; 40]);
    slipped_and_unmarked.loses(&[4]);
}

#[test]
fn a_marker_within_the_data_does_not_mislead() {
    let mut pass = Pass::new(&Config::new(60, None), 5, &mut Rng::with_seed(7));
    for (frame, place) in [(0, 40), (2, 10), (4, 0)] {
        pass.frames[frame][place..][..4].copy_from_slice(Asm::default().bytes());
    }
    let symbols = downlink::encode(&pass.config, &pass.frames).unwrap();
    pass.symbols = symbols.iter().collect();
    pass.loses(&[]);
    pass.replace(0, 100, Vec::new());
    pass.loses(&[0]);
}

#[test]
fn counts_tell_corrected_from_bad_from_missing() {
    let mut rng = Rng::with_seed(8);
    let mut pass = Pass::new(&with_rs(220), 30, &mut rng);
    let span = pass.span;
    pass.invert(span + 32, span + 32 + 8 * 16);
    pass.invert(3 * span + 32, 3 * span + 32 + 8 * 17);
    pass.replace(6 * span, 26 * span, noise(&mut rng, 20 * span));
    let counts = pass.loses(&[3].into_iter().chain(6..26).collect::<Vec<_>>());
    assert_eq!((counts.corrected, counts.corrected_bytes), (1, 16));
    assert_eq!((counts.bad, counts.missing), (1, 20));
}

#[test]
fn bad_bursts_with_damaged_markers_vouch_for_each_other() {
    let mut rng = Rng::with_seed(14);
    let random = [(1, 50_000), (2, 800), (2, 4000), (3, 300)].map(|case| (&[][..], case));
    let alike = [(2, 50_000), (3, 10_000)].map(|case| (&[0x4A, 0x85][..], case));
    for (header, (wrong_bits, pause)) in random.into_iter().chain(alike) {
        let mut pass = Pass::starting_with(header, &with_rs(223), 3, &mut rng);
        for start in [2 * pass.span, pass.span, 0] {
            pass.invert(start + 5, start + 5 + wrong_bits);
            pass.invert(start + 400, start + 800);
            pass.replace(start, start, noise(&mut rng, pause));
        }
        assert_eq!(pass.loses(&[0, 1, 2]).bad, 3, "{wrong_bits} and {pause}");
    }
}

#[test]
fn the_last_symbols_that_a_punctured_core_holds_back_cost_no_frame() {
    let config = coded(with_rs(220), Rate::ThreeQuarters);
    let mut pass = Pass::new(&config, 4, &mut Rng::with_seed(9));
    pass.symbols.truncate(pass.symbols.len() / 16 * 16);
    pass.loses(&[]);
}

#[test]
fn soft_symbols_decode_in_every_format_at_any_scale_and_in_any_pieces() {
    let mut rng = Rng::with_seed(10);
    let pass = Pass::new(&coded(with_rs(220), Rate::Half), 40, &mut rng);
    let mut soft = Vec::new();
    Channel::new(1).send(&pass.bits(), -0.4, &mut soft);
    assert!(pass.expect(Format::I8, &soft, &[]).corrected > 5);
    let unsigned: Vec<_> = soft.iter().map(|symbol| symbol ^ 0x80).collect();
    pass.expect(Format::U8, &unsigned, &[]);
    let unpacked: Vec<_> = pass.symbols.iter().map(|bit| u8::from(*bit)).collect();
    pass.expect(Format::Unpacked, &unpacked, &[]);

    for scale in [1e-9, -0.03, 1e9] {
        let mut floats: Vec<f32> = soft.iter().map(|&s| scale * f32::from(s as i8)).collect();
        floats[9000..9004].copy_from_slice(&[f32::NAN, f32::INFINITY, f32::MAX, 0.0]);
        let recording: Vec<u8> = floats.into_iter().flat_map(f32::to_le_bytes).collect();
        pass.expect(Format::F32, &recording, &[]);

        let mut receiver = Receiver::new(&pass.config, Format::F32).unwrap();
        let (mut frames, mut rest) = (Vec::new(), &recording[..]);
        while let Some(piece) = rest.split_off(..rng.usize(1..9000)) {
            receiver.push(piece, &mut frames);
        }
        receiver.push(rest, &mut frames);
        assert!(frames.len() > 30, "frames must not wait for the end");
        let counts = receiver.finish(&mut frames);
        let whole = receiver::decode(&pass.config, Format::F32, &recording);
        assert!(Ok((frames, counts)) == whole);
    }
}

#[test]
fn weak_signals_are_found_wherever_they_can_be_decoded() {
    let mut rng = Rng::with_seed(11);
    for (config, es_n0_db) in [
        (coded(with_rs(220), Rate::SevenEighths), 4.6),
        (turbo(turbo_encoder::Rate::Half), -1.0),
        (turbo(turbo_encoder::Rate::Sixth), -6.9),
    ] {
        let (pass, mut soft) = (Pass::new(&config, 20, &mut rng), Vec::new());
        let mut channel = Channel::new(1);
        channel.send(&Bits::from_iter(noise(&mut rng, 12_345)), -100.0, &mut soft);
        channel.send(&pass.bits(), es_n0_db, &mut soft);
        pass.expect(Format::I8, &soft, &[]);
    }
}

#[test]
fn noise_and_silence_give_no_frames() {
    let mut rng = Rng::with_seed(12);
    for _ in 0..30 {
        let config = random_config(&mut rng);
        for recording in [
            random_bytes(&mut rng, 10_000),
            vec![0; 10_000],
            vec![0x55; 10_000],
        ] {
            let (frames, _) = receiver::decode(&config, Format::Packed, &recording).unwrap();
            assert_eq!(frames, [], "{config:?}");
        }
    }
}

#[test]
fn a_wrong_setting_is_diagnosed() {
    let mut rng = Rng::with_seed(13);
    let right = coded(with_rs(220), Rate::Half);
    let recording = Pass::new(&right, 5, &mut rng).packed();
    let mistakes: [fn(&mut Config); 11] = [
        |c| c.rs = Some(rs_code(16, Basis::Conventional, 1)),
        |c| c.rs = Some(rs_code(8, Basis::Dual, 4)),
        |c| c.randomiser = None,
        |c| c.randomiser = Some(Sequence::Tm131071),
        |c| c.convolutional = Some(Code::new(Rate::TwoThirds).with_g2_first(true)),
        |c| c.convolutional = Some(Code::new(Rate::FiveSixths)),
        |c| c.convolutional = None,
        |c| c.nrzm = true,
        |c| c.frame_bytes = 223,
        |c| c.asm = Asm::new(b"sync").unwrap(),
        |c| (c.nrzm, c.fecf, c.randomiser) = (true, true, None),
    ];
    for mistake in mistakes {
        let mut wrong = right.clone();
        mistake(&mut wrong);
        let found = receiver::diagnose(&wrong, Format::Packed, &recording);
        assert_eq!(found, Some((right.clone(), Format::Packed)), "{wrong:?}");
    }
    let found = receiver::diagnose(&right, Format::F32, &recording);
    assert_eq!(found, Some((right.clone(), Format::Packed)));
    let junk = random_bytes(&mut rng, 3000);
    assert_eq!(receiver::diagnose(&right, Format::Packed, &junk), None);

    let [half, sixth] = [turbo_encoder::Rate::Half, turbo_encoder::Rate::Sixth].map(turbo);
    let recording = Pass::new(&sixth, 3, &mut rng).packed();
    let found = receiver::diagnose(&half, Format::Packed, &recording);
    assert_eq!(found, Some((sixth, Format::Packed)));
}

#[test]
fn an_illegal_frame_length_is_refused_before_any_work() {
    let mut all_fecf = Config::new(2, None);
    all_fecf.fecf = true;
    for config in [all_fecf, Config::new(usize::MAX, None)] {
        assert!(Receiver::new(&config, Format::Packed).is_err());
        assert!(ErrorRate::measure(&config, 3.0, 1000, 1).is_err());
        assert_eq!(receiver::diagnose(&config, Format::Packed, &[0; 99]), None);
    }
}
