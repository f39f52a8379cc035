//! Runs the printer's modules clock by clock, with no outside tool. It is far slower than
//! Verilator, and is meant for the few frames that a datasheet measures.

use std::collections::HashMap;

use super::gates::{Bit, Gate, Gates, HIGH, LOW};
use crate::PortDirection;
use crate::ir::expr::Expr;
use crate::ir::module::{Module, NetKind};
use crate::ir::statement::Statement;
use crate::verilog::Hardware;

/// A powered-up core, with zeros in its registers and RAMs. A port that it lacks reads as zero,
/// and ignores what it is given.
pub struct Simulator {
    gates: Vec<Gate>,
    values: Vec<bool>,
    ports: HashMap<String, Vec<Bit>>,
    /// Each flip-flop's output and input.
    flops: Vec<(Bit, Bit)>,
    rams: Vec<Ram>,
}

struct Ram {
    /// `write`, `write_address`, `write_data`, `read`, `read_address` and `read_data`.
    ports: [Vec<Bit>; 6],
    words: HashMap<u128, Vec<bool>>,
}

impl Hardware {
    /// A simulation of it.
    pub fn simulator(&self) -> Simulator {
        let (mut gates, mut flat) = (Gates::new(), Flat::default());
        flat.add(self, &self.top, "", &mut gates);
        let mut ports = HashMap::new();
        for port in self.top.ports() {
            if port.direction == PortDirection::Input {
                let bits = gates.storage(port.bits);
                flat.nets.insert(port.name, bits);
            }
        }
        for port in self.top.ports() {
            ports.insert(port.name.clone(), flat.net(&mut gates, &port.name));
        }
        let mut next = HashMap::new();
        for (path, statements) in flat.clocked.clone() {
            flat.clock(&mut gates, &path, statements, HIGH, &mut next);
        }
        let paths = std::mem::take(&mut flat.rams);
        let ram = |path: String| Ram {
            ports: RAM_PORTS.map(|port| flat.net(&mut gates, &format!("{path}{port}"))),
            words: HashMap::new(),
        };
        let rams = paths.into_iter().map(ram).collect();

        let mut values = vec![false; gates.list.len()];
        values[HIGH] = true;
        for (bit, value) in flat.power_up {
            values[bit] = value == HIGH;
        }
        Simulator {
            gates: gates.list,
            values,
            ports,
            flops: next.into_iter().collect(),
            rams,
        }
    }
}

impl Simulator {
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

    /// A rising edge of the clock, after the logic has settled.
    pub fn tick(&mut self) {
        let values = &mut self.values[..];
        let sample = |&(output, input): &(Bit, Bit)| (output, values[input]);
        let mut changes: Vec<_> = self.flops.iter().map(sample).collect();
        for Ram { ports, words } in &mut self.rams {
            let [write, write_address, write_data, read, read_address, output] = &*ports;
            if values[read[0]] {
                let word = words.get(&number(values, read_address));
                let stored = |index: usize| word.is_some_and(|word| word[index]);
                changes.extend(output.iter().copied().zip((0..).map(stored)));
            }
            if values[write[0]] {
                let word = write_data.iter().map(|&bit| values[bit]).collect();
                words.insert(number(values, write_address), word);
            }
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

const RAM_PORTS: [&str; 6] = [
    "write",
    "write_address",
    "write_data",
    "read",
    "read_address",
    "read_data",
];

/// The whole hierarchy, with each net under its path. A net gets its gates when it is first read.
#[derive(Default)]
struct Flat<'a> {
    nets: HashMap<String, Vec<Bit>>,
    /// Each wire's value, and the path of the nets in it.
    wires: HashMap<String, (String, Expr)>,
    clocked: Vec<(String, &'a [Statement])>,
    rams: Vec<String>,
    power_up: Vec<(Bit, Bit)>,
}

impl<'a> Flat<'a> {
    fn add(&mut self, hardware: &'a Hardware, module: &'a Module, path: &str, gates: &mut Gates) {
        let is_ram = module.ram_words.is_some();
        self.rams.extend(is_ram.then(|| path.into()));
        for net in &module.nets {
            let first_value = match &net.kind {
                NetKind::Register(value) => value.as_ref(),
                NetKind::Port(PortDirection::Output) if is_ram => None,
                _ => continue,
            };
            let bits = gates.storage(net.bits);
            if let Some(value) = first_value {
                let value = self.value(gates, path, value);
                self.power_up.extend(bits.iter().copied().zip(value));
            }
            self.nets.insert(format!("{path}{}", net.name), bits);
        }
        for paragraph in &module.paragraphs {
            for (name, value) in &paragraph.wires {
                self.wire(path, name, path, value.clone());
            }
            self.clocked.push((path.into(), &paragraph.clocked));
        }
        for instance in &module.instances {
            let inner = format!("{path}{}.", instance.name);
            self.add(hardware, hardware.part(&instance.module), &inner, gates);
            for each in &instance.connections {
                if each.direction == PortDirection::Input {
                    self.wire(&inner, &each.port, path, each.value.clone());
                } else {
                    let net = each.value.as_net().expect("an output drives a whole net");
                    self.wire(path, net, &inner, Expr::net(&each.port, each.value.bits));
                }
            }
        }
    }

    fn wire(&mut self, path: &str, name: &str, value_path: &str, value: Expr) {
        let name = format!("{path}{name}");
        self.wires.insert(name, (value_path.into(), value));
    }

    fn net(&mut self, gates: &mut Gates, name: &str) -> Vec<Bit> {
        if let Some((path, value)) = self.wires.remove(name) {
            let bits = self.value(gates, &path, &value);
            self.nets.insert(name.into(), bits);
        }
        let bits = self.nets.get(name).cloned();
        bits.unwrap_or_else(|| panic!("{name} depends on itself"))
    }

    fn value(&mut self, gates: &mut Gates, path: &str, expr: &Expr) -> Vec<Bit> {
        gates.of(expr, &mut |gates, name| {
            self.net(gates, &format!("{path}{name}"))
        })
    }

    /// Updates the `next` value of each flip-flop, by statements that apply while `active` is high.
    fn clock(
        &mut self,
        gates: &mut Gates,
        path: &str,
        statements: &[Statement],
        active: Bit,
        next: &mut HashMap<Bit, Bit>,
    ) {
        for statement in statements {
            match statement {
                Statement::Assign(register, value) => {
                    let flops = self.net(gates, &format!("{path}{register}"));
                    for (flop, value) in flops.into_iter().zip(self.value(gates, path, value)) {
                        let earlier = next.entry(flop).or_insert(flop);
                        *earlier = gates.mux(active, value, *earlier);
                    }
                }
                Statement::If(test, then, otherwise) => {
                    let test = self.value(gates, path, test)[0];
                    let taken = [gates.mux(test, active, LOW), gates.mux(test, LOW, active)];
                    self.clock(gates, path, then, taken[0], next);
                    self.clock(gates, path, otherwise, taken[1], next);
                }
                Statement::Comment(_) => {}
            }
        }
    }
}
