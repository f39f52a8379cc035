//! The Reed-Solomon, Viterbi and turbo decoders, and the channel that tests them.

use fastrand::Rng;
use orbitgate_golden::channel::Channel;
use orbitgate_golden::convolutional::{self, Code, Rate};
use orbitgate_golden::rs_decoder::RsDecoder;
use orbitgate_golden::rs_encoder::{self, Basis};
use orbitgate_golden::turbo_decoder::TurboDecoder;
use orbitgate_golden::viterbi::Viterbi;
use orbitgate_golden::{Bits, turbo_encoder};

use crate::peer::{Jobs, NoisyBlocks, VITERBI_BYTES, VITERBI_SYMBOLS, damage};
use crate::support::{BASES, DEPTHS, RATES, random_bytes, rs_code};

fn bit_errors(a: &[u8], b: &[u8]) -> u32 {
    assert_eq!(a.len(), b.len());
    a.iter().zip(b).map(|(a, b)| (a ^ b).count_ones()).sum()
}

#[test]
fn rs_corrects_up_to_e_errors_in_each_codeword_at_every_depth_and_fill() {
    let mut rng = Rng::with_seed(1);
    for (e, (_, basis)) in [8, 16].into_iter().flat_map(|e| BASES.map(|b| (e, b))) {
        for depth in DEPTHS {
            let code = rs_code(e, basis, depth);
            let mut decoder = RsDecoder::new(code);
            for symbols in 1..=255 - 2 * e {
                let counting: Vec<u8> = (0..symbols * depth).map(|n| n as u8).collect();
                let sent = rs_encoder::encode(code, &counting).unwrap();
                let (mut block, mut total) = (sent.clone(), 0);
                for codeword in 0..depth {
                    let errors = (symbols + codeword) % (e + 1);
                    for place in rng.choose_multiple(0..symbols + 2 * e, errors) {
                        block[place * depth + codeword] ^= rng.u8(1..);
                    }
                    total += errors;
                }
                assert_eq!(decoder.correct(&mut block), Ok(Some(total)), "{code:?}");
                assert_eq!(block, sent, "{code:?}");
            }
        }
    }
}

#[test]
fn rs_decides_as_libfec_on_both_sides_of_its_limit() {
    let (mut rng, code) = (Rng::with_seed(2), rs_code(16, Basis::Dual, 1));
    let (mut blocks, mut ours) = (Vec::new(), Vec::new());
    for errors in (0..2000).map(|n| n % 25) {
        let mut block = rs_encoder::encode(code, &random_bytes(&mut rng, 223)).unwrap();
        damage(&mut block, errors, &mut rng);
        blocks.extend(&block);
        let corrected = RsDecoder::new(code).correct(&mut block).unwrap();
        assert_eq!(corrected, (errors <= 16).then_some(errors));
        ours.extend(block);
        ours.push(corrected.unwrap_or(255) as u8);
    }
    assert!(ours == Jobs::build().run("rs_decode", 1, &blocks).0);
}

#[test]
fn rs_refuses_an_error_in_the_virtual_fill_and_an_illegal_length() {
    let code = rs_code(16, Basis::Dual, 1);
    let mut block = rs_encoder::encode(code, &[7; 223]).unwrap();
    assert_eq!(RsDecoder::new(code).correct(&mut block[1..]), Ok(None));
    for length in [0, 32, 256] {
        assert!(RsDecoder::new(code).correct(&mut vec![0; length]).is_err());
    }
}

#[test]
fn the_channel_has_the_error_rate_of_bpsk() {
    // Q(sqrt(2 Es/N0)), from tables.
    for (es_n0_db, expected) in [
        (-100.0, 0.5),
        (0.0, 0.078_65),
        (4.0, 0.012_50),
        (6.0, 0.002_388),
    ] {
        let (sent, mut received) = (Bits::from_vec(vec![0x5C; 250_000]), Vec::new());
        Channel::new(1).send(&sent, es_n0_db, &mut received);
        let pairs = sent.iter().zip(received);
        let wrong = pairs.filter(|(one, symbol)| *one != (*symbol as i8 > 0));
        let ratio = wrong.count() as f64 / sent.len() as f64 / expected;
        assert!((0.95..1.05).contains(&ratio), "{ratio} at {es_n0_db} dB");
    }
}

