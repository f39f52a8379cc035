//! The vectors of the memory cores.

use fastrand::Rng;
use orbitgate_golden::flight_manager::MemoryModule;
use orbitgate_golden::mass_memory::MassMemory;
use orbitgate_hdl::cores::mass_memory::registers::{self as map, Register};
use orbitgate_hdl::cores::{self, WordSize};

use super::{address_bits, code};
use crate::vectors::{Part, Requests, Table, Vectors};

/// Long enough for errors to be counted, and for the scrubber to pass the first words.
const SETTLING_CLOCKS: usize = 400;

/// Where a request goes, in the order of the core's buses.
#[derive(Clone, Copy, Default)]
enum Target {
    #[default]
    Host,
    Registers,
    /// Straight to the external memory, which answers with its word and then flips bits of it.
    Storage,
}

/// A request and its answer.
#[derive(Default)]
struct Step {
    target: Target,
    /// The clocks to wait before it.
    pause: usize,
    write: bool,
    address: usize,
    lanes: u8,
    data: u64,
    flips: u128,
    refused: bool,
    answer: u128,
    /// The bits of the answer that are defined.
    checked: u128,
}

/// Requests, each given to the golden memory as it is written down.
pub(crate) struct Script<'a> {
    model: MassMemory,
    word: WordSize,
    random: &'a mut Rng,
    /// Whether upsets go to an external memory, or in with a write.
    is_external: bool,
    steps: Vec<Step>,
}

impl<'a> Script<'a> {
    pub fn of_ram(core: &cores::ScrubbedRam, random: &'a mut Rng) -> Vectors {
        let mut script = Self::new(core.word(), 1, core.words(), false, random);
        if core.clear_on_reset() {
            script.model.initialise(0);
            script.read(core.words() - 1);
        }
        script.accesses();
        script.errors();
        // All injected errors are in word 0. The scrubber also reports words never written.
        let in_word_0 = |flag: &str| vec![(flag.into(), 1), ("error_address".into(), 0)];
        script.finish([
            Part::Sometime(in_word_0("error_single")),
            Part::Sometime(in_word_0("error_double")),
            Part::never_high(&["error_single", "error_double"], 1),
            Part::never_high(&["scrub_pass"], 2),
        ])
    }

    pub fn of_controller(core: &cores::MassMemory, random: &'a mut Rng) -> Vectors {
        let mut script = Self::new(core.word(), core.pages(), core.page_words(), true, random);
        script.get(map::CONTROL, map::SCRUB.put(core.scrub_on_reset().into()));
        script.set(map::CONTROL, 0);
        let geometry = map::LAST_PAGE.put(core.pages() as u32 - 1)
            | map::PAGE_SHIFT.put(core.page_words().ilog2())
            | map::WORD_BYTES.put(core.word().bytes() as u32);
        script.get(map::GEOMETRY, geometry);
        script.set(map::GEOMETRY, 0).refused = true;
        script.accesses();
        script.records();
        script.scrubbing();
        // No interrupt is enabled.
        script.finish([Part::never_high(&["irq"], 1)])
    }

    fn new(
        word: WordSize,
        pages: usize,
        page_words: usize,
        is_external: bool,
        random: &'a mut Rng,
    ) -> Self {
        Self {
            model: MassMemory::new(code(word), pages, page_words),
            word,
            random,
            is_external,
            steps: Vec::new(),
        }
    }

    /// Every address line, the word past the end if they can name it, and every byte lane.
    fn accesses(&mut self) {
        let words = self.model.words();
        let bits = address_bits(words);
        let walking = (0..bits).map(|bit| 1 << bit);
        let addresses = Vec::from_iter(walking.chain([0, words - 1, (1 << bits) - 1]));
        for &address in &addresses {
            self.write(address, u8::MAX);
        }
        for &address in &addresses {
            self.read(address);
        }
        for lane in 0..self.word.bytes() {
            for lanes in [1 << lane, !(1 << lane)] {
                self.write(0, lanes).pause = lane;
                self.read(0);
            }
        }
    }

