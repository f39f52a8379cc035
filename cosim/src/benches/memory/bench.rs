//! The Rust side of the memory bench.

use std::fmt::{self, Debug};
use std::ops::DerefMut;

use cxx::UniquePtr;
use orbitgate_hdl::cores::WordSize;

use super::bridge::{
    self, Access, Breach, BusPorts, Exchange, Finding, MemoryBench, MemoryPorts, Reply, Request,
    Timing,
};
use crate::scenario::Halt;
use crate::sim::bridge::{Instance, NO_PORT};
use crate::{Error, Failure, Fault, Model};

pub(crate) type Checked<T = ()> = Result<T, Halt>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Bus {
    Host,
    Csr,
}

impl Timing {
    /// No stalls, and always this latency.
    pub const fn steady(latency: u16) -> Self {
        Self {
            stall_chance: 0,
            most_stall: 0,
            least_latency: latency,
            most_latency: latency,
        }
    }

    /// Stalls of up to `most_stall` cycles, and any latency up to `most_latency`.
    pub const fn erratic(most_stall: u16, most_latency: u16) -> Self {
        Self {
            stall_chance: 150,
            most_stall,
            least_latency: 0,
            most_latency,
        }
    }
}

impl fmt::Display for Timing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self {
            most_stall,
            most_latency,
            ..
        } = self;
        match most_stall {
            0 => write!(f, "latency {most_latency}"),
            _ => write!(f, "stalls up to {most_stall}, latency up to {most_latency}"),
        }
    }
}

impl Request {
    pub fn read(address: usize) -> Self {
        Self {
            address,
            ..Self::default()
        }
    }

    pub fn write(address: usize, data: u64, lanes: u8) -> Self {
        Self {
            address,
            write: true,
            lanes,
            data,
            ..Self::default()
        }
    }
}

/// Masters and a memory around a powered-up core, which it owns or borrows.
pub(crate) struct Bench<'a> {
    instance: Box<dyn DerefMut<Target = UniquePtr<Instance>> + 'a>,
    inner: UniquePtr<MemoryBench>,
    reset_cycle: u64,
    /// Its masters hold each request until it is answered.
    pub is_classic: bool,
}

impl<'a> Bench<'a> {
    /// `instance` is of `model`, whose ports have been checked. It is not yet reset.
    pub fn new(
        model: &Model,
        instance: impl DerefMut<Target = UniquePtr<Instance>> + 'a,
        word: WordSize,
        words: usize,
        seed: u64,
    ) -> Self {
        let port = |name: &str| model.port_index(name).unwrap_or(NO_PORT);
        let bus = |bus: &str| {
            let port = |signal| port(&format!("{bus}_{signal}"));
            BusPorts {
                cyc: port("cyc"),
                stb: port("stb"),
                we: port("we"),
                adr: port("adr"),
                sel: port("sel"),
                dat_w: port("dat_w"),
                dat_r: port("dat_r"),
                ack: port("ack"),
                err: port("err"),
                stall: port("stall"),
            }
        };
        let ports = MemoryPorts {
            clk: port("clk"),
            rst: port("rst"),
            host: bus("host"),
            csr: bus("csr"),
            mem: bus("mem"),
            irq: port("irq"),
            inject_enable: port("inject_enable"),
            inject_bits: port("inject_bits"),
            error_single: port("error_single"),
            error_double: port("error_double"),
            error_address: port("error_address"),
            scrub_pass: port("scrub_pass"),
        };
        Self {
            instance: Box::new(instance),
            inner: bridge::memory_bench(&ports, words as u64, word.codeword_bits(), seed),
            reset_cycle: 0,
            is_classic: ports.host.stall == NO_PORT,
        }
    }

    pub fn cycle(&self) -> u64 {
        self.instance.cycle()
    }

    pub fn set_timing(&mut self, timing: Timing) {
        self.inner.pin_mut().set_timing(&timing);
    }

    /// Whether accesses and findings are kept.
    pub fn set_logging(&mut self, logging: bool) {
        self.inner.pin_mut().set_logging(logging);
    }

    /// What the external memory has done since the last call.
    pub fn take_accesses(&mut self) -> Vec<Access> {
        self.inner.pin_mut().take_accesses()
    }

    /// What the core has flagged since the last call.
    pub fn take_findings(&mut self) -> Vec<Finding> {
        self.inner.pin_mut().take_findings()
    }