/// Near these points 0.1 dB is a factor of 1.25 or more in the error rate.
#[test]
fn viterbi_is_as_good_as_libfec_on_the_same_noise() {
    let libfec = Jobs::build();
    for eb_n0_db in [2.0, 3.0] {
        let blocks = NoisyBlocks::new(250, eb_n0_db);
        let (mut viterbi, mut decoded) = (Viterbi::new(Code::new(Rate::Half)), Vec::new());
        for symbols in blocks.signed.chunks(VITERBI_SYMBOLS) {
            viterbi.decode(symbols, VITERBI_BYTES, &mut decoded);
        }
        let ours = bit_errors(&decoded, &blocks.data);
        let theirs = bit_errors(&libfec.run("viterbi", 1, &blocks.unsigned).0, &blocks.data);
        println!("{eb_n0_db} dB: {ours} wrong bits, and {theirs} from libfec");
        assert!(
            (500..20_000).contains(&theirs),
            "libfec made {theirs} errors"
        );
        assert!(10 * ours <= 11 * theirs, "{ours} against {theirs}");
    }
}

#[test]
fn viterbi_uses_a_last_symbol_that_has_lost_its_partner() {
    // Bit 120 falls in the first column at every rate but 7/8, and bit 112 does there.
    for (_, rate) in RATES {
        let bytes = if rate == Rate::SevenEighths { 15 } else { 16 };
        let (code, mut sent) = (Code::new(rate), vec![0; bytes]);
        sent[bytes - 1] = 0x80;
        let (bits, symbols) = rate.fraction();
        let encoded = convolutional::encode(code, false, &sent);
        let received = encoded.iter().take(8 * (bytes - 1) / bits * symbols + 1);
        let received: Vec<i8> = received.map(|one| if one { 32 } else { -32 }).collect();
        let mut decoded = Vec::new();
        Viterbi::new(code).decode(&received, bytes, &mut decoded);
        assert_eq!(decoded, sent, "{rate:?}");
    }
}

/// The wrong bits in so many frames, and how many wrong frames were said to have converged.
fn turbo_errors(code: turbo_encoder::Code, eb_n0_db: f64, frames: usize) -> (u32, usize) {
    let rate = (8 * code.frame_bytes()) as f64 / code.codeword_bits() as f64;
    let (mut rng, mut channel) = (Rng::with_seed(1), Channel::new(2));
    let mut decoder = TurboDecoder::new(code);
    let (mut errors, mut undetected) = (0, 0);
    for _ in 0..frames {
        let frame = random_bytes(&mut rng, code.frame_bytes());
        let (mut received, mut decoded) = (Vec::new(), Vec::new());
        let codeword = turbo_encoder::encode(code, &frame).unwrap();
        channel.send(&codeword, eb_n0_db + 10.0 * rate.log10(), &mut received);
        let symbols: Vec<i8> = received.iter().map(|&symbol| symbol as i8).collect();
        let converged = decoder.decode(&symbols, &mut decoded);
        errors += bit_errors(&decoded, &frame);
        undetected += usize::from(converged && decoded != frame);
    }
    (errors, undetected)
}

#[test]
fn turbo_at_rate_half_is_under_one_error_in_ten_thousand_at_1_3_db() {
    let code = turbo_encoder::Code::new(1115, turbo_encoder::Rate::Half).unwrap();
    let (errors, _) = turbo_errors(code, 1.3, 100);
    assert!(errors < 89, "{errors} errors in 892,000 bits");
}

#[test]
fn turbo_gains_from_each_lower_rate_and_knows_when_it_fails() {
    use turbo_encoder::Rate::{Quarter, Sixth, Third};
    for (rate, eb_n0_db) in [(Third, 1.1), (Quarter, 0.9), (Sixth, 0.6)] {
        let code = turbo_encoder::Code::new(446, rate).unwrap();
        assert_eq!(turbo_errors(code, eb_n0_db, 20), (0, 0), "{rate:?}");
        let (errors, undetected) = turbo_errors(code, -1.5, 4);
        assert!(errors > 1000 && undetected == 0, "{rate:?}");
        assert!(!TurboDecoder::new(code).decode(&[], &mut Vec::new()));
    }
}
