//! What the scenarios of a `mass_memory` share.

use std::ops::{Deref, DerefMut, Range};

use orbitgate_hdl::CoreKind;
use orbitgate_hdl::cores::MassMemory;
use orbitgate_hdl::cores::mass_memory::registers as map;

use super::csr::Registers;
use crate::agents::{Bench, Checked, Clocking, Master, Memory, Pulses, Timing};
use crate::benches::memory::host::Host;
use crate::scenario::Scenario;
use crate::{PowerUp, Simulation};

/// A host that also has the registers, and the external memory's back door.
pub(crate) struct Controller {
    host: Host,
    pub csr: Registers,
    pub memory: Memory,
    pub irq: Pulses,
    pub core: MassMemory,
    pub timing: Timing,
}

/// An agent for each of the core's buses: `host`, `csr` and `mem`.
pub(super) fn attach(
    simulation: &Simulation,
    core: MassMemory,
    timing: Timing,
    seed: u64,
) -> (Master, Registers, Memory) {
    let description = CoreKind::MassMemory(core).description();
    let mut bench = Bench::new(simulation, description, Clocking::ALIKE, seed);
    let buses = &bench.description.clone().buses;
    let [host, bus] = [&buses[0], &buses[1]].map(|bus| bench.master(bus, None));
    let memory = bench.memory(&buses[2], core.words(), timing);
    (host, Registers { bus }, memory)
}

pub(crate) type Play = fn(&mut Controller) -> Checked;

/// A scenario that starts straight after one cycle of reset.
pub(crate) fn scenario<'a>(
    core: MassMemory,
    name: &str,
    timing: Timing,
    power_up: PowerUp,
    seed: u64,
    play: impl Fn(&mut Controller) -> Checked + 'a,
) -> Scenario<'a> {
    Scenario::new(format!("{name}; {timing}"), power_up, move |simulation| {
        let (mut bus, csr, memory) = attach(simulation, core, timing, seed);
        let mut it = Controller {
            irq: bus.bench.pulses("irq"),
            host: Host::new(bus, core.word(), core.pages(), core.page_words(), seed),
            csr,
            memory,
            core,
            timing,
        };
        it.memory.set_logging(true);
        it.bench.reset()?;
        let accesses = it.memory.take_accesses().len();
        it.bench
            .expect("number of requests on `mem` during reset", 0, accesses)?;
        it.memory.set_logging(false);
        play(&mut it)?;
        it.covered()
    })
}

impl Controller {
    /// The last pages: as many as make a few hundred words, and at least one.
    pub fn window(&self) -> Range<usize> {
        let pages = (256 / self.core.page_words()).clamp(1, 6);
        self.core.pages().saturating_sub(pages)..self.core.pages()
    }

    pub fn words_of(&self, pages: Range<usize>) -> Range<usize> {
        pages.start * self.core.page_words()..pages.end * self.core.page_words()
    }

    /// The manual's bound on the clocks that the scrubber takes over a word, whatever the host does.
    pub fn most_word_clocks(&self) -> u64 {
        12 * (2 * u64::from(self.timing.most_stall) + u64::from(self.timing.most_latency) + 10)
    }

    /// Lets the word that is being scrubbed finish, and the records catch up.
    pub fn settle(&mut self) -> Checked {
        let clocks = self.most_word_clocks();
        self.bench.wait(clocks)?;
        self.csr.finish(map::COUNTING)
    }

    /// Stops the scrubber, and initialises the window's pages.
    pub fn prepare(&mut self) -> Checked {
        self.csr.scrub(0..0)?;
        self.settle()?;
        for page in self.window() {
            self.csr.set(map::INITIALISE, page)?;
            self.csr.finish(map::INITIALISING)?;
            self.model.initialise(page);
        }
        self.csr.set(map::EVENTS, u32::MAX)
    }

    /// Flips so many bits of a word, in the external memory and in the model.
    pub fn upset(&mut self, address: usize, bits: usize) {
        let codeword = self.memory.peek(address) ^ self.flips(bits);
        self.memory.poke(address, codeword);
        self.model.set_codeword(address, codeword);
        self.upsets += bits as u64;
    }

    /// The external memory holds what the model does.
    pub fn compare(&mut self, addresses: Range<usize>) -> Checked {
        for address in addresses {
            let (expected, actual) = (self.model.codeword(address), self.memory.peek(address));
            if expected != actual {
                let [expected, actual] =
                    [expected, actual].map(|codeword| format!("{codeword:#x}"));
                self.bench.expect(
                    format_args!("codeword in word {address:#x}"),
                    expected,
                    actual,
                )?;
            }
        }
        Ok(())
    }

    /// Waits, with the host idle, until the pass that is under way has ended.
    pub fn finish_pass(&mut self) -> Checked {
        let words = self.words_of(self.window()).len() as u64;
        let bound = words * self.most_word_clocks() + 32 * self.window().len() as u64;
        let (start, passes) = (self.bench.cycle(), self.csr.get(map::PASSES)?);
        while self.csr.get(map::PASSES)? == passes {
            self.bench
                .expect_within("a pass", bound, self.bench.cycle() - start)?;
            self.bench.wait(words / 4)?;
        }
        Ok(())
    }
}

impl Deref for Controller {
    type Target = Host;

    fn deref(&self) -> &Self::Target {
        &self.host
    }
}

impl DerefMut for Controller {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.host
    }
}
