//! A simulation that keeps a record of chosen ports.

use orbitgate_cosim::vectors::{Table, Vectors};
use orbitgate_hdl::verilog::Simulator;
use orbitgate_hdl::{Port, Rtl};

use super::Measured;

/// Some ports in every cycle. Cycle 0 is the first after the reset.
#[derive(Default)]
pub struct Trace {
    pub ports: Vec<Port>,
    /// The values from each of these cycles on. `None` is a value that has no meaning.
    changes: Vec<(u64, Vec<Option<u128>>)>,
    pub cycles: u64,
    /// The cycles that a diagram should show, in order.
    pub moments: Vec<u64>,
    /// What happens in them.
    pub caption: &'static str,
}

impl Trace {
    pub fn value(&self, port: usize, cycle: u64) -> Option<u128> {
        let begun = self.changes.partition_point(|&(from, _)| from <= cycle);
        self.changes[begun - 1].1[port]
    }
}

pub struct Probe<'a> {
    pub core: Simulator,
    pub rtl: &'a Rtl,
    pub measured: Measured,
    /// For each port of the trace, one that is high while it has a meaning.
    qualifiers: Vec<&'static str>,
}

impl<'a> Probe<'a> {
    /// The core has just been reset.
    pub fn new(mut core: Simulator, rtl: &'a Rtl, vectors: &Vectors) -> Self {
        for (port, bytes) in &vectors.held {
            core.set_bytes(port, bytes);
        }
        let mut probe = Self {
            core,
            rtl,
            measured: Measured {
                figures: Vec::new(),
                trace: Trace::default(),
            },
            qualifiers: Vec::new(),
        };
        probe.reset();
        probe
    }

    /// It takes a clock, which is not recorded.
    pub fn reset(&mut self) {
        self.core.set("rst", true);
        self.core.settle();
        self.core.tick();
        self.core.set("rst", false);
    }

    /// Records those of these ports that the core has. Each comes with its qualifier, or `""`.
    pub fn watch(&mut self, caption: &'static str, ports: &[(&str, &'static str)]) {
        self.measured.trace.caption = caption;
        for &(name, qualifier) in ports {
            if let Some(port) = self.rtl.port(name) {
                self.measured.trace.ports.push(port.clone());
                self.qualifiers.push(qualifier);
            }
        }
    }

    pub fn cycle(&self) -> u64 {
        self.measured.trace.cycles
    }

    pub fn is_high(&self, port: &str) -> bool {
        self.core.get(port) != 0
    }

    /// Puts a row of the stimulus on the inputs.
    pub fn offer(&mut self, stimulus: &Table, row: usize) {
        for (port, value) in stimulus.row(row) {
            self.core.set(port, value);
        }
    }

    /// Compares the `bits` of a port with `due`.
    pub fn expect(&self, port: &str, bits: u128, due: u128) -> Result<(), String> {
        let (found, cycle) = (self.core.get(port) & bits, self.cycle());
        match found == due {
            true => Ok(()),
            false => Err(format!(
                "{port} is {found:#x} in cycle {cycle}, not {due:#x}"
            )),
        }
    }

    /// Asks for this cycle to be in the diagram.
    pub fn mark(&mut self) {
        let cycle = self.cycle();
        self.measured.trace.moments.push(cycle);
    }

    /// Ends a cycle whose logic has settled.
    pub fn tick(&mut self) {
        let value = |(port, qualifier): (&Port, &&str)| {
            (qualifier.is_empty() || self.is_high(qualifier)).then(|| self.core.get(&port.name))
        };
        let ports = self.measured.trace.ports.iter();
        let values = Vec::from_iter(ports.zip(&self.qualifiers).map(value));
        let trace = &mut self.measured.trace;
        if trace.changes.last().is_none_or(|(_, last)| *last != values) {
            trace.changes.push((trace.cycles, values));
        }
        trace.cycles += 1;
        self.core.tick();
    }

    pub fn report(&mut self, name: &str, value: String, how: impl Into<String>) {
        self.measured.figures.push([name.into(), value, how.into()]);
    }
}
