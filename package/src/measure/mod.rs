//! Latency and throughput, from simulations in which nothing stalls: one for each kind of interface.
//! What the core sends in them is checked, so that no figure comes from a run that went wrong.

mod buses;
mod probe;
mod sidebands;
mod streams;

use orbitgate_cosim::vectors::{Part, Vectors};
use orbitgate_hdl::Description;
use orbitgate_hdl::description::Stream;
use orbitgate_hdl::verilog::Simulator;

use probe::Probe;
pub use probe::Trace;

/// The clocks for which a core's streams may all stand still.
pub const STREAM_PATIENCE: usize = 20_000;
/// The clocks within which the pulses of a core in fast forward must have come.
pub const MOST_FAST_FORWARD_CLOCKS: usize = 200_000;

/// What the simulations showed.
#[derive(Default)]
pub struct Measured {
    /// Each figure's name, its value, and how it is counted.
    pub figures: Vec<[String; 3]>,
    /// That of the first simulation.
    pub trace: Trace,
}

/// The error says what the core did wrong.
pub fn measure(
    simulator: Simulator,
    description: &Description,
    vectors: &Vectors,
) -> Result<Measured, String> {
    let mut probe = Probe::new(simulator, description, vectors);
    streams::measure(&mut probe, vectors)?;
    sidebands::strobes(&mut probe, vectors)?;
    for part in &vectors.parts {
        match part {
            Part::Cycles(cycles) => sidebands::cycles(&mut probe, cycles)?,
            Part::Intervals(intervals) => sidebands::intervals(&mut probe, intervals)?,
            _ => {}
        }
    }
    buses::measure(&mut probe, vectors)?;
    Ok(probe.finish())
}

/// Whether what comes out follows from what goes in, and so has a latency.
pub fn has_latency(vectors: &Vectors) -> bool {
    vectors.sources().any(|source| !source.never_pauses)
}

/// The stream that a part of the vectors is for.
pub fn stream_of<'a>(description: &'a Description, name: &str) -> &'a Stream {
    let stream = description.stream(name);
    stream.expect("vectors are made from the core's description")
}

fn clocks(count: u64) -> String {
    ratio(count, 1, "clock")
}

/// The quotient with up to two decimals, and its unit.
fn ratio(amount: u64, per: u64, unit: &str) -> String {
    let text = format!("{:.2}", amount as f64 / per as f64);
    let number = text.trim_end_matches('0').trim_end_matches('.');
    format!("{number} {unit}{}", if number == "1" { "" } else { "s" })
}
