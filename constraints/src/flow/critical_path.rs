//! The slowest path between registers, cell by cell.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::names::Names;

/// One cell of a critical path.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct PathCell {
    /// What the cell is. The last cell's kind says which of its inputs the path ends at.
    pub kind: CellKind,
    /// The signal that it drives or stores, as the Verilog names it. `f(a, _)` is a signal that
    /// synthesis made from `a` and from another that it made.
    pub signal: Option<String>,
    /// The delay of the wire into the cell.
    pub wire_ns: f64,
    /// The delay in the cell: from the clock in the first, and the setup time in the last.
    pub cell_ns: f64,
    /// How many cells read its output.
    pub fanout: Option<usize>,
}

/// The part that a cell plays in a path.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum CellKind {
    /// A flip-flop's output or data input. On the iCE40 its setup time includes the LUT before it.
    Register,
    /// A flip-flop's clock enable.
    Enable,
    /// A flip-flop's synchronous set or reset.
    Reset,
    /// A memory.
    Ram,
    /// A look-up table.
    Lut,
    /// A link of a carry chain.
    Carry,
    /// A multiplexer that joins ECP5 LUTs into a wider one.
    Mux,
    /// The driver of a global network.
    GlobalBuffer,
}

impl fmt::Display for CellKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Register => "register",
            Self::Enable => "enable",
            Self::Reset => "reset",
            Self::Ram => "RAM",
            Self::Lut => "LUT",
            Self::Carry => "carry",
            Self::Mux => "mux",
            Self::GlobalBuffer => "global",
        })
    }
}

/// A path in nextpnr's report: cell delays with wire delays between them.
#[derive(Deserialize)]
pub(super) struct ReportedPath {
    from: String,
    to: String,
    path: Vec<Segment>,
}

#[derive(Deserialize)]
struct Segment {
    #[serde(rename = "type")]
    kind: String,
    delay: f64,
    net: Option<String>,
    to: CellPort,
}

#[derive(Deserialize)]
struct CellPort {
    cell: String,
    port: String,
}

impl ReportedPath {
    pub fn is_between_registers(&self) -> bool {
        self.from == self.to && self.from != "<async>"
    }

    pub fn cells(&self, names: &Names<'_>) -> Vec<PathCell> {
        let mut cells: Vec<PathCell> = Vec::new();
        let mut wire_ns = 0.0;
        for segment in &self.path {
            let CellPort { cell, port } = &segment.to;
            let ns = (segment.delay * 1e3).round() / 1e3;
            let (kind, signal) = match segment.kind.as_str() {
                "clk-to-q" | "setup" => (storage_kind(port), Some(names.storage(cell))),
                "logic" => (logic_kind(port), None),
                _ => {
                    wire_ns += ns;
                    if let (Some(net), Some(driver)) = (&segment.net, cells.last_mut()) {
                        driver.fanout = names.fanout(net);
                        driver.signal = driver.signal.take().or_else(|| names.signal(net));
                    }
                    continue;
                }
            };
            let wire_ns = std::mem::take(&mut wire_ns);
            cells.push(PathCell {
                kind,
                signal,
                wire_ns,
                cell_ns: ns,
                fanout: None,
            });
        }
        cells
    }
}

fn storage_kind(port: &str) -> CellKind {
    match port {
        "CEN" | "CE" => CellKind::Enable,
        "SR" | "LSR" => CellKind::Reset,
        "O" | "I0" | "I1" | "I2" | "I3" | "Q" | "DI" | "M" => CellKind::Register,
        _ => CellKind::Ram,
    }
}

fn logic_kind(port: &str) -> CellKind {
    match port {
        "COUT" | "FCO" => CellKind::Carry,
        "OFX" => CellKind::Mux,
        "GLOBAL_BUFFER_OUTPUT" | "CLKO" => CellKind::GlobalBuffer,
        _ => CellKind::Lut,
    }
}
