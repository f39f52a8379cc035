//! The scenarios of a block that a user's [`CycleModel`] predicts clock by clock.

use std::cell::OnceCell;

use fastrand::Rng;
use orbitgate_hdl::description::Domain;
use orbitgate_hdl::{Core, Port, PortDirection};

use super::stimulus::{self, Pattern, Stimulus};
use super::{CycleModel, Ports, mistake};
use crate::benches::OwnBench;
use crate::scenario::{Played, Scenario};
use crate::vectors::{Table, Vectors};
use crate::{Error, Failure, Fault, Result, Simulation};

const MOST_PORT_BITS: usize = 128;
/// The clocks that cross the bridge at once.
const BATCH: usize = 4096;
/// Icarus plays a package's vectors in about a second.
const MOST_VECTORS: usize = 20_000;

/// A model in some state, which takes one clock.
type Running = Box<dyn FnMut(&mut Ports)>;

pub(super) struct CycleBench {
    name: String,
    clock: Domain,
    /// Without the clock and the reset.
    inputs: Vec<Port>,
    outputs: Vec<Port>,
    cycles: usize,
    start: Box<dyn Fn() -> Running + Send + Sync>,
}

/// A model and its stimulus, which need no simulation to run.
struct Prediction<'a> {
    bench: &'a CycleBench,
    stimulus: Stimulus,
    model: Running,
    ports: Ports,
}

impl CycleBench {
    pub fn new(core: &Core, model: impl CycleModel) -> Result<Self> {
        let (name, description) = (core.name(), core.description());
        let refusal =
            |cause: &str| Error::Input(format!("a `CycleModel` does not suit `{name}`: {cause}"));
        let [clock] = &description.clocks[..] else {
            return Err(refusal(
                "it has several clocks\nhelp: give it streams and a `FrameModel`",
            ));
        };
        let mut ports = description.ports();
        ports.retain(|port| ![clock.clk(), clock.rst()].contains(&port.name));
        if let Some(Port { name, .. }) = ports.iter().find(|port| port.bits > MOST_PORT_BITS) {
            return Err(refusal(&format!(
                "`{name}` has over {MOST_PORT_BITS} bits\nhelp: split that port"
            )));
        }
        let is_input = |port: &Port| port.direction == PortDirection::Input;
        let (inputs, outputs): (_, Vec<_>) = ports.into_iter().partition(is_input);
        if outputs.is_empty() {
            return Err(refusal("it has no output to check\nhelp: add an `Output`"));
        }
        let bench = Self {
            name: name.into(),
            clock: clock.clone(),
            inputs,
            outputs,
            cycles: model.cycles(),
            start: Box::new(move || {
                let mut model = model.clone();
                Box::new(move |ports| model.clock(ports))
            }),
        };
        bench.check_every_output().map(|()| bench)
    }

    /// An output for which the model never gives a value would pass whatever it did.
    fn check_every_output(&self) -> Result<()> {
        let mut unchecked = Vec::from_iter(0..self.outputs.len());
        for pattern in stimulus::patterns(&self.inputs, self.cycles, 1) {
            let mut prediction = self.predict(&pattern);
            for _ in 0..pattern.cycles {
                prediction.step()?;
                unchecked.retain(|&output| prediction.ports.expected[output].is_none());
                if unchecked.is_empty() {
                    return Ok(());
                }
            }
        }
        let name = &self.outputs[unchecked[0]].name;
        let help = "call `expect` for it, or raise `cycles` if that comes late";
        Err(mistake(
            &self.name,
            format!("never gives a value for `{name}`\nhelp: {help}"),
        ))
    }