    /// A wrong bit in each place of a word, and then two wrong bits.
    fn errors(&mut self) {
        let bits = self.word.codeword_bits();
        for flips in (0..bits)
            .map(|bit| 1 << bit)
            .chain([3, 1 | 1 << (bits - 1)])
        {
            if self.is_external {
                self.write(0, u8::MAX);
                self.upset(flips);
            } else {
                self.write(0, u8::MAX).flips = flips;
                self.model.upset(0, flips);
            }
            self.read(0);
        }
        self.write(0, 1);
        self.write(0, u8::MAX);
        self.read(0);
    }

    /// Page 0's counts of those errors.
    fn records(&mut self) {
        // A reset takes a clock a page to clear them, and the scrubber may have added to them since.
        let pause = self.model.geometry().pages + SETTLING_CLOCKS;
        let stale = self.get(map::TAKE_RECORD, 0);
        (stale.pause, stale.checked) = (pause, 0);
        self.errors();
        let counts = self.model.take_counts(0).unwrap_or_default();
        let record = map::SINGLES.put(counts.singles) | map::DOUBLES.put(counts.doubles);
        self.get(map::TAKE_RECORD, record).pause = 4 * SETTLING_CLOCKS;
        self.get(map::RECORD, 0);
    }

    /// The scrubber repairs the memory's first word.
    fn scrubbing(&mut self) {
        self.upset(1 << 3);
        self.set(map::CONTROL, map::SCRUB.put(1));
        self.model.upset(0, 1 << 3);
        self.upset(0).pause = SETTLING_CLOCKS;
    }

    fn write(&mut self, address: usize, lanes: u8) -> &mut Step {
        let lanes = lanes & u8::MAX >> (8 - self.word.bytes());
        let data = self.random.u64(..) >> (64 - self.word.data_bits());
        self.steps.push_mut(Step {
            write: true,
            address,
            lanes,
            data,
            refused: self.model.write_word(address, data, lanes).is_err(),
            ..Step::default()
        })
    }

    fn read(&mut self, address: usize) {
        let answer = self.model.read_word(address);
        self.steps.push(Step {
            address,
            refused: answer.is_err(),
            answer: answer.unwrap_or(0).into(),
            checked: answer.map_or(0, |_| ones(self.word.data_bits())),
            ..Step::default()
        });
    }

    /// Checks the codeword that the external memory holds at address 0, and flips bits of it.
    fn upset(&mut self, flips: u128) -> &mut Step {
        let answer = self.model.codeword(0);
        self.model.upset(0, flips);
        self.steps.push_mut(Step {
            target: Target::Storage,
            flips,
            answer,
            checked: ones(self.word.codeword_bits()),
            ..Step::default()
        })
    }

    fn get(&mut self, register: Register, value: u32) -> &mut Step {
        self.steps.push_mut(Step {
            target: Target::Registers,
            address: register.address,
            lanes: 0xF,
            answer: value.into(),
            checked: ones(32),
            ..Step::default()
        })
    }

    fn set(&mut self, register: Register, value: u32) -> &mut Step {
        self.steps.push_mut(Step {
            target: Target::Registers,
            write: true,
            address: register.address,
            lanes: 0xF,
            data: value.into(),
            ..Step::default()
        })
    }

    fn finish(self, rules: impl IntoIterator<Item = Part>) -> Vectors {
        let (bits, injects) = (self.word.codeword_bits(), usize::from(!self.is_external));
        let requests = [
            ("inject_bits", injects * bits),
            ("inject_enable", injects),
            ("data", bits.max(32)),
            ("lanes", 8),
            ("address", 32),
            ("write", 1),
            ("bus", 2),
            ("pause", 20),
        ];
        let request = |step: &Step| {
            [
                step.flips,
                (step.flips != 0).into(),
                match step.target {
                    Target::Storage => step.flips,
                    _ => step.data.into(),
                },
                step.lanes.into(),
                step.address as u128,
                step.write.into(),
                step.target as u128,
                step.pause as u128,
            ]
        };
        let answers = [("answer", 72), ("checked", 72), ("refused", 1)];
        let answer = |step: &Step| [step.answer, step.checked, step.refused.into()];
        let requests = Part::Requests(Requests {
            requests: Table::new(requests, self.steps.iter().map(request)),
            answers: Table::new(answers, self.steps.iter().map(answer)),
        });
        Vectors::new([requests].into_iter().chain(rules))
    }
}

fn ones(bits: usize) -> u128 {
    (1 << bits) - 1
}
