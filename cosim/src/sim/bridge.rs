//! The boundary with the C++ in `cpp/sim`. Every call across it handles a whole batch.

// The C++ checks each index and size that it is given, and loads only models from the cache.
#![allow(unsafe_code)]

use std::ops::Deref;
use std::pin::Pin;

use cxx::SharedPtr;
use cxx::memory::SharedPtrTarget;

pub(crate) use ffi::*;

/// In place of the index of a port that the model does not have.
pub(crate) const NO_PORT: usize = usize::MAX;

/// A C++ object that others hold too: a scheduler holds its instance and its agents.
pub(crate) struct Shared<T: SharedPtrTarget>(pub SharedPtr<T>);

impl<T: SharedPtrTarget> Shared<T> {
    /// For one call across the bridge. Do not keep the result.
    pub fn pin_mut(&mut self) -> Pin<&mut T> {
        // SAFETY: it stays on one thread, its other holders touch it only within calls of their own,
        // and nothing that a call returns is kept across another: logs are copied out at once.
        unsafe { self.0.pin_mut_unchecked() }
    }
}

impl<T: SharedPtrTarget> Clone for Shared<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T: SharedPtrTarget> Deref for Shared<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

#[cxx::bridge(namespace = "orbitgate")]
mod ffi {
    /// A port's place in a row of a batch.
    struct Lane {
        port: usize,
        bytes: usize,
    }

    /// A clock's ports, and when it first falls and how often. Any one unit of time will do.
    struct Clock {
        clk: usize,
        rst: usize,
        period: u64,
        phase: u64,
    }

    /// The kinds of [`Fault`](crate::Fault) that an agent finds by itself.
    enum Breach {
        None,
        StreamRule,
        BusRule,
        Hang,
        Throughput,
    }

    /// The rule whose breach ended a run.
    struct Violation {
        breach: Breach,
        cycle: u64,
        summary: String,
        expected: String,
        actual: String,
    }

    unsafe extern "C++" {
        include!("orbitgate-cosim/cpp/sim/scheduler.h");

        type Instance;
        fn power_up(
            library: &[u8],
            port_bits: &[usize],
            fill: i32,
            seed: i32,
        ) -> Result<SharedPtr<Instance>>;
        fn cycle(self: &Instance) -> u64;
        fn clear(self: Pin<&mut Instance>, port: usize);
        fn set(self: Pin<&mut Instance>, port: usize, value: u64);
        fn record(self: Pin<&mut Instance>, folder: &[u8], cycles: u64);
        fn trace(self: Pin<&mut Instance>, from: u64, cycles: u64);
        fn waveform(self: Pin<&mut Instance>) -> String;
        fn run(
            self: Pin<&mut Instance>,
            clock: usize,
            cycles: usize,
            inputs: &[Lane],
            driven: &[u8],
            outputs: &[Lane],
            sampled: &mut [u8],
        ) -> Result<()>;

        type Scheduler;
        fn scheduler(
            model: SharedPtr<Instance>,
            clocks: &[Clock],
            seed: u64,
        ) -> SharedPtr<Scheduler>;
        fn run(self: Pin<&mut Scheduler>, end_cycle: u64, patience: u64) -> Result<Violation>;
        fn reset(self: Pin<&mut Scheduler>, clocks: u64) -> Result<Violation>;
        fn set(self: Pin<&mut Scheduler>, port: usize, low: u64, high: u64);
        fn cycle(self: &Scheduler) -> u64;
        fn reset_cycle(self: &Scheduler) -> u64;
        fn last_transfer(self: &Scheduler) -> u64;
    }
}