    fn predict(&self, pattern: &Pattern) -> Prediction<'_> {
        Prediction {
            bench: self,
            stimulus: pattern.start(),
            model: (self.start)(),
            ports: Ports {
                inputs: self.inputs.clone(),
                outputs: self.outputs.clone(),
                given: vec![0; self.inputs.len()],
                expected: vec![None; self.outputs.len()],
                mistake: OnceCell::new(),
            },
        }
    }

    fn play(&self, simulation: &mut Simulation, pattern: &Pattern) -> Played {
        let (mut prediction, rst) = (self.predict(pattern), self.clock.rst());
        let outputs = Vec::from_iter(self.outputs.iter().map(|port| &*port.name));
        let (mut reset_cycle, mut resets, mut compared) = (0, 0, 0);
        for first in (0..pattern.cycles).step_by(BATCH) {
            let cycles = BATCH.min(pattern.cycles - first);
            let (mut levels, mut expected) = (Vec::new(), Vec::new());
            let mut columns = vec![Vec::new(); self.inputs.len()];
            for _ in 0..cycles {
                levels.push(prediction.step()?.into());
                let given = columns.iter_mut().zip(&prediction.ports.given);
                given.for_each(|(column, &value)| column.push(value));
                expected.extend_from_slice(&prediction.ports.expected);
            }
            let inputs = self.inputs.iter().zip(&columns);
            let inputs = inputs.map(|(port, column)| (&*port.name, &column[..]));
            let inputs = Vec::from_iter(inputs.chain([(&*rst, &levels[..])]));
            let found = simulation.run(Some(&self.clock.clk()), cycles, &inputs, &outputs)?;

            for (row, values) in expected.chunks(outputs.len()).enumerate() {
                let cycle = (first + row) as u64;
                if levels[row] == 1 {
                    (reset_cycle, resets) = (cycle, resets + 1);
                }
                for ((name, due), column) in outputs.iter().zip(values).zip(&found) {
                    compared += u64::from(due.is_some());
                    if let Some(due) = due.filter(|&due| due != column[row]) {
                        let [due, actual] = [due, column[row]].map(|value| format!("{value:#x}"));
                        let failure = Failure::at(
                            cycle,
                            Fault::Mismatch,
                            format!("wrong {name}"),
                            due,
                            actual,
                        );
                        return Err(Failure {
                            reset_cycle,
                            ..failure
                        }
                        .into());
                    }
                }
            }
        }
        Ok(vec![("values", compared), ("resets", resets)])
    }
}

impl Prediction<'_> {
    /// Moves to the next clock, and says whether it is one of reset.
    fn step(&mut self) -> Result<bool> {
        let is_reset = self.stimulus.next(&mut self.ports.given);
        self.ports.expected.fill(None);
        match is_reset {
            true => self.model = (self.bench.start)(),
            false => (self.model)(&mut self.ports),
        }
        match self.ports.mistake.take() {
            Some(cause) => Err(mistake(&self.bench.name, cause)),
            None => Ok(is_reset),
        }
    }
}

impl OwnBench for CycleBench {
    fn scenarios(&self, seed: u64) -> Vec<Scenario<'_>> {
        let scenario = |pattern: Pattern| {
            let (name, power_up) = (pattern.name.clone(), pattern.power_up);
            Scenario::new(name, power_up, move |simulation| {
                self.play(simulation, &pattern)
            })
        };
        let patterns = stimulus::patterns(&self.inputs, self.cycles, seed);
        patterns.into_iter().map(scenario).collect()
    }

    fn vectors(&self, random: &mut Rng) -> Result<Vectors> {
        let pattern = stimulus::for_package(&self.inputs, self.cycles.min(MOST_VECTORS), random);
        let mut prediction = self.predict(&pattern);
        // The testbench does its own reset.
        prediction.step()?;
        let (mut inputs, mut outputs) = (Vec::new(), Vec::new());
        for _ in 1..pattern.cycles {
            prediction.step()?;
            let Ports {
                given, expected, ..
            } = &prediction.ports;
            let values = expected.iter().map(|value| value.unwrap_or(0));
            let defined = expected.iter().map(|value| value.is_some().into());
            inputs.push(given.clone());
            outputs.push(Vec::from_iter(values.chain(defined)));
        }
        let column = |port: &Port| (port.name.clone(), port.bits);
        // Only an output that is sometimes undefined gets a column that says when.
        let defined = (self.outputs.iter().zip(self.outputs.len()..)).map(|(port, index)| {
            let is_needed = outputs.iter().any(|row| row[index] == 0);
            (Table::defined(&port.name), is_needed.into())
        });
        let columns = Vec::from_iter(self.outputs.iter().map(column).chain(defined));
        Ok(Vectors::cycles(
            Table::new(self.inputs.iter().map(column), inputs),
            Table::new(columns, outputs),
        ))
    }
}
