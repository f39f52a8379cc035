//! A simulation that keeps a record of chosen ports, and is the memory of a core that needs one.

use std::collections::HashMap;

use orbitgate_cosim::vectors::{Table, Vectors};
use orbitgate_hdl::description::{Bus, BusRole, Signal};
use orbitgate_hdl::verilog::Simulator;
use orbitgate_hdl::{Description, Port, PortDirection};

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
    pub description: &'a Description,
    held: &'a [(String, Vec<u8>)],
    signals: HashMap<String, Signal>,
    /// Each bus on which the core is the master, and the words that it has written there.
    pub memories: Vec<(&'a Bus, HashMap<u128, u128>)>,
    trace: Trace,
    measured: Measured,
}

impl<'a> Probe<'a> {
    pub fn new(core: Simulator, description: &'a Description, vectors: &'a Vectors) -> Self {
        let named = |signal: Signal| (signal.port.name.clone(), signal);
        Self {
            core,
            description,
            held: &vectors.held,
            signals: description.signals().into_iter().map(named).collect(),
            memories: Vec::new(),
            trace: Trace::default(),
            measured: Measured::default(),
        }
    }

    /// Resets the core with these inputs `raised`, and starts a record of `ports`.
    pub fn begin(&mut self, caption: &'static str, ports: &[String], raised: &[&str]) {
        self.keep_first_trace();
        let watched = ports.iter().filter_map(|port| self.signals.get(port));
        self.trace.ports = watched.map(|signal| signal.port.clone()).collect();
        self.trace.caption = caption;
        let buses = self.description.buses.iter();
        let masters = buses.filter(|bus| bus.role == BusRole::Master);
        self.memories = masters.map(|bus| (bus, HashMap::new())).collect();

        for Signal { port, .. } in self.signals.values() {
            if port.direction == PortDirection::Input {
                self.core.set(&port.name, raised.contains(&&*port.name));
            }
        }
        for (port, bytes) in self.held {
            self.core.set_bytes(port, bytes);
        }
        self.set_resets(true);
        for _ in 0..self.description.reset_clocks() {
            self.core.settle();
            self.core.tick();
        }
        self.set_resets(false);
    }

    pub fn finish(mut self) -> Measured {
        self.keep_first_trace();
        self.measured
    }

    pub fn cycle(&self) -> u64 {
        self.trace.cycles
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

    /// Compares the outputs with a row, wherever they have a meaning.
    pub fn expect_row(&self, expected: &Table, row: usize) -> Result<(), String> {
        for (port, due) in expected.row(row) {
            let Some(signal) = self.signals.get(port) else {
                continue;
            };
            if self.is_valid(signal) && expected.cell(row, &Table::defined(port)) != Some(0) {
                let keep = signal.byte_enables.as_ref();
                let bits = keep.map_or(u128::MAX, |keep| lane_mask(self.core.get(keep)));
                self.expect(port, bits, due)?;
            }
        }
        Ok(())
    }

    /// Compares the `bits` of a port with `due`.
    pub fn expect(&self, port: &str, bits: u128, due: u128) -> Result<(), String> {
        let (found, cycle) = (self.core.get(port) & bits, self.cycle());
        match found == due & bits {
            true => Ok(()),
            false => Err(format!(
                "{port} is {found:#x} in cycle {cycle}, not {due:#x}"
            )),
        }
    }

    /// Asks for this cycle to be in the diagram.
    pub fn mark(&mut self) {
        self.trace.moments.push(self.trace.cycles);
    }

    /// Ends a cycle whose logic has settled. Every clock has an edge.
    pub fn tick(&mut self) {
        let value = |Port { name, .. }: &Port| {
            self.is_valid(&self.signals[name])
                .then(|| self.core.get(name))
        };
        let values = Vec::from_iter(self.trace.ports.iter().map(value));
        let trace = &mut self.trace;
        if trace.changes.last().is_none_or(|(_, last)| *last != values) {
            trace.changes.push((trace.cycles, values));
        }
        trace.cycles += 1;

        let answer = |(bus, words): &mut (&Bus, _)| serve(&self.core, bus, words);
        let answers = Vec::from_iter(self.memories.iter_mut().flat_map(answer));
        self.core.tick();
        for (port, value) in answers {
            self.core.set(&port, value);
        }
    }

    pub fn report(&mut self, name: &str, value: String, how: impl Into<String>) {
        self.measured.figures.push([name.into(), value, how.into()]);
    }

    fn is_valid(&self, signal: &Signal) -> bool {
        let any_high = |ports: &Vec<String>| ports.iter().any(|port| self.is_high(port));
        signal.valid_while.iter().all(any_high)
    }

    fn set_resets(&mut self, level: bool) {
        for domain in &self.description.clocks {
            self.core.set(&domain.rst(), level);
        }
    }

    fn keep_first_trace(&mut self) {
        let trace = std::mem::take(&mut self.trace);
        if self.measured.trace.moments.is_empty() {
            self.measured.trace = trace;
        }
    }
}

/// What a memory puts on its bus in the next clock.
fn serve(core: &Simulator, bus: &Bus, words: &mut HashMap<u128, u128>) -> [(String, u128); 2] {
    let get = |signal| core.get(&bus.port(signal));
    let is_asked = get("cyc") & get("stb") == 1 && !(bus.is_classic() && get("ack") == 1);
    let word = words.entry(get("adr")).or_default();
    if is_asked && get("we") == 1 {
        let bits = if bus.has_select {
            lane_mask(get("sel"))
        } else {
            u128::MAX
        };
        *word = *word & !bits | get("dat_w") & bits;
    }
    [
        (bus.port("ack"), is_asked.into()),
        (bus.port("dat_r"), *word),
    ]
}

/// The bits of the bytes that `lanes` has a one for.
fn lane_mask(lanes: u128) -> u128 {
    let chosen = (0..16).filter(|lane| lanes >> lane & 1 == 1);
    chosen.map(|lane| 0xFF << (8 * lane)).sum()
}
