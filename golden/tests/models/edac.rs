//! The codes against Hsiao's conditions and the figures in his paper, and the memory above them.

use orbitgate_golden::edac::{Code, Decoded};
use orbitgate_golden::flight_manager::MemoryModule;
use orbitgate_golden::mass_memory::{Counts, MassMemory, Uncorrectable, UpsetRate};

fn codes() -> [Code; 4] {
    [8, 16, 32, 64].map(|bits| Code::new(bits).unwrap())
}

#[test]
fn the_matrices_have_the_fewest_ones_spread_evenly() {
    for (code, (bits, ones)) in codes()
        .into_iter()
        .zip([(13, 29), (22, 54), (39, 103), (72, 216)])
    {
        let (data_bits, check_bits) = (code.data_bits(), bits - code.data_bits());
        assert_eq!(code.codeword_bits(), bits);
        let column = |bit: usize| (code.encode(1 << bit) ^ code.encode(0)) >> data_bits;
        let columns: Vec<u128> = (0..data_bits).map(column).collect();
        assert!(columns.iter().all(|column| column.count_ones() % 2 == 1));
        let weight = |row| {
            1 + columns
                .iter()
                .filter(|&column| column >> row & 1 == 1)
                .count()
        };
        let rows: Vec<_> = (0..check_bits).map(weight).collect();
        assert_eq!(rows.iter().sum::<usize>(), ones);
        assert!(rows.iter().all(|row| row.abs_diff(ones / check_bits) <= 1));
    }
}

#[test]
fn every_single_error_is_corrected_and_every_double_detected() {
    for code in codes() {
        for pattern in [0, u64::MAX, 0x0123_4567_89AB_CDEF] {
            let (data, codeword) = (
                pattern >> (64 - code.data_bits()),
                code.encode(pattern >> (64 - code.data_bits())),
            );
            assert_eq!(code.decode(codeword), Decoded::Clean(data));
            for first in 0..code.codeword_bits() {
                let damaged = codeword ^ 1 << first;
                assert_eq!(code.decode(damaged), Decoded::Corrected(data));
                for second in 0..first {
                    assert_eq!(code.decode(damaged ^ 1 << second), Decoded::Uncorrectable);
                }
            }
        }
    }
}

#[test]
fn bits_above_a_codeword_are_ignored() {
    for code in codes() {
        for stray in [0b1, 0b11, 0b101, u128::MAX] {
            let codeword = code.encode(0xA5) | stray << code.codeword_bits();
            assert_eq!(code.decode(codeword), Decoded::Clean(0xA5));
            assert_eq!(code.decode(codeword ^ 4), Decoded::Corrected(0xA5));
        }
    }
}

#[test]
fn a_stuck_word_is_uncorrectable() {
    for code in codes() {
        assert_eq!(code.decode(0), Decoded::Uncorrectable);
        assert_eq!(
            code.decode((1 << code.codeword_bits()) - 1),
            Decoded::Uncorrectable
        );
    }
    assert!(Code::new(24).is_err());
}

#[test]
fn a_partial_write_keeps_the_other_bytes_and_never_hides_a_double_error() {
    let mut memory = MassMemory::new(Code::new(32).unwrap(), 2, 4);
    assert_eq!(memory.write_word(5, 0, 0b0111), Err(Uncorrectable));
    assert_eq!(memory.write_word(8, 0, 0b1111), Err(Uncorrectable));
    memory.write_word(5, 0x1122_3344, 0b1111).unwrap();
    memory.upset(5, 1 << 30);
    memory.write_word(5, 0xAABB_CCDD, 0b0101).unwrap();
    assert_eq!(memory.read_word(5), Ok(0x11BB_33DD));
    memory.upset(5, 0b11);
    assert_eq!(memory.write_word(5, 0, 0b0001), Err(Uncorrectable));
    assert_eq!(memory.read_word(5), Err(Uncorrectable));
    assert_eq!(memory.take_counts(0), Ok(Counts::default()));
    assert_eq!(memory.take_counts(1), Ok(Counts::saturating(1, 3)));
}

#[test]
fn an_access_of_no_bytes_touches_no_word() {
    let mut memory = MassMemory::new(Code::new(32).unwrap(), 1, 4);
    assert_eq!(memory.write(5, &[]), Ok(Ok(())));
    assert_eq!(memory.read(5, &mut []), Ok(Ok(())));
    assert_eq!(memory.take_counts(0), Ok(Counts::default()));
}

#[test]
fn a_memory_of_empty_pages_has_no_word() {
    let mut memory = MassMemory::new(Code::new(32).unwrap(), 2, 0);
    assert_eq!(memory.read_word(0), Err(Uncorrectable));
    assert_eq!(memory.write_word(0, 1, 0b1111), Err(Uncorrectable));
}

#[test]
fn the_manual_s_scrub_period_is_right() {
    let rate = UpsetRate {
        per_bit: 1e-6,
        codeword_bits: 39,
        words: 1 << 26,
    };
    let seconds = 86_400.0 * rate.period(0.01 / 365.25);
    assert_eq!(seconds.round(), 48.0);
}
