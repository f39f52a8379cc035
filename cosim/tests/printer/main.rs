//! The printed Verilog means what the Rust means: rust-hdl's own simulator against Verilator,
//! and against the simulator that measures a package.

mod block_forms;
mod cores;
mod ram;
mod random_expressions;
mod written_expressions;

use orbitgate_cosim::{PowerUp, Source, Toolchain};
use orbitgate_hdl::Rtl;
use orbitgate_hdl::blocks::prelude::*;
use orbitgate_hdl::verilog::Hardware;

/// A port's value in each cycle.
type Trace = (String, Vec<Word>);

fn settle(block: &mut dyn Block) {
    for _ in 0..200 {
        block.update_all();
        if !block.has_changed() {
            return;
        }
    }
    panic!("the logic does not settle");
}

/// Random bits, with all zeros, all ones and small numbers more often than chance gives them.
fn random_word(bits: usize, random: &mut fastrand::Rng) -> Word {
    match random.u8(..8) {
        0 => Word::new(bits, random.u8(..3)),
        1 => Word::ones(bits),
        _ => Word::from_bits((0..bits).map(|_| random.bool())),
    }
}

/// What Verilator gives on `outputs` in each cycle.
fn verilate(rtl: &Rtl, inputs: &[Trace], outputs: &[&str]) -> Vec<Vec<Word>> {
    let model = Toolchain::find()
        .unwrap()
        .build(&Source::from(rtl))
        .unwrap();
    let as_bytes =
        |words: &Vec<Word>| Vec::from_iter(words.iter().map(|word| word.value().to_bytes_le()));
    let present = inputs.iter().filter(|(name, _)| rtl.port(name).is_some());
    let bytes: Vec<_> = present
        .map(|(name, words)| (name.as_str(), as_bytes(words)))
        .collect();
    let driven: Vec<_> = bytes
        .iter()
        .map(|(name, values)| (*name, values.as_slice()))
        .collect();
    let clock = rtl.port("clk").map(|_| "clk");
    let mut simulation = model.power_up(PowerUp::Zeros).unwrap();
    let sampled = simulation
        .run(clock, inputs[0].1.len(), &driven, outputs)
        .unwrap();
    let as_words =
        |values: Vec<Vec<u8>>| values.iter().map(|bytes| Word::from_bytes(bytes)).collect();
    sampled.into_iter().map(as_words).collect()
}

/// The same from the gate simulator.
fn simulate(hardware: &Hardware, inputs: &[Trace], outputs: &[&str]) -> Vec<Vec<Word>> {
    let mut simulator = hardware.simulator();
    let mut columns = vec![Vec::new(); outputs.len()];
    for cycle in 0..inputs[0].1.len() {
        for (name, words) in inputs {
            simulator.set_bytes(name, &words[cycle].value().to_bytes_le());
        }
        simulator.settle();
        for (column, name) in columns.iter_mut().zip(outputs) {
            column.push(Word::from_bytes(&simulator.get(name).to_le_bytes()));
        }
        simulator.tick();
    }
    columns
}

/// Checks every cycle of every output that the Verilog has.
fn assert_same(hardware: &Hardware, inputs: &[Trace], expected: &[Trace]) {
    let rtl = &hardware.rtl();
    let expected: Vec<_> = expected
        .iter()
        .filter(|(name, _)| rtl.port(name).is_some())
        .collect();
    let names: Vec<_> = expected.iter().map(|(name, _)| name.as_str()).collect();
    assert!(!names.is_empty());
    let verilated = verilate(rtl, inputs, &names);
    let simulated = simulate(hardware, inputs, &names);
    for (name, (ours, theirs)) in names.iter().zip(simulated.iter().zip(&verilated)) {
        let differs = |(a, b): (&Word, &Word)| a.value() != b.value();
        assert_eq!(ours.iter().zip(theirs).position(differs), None, "{name}");
    }
    for ((name, expected), actual) in expected.iter().zip(verilated) {
        assert_eq!(expected.len(), actual.len());
        for (cycle, (rust, verilog)) in expected.iter().zip(actual).enumerate() {
            let given: Vec<_> = inputs
                .iter()
                .map(|(name, words)| (name, words[cycle].value()))
                .collect();
            assert_eq!(
                rust.value(),
                verilog.value(),
                "{}: {name} in cycle {cycle}, given {given:?}",
                rtl.top()
            );
        }
    }
}

fn named<const N: usize>(values: [(&str, Word); N]) -> Vec<(String, Word)> {
    values
        .into_iter()
        .map(|(name, value)| (name.into(), value))
        .collect()
}

/// Turns a row of named values for each cycle into a trace for each name.
fn traces(rows: impl IntoIterator<Item = Vec<(String, Word)>>) -> Vec<Trace> {
    let mut traces: Vec<Trace> = Vec::new();
    for row in rows {
        traces.resize_with(row.len(), Trace::default);
        for (trace, (name, value)) in traces.iter_mut().zip(row) {
            trace.0 = name;
            trace.1.push(value);
        }
    }
    traces
}
