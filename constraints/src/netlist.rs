//! One module of the JSON that Yosys writes.

use std::collections::{BTreeMap, HashMap};

use serde::{Deserialize, de::IgnoredAny};

use crate::{FlowError, Scratch, Tool};

/// The Yosys commands after which `flatten` takes the modules marked `keep_hierarchy` too.
pub const UNKEEP: &str = "setattr -mod -unset keep_hierarchy; setattr -unset keep_hierarchy";

#[derive(Deserialize)]
struct File {
    modules: HashMap<String, Netlist>,
}

#[derive(Deserialize)]
pub struct Netlist {
    pub ports: BTreeMap<String, Wire>,
    pub cells: BTreeMap<String, Cell>,
    pub netnames: BTreeMap<String, Wire>,
}

#[derive(Deserialize)]
pub struct Cell {
    #[serde(rename = "type")]
    pub kind: String,
    pub connections: BTreeMap<String, Vec<Bit>>,
    #[serde(default)]
    port_directions: HashMap<String, String>,
    #[serde(default)]
    pub attributes: Attributes,
}

#[derive(Deserialize)]
pub struct Wire {
    pub bits: Vec<Bit>,
    #[serde(default)]
    offset: i64,
    #[serde(default)]
    pub attributes: Attributes,
}

#[derive(Default, Deserialize)]
pub struct Attributes {
    /// Yosys sets this on the wires that an instance's Verilog declares, and on none of its own.
    pub hdlname: Option<IgnoredAny>,
    /// Places in the Verilog, such as `core.v:12.5-14.8`, with `|` between them.
    pub src: Option<String>,
}

#[derive(Deserialize, PartialEq, Eq, Hash)]
#[serde(untagged)]
pub enum Bit {
    Net(u64),
    Constant(String),
}

impl Netlist {
    /// The module `top` of a file that `yosys` has written.
    pub fn read(scratch: &Scratch, yosys: &Tool, file: &str, top: &str) -> Result<Self, FlowError> {
        let File { mut modules } = scratch.read_json(yosys, file)?;
        modules
            .remove(top)
            .ok_or_else(|| yosys.broke(format!("left {top} out of its netlist")))
    }
}

impl Cell {
    pub fn inputs(&self) -> impl Iterator<Item = &Bit> {
        self.bits("input")
    }

    pub(crate) fn outputs(&self) -> impl Iterator<Item = &Bit> {
        self.bits("output")
    }

    pub(crate) fn is_flip_flop(&self) -> bool {
        self.kind.starts_with("SB_DFF") || self.kind == "TRELLIS_FF"
    }

    fn bits(&self, direction: &str) -> impl Iterator<Item = &Bit> {
        let wanted = move |port: &String| {
            self.port_directions
                .get(port)
                .is_some_and(|d| d == direction)
        };
        self.connections
            .iter()
            .filter(move |(port, _)| wanted(port))
            .flat_map(|(_, bits)| bits)
    }
}

impl Wire {
    /// Each bit and its name, if the wire is called `name`.
    pub fn named_bits(&self, name: &str) -> impl Iterator<Item = (&Bit, String)> {
        let bit_name = move |index| match self.bits.len() {
            1 => name.to_owned(),
            _ => format!("{name}[{index}]"),
        };
        self.bits.iter().zip((self.offset..).map(bit_name))
    }
}
