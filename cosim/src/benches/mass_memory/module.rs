//! A simulated `mass_memory`, as a flight manager sees it.

use std::ops::Range;

use orbitgate_golden::edac::Decoded;
use orbitgate_golden::flight_manager::{Geometry, InterfaceFault, MemoryModule};
use orbitgate_golden::mass_memory::{Counts, Span, Uncorrectable, spans};
use orbitgate_hdl::CoreKind;
use orbitgate_hdl::cores::MassMemory;
use orbitgate_hdl::cores::mass_memory::registers::{self as map, Register};

use super::controller::attach;
use super::csr::Registers;
use crate::agents::{Checked, Master, Memory, Reply, Request, Timing};
use crate::{Model, PowerUp, Result};

/// A `mass_memory` in Verilator with an external memory behind it, driven only through its ports.
///
/// Its clock runs only during calls. The external memory starts as zeros, which are uncorrectable.
pub struct VerilatedMemory {
    core: MassMemory,
    host: Master,
    csr: Registers,
    memory: Memory,
    connected: bool,
}

impl VerilatedMemory {
    /// Powers up and resets `model`, which was built from `core`.
    pub fn new(model: &Model, core: &MassMemory, seed: u64) -> Result<Self> {
        model.expect_ports(&CoreKind::MassMemory(*core).description().ports())?;
        let simulation = model.power_up(PowerUp::Random(seed))?;
        let (host, csr, memory) = attach(&simulation, *core, Timing::steady(1), seed);
        let mut memory = Self {
            core: *core,
            host,
            csr,
            memory,
            connected: true,
        };
        // A core that stops here stops in the next call too, and is reported then.
        memory.reset().ok();
        Ok(memory)
    }

    /// The clocks since power-up.
    pub fn cycle(&self) -> u64 {
        self.host.bench.cycle()
    }

    /// Lets the clock run, and so the scrubber and any initialisation.
    pub fn idle(&mut self, cycles: u64) -> Result<(), InterfaceFault> {
        self.host.bench.wait(cycles).map_err(|_| InterfaceFault)
    }

    /// Resets the controller.
    pub fn reset(&mut self) -> Result<(), InterfaceFault> {
        self.host.bench.reset().map_err(|_| InterfaceFault)
    }

    /// What a word of the external memory holds now, found without the controller.
    ///
    /// # Panics
    /// If there is no such word.
    pub fn inspect(&mut self, address: usize) -> Decoded {
        assert!(address < self.core.words(), "there is no word {address}");
        crate::benches::memory::code(self.core.word()).decode(self.memory.peek(address))
    }

    /// Flips one bit of the external memory, and says what the word then holds. An uncorrectable
    /// word is left alone, since no such code can promise anything of a third wrong bit.
    ///
    /// # Panics
    /// If there is no such word or bit.
    pub fn upset(&mut self, address: usize, bit: usize) -> Decoded {
        assert!(
            bit < self.core.word().codeword_bits(),
            "there is no bit {bit}"
        );
        if self.inspect(address) != Decoded::Uncorrectable {
            let codeword = self.memory.peek(address);
            self.memory.poke(address, codeword ^ 1 << bit);
        }
        self.inspect(address)
    }

    /// Makes or breaks its connection to the flight manager.
    pub fn set_connected(&mut self, connected: bool) {
        self.connected = connected;
    }

    /// Reads a register.
    pub fn register(&mut self, register: Register) -> Result<u32, InterfaceFault> {
        self.reach(|it| it.csr.get(register))
    }

    /// Writes a register.
    pub fn set_register(&mut self, register: Register, value: u32) -> Result<(), InterfaceFault> {
        self.reach(|it| it.csr.set(register, value))
    }

    fn reach<T>(&mut self, act: impl FnOnce(&mut Self) -> Checked<T>) -> Result<T, InterfaceFault> {
        let outcome = self.connected.then(|| act(self));
        outcome.and_then(Result::ok).ok_or(InterfaceFault)
    }

    /// One burst, with a request for each word of a run of bytes.
    fn burst(
        &mut self,
        bytes: Range<usize>,
        request: impl Fn(&Span) -> Request,
    ) -> Result<Vec<(Span, Reply)>, InterfaceFault> {
        if bytes.end > self.core.pages() * self.core.page_bytes() {
            return Err(InterfaceFault);
        }
        let spans: Vec<_> = spans(self.core.word().bytes(), bytes.start, bytes.len()).collect();
        let requests: Vec<_> = spans.iter().map(request).collect();
        let replies = self.reach(|it| it.host.send(&requests))?;
        Ok(spans.into_iter().zip(replies).collect())
    }
}

fn outcome(burst: &[(Span, Reply)]) -> Result<(), Uncorrectable> {
    let is_whole = burst.iter().all(|(_, reply)| !reply.failed);
    is_whole.then_some(()).ok_or(Uncorrectable)
}

impl MemoryModule for VerilatedMemory {
    fn geometry(&self) -> Geometry {
        Geometry {
            pages: self.core.pages(),
            page_bytes: self.core.page_bytes(),
        }
    }

    fn start_initialising(&mut self, page: usize) -> Result<(), InterfaceFault> {
        self.reach(|it| it.csr.set(map::INITIALISE, page))
    }

    fn is_initialising(&mut self) -> Result<bool, InterfaceFault> {
        self.reach(|it| it.csr.is_busy(map::INITIALISING))
    }

    fn write(
        &mut self,
        at: usize,
        bytes: &[u8],
    ) -> Result<Result<(), Uncorrectable>, InterfaceFault> {
        let write = |span: &Span| Request::write(span.address, span.pack(bytes), span.lanes());
        Ok(outcome(&self.burst(at..at + bytes.len(), write)?))
    }

    fn read(
        &mut self,
        at: usize,
        bytes: &mut [u8],
    ) -> Result<Result<(), Uncorrectable>, InterfaceFault> {
        let burst = self.burst(at..at + bytes.len(), |span| Request::read(span.address))?;
        burst
            .iter()
            .for_each(|(span, reply)| span.unpack(reply.data, bytes));
        Ok(outcome(&burst))
    }

    fn scrub(&mut self, pages: Range<usize>) -> Result<(), InterfaceFault> {
        self.reach(|it| it.csr.scrub(pages))
    }

    fn switch_scrubbing(&mut self, page: usize, on: bool) -> Result<(), InterfaceFault> {
        self.reach(|it| it.csr.switch_scrubbing(page, on))
    }

    fn take_counts(&mut self, page: usize) -> Result<Counts, InterfaceFault> {
        self.reach(|it| it.csr.take_counts(page))
    }
}
