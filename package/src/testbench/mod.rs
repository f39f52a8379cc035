//! A testbench in plain Verilog, and its two files of vectors.
//!
//! Each file in `modules` drives or judges one kind of interface. The top level has an instance for
//! each interface in the description, and the wires between it, the core and the vectors.

mod buses;
mod sheet;
mod sidebands;
mod streams;
mod top;

use orbitgate_cosim::vectors::{Part, Vectors};
use orbitgate_hdl::Rtl;

use top::Top;

/// The ending of each file's name, and its text.
pub fn files(rtl: &Rtl, vectors: &Vectors) -> [(&'static str, String); 3] {
    let mut top = Top::new(rtl);
    for part in &vectors.parts {
        match part {
            Part::Source(source) => top.source(source),
            Part::Sink(sink) => top.sink(sink),
            Part::Requests(requests) => top.requests(requests),
            Part::Cycles(cycles) => top.cycles(cycles),
            Part::Strobe { port, hertz } => top.strobe(port, *hertz),
            Part::Intervals(intervals) => top.intervals(intervals),
            Part::Never(pattern, clocks) => top.never(pattern, *clocks),
            Part::Sometime(pattern) => top.sometime(pattern),
        }
    }
    top.memories();
    top.latency(vectors);
    top.hold(&vectors.held);
    let sends = format!("What {}_tb sends", rtl.top());
    [
        ("_tb.v", top.verilog()),
        ("_stimulus.hex", top.stimulus.hex(&sends)),
        (
            "_expected.hex",
            top.expected.hex("The golden model's answers"),
        ),
    ]
}
