//! What the scenarios of a `mass_memory` share.

use std::ops::{Deref, DerefMut, Range};

use orbitgate_hdl::cores::MassMemory;
use orbitgate_hdl::cores::mass_memory::registers as map;

use crate::PowerUp;
use crate::benches::memory::bench::Checked;
use crate::benches::memory::bridge::Timing;
use crate::benches::memory::host::Host;
use crate::scenario::Scenario;

/// A host that also has the registers, and the external memory's back door.
pub(crate) struct Controller<'a> {
    host: Host<'a>,
    pub core: MassMemory,
    pub timing: Timing,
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
        let mut host = Host::new(
            simulation,
            core.word(),
            core.pages(),
            core.page_words(),
            seed,
        );
        host.bench.set_timing(timing);
        host.bench.set_logging(true);
        host.bench.reset()?;
        let accesses = host.bench.take_accesses().len();
        host.bench
            .expect("number of requests on `mem` during reset", 0, accesses)?;
        host.bench.set_logging(false);
        let mut controller = Controller { host, core, timing };
        play(&mut controller)?;
        controller.covered()
    })
}

impl Controller<'_> {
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
        self.bench.idle(clocks)?;
        self.bench.finish(map::COUNTING)
    }

    /// Stops the scrubber, and initialises the window's pages.
    pub fn prepare(&mut self) -> Checked {
        self.bench.scrub(0..0)?;
        self.settle()?;
        for page in self.window() {
            self.bench.set(map::INITIALISE, page)?;
            self.bench.finish(map::INITIALISING)?;
            self.model.initialise(page);
        }
        self.bench.set(map::EVENTS, u32::MAX)
    }

    /// Flips so many bits of a word, in the external memory and in the model.
    pub fn upset(&mut self, address: usize, bits: usize) {
        let codeword = self.bench.peek(address) ^ self.flips(bits);
        self.bench.poke(address, codeword);
        self.model.set_codeword(address, codeword);
        self.upsets += bits as u64;
    }

    /// The external memory holds what the model does.
    pub fn compare(&mut self, addresses: Range<usize>) -> Checked {
        for address in addresses {
            let (expected, actual) = (self.model.codeword(address), self.bench.peek(address));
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
        let (start, passes) = (self.bench.cycle(), self.bench.get(map::PASSES)?);
        while self.bench.get(map::PASSES)? == passes {
            self.bench
                .expect_within("a pass", bound, self.bench.cycle() - start)?;
            self.bench.idle(words / 4)?;
        }
        Ok(())
    }
}

impl<'a> Deref for Controller<'a> {
    type Target = Host<'a>;

    fn deref(&self) -> &Self::Target {
        &self.host
    }
}

impl DerefMut for Controller<'_> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.host
    }
}
