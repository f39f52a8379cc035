//! Runs the printer's modules clock by clock, with no outside tool. It is far slower than
//! Verilator, and is meant for the few frames that a datasheet measures.

use std::collections::HashMap;

use super::gates::{Bit, Gate, Gates, HIGH, LOW};
use crate::ir::expr::Expr;
use crate::ir::flat::{Driver, Flat, FlatNet, NetId, ScopeId};
use crate::ir::module::{Memory, Module};
use crate::ir::statement::Assignment;

/// A powered-up core, with zeros in its registers and RAMs. A port that it lacks reads as zero,
/// and ignores what it is given.
pub struct Simulator {
    gates: Vec<Gate>,
    values: Vec<bool>,
    ports: HashMap<String, Vec<Bit>>,
    /// What each clock drives.
    domains: HashMap<String, Domain>,
    memories: Vec<HashMap<u128, Vec<bool>>>,
}

#[derive(Default)]
struct Domain {
    /// Each flip-flop's output and input.
    flops: Vec<(Bit, Bit)>,
    reads: Vec<MemoryPort>,
    writes: Vec<MemoryPort>,
}

struct MemoryPort {
    memory: usize,
    enable: Bit,
    address: Vec<Bit>,
    data: Vec<Bit>,
}

impl Simulator {
    pub(crate) fn of(top: &Module) -> Simulator {
        let flat = Flat::of(top);
        let mut builder = Builder::new(&flat);
        let (mut memories, mut powered_up) = (Vec::new(), vec![HIGH]);
        for (id, FlatNet { scope, driver, .. }) in flat.nets.iter().enumerate() {
            match driver {
                Driver::Register(register, next) => {
                    builder.register(id, &register.clock, next);
                    let first = register.power_up.iter().flat_map(|word| word.iter());
                    let bits = builder.nets[id].iter().zip(first);
                    powered_up.extend(bits.filter_map(|(&bit, is_set)| is_set.then_some(bit)));
                }
                Driver::Memory(memory) => {
                    builder.memory(*scope, memory, memories.len());
                    let words = memory.contents.iter().map(|word| word.iter().collect());
                    memories.push((0..).zip(words).collect());
                }
                Driver::Outside | Driver::Logic(_) => {}
            }
        }
        let mut values = vec![false; builder.gates.list.len()];
        for bit in powered_up {
            values[bit] = true;
        }
        let ports = top.nets.iter().zip(builder.nets);
        let ports = ports.filter(|(net, _)| net.is_port());
        Simulator {
            gates: builder.gates.list,
            values,
            ports: ports.map(|(net, bits)| (net.name.clone(), bits)).collect(),
            domains: builder.domains,
            memories,
        }
    }

    /// Drives an input from now on.
    pub fn set(&mut self, port: &str, value: impl Into<u128>) {
        self.set_bytes(port, &value.into().to_le_bytes());
    }

    /// The same for any width, the lowest byte first.
    pub fn set_bytes(&mut self, port: &str, bytes: &[u8]) {
        for (index, &bit) in self.ports.get(port).into_iter().flatten().enumerate() {
            let byte = bytes.get(index / 8).unwrap_or(&0);
            self.values[bit] = byte >> (index % 8) & 1 == 1;
        }
    }

    /// The lowest 128 bits of a port, as of the last [`settle`](Self::settle).
    pub fn get(&self, port: &str) -> u128 {
        let bits = self.ports.get(port);
        bits.map_or(0, |bits| number(&self.values, bits))
    }

    /// Lets the logic respond to the inputs.
    pub fn settle(&mut self) {
        let values = &mut self.values[..];
        for (bit, gate) in self.gates.iter().enumerate() {
            values[bit] = values[gate.inputs[values[gate.select] as usize]];
        }
    }

    /// A rising edge of every clock, after the logic has settled.
    pub fn tick(&mut self) {
        self.edge(|_| true);
    }

    /// The same for only these clocks, which are named as their ports are.
    pub fn tick_clocks(&mut self, clocks: &[&str]) {
        self.edge(|clock| clocks.contains(&clock));
    }

