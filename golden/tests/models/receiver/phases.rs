//! The phases of QPSK and OQPSK, and changes between them.

use super::*;

const HEADER: [u8; 2] = [0x4A, 0x85];

/// Degrees, whether I and Q are swapped, and how late Q is.
type Phase = (u16, bool, i8);

fn phases() -> impl Iterator<Item = Phase> {
    let turns = [0, 90, 180, 270].into_iter();
    let swaps = turns.flat_map(|degrees| [(degrees, false), (degrees, true)]);
    swaps.flat_map(|(degrees, swapped)| [0, 1, -1].map(|delay| (degrees, swapped, delay)))
}

/// What a demodulator in this phase makes of `symbols`.
fn demodulated(symbols: &[bool], (degrees, swapped, q_delay): Phase) -> Vec<bool> {
    let (mut first, mut second) = (Vec::new(), Vec::new());
    for pair in symbols.chunks(2) {
        let sent = (pair[0], pair.get(1) == Some(&true));
        let (i, q) = (0..degrees / 90).fold(sent, |(i, q), _| (!q, i));
        first.push(if swapped { q } else { i });
        second.push(if swapped { i } else { q });
    }
    let (early, late) = match q_delay > 0 {
        true => (&mut first, &mut second),
        false => (&mut second, &mut first),
    };
    if q_delay != 0 {
        early.push(false);
        late.insert(0, false);
    }
    first
        .into_iter()
        .zip(second)
        .flat_map(<[_; 2]>::from)
        .collect()
}

impl Pass {
    /// From symbol `from` on, the demodulator is in this phase.
    fn turn(&mut self, from: usize, phase: Phase) {
        let turned = demodulated(&self.symbols, phase);
        self.replace(from, self.symbols.len(), turned[from..].to_vec());
    }
}

#[test]
fn every_link_is_found_in_every_phase_at_any_offset() {
    let mut rng = Rng::with_seed(20);
    for phase in phases().flat_map(|phase| [phase; 16]) {
        let mut config = random_config(&mut rng);
        config.convolutional = (config.convolutional).map(|code| code.with_g2_first(rng.bool()));
        let mut pass = Pass::new(&config, rng.usize(2..5), &mut rng);
        pass.turn(0, phase);
        let before = rng.choice([0, 1, 2, 1001]).unwrap();
        pass.replace(0, 0, noise(&mut rng, before));
        assert_eq!(pass.loses(&[]).lost(), 0, "{phase:?} of {config:?}");
    }
}

#[test]
fn a_frame_names_a_phase_that_gives_the_recording() {
    let mut rng = Rng::with_seed(21);
    let punctured = coded(with_rs(220), Rate::ThreeQuarters);
    for config in [with_rs(223), coded(with_rs(220), Rate::Half), punctured] {
        for phase in phases() {
            let mut pass = Pass::new(&config, 3, &mut rng);
            let sent = pass.symbols.clone();
            pass.turn(0, phase);
            let (frames, _) = receiver::decode(&config, Format::Packed, &pass.packed()).unwrap();
            let named = frames[1].phase;
            let named = (named.degrees, named.swapped, named.q_delay);
            // Another account may fit, if the first symbol was sent on Q.
            let sent_on_q = demodulated(&[&[false], &sent[..]].concat(), named);
            let fits = |shift: usize| sent_on_q[4 + shift..][..999] == pass.symbols[6..][..999];
            let is_open = config.convolutional == Some(Code::new(Rate::ThreeQuarters))
                || (named.0 % 180, named.1, named.2) == (0, false, 0);
            assert!(
                named == phase || (is_open && [0, 2, 4].into_iter().any(fits)),
                "{named:?} for {phase:?} of {config:?}"
            );
        }
    }
}

#[test]
fn weak_soft_symbols_are_found_in_every_phase() {
    let mut rng = Rng::with_seed(22);
    for (config, es_n0_db) in [
        (coded(with_rs(220), Rate::Half), 0.0),
        (coded(with_rs(220), Rate::SevenEighths), 5.0),
        (turbo(turbo_encoder::Rate::Half), -0.5),
    ] {
        for phase in phases() {
            let (mut pass, mut soft) = (Pass::new(&config, 4, &mut rng), Vec::new());
            pass.turn(0, phase);
            Channel::new(1).send(&pass.bits(), es_n0_db, &mut soft);
            pass.expect(Format::I8, &soft, &[]);
        }
    }
}

#[test]
fn a_change_of_phase_costs_only_the_frame_that_it_falls_in() {
    let mut rng = Rng::with_seed(23);
    for phase in phases().skip(1) {
        let mut unchecked = Config::new(100, None);
        unchecked.asm = Asm::new(&random_bytes(&mut rng, 24)).unwrap();
        for config in [
            with_rs(223),
            coded(with_rs(220), Rate::FiveSixths),
            unchecked,
        ] {
            let mut pass = Pass::new(&config, 6, &mut rng);
            pass.turn(2 * pass.span + pass.span / 2, phase);
            let (frames, _) = receiver::decode(&config, Format::Packed, &pass.packed()).unwrap();
            let is_right = |(got, sent): (&receiver::Frame, _)| got.good && got.bytes == sent;
            let right: Vec<_> = frames.iter().zip(pass.frames).map(is_right).collect();
            assert_eq!(
                right,
                [true, true, false, true, true, true],
                "{phase:?} of {config:?}"
            );
        }
    }
}

/// A change of polarity, of both rails or of one, adds a constant to each byte of a codeword.
#[test]
fn a_flip_just_after_the_marker_never_gives_a_false_frame() {
    let mut rng = Rng::with_seed(24);
    let mut nrzm = with_rs(223);
    nrzm.nrzm = true;
    let codes = RATES.map(|(_, rate)| coded(with_rs(223), rate));
    for config in codes.into_iter().chain([with_rs(223), nrzm]) {
        for phase in [(180, false, 0), (90, true, 0), (270, true, 0)] {
            for (frame, bits) in [0, 1, 3, 4]
                .into_iter()
                .flat_map(|n| [(n, 32), (n, 35), (n, 90)])
            {
                let mut pass = Pass::starting_with(&HEADER, &config, 5, &mut rng);
                pass.turn(frame * pass.span + bits * pass.span / 2072, phase);
                let (frames, _) =
                    receiver::decode(&config, Format::Packed, &pass.packed()).unwrap();
                let good: Vec<_> = frames.iter().filter(|frame| frame.good).collect();
                assert!(
                    good.len() >= 4 && good.iter().all(|got| pass.frames.contains(&got.bytes)),
                    "{phase:?} at bit {bits} of frame {frame} of {config:?}"
                );
            }
        }
    }
}

#[test]
fn a_flip_that_lasts_just_one_frame_shows_in_its_header() {
    let mut pass = Pass::starting_with(&HEADER, &with_rs(223), 6, &mut Rng::with_seed(26));
    pass.invert(3 * pass.span + 32, 4 * pass.span);
    assert_eq!(pass.loses(&[3]).bad, 1);
}

#[test]
fn headers_show_that_a_flip_fell_between_frames() {
    let mut pass = Pass::starting_with(&HEADER, &with_rs(223), 5, &mut Rng::with_seed(25));
    pass.invert(2 * pass.span, 5 * pass.span);
    assert_eq!(pass.loses(&[]).inverted, 3);
}
