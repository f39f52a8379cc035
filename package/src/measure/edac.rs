//! A clean word, one with a wrong bit and one with two, back to back.

use orbitgate_cosim::vectors::Vectors;

use super::{Probe, clocks, ratio};

const WORDS: usize = 3;
const CYCLES: usize = 8;

const PORTS: [(&str, &str); 10] = [
    ("encode_valid", ""),
    ("encode_data", "encode_valid"),
    ("encoded_valid", ""),
    ("encoded_word", "encoded_valid"),
    ("decode_valid", ""),
    ("decode_word", "decode_valid"),
    ("decoded_valid", ""),
    ("decoded_data", "decoded_valid"),
    ("error_single", ""),
    ("error_double", ""),
];

pub fn measure(probe: &mut Probe, vectors: &Vectors) -> Result<(), String> {
    let caption = "Three words. The decoder's have no error, one wrong bit and two.";
    probe.watch(caption, &PORTS);
    let (mut encoded, mut decoded) = (Vec::new(), Vec::new());
    for row in 0..CYCLES {
        probe.offer(&vectors.stimulus, row);
        probe.core.set("encode_valid", row < WORDS);
        probe.core.set("decode_valid", row < WORDS);
        probe.core.settle();
        for (cycles, is_encoder) in [(&mut encoded, true), (&mut decoded, false)] {
            if probe.is_high(if is_encoder {
                "encoded_valid"
            } else {
                "decoded_valid"
            }) {
                for (port, due) in vectors.expected.row(cycles.len()) {
                    let is_void = port == "decoded_data" && probe.is_high("error_double");
                    if (port == "encoded_word") == is_encoder && !is_void {
                        probe.expect(port, u128::MAX, due)?;
                    }
                }
                cycles.push(probe.cycle());
            }
        }
        probe.mark();
        probe.tick();
    }
    let (&[encoder, _, _], &[decoder, _, last]) = (&encoded[..], &decoded[..]) else {
        return Err("it does not answer each word once".into());
    };
    let how = "From `encode_valid` to `encoded_valid`";
    probe.report("Encoder's latency", clocks(encoder), how);
    let how = "From `decode_valid` to `decoded_valid`";
    probe.report("Decoder's latency", clocks(decoder), how);
    let rate = ratio(WORDS as u64 - 1, last - decoder, "word") + " a clock";
    probe.report("Throughput", rate, "With words back to back");
    Ok(())
}
