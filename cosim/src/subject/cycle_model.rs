//! What a user writes to say what a block does in each clock.

use std::cell::OnceCell;

use orbitgate_hdl::Port;
use orbitgate_hdl::yaml::{alternatives, closest};

/// The outputs that a block must give in each clock, for a block of one clock and any ports.
///
/// The model is a value. A reset replaces it with a clone of the one that was given. The outputs
/// are not compared while `rst` is high.
pub trait CycleModel: Clone + Send + Sync + 'static {
    /// One clock. Say what the outputs are just before its rising edge, then move to the next state.
    ///
    /// So give a register's output before you update that register.
    fn clock(&mut self, ports: &mut Ports);

    /// The clocks of a long scenario. Make it more than the block's longest count.
    fn cycles(&self) -> usize {
        5000
    }
}

/// A block's ports in one clock, by their names in the Verilog. Each has up to 128 bits.
///
/// A wrong name or a value that does not fit ends verification with an error.
pub struct Ports {
    pub(super) inputs: Vec<Port>,
    pub(super) outputs: Vec<Port>,
    pub(super) given: Vec<u128>,
    pub(super) expected: Vec<Option<u128>>,
    pub(super) mistake: OnceCell<String>,
}

impl Ports {
    /// The value of an input.
    pub fn get(&self, input: &str) -> u128 {
        let index = self.find("reads", "input", input, &self.inputs);
        index.map_or(0, |index| self.given[index])
    }

    /// Whether any bit of an input is set.
    pub fn is_high(&self, input: &str) -> bool {
        self.get(input) != 0
    }

    /// Gives an input this value in place of the scenario's, to keep it within the block's rules.
    pub fn drive(&mut self, input: &str, value: impl TryInto<u128>) {
        if let Some(index) = self.find("drives", "input", input, &self.inputs) {
            self.given[index] = self.fitted(&self.inputs[index], value);
        }
    }

    /// Requires an output to have this value. It is not compared in a clock where none is given.
    pub fn expect(&mut self, output: &str, value: impl TryInto<u128>) {
        if let Some(index) = self.find("expects", "output", output, &self.outputs) {
            self.expected[index] = Some(self.fitted(&self.outputs[index], value));
        }
    }

    fn find(&self, verb: &str, kind: &str, name: &str, ports: &[Port]) -> Option<usize> {
        let index = ports.iter().position(|port| port.name == name);
        if index.is_none() {
            self.mistake
                .get_or_init(|| no_such(verb, kind, name, ports));
        }
        index
    }

    fn fitted(&self, Port { name, bits, .. }: &Port, value: impl TryInto<u128>) -> u128 {
        let cause = match value.try_into() {
            Ok(value) if value.unbounded_shr(*bits as u32) == 0 => return value,
            Ok(value) => format!("the value {value:#x}, which is too wide"),
            Err(_) => "a negative value".into(),
        };
        let help = "give the port's bits as an unsigned number, and mask off the rest";
        (self.mistake)
            .get_or_init(|| format!("gives `{name}[{}:0]` {cause}\nhelp: {help}", bits - 1));
        0
    }
}

/// What a model does with a `name` that is none of these `ports`.
pub(super) fn no_such(verb: &str, kind: &str, name: &str, ports: &[Port]) -> String {
    let names = ports.iter().map(|port| &*port.name);
    let help = match closest(name, names.clone()) {
        Some(meant) => format!("did you mean `{meant}`?"),
        None if ports.is_empty() => "it has none that a model may name".into(),
        None => format!("name {}", alternatives(names)),
    };
    format!("{verb} `{name}`, and the block has no such {kind}\nhelp: {help}")
}
