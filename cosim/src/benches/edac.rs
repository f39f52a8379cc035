use fastrand::Rng;
use orbitgate_golden::edac::{Code, Decoded};
use orbitgate_hdl::cores::Edac;

use crate::benches::OwnBench;
use crate::benches::memory::code;
use crate::scenario::{Played, Scenario};
use crate::vectors::{Cycles, Part, Table, Vectors};
use crate::{Failure, Fault, PowerUp, Simulation};

const OUTPUTS: [&str; 6] = [
    "encoded_valid",
    "encoded_word",
    "decoded_valid",
    "decoded_data",
    "error_single",
    "error_double",
];

impl OwnBench for Edac {
    fn scenarios(&self, seed: u64) -> Vec<Scenario<'_>> {
        let code = code(self.word());
        let mut random = Rng::with_seed(seed);
        let mut all = Vec::new();
        let mut add = |name: String, power_up, words: Vec<u128>| {
            all.push(Scenario::new(name, power_up, move |simulation| {
                play(self, simulation, &words, seed)
            }));
        };
        let bits = code.codeword_bits();
        let ones = (1 << bits) - 1;
        add("stuck words".into(), PowerUp::Ones, vec![0, ones, 0, ones]);
        for data in [0, u64::MAX, random.u64(..), random.u64(..)] {
            let name = format!("every single and double error in {:#x}", code.encode(data));
            let damaged = errors(code).map(|flips| code.encode(data) ^ flips);
            add(name, PowerUp::Random(data), damaged.collect());
        }
        let syndromes = (0..1 << self.word().check_bits()).map(|check| check << code.data_bits());
        add("every syndrome".into(), PowerUp::Zeros, syndromes.collect());
        let words = (0..4000).map(|_| random.u128(..=ones)).collect();
        add("random words".into(), PowerUp::Random(seed), words);
        all
    }

    fn vectors(&self, random: &mut Rng) -> crate::Result<Vectors> {
        let code = code(self.word());
        let (data_bits, bits) = (code.data_bits(), code.codeword_bits());
        // No error, one and two come first and back to back, for the datasheet's diagram.
        let mut words = Vec::new();
        for flips in [0, 1, 3].into_iter().chain(errors(code)) {
            let data = random.u64(..) >> (64 - data_bits);
            words.push(Some((data, code.encode(data) ^ flips)));
            if words.len() == 3 || (words.len() > 3 && random.u8(..4) == 0) {
                words.extend([None].repeat(random.usize(1..=3)));
            }
        }
        words.extend([None; 16]);
        let given = |word: &Option<(u64, u128)>| {
            let (data, codeword) = word.unwrap_or((u64::MAX >> (64 - data_bits), 1));
            let valid = word.is_some().into();
            [valid, data.into(), valid, codeword]
        };
        let answers = |cycle: usize| {
            let word = |latency| words[cycle.checked_sub(latency)?];
            let encoded = word(self.pipeline().min(1)).map(|(data, _)| code.encode(data));
            let decoded = word(self.pipeline()).map(|(_, codeword)| code.decode(codeword));
            let data = decoded.and_then(Decoded::data);
            [
                encoded.is_some().into(),
                encoded.unwrap_or(0),
                decoded.is_some().into(),
                data.unwrap_or(0).into(),
                matches!(decoded, Some(Decoded::Corrected(_))).into(),
                (decoded == Some(Decoded::Uncorrectable)).into(),
                data.is_some().into(),
            ]
        };
        let inputs = [
            ("encode_valid", 1),
            ("encode_data", data_bits),
            ("decode_valid", 1),
            ("decode_word", bits),
        ];
        let defined = Table::defined("decoded_data");
        let outputs = OUTPUTS.into_iter().chain([&*defined]);
        let outputs = outputs.zip([1, bits, 1, data_bits, 1, 1, 1]);
        Ok(Vectors::new([Part::Cycles(Cycles {
            inputs: Table::new(inputs, words.iter().map(given)),
            outputs: Table::new(outputs, (0..words.len()).map(answers)),
            latencies: vec![
                ["Encoder's latency", "encode_valid", "encoded_valid"],
                ["Decoder's latency", "decode_valid", "decoded_valid"],
            ],
        })]))
    }
}

/// No error, and every single and double one.
fn errors(code: Code) -> impl Iterator<Item = u128> {
    let bits = 0..code.codeword_bits();
    let flips = bits.flat_map(|first| (0..=first).map(move |second| 1 << first | 1 << second));
    std::iter::once(0).chain(flips)
}

/// Decodes each word and encodes its low bits. Between them come idle cycles and resets.
fn play(core: &Edac, simulation: &mut Simulation, words: &[u128], seed: u64) -> Played {
    let (code, mut random) = (code(core.word()), Rng::with_seed(seed));
    let (latency, data_mask) = (core.pipeline(), (1 << code.data_bits()) - 1);
    // Each cycle's rst, encode_valid, decode_valid and word.
    let mut cycles = vec![[1, 1, 1, 0]];
    for &word in words {
        cycles.push([0, 1, 1, word]);
        if random.u8(..8) == 0 {
            cycles.extend([[0, 0, 0, word]].repeat(latency));
            cycles.extend(
                (0..3)
                    .map(|_| [random.bool(), random.bool(), random.bool()].map(u128::from))
                    .map(|[rst, a, b]| [rst, a, b, word ^ 1]),
            );
        }
    }
    cycles.extend([[0; 4]].repeat(latency));
    let [rst, encode, decode, word] =
        [0, 1, 2, 3].map(|port| Vec::from_iter(cycles.iter().map(|cycle| cycle[port])));
    let data: Vec<_> = word.iter().map(|word| word & data_mask).collect();
    let inputs: [(&str, &[u128]); 5] = [
        ("rst", &rst),
        ("encode_valid", &encode),
        ("encode_data", &data),
        ("decode_valid", &decode),
        ("decode_word", &word),
    ];
    let outputs = simulation.run(Some("clk"), cycles.len(), &inputs, &OUTPUTS)?;

    for cycle in 1..cycles.len() {
        // The cycle whose input is due now, if it was valid and no reset has dropped it.
        let source = |valid: &[u128], latency| {
            let source = cycle.checked_sub(latency)?;
            (valid[source] == 1 && !rst[source..cycle].contains(&1)).then_some(source)
        };
        let encoded = source(&encode, latency.min(1)).map(|at| code.encode(data[at] as u64));
        let decoded = source(&decode, latency).map(|at| code.decode(word[at]));
        let expected = [
            Some(encoded.is_some().into()),
            encoded,
            Some(decoded.is_some().into()),
            decoded.and_then(Decoded::data).map(u128::from),
            Some(matches!(decoded, Some(Decoded::Corrected(_))).into()),
            Some((decoded == Some(Decoded::Uncorrectable)).into()),
        ];
        for ((name, expected), actual) in OUTPUTS.iter().zip(expected).zip(&outputs) {
            if let Some(expected) = expected.filter(|&expected| expected != actual[cycle]) {
                let [expected, actual] =
                    [expected, actual[cycle]].map(|value| format!("{value:#x}"));
                let summary = format!("wrong {name}");
                return Err(
                    Failure::at(cycle as u64, Fault::Mismatch, summary, expected, actual).into(),
                );
            }
        }
    }
    Ok(vec![("words", words.len() as u64)])
}
