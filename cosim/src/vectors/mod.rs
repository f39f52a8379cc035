//! Stimulus for a core and the golden model's answers to it, for a testbench that stands alone.
//! No simulation has a part in them.

mod stream;
mod table;

use std::ops::Range;

pub(crate) use stream::vectors as of_stream;
pub use table::Table;

/// A core's vectors. The same core always gives the same ones.
#[derive(Default)]
pub struct Vectors {
    /// What is played on each interface, all at once.
    pub parts: Vec<Part>,
    /// Inputs that keep one value, with its bytes from the lowest. Those named nowhere are zero.
    pub held: Vec<(String, Vec<u8>)>,
}

/// What is sent to some of a core's ports, or is due from them.
///
/// A column with the name of an input drives it, and one with the name of an output is compared
/// with it wherever the core's description says that the output is valid.
pub enum Part {
    /// Beats for an input stream.
    Source(Source),
    /// The beats of an output stream.
    Sink(Sink),
    /// Requests on the buses, in order. Streams wait until all are answered.
    Requests(Requests),
    /// A row for each clock.
    Cycles(Cycles),
    /// A pulse at a steady rate, in a core whose clock has a fixed one. The datasheet shows the
    /// first of these.
    Strobe {
        /// The output.
        port: String,
        /// Its rate.
        hertz: usize,
    },
    /// The times of a pulse, after a second reset.
    Intervals(Intervals),
    /// Outputs that never have these values together for so many clocks in a row.
    Never(Pattern, usize),
    /// Outputs that have these values together at least once.
    Sometime(Pattern),
}

/// Ports, each with a value.
pub type Pattern = Vec<(String, u128)>;

/// Beats for an input stream.
#[derive(Default)]
pub struct Source {
    /// The stream's name.
    pub stream: String,
    /// A row for each beat. Columns may drive sidebands too.
    pub beats: Table,
    /// Whole, ordinary frames after the first, on which throughput is measured. It may be empty.
    pub ordinary: Range<usize>,
    /// The frames that the core must report as wrong.
    pub errors: usize,
    /// The core sends without input too, so the answers hold only if the source never pauses.
    pub never_pauses: bool,
}

/// The beats of an output stream.
#[derive(Default)]
pub struct Sink {
    /// The stream's name.
    pub stream: String,
    /// A row for each beat, with zeros in its empty lanes.
    pub beats: Table,
    /// The rows that answer [`Source::ordinary`].
    pub ordinary: Range<usize>,
    /// The stream goes on after these beats.
    pub goes_on: bool,
}

/// Requests on the buses, and their answers.
pub struct Requests {
    /// The columns are `bus`, a place in the description's list; `pause`, the clocks to wait
    /// first; `write`, `address`, `lanes` and `data`; and any sidebands. Where the core is the
    /// master, a request goes straight to the memory, which answers with its word 0 and then flips
    /// the bits of `data` in it.
    pub requests: Table,
    /// The columns are `refused`, `answer` and `checked`, the bits of the answer that are defined.
    pub answers: Table,
}

/// A row for each clock after a reset, in which these inputs are zero.
///
/// Outputs are taken at the edge that ends the clock. Several clocks all run at the same rate.
pub struct Cycles {
    /// The inputs.
    pub inputs: Table,
    /// The outputs. A column named by [`Table::defined`] says in which rows another counts.
    pub outputs: Table,
    /// For the datasheet: a latency's name, the input that starts it and the output that ends it.
    pub latencies: Vec<[&'static str; 3]>,
}

/// The times of a pulse, counted in the pulses of another.
pub struct Intervals {
    /// The output that is timed.
    pub pulse: String,
    /// The output that is counted.
    pub unit: String,
    /// An input that is high only for this part, and brings the pulses within reach.
    pub fast_forward: String,
    /// One column: the count before each pulse, since the reset or the pulse before.
    pub counts: Table,
}

impl Vectors {
    /// These parts, with no input held.
    pub fn new(parts: impl IntoIterator<Item = Part>) -> Self {
        Self {
            parts: Vec::from_iter(parts),
            held: Vec::new(),
        }
    }

    /// Those of a block without streams: see [`Cycles`].
    pub fn cycles(inputs: Table, outputs: Table) -> Self {
        Self::new([Part::Cycles(Cycles {
            inputs,
            outputs,
            latencies: Vec::new(),
        })])
    }

    /// The same, with an input held at the value of these bytes, the lowest first.
    #[must_use]
    pub fn holding(mut self, port: &str, bytes: impl IntoIterator<Item = u8>) -> Self {
        self.held.push((port.into(), Vec::from_iter(bytes)));
        self
    }

    /// The parts that are sources.
    pub fn sources(&self) -> impl Iterator<Item = &Source> {
        self.parts.iter().filter_map(|part| match part {
            Part::Source(source) => Some(source),
            _ => None,
        })
    }

    /// The parts that are sinks.
    pub fn sinks(&self) -> impl Iterator<Item = &Sink> {
        self.parts.iter().filter_map(|part| match part {
            Part::Sink(sink) => Some(sink),
            _ => None,
        })
    }

    /// The requests, if there are any.
    pub fn requests(&self) -> Option<&Requests> {
        self.parts.iter().find_map(|part| match part {
            Part::Requests(requests) => Some(requests),
            _ => None,
        })
    }
}

impl Part {
    /// These outputs are never all high for so many clocks in a row.
    pub fn never_high(ports: &[&str], clocks: usize) -> Self {
        Self::Never(ports.iter().map(|&port| (port.into(), 1)).collect(), clocks)
    }
}

impl Requests {
    /// The columns that every request has.
    pub const COLUMNS: [&str; 6] = ["bus", "pause", "write", "address", "lanes", "data"];
}

impl Sink {
    /// The first `beats` of a stream that never ends, with its second and third frames as the
    /// ordinary ones.
    pub(crate) fn endless(stream: &str, beats: Table) -> Self {
        let last = format!("{stream}_tlast");
        let ends = beats.rows_with(&last);
        let ends = Vec::from_iter(ends.take(3).filter(|&end| end < MOST_MEASURED_BEATS));
        Self {
            stream: stream.into(),
            ordinary: match ends[..] {
                [first, .., last] => first + 1..last + 1,
                _ => 0..0,
            },
            beats,
            goes_on: true,
        }
    }
}

/// The datasheet's simulator is slow, so ordinary frames end before this beat.
const MOST_MEASURED_BEATS: usize = 30_000;
