//! A Wishbone master and memory: the Rust side of `cpp/agents/wishbone.h`.

// The agents check each port's index, and each address's block.
#![allow(unsafe_code)]

use std::fmt;

use orbitgate_hdl::description::Bus;

use super::{Bench, Checked};
use crate::sim::bridge::{NO_PORT, Shared};
pub(crate) use ffi::{Access, Reply, Request, Timing};
use ffi::{BusPorts, Wide};

#[cxx::bridge(namespace = "orbitgate")]
mod ffi {
    /// Indices into the model's ports.
    struct BusPorts {
        name: String,
        cyc: usize,
        stb: usize,
        we: usize,
        adr: usize,
        sel: usize,
        dat_w: usize,
        dat_r: usize,
        ack: usize,
        err: usize,
        stall: usize,
        tag_valid: usize,
        tag: usize,
    }

    /// A `u128`.
    #[derive(Clone, Copy, Debug, Default)]
    struct Wide {
        low: u64,
        high: u64,
    }

    /// How a memory behaves, in its own clock. A latency of 0 answers in the cycle of the request.
    #[derive(Clone, Copy, Debug)]
    struct Timing {
        /// In each cycle, out of 256.
        stall_chance: u16,
        most_stall: u16,
        least_latency: u16,
        most_latency: u16,
    }

    #[derive(Clone, Copy, Debug, Default)]
    struct Request {
        address: usize,
        write: bool,
        lanes: u8,
        data: u64,
        /// What goes with it on the master's tag ports, or zero for nothing.
        tag: Wide,
        /// Cycles without `stb` before it.
        pause: u8,
    }

    #[derive(Clone, Copy, Debug)]
    struct Reply {
        data: u64,
        failed: bool,
        cycle: u64,
    }

    /// A request that a memory took, with what was written or read.
    #[derive(Clone, Copy)]
    struct Access {
        address: usize,
        word: Wide,
        write: bool,
        cycle: u64,
    }

    unsafe extern "C++" {
        include!("orbitgate-cosim/cpp/agents/wishbone.h");
        type Scheduler = crate::sim::bridge::Scheduler;

        type WishboneMaster;
        fn wishbone_master(
            bench: Pin<&mut Scheduler>,
            clock: usize,
            ports: &BusPorts,
            is_classic: bool,
        ) -> SharedPtr<WishboneMaster>;
        fn start(self: Pin<&mut WishboneMaster>, requests: &[Request]);
        fn taken(self: &WishboneMaster) -> usize;
        fn replies(self: &WishboneMaster) -> &[Reply];

        type WishboneMemory;
        fn wishbone_memory(
            bench: Pin<&mut Scheduler>,
            clock: usize,
            ports: &BusPorts,
            words: usize,
        ) -> SharedPtr<WishboneMemory>;
        fn set_timing(self: Pin<&mut WishboneMemory>, timing: &Timing);
        fn set_logging(self: Pin<&mut WishboneMemory>, logging: bool);
        fn log(self: &WishboneMemory) -> &[Access];
        fn clear_log(self: Pin<&mut WishboneMemory>);
        fn peek(self: Pin<&mut WishboneMemory>, address: usize) -> Wide;
        fn poke(self: Pin<&mut WishboneMemory>, address: usize, word: Wide);
    }
}

/// Makes requests of one of the core's slaves, and checks that each gets one answer.
pub(crate) struct Master {
    agent: Shared<ffi::WishboneMaster>,
    pub bench: Bench,
    /// It holds each request until it is answered.
    pub is_classic: bool,
}

/// Answers one of the core's pipelined masters, and holds it to the rules of the bus.
pub(crate) struct Memory(Shared<ffi::WishboneMemory>);

impl Bench {
    /// `tag` names two more inputs: one that is high if a request has a tag, and one for the tag.
    pub fn master(&mut self, bus: &Bus, tag: Option<[&str; 2]>) -> Master {
        let (ports, is_classic) = (self.bus_ports(bus, tag), bus.is_classic());
        let agent = self.attach(&bus.clock, |bench, clock| {
            ffi::wishbone_master(bench, clock, &ports, is_classic)
        });
        Master {
            agent: Shared(agent),
            bench: self.clone(),
            is_classic,
        }
    }

    pub fn memory(&mut self, bus: &Bus, words: usize, timing: Timing) -> Memory {
        let ports = self.bus_ports(bus, None);
        let mut memory = Memory(Shared(self.attach(&bus.clock, |bench, clock| {
            ffi::wishbone_memory(bench, clock, &ports, words)
        })));
        memory.set_timing(timing);
        memory
    }

    fn bus_ports(&self, bus: &Bus, tag: Option<[&str; 2]>) -> BusPorts {
        let port = |signal| self.port(&bus.port(signal));
        let [tag_valid, tag] = tag.map_or([NO_PORT; 2], |tag| tag.map(|x| self.port(x)));
        BusPorts {
            name: bus.name.clone(),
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
            tag_valid,
            tag,
        }
    }
}

impl Master {
    /// Sends requests as fast as the core takes them, and returns the answer to each.
    pub fn send(&mut self, requests: &[Request]) -> Checked<Vec<Reply>> {
        self.start(requests);
        Ok(self.finish(requests.len(), u64::MAX)?.1)
    }

    /// The same, but it gives up after so many cycles, and says how many requests the core took. On
    /// a classic bus, the core may not have taken one that is unanswered.
    pub fn send_for(&mut self, requests: &[Request], cycles: u64) -> Checked<(usize, Vec<Reply>)> {
        self.start(requests);
        self.finish(requests.len(), self.bench.cycle() + cycles)
    }

    /// Begins a bus cycle, which goes on whoever runs the bench.
    pub fn start(&mut self, requests: &[Request]) {
        self.agent.pin_mut().start(requests);
    }

    /// Runs until so many requests are answered or until `end_cycle`, and ends the bus cycle.
    pub fn finish(&mut self, requests: usize, end_cycle: u64) -> Checked<(usize, Vec<Reply>)> {
        let mut ran = Ok(());
        while ran.is_ok() && self.agent.replies().len() < requests && self.bench.cycle() < end_cycle
        {
            ran = self.bench.run(end_cycle, u64::MAX);
        }
        let exchange = (self.agent.taken(), self.agent.replies().to_vec());
        self.start(&[]);
        ran.map(|()| exchange)
    }
}

impl Memory {
    pub fn set_timing(&mut self, timing: Timing) {
        self.0.pin_mut().set_timing(&timing);
    }

    /// Whether accesses are kept. At first they are not.
    pub fn set_logging(&mut self, logging: bool) {
        self.0.pin_mut().set_logging(logging);
    }

    /// What it has done since the last call.
    pub fn take_accesses(&mut self) -> Vec<Access> {
        let accesses = self.0.log().to_vec();
        self.0.pin_mut().clear_log();
        accesses
    }

    pub fn peek(&mut self, address: usize) -> u128 {
        self.0.pin_mut().peek(address).into()
    }

    pub fn poke(&mut self, address: usize, word: u128) {
        self.0.pin_mut().poke(address, word.into());
    }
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
        let (most_stall, most_latency) = (self.most_stall, self.most_latency);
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

impl From<u128> for Wide {
    fn from(bits: u128) -> Self {
        Self {
            low: bits as u64,
            high: (bits >> 64) as u64,
        }
    }
}

impl From<Wide> for u128 {
    fn from(wide: Wide) -> Self {
        Self::from(wide.high) << 64 | Self::from(wide.low)
    }
}
