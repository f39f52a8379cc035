//! Generated cores against their golden models. Each choice of each key appears, and so do the
//! widths and lengths at which a circuit changes its shape. `sweep.rs` has many more.

use crate::support::assert_all_pass;

fn verify(core_type: &str, designs: &[&str]) {
    let designs: Vec<_> = designs
        .iter()
        .map(|keys| format!("type: {core_type}, {keys}"))
        .collect();
    assert_all_pass(&designs, 1);
}

#[test]
fn checksum() {
    verify(
        "checksum",
        &[
            "algorithm: sum8",
            "algorithm: sum16, width: 24",
            "algorithm: sum16, mode: check",
            "algorithm: xor8, mode: check, width: 40",
            "algorithm: fletcher16",
            "algorithm: fletcher16, width: 64",
            "algorithm: fletcher16, mode: check, width: 32",
        ],
    );
}

#[test]
fn crc() {
    verify(
        "crc",
        &[
            "preset: ccsds",
            "preset: ccsds, width: 64",
            "preset: ccsds, mode: check",
            "preset: crc32, width: 16",
            "preset: crc32c, mode: check, width: 56",
            "preset: x25, mode: check, width: 16",
            "bits: 5, polynomial: 0x05, init: 0x1F, reflect: true, xor_out: 0x1F, width: 24",
            "bits: 12, polynomial: 0x80F, reflect_out: true, mode: check, width: 32",
            "bits: 21, polynomial: 0x102899, reflect_in: true, init: 0x12345, width: 48",
        ],
    );
}

#[test]
fn rs_encoder() {
    verify(
        "rs_encoder",
        &[
            "e: 16, basis: dual, interleave: 1",
            "e: 8, basis: conventional, interleave: 1",
            "e: 16, basis: conventional, interleave: 2",
            "e: 8, basis: dual, interleave: 3, width: 24",
            "e: 16, basis: dual, interleave: 4, width: 16",
            "e: 16, basis: dual, interleave: 5",
            "e: 16, basis: dual, interleave: 8, width: 64",
        ],
    );
}

#[test]
fn randomiser() {
    verify(
        "randomiser",
        &[
            "sequence: tm255",
            "sequence: tc255, width: 24",
            "sequence: tm131071, width: 64",
        ],
    );
}

#[test]
fn convolutional() {
    verify(
        "convolutional",
        &[
            "rate: 1/2",
            "rate: 1/2, invert_g2: false, nrzm: true, width: 64",
            "rate: 2/3, width: 16",
            "rate: 3/4",
            "rate: 5/6, order: g2_first, nrzm: true, width: 24",
            "rate: 7/8, width: 64",
        ],
    );
}

#[test]
fn turbo_encoder() {
    verify(
        "turbo_encoder",
        &["frame_bytes: 223, rate: 1/2", "frame_bytes: 223, rate: 1/3"],
    );
}

#[test]
fn turbo_downlink() {
    verify(
        "downlink, frame_bytes: 223",
        &[
            "fecf: true, turbo: {rate: 1/3}, randomiser: tm255, width: 16",
            "turbo: {rate: 1/6}, randomiser: none, width: 40",
        ],
    );
}

#[test]
fn serialiser() {
    verify(
        "serialiser",
        &["bits: 1", "bits: 2, width: 16", "bits: 1, width: 56"],
    );
}

#[test]
fn downlink() {
    verify(
        "downlink",
        &[
            "frame_bytes: 220, rs: {}, randomiser: tm255, convolutional: {}",
            "frame_bytes: 1784, fecf: true, rs: {interleave: 8}, randomiser: tm131071, width: 64",
            "frame_bytes: 128, fecf: true, randomiser: tm255, nrzm: true, convolutional: {order: g2_first}",
            "frame_bytes: 1, randomiser: none, asm: 7E",
            "frame_bytes: 3, fecf: true, randomiser: tc255, asm: EB90, width: 64",
            "frame_bytes: 5, fecf: true, rs: {e: 8, interleave: 5}, randomiser: tm255, width: 40",
            "frame_bytes: 61, fecf: true, randomiser: tm255, nrzm: true, width: 24",
            "frame_bytes: 1115, rs: {interleave: 5}, randomiser: tm255, convolutional: {rate: 7/8}",
            "frame_bytes: 40, rs: {basis: conventional, interleave: 4}, randomiser: none, \
         asm: 034776C7272895B0, convolutional: {rate: 2/3}, width: 32",
            "frame_bytes: 33, randomiser: tm255, asm: FAF320, nrzm: true, convolutional: {rate: 3/4}, width: 16",
            "frame_bytes: 50, fecf: true, randomiser: tm255, convolutional: {invert_g2: false}, width: 56",
        ],
    );
}
