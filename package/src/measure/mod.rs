//! Latency and throughput, from a simulation in which nothing stalls. What the core sends in it is
//! checked, so that no figure comes from a run that went wrong.

mod edac;
mod memory;
mod probe;
mod stream;
mod timer;

use orbitgate_cosim::vectors::{Protocol, Vectors};
use orbitgate_hdl::Rtl;
use orbitgate_hdl::verilog::Simulator;

use probe::Probe;
pub use probe::Trace;

/// What a simulation showed.
pub struct Measured {
    /// Each figure's name, its value, and how it is counted.
    pub figures: Vec<[String; 3]>,
    pub trace: Trace,
}

/// The error says what the core did wrong.
pub fn measure(simulator: Simulator, rtl: &Rtl, vectors: &Vectors) -> Result<Measured, String> {
    let mut probe = Probe::new(simulator, rtl, vectors);
    match vectors.protocol {
        Protocol::Stream { free_running, .. } => stream::measure(&mut probe, vectors, free_running),
        Protocol::Edac => edac::measure(&mut probe, vectors),
        Protocol::Memory => memory::measure(&mut probe),
        Protocol::Timer { clock_hz } => timer::measure(&mut probe, clock_hz),
    }?;
    Ok(probe.measured)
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