    fn edge(&mut self, rises: impl Fn(&str) -> bool) {
        let values = &mut self.values[..];
        let rising = self.domains.iter().filter(|(clock, _)| rises(clock));
        let domains = Vec::from_iter(rising.map(|(_, domain)| domain));
        let flops = domains.iter().flat_map(|domain| &domain.flops);
        let mut changes = Vec::from_iter(flops.map(|&(output, input)| (output, values[input])));
        let is_enabled = |port: &&MemoryPort| values[port.enable];
        for port in domains.iter().flat_map(|x| &x.reads).filter(is_enabled) {
            let word = self.memories[port.memory].get(&number(values, &port.address));
            let stored = |index: usize| word.is_some_and(|word| word[index]);
            changes.extend(port.data.iter().copied().zip((0..).map(stored)));
        }
        for port in domains.iter().flat_map(|x| &x.writes).filter(is_enabled) {
            let word = port.data.iter().map(|&bit| values[bit]).collect();
            self.memories[port.memory].insert(number(values, &port.address), word);
        }
        for (bit, value) in changes {
            values[bit] = value;
        }
    }
}

fn number(values: &[bool], bits: &[Bit]) -> u128 {
    let from_the_top = bits.iter().rev();
    from_the_top.fold(0, |number, &bit| number << 1 | u128::from(values[bit]))
}

struct Builder<'a> {
    flat: &'a Flat<'a>,
    gates: Gates,
    /// The bits of each of the flat nets.
    nets: Vec<Vec<Bit>>,
    domains: HashMap<String, Domain>,
}

impl<'a> Builder<'a> {
    /// Makes the gates of every net.
    fn new(flat: &'a Flat) -> Self {
        let mut builder = Self {
            flat,
            gates: Gates::new(),
            nets: vec![Vec::new(); flat.nets.len()],
            domains: HashMap::new(),
        };
        for id in flat.in_order().expect("loops were refused") {
            let FlatNet { net, scope, driver } = &flat.nets[id];
            builder.nets[id] = match driver {
                Driver::Logic(value) => builder.value(*scope, value),
                _ => builder.gates.storage(net.bits),
            };
        }
        builder
    }

    fn value(&mut self, scope: ScopeId, expr: &Expr) -> Vec<Bit> {
        (self.gates).of(expr, &|name| self.nets[self.flat.find(scope, name)].clone())
    }

    fn domain(&mut self, scope: ScopeId, clock: &Expr) -> &mut Domain {
        let clock = self.flat.clock(scope, clock).expect("clocks were checked");
        let name = self.flat.nets[clock].net.name.clone();
        self.domains.entry(name).or_default()
    }

    fn register(&mut self, id: NetId, clock: &Expr, assignments: &[Assignment]) {
        let (scope, output) = (self.flat.nets[id].scope, self.nets[id].clone());
        let mut next = output.clone();
        for assignment in assignments {
            let applies = assignment.conditions.iter().fold(HIGH, |all, condition| {
                let holds = self.value(scope, condition)[0];
                self.gates.mux(holds, all, LOW)
            });
            let value = self.value(scope, assignment.value);
            next = self.gates.choose(applies, &value, &next);
        }
        (self.domain(scope, clock).flops).extend(output.into_iter().zip(next));
    }

    fn memory(&mut self, scope: ScopeId, memory: &Memory, index: usize) {
        let port = |builder: &Self, names: [&str; 3]| {
            let bits = |name| builder.nets[builder.flat.find(scope, name)].clone();
            let [enable, address, data] = names.map(bits);
            MemoryPort {
                memory: index,
                enable: enable[0],
                address,
                data,
            }
        };
        let [enable, address] = Memory::READ;
        let read = port(self, [enable, address, Memory::OUTPUT]);
        self.domain(scope, &memory.read_clock).reads.push(read);
        if let Some(clock) = &memory.write_clock {
            let write = port(self, Memory::WRITE);
            self.domain(scope, clock).writes.push(write);
        }
    }
}