    pub fn peek(&mut self, address: usize) -> u128 {
        self.inner.pin_mut().peek(address as u64).into()
    }

    pub fn poke(&mut self, address: usize, codeword: u128) {
        self.inner.pin_mut().poke(address as u64, codeword.into());
    }

    /// `irq` in the latest cycle.
    pub fn irq(&self) -> bool {
        self.inner.irq()
    }

    /// Holds `rst` high for one cycle.
    pub fn reset(&mut self) -> Checked {
        self.reset_cycle = self.cycle();
        let ran = self.inner.pin_mut().reset(self.instance.pin_mut());
        ran.map_err(|cause| self.stopped(&cause))
    }

    /// Makes no request on either bus.
    pub fn idle(&mut self, cycles: u64) -> Checked {
        self.send_for(Bus::Host, &[], cycles).map(drop)
    }

    /// Sends requests as fast as the core takes them, and returns the answer to each.
    pub fn send(&mut self, bus: Bus, requests: &[Request]) -> Checked<Vec<Reply>> {
        let cycles = if requests.is_empty() { 0 } else { u64::MAX };
        Ok(self.send_for(bus, requests, cycles)?.replies)
    }

    /// As `send`, but it gives up after so many cycles.
    pub fn send_for(&mut self, bus: Bus, requests: &[Request], cycles: u64) -> Checked<Exchange> {
        let mut result = Exchange {
            taken: 0,
            replies: Vec::new(),
            breach: Breach::None,
        };
        let (inner, instance) = (self.inner.pin_mut(), self.instance.pin_mut());
        let ran = inner.exchange(instance, bus == Bus::Csr, requests, cycles, &mut result);
        ran.map_err(|cause| self.stopped(&cause))?;
        let (fault, expected, actual) = match result.breach {
            Breach::None => return Ok(result),
            Breach::NoAnswer => (Fault::Hang, "`ack` or `err` for each request", "neither"),
            Breach::StrayAnswer => (
                Fault::BusRule,
                "one `ack` or `err` for each request, within its bus cycle",
                "another",
            ),
            Breach::CycleDropped => (
                Fault::BusRule,
                "`mem_cyc` high until every request is answered",
                "it is low",
            ),
            Breach::CycleHeld => (
                Fault::BusRule,
                "`mem_cyc` low once every request is answered",
                "it stays high",
            ),
            Breach::RequestChanged => (
                Fault::BusRule,
                "a stalled request on `mem` holds still",
                "it changed",
            ),
            _ => (
                Fault::BusRule,
                "`mem_adr` inside the memory",
                "it is beyond the end",
            ),
        };
        let summary = if fault == Fault::Hang {
            "no answer"
        } else {
            "a broken bus rule"
        };
        Err(self.failure(self.cycle() - 1, fault, summary, expected, actual))
    }

    /// Fails, in the present cycle, unless `what` is as expected.
    pub fn expect<T: PartialEq + Debug>(
        &self,
        what: impl fmt::Display,
        expected: T,
        actual: T,
    ) -> Checked {
        if expected == actual {
            return Ok(());
        }
        let (expected, actual) = (format!("{expected:?}"), format!("{actual:?}"));
        Err(self.failure(
            self.cycle() - 1,
            Fault::Mismatch,
            format!("wrong {what}"),
            expected,
            actual,
        ))
    }

    /// Fails if something has taken more than `limit` clocks.
    pub fn expect_within(&self, what: &str, limit: u64, clocks: u64) -> Checked {
        if clocks <= limit {
            return Ok(());
        }
        let (expected, actual) = (
            format!("at most {limit} clocks"),
            format!("{clocks} clocks"),
        );
        Err(self.failure(
            self.cycle() - 1,
            Fault::Hang,
            format!("{what} is late"),
            expected,
            actual,
        ))
    }

    pub fn failure(
        &self,
        cycle: u64,
        fault: Fault,
        summary: impl Into<String>,
        expected: impl ToString,
        actual: impl ToString,
    ) -> Halt {
        let failure = Failure::at(cycle, fault, summary, expected, actual);
        Failure {
            reset_cycle: self.reset_cycle,
            ..failure
        }
        .into()
    }

    fn stopped(&self, cause: &cxx::Exception) -> Halt {
        Error::Stopped {
            cycle: self.cycle(),
            reason: cause.what().into(),
        }
        .into()
    }
}
