//! Ports that belong to no stream or bus: the Rust side of `cpp/agents/sideband.h`.

// The agents check each port's index.
#![allow(unsafe_code)]

use orbitgate_hdl::description::{Qualifier, Sideband};
use orbitgate_hdl::{Description, PortDirection};

use super::{Bench, cycle_at};
use crate::sim::bridge::Shared;

#[cxx::bridge(namespace = "orbitgate")]
mod ffi {
    unsafe extern "C++" {
        include!("orbitgate-cosim/cpp/agents/sideband.h");
        type Scheduler = crate::sim::bridge::Scheduler;

        fn noise(bench: Pin<&mut Scheduler>, clock: usize, port: usize);

        type PulseMonitor;
        fn pulse_monitor(
            bench: Pin<&mut Scheduler>,
            clock: usize,
            pulse: usize,
            qualified: &[usize],
        ) -> SharedPtr<PulseMonitor>;
        fn times(self: &PulseMonitor) -> &[u64];
        fn values(self: &PulseMonitor) -> &[u8];
        fn clear_log(self: Pin<&mut PulseMonitor>);
    }
}

/// Logs the cycles in which an output is high, from when it is attached.
pub(crate) struct Pulses(Shared<ffi::PulseMonitor>);

/// A cycle in which it was.
pub(crate) struct Pulse {
    pub picoseconds: u64,
    /// The ports that count while it is high, in the description's order, each from its low byte.
    pub values: Vec<u8>,
}

impl Bench {
    /// The inputs that count only while `output` is high get noise, so that a read at any other time
    /// shows.
    pub fn pulses(&mut self, output: &str) -> Pulses {
        let description = self.description.clone();
        let mut qualified = Vec::new();
        for Sideband { port, clock, .. } in qualified_by(&description, output) {
            let index = *qualified.push_mut(self.port(&port.name));
            if port.direction == PortDirection::Input {
                self.attach(clock, |bench, clock| ffi::noise(bench, clock, index));
            }
        }
        let found = description.sidebands.iter().find(|x| x.port.name == output);
        let (clock, pulse) = (&found.expect("it is described").clock, self.port(output));
        let monitor = self.attach(clock, |bench, clock| {
            ffi::pulse_monitor(bench, clock, pulse, &qualified)
        });
        Pulses(Shared(monitor))
    }

    /// The name of the sideband that counts as `qualifier` says, if there is one.
    pub fn qualified_as(&self, qualifier: &Qualifier) -> Option<String> {
        let mut sidebands = self.description.sidebands.iter();
        let found = sidebands.find(|sideband| sideband.qualifier == *qualifier);
        found.map(|sideband| sideband.port.name.clone())
    }
}

fn qualified_by<'a>(core: &'a Description, output: &str) -> impl Iterator<Item = &'a Sideband> {
    core.sidebands.iter().filter(move |sideband| {
        matches!(&sideband.qualifier, Qualifier::While(ports) if ports.iter().any(|x| x == output))
    })
}

impl Pulses {
    /// The pulses since the log was last taken.
    pub fn take(&mut self) -> Vec<Pulse> {
        let (times, values) = (self.0.times(), self.0.values());
        let bytes = values.len() / times.len().max(1);
        let pulse = |(index, &picoseconds)| Pulse {
            picoseconds,
            values: values[index * bytes..][..bytes].to_vec(),
        };
        let pulses = times.iter().enumerate().map(pulse).collect();
        self.clear();
        pulses
    }

    /// Only their cycles.
    pub fn take_cycles(&mut self) -> Vec<u64> {
        let cycles = self.0.times().iter().copied().map(cycle_at).collect();
        self.clear();
        cycles
    }

    pub fn clear(&mut self) {
        self.0.pin_mut().clear_log();
    }
}

impl Pulse {
    pub fn cycle(&self) -> u64 {
        cycle_at(self.picoseconds)
    }

    /// Its values as one number.
    pub fn number(&self) -> usize {
        let bytes = self.values.iter().rev();
        bytes.fold(0, |number, &byte| number << 8 | usize::from(byte))
    }
}
