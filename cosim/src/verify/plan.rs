//! The scenarios that a core goes through.

use std::ops::RangeInclusive;
use std::rc::Rc;

use fastrand::Rng;
use orbitgate_hdl::Description;

use crate::PowerUp;
use crate::agents::{Clocking, Pattern, Stalls};
use crate::stream::{Case, Interface, Lengths, PATIENCE, Reference, Traffic};

/// About how many clocks of traffic each kind of scenario gets, unless its frames are longer.
const RANDOM_CLOCKS: usize = 3000;
const RESET_CLOCKS: u64 = 100_000;
const MANY_FRAMES: usize = 520;
const MANY_FRAMES_CLOCKS: usize = 600_000;
const RANDOM_POWER_UPS: u64 = 14;
/// More beats than any built-in core's pipeline holds, and than most users' buffers do.
const PIPELINE_BEATS: usize = 256;
const BUFFER_BEATS: usize = 4500;

/// One simulation, from power-up.
pub(super) struct Scenario {
    pub name: String,
    pub description: Rc<Description>,
    pub held: Vec<(String, u128)>,
    pub clocking: Clocking,
    pub interface: Interface,
    pub power_up: PowerUp,
    pub stalls: Stalls,
    pub seed: u64,
    pub episodes: Vec<Episode>,
    /// Whether the core must also keep up a beat every clock.
    pub timed: bool,
    /// Whether its frames end in empty beats, which a user's own Verilog need not take.
    pub has_empty_beats: bool,
}

/// A reset, then traffic.
pub(super) struct Episode {
    pub traffic: Rc<Traffic>,
    /// The cycles after which the next reset cuts it short.
    pub cut_after: Option<u64>,
    /// The second frame is held back until only so many beats are due, and comes while those wait.
    pub overlap: Option<usize>,
    /// Nothing is taken before the cut.
    pub sink_is_off: bool,
}

/// Every scenario, the simplest first, so that a fault shows where it is easiest to understand.
pub(super) fn plan(reference: &mut Reference, seed: u64) -> Vec<Scenario> {
    let mut plan = Plan {
        clocking: (String::new(), Clocking::ALIKE),
        interface: reference.interface,
        lengths: reference.lengths,
        lanes: reference.interface.input_lanes,
        reference,
        random: Rng::with_seed(seed),
        scenarios: Vec::new(),
    };
    for clocking in Clocking::all(&plan.reference.description) {
        plan.clocking = clocking;
        plan.all();
    }
    plan.scenarios
}

pub(super) struct Plan<'a, 'b> {
    pub reference: &'a mut Reference<'b>,
    pub interface: Interface,
    /// What the scenarios that are added now run at, and what their names say of it.
    clocking: (String, Clocking),
    pub lengths: Lengths,
    lanes: usize,
    pub random: Rng,
    scenarios: Vec<Scenario>,
}

impl Plan<'_, '_> {
    fn all(&mut self) {
        if self.interface.is_beacon {
            return self.bursts();
        }
        self.directed();
        self.random_traffic();
        self.power_ups();
        self.resets();
        self.overlaps();
        self.throughput();
        if self.interface.is_own {
            self.many_frames();
        }
        if self.interface.takes_empty_last_beats {
            self.empty_last_beats();
        }
    }

    fn directed(&mut self) {
        let (shortest, longest) = (self.lengths.near(1), self.lengths.longest);
        let counting = |bytes| (0..bytes).map(|index| index as u8).collect();
        let mut cases = vec![
            Case::new(
                "counting frames",
                [self.lengths.near(256), longest].map(counting),
            ),
            Case::new(
                "frames of zeros",
                [shortest, longest].map(|bytes| vec![0x00; bytes]),
            ),
            Case::new(
                "frames of ones",
                [shortest, longest].map(|bytes| vec![0xFF; bytes]),
            ),
            Case::new("impulses", self.impulses()),
            Case::new("the shortest frames", self.legal_frames(&[shortest], 24)),
            Case::new("the longest frames", self.legal_frames(&[longest], 2)),
            Case::new(
                "every fill of the last beat",
                self.legal_frames(&self.short_lengths(), 2),
            ),
        ];
        cases.extend(self.reference.cases(&mut self.random));
        cases.retain(|case| !case.frames.is_empty());
        let cases: Vec<_> = cases
            .iter()
            .map(|case| (case.name, self.traffic(&case.frames)))
            .collect();
        for pattern in [Stalls::NONE, Stalls::RANDOM] {
            for (name, traffic) in &cases {
                self.add(name, pattern, [whole(traffic)]);
            }
        }
    }

    fn random_traffic(&mut self) {
        for pattern in Stalls::ALL {
            let traffic = self.random_frames(RANDOM_CLOCKS);
            self.add("random frames", pattern, [whole(&traffic)]);
        }
    }

    /// Every scenario powers up at random. These add more states, and the two solid ones.
    fn power_ups(&mut self) {
        let traffic = self.random_frames(0);
        for (name, state) in [
            ("power-up with zeros", PowerUp::Zeros),
            ("power-up with ones", PowerUp::Ones),
        ] {
            self.add(name, Stalls::NONE, [whole(&traffic)]).power_up = state;
        }
        let indices = 0..RANDOM_POWER_UPS.min(RESET_CLOCKS / traffic.clocks);
        for (index, pattern) in indices.zip([Stalls::NONE, Stalls::RANDOM].into_iter().cycle()) {
            self.add(
                &format!("random power-up {index}"),
                pattern,
                [whole(&traffic)],
            );
        }
    }

    /// Traffic that a reset cuts short, each time followed by a frame that must be right.
    fn resets(&mut self) {
        let frames = self.legal_frames(&[self.lengths.near(5 * self.lanes + 1)], 2);
        let (legal, sequel) = (self.traffic(&frames), self.traffic(&frames[1..]));
        let (input_end, output_end) = (sequel.input.len() as u64, sequel.clocks);
        let points = (RESET_CLOCKS / (2 * output_end)).clamp(4, 200);

        // Every cycle if that is affordable, and otherwise also those where a core changes state.
        let span = legal.clocks + 16;
        let mut cuts: Vec<_> = (0..span).step_by(span.div_ceil(points) as usize).collect();
        let edges = [4, input_end, output_end]
            .map(|edge| edge.saturating_sub(4)..edge + 12.min(points / 4));
        cuts.extend(edges.into_iter().flatten());
        cuts.sort_unstable();
        cuts.dedup();
        let episodes = cuts
            .into_iter()
            .flat_map(|cut| interrupted(&legal, cut, &sequel));
        self.add("reset in mid-frame", Stalls::NONE, episodes);

        for pattern in [Stalls::RANDOM, Stalls::SLOW_SINK] {
            let mut episodes = Vec::new();
            for _ in 0..points / 4 {
                let mixed = self.random_frames(0);
                episodes.extend(interrupted(
                    &mixed,
                    self.random.u64(..3 * mixed.clocks + 8),
                    &sequel,
                ));
            }
            self.add("reset in mid-frame", pattern, episodes);
        }

        // A core may buffer two frames before it holds off its input.
        let backlog = self.traffic(&[&frames[..], &frames[..]].concat());
        let episodes = [2, 3].map(|frames| interrupted(&backlog, frames * input_end + 8, &sequel));
        self.add(
            "reset with a backlog",
            Stalls::SLOW_SINK,
            episodes.into_iter().flatten(),
        );

        // Whatever the seed, this one comes while both sides stall.
        let depth = if self.interface.is_own {
            BUFFER_BEATS
        } else {
            PIPELINE_BEATS
        };
        let pairs = depth.div_ceil(legal.input.len()).max(2);
        let jam = self.traffic(&vec![frames; pairs].concat());
        let cut = ((jam.input.len() + depth) as u64).min(PATIENCE / 2);
        let mut episodes = interrupted(&jam, cut, &sequel);
        episodes[0].sink_is_off = true;
        self.add("reset after the sink has stopped", Stalls::NONE, episodes);
    }

    fn overlaps(&mut self) {
        let frames = self.legal_frames(&[self.lengths.near(12 * self.lanes)], 2);
        let traffic = self.traffic(&frames);
        self.add_overlaps(&traffic, 1..=8, None);
    }

    /// A frame that arrives while each number of the beats of the one before still `wait`.
    pub fn add_overlaps(
        &mut self,
        traffic: &Rc<Traffic>,
        wait: RangeInclusive<usize>,
        cut_after: Option<u64>,
    ) {
        let first_beats = traffic.frames[1].output_start / self.interface.output_lanes();
        let episode = |waiting: usize| Episode {
            cut_after,
            overlap: Some(traffic.expected.len() - first_beats.saturating_sub(waiting)),
            ..whole(traffic)
        };
        let name = "a frame in while the end of the last one waits";
        self.add(name, Stalls::NONE, wait.map(episode));
    }

    fn throughput(&mut self) {
        let mut lengths = self.short_lengths();
        lengths.push(self.lengths.near(300));
        let frames = self.legal_frames(&lengths, 8);
        let traffic = self.traffic(&frames);
        self.add("throughput", Stalls::NONE, [whole(&traffic)])
            .timed = true;
    }

    /// A user's block may count frames, so this takes a count of 8 bits twice around if it can.
    fn many_frames(&mut self) {
        let (bytes, mut frames, mut spent) = (self.lengths.near(4 * self.lanes), Vec::new(), 0);
        while frames.len() < MANY_FRAMES && spent < MANY_FRAMES_CLOCKS {
            let frame = self.reference.ordinary_frame(bytes, &mut self.random);
            spent += self.reference.clocks(&frame);
            frames.push(frame);
        }
        let traffic = self.traffic(&frames);
        self.add("many frames", Stalls::NONE, [whole(&traffic)]);
    }

    /// Frames whose `tlast` comes on a beat of its own, alone and among others, and resets among them.
    fn empty_last_beats(&mut self) {
        const NAME: &str = "frames that end in an empty beat";
        let mut frames = self.legal_frames(&self.short_lengths(), 2);
        let cases = self.reference.cases(&mut self.random).into_iter();
        frames.extend(cases.flat_map(|case| case.frames.into_iter().take(4 * self.lanes)));
        let mut traffic = |frames: &[Vec<u8>], chosen: &mut dyn FnMut(usize) -> bool| {
            let plain = Traffic::new(self.reference, frames);
            Rc::new(plain.with_empty_last_beats(chosen))
        };
        let all = traffic(&frames, &mut |_| true);
        let some = traffic(&frames, &mut |_| self.random.bool());
        let one = traffic(&frames[..1], &mut |_| true);
        let around_its_end = one.input.len().saturating_sub(3)..one.input.len() + 2;
        let resets = around_its_end.flat_map(|cut| interrupted(&one, cut as u64, &one));
        let first = self.scenarios.len();
        self.add(NAME, Stalls::NONE, [whole(&all)].into_iter().chain(resets));
        self.add(NAME, Stalls::RANDOM, [whole(&some)]);
        for scenario in &mut self.scenarios[first..] {
            scenario.has_empty_beats = true;
        }
    }

    /// Enough lengths to end a frame, and its check bytes, in every lane of its first beats.
    fn short_lengths(&self) -> Vec<usize> {
        let mut lengths: Vec<_> = (1..=3 * self.lanes + 5)
            .map(|bytes| self.lengths.near(bytes))
            .collect();
        lengths.dedup();
        lengths
    }

    /// Frames with one bit set: each bit of the first beat, and the very last.
    fn impulses(&self) -> Vec<Vec<u8>> {
        let bytes = self.lengths.near(2 * self.lanes + 8);
        let first_beat = 8 * self.lanes.min(bytes);
        let affordable = (8 * RANDOM_CLOCKS * self.lanes / bytes).max(1);
        let impulse = |bit: usize| {
            let mut frame = vec![0; bytes];
            frame[bit / 8] = 0x80 >> (bit % 8);
            frame
        };
        (0..first_beat.min(affordable))
            .chain([8 * bytes - 1])
            .map(impulse)
            .collect()
    }

    /// Random frames of these lengths, `rounds` times over, or twice if they are very long.
    fn legal_frames(&mut self, lengths: &[usize], rounds: usize) -> Vec<Vec<u8>> {
        let affordable = 4 * RANDOM_CLOCKS * self.lanes / lengths.iter().sum::<usize>();
        let lengths = lengths.repeat(affordable.clamp(2, rounds));
        lengths
            .into_iter()
            .map(|bytes| self.reference.ordinary_frame(bytes, &mut self.random))
            .collect()
    }

    /// At least two frames, mostly short, because the faults are at their edges.
    fn random_frames(&mut self, clocks: usize) -> Rc<Traffic> {
        let (mut frames, mut spent) = (Vec::new(), 0);
        while frames.len() < 2 || spent < clocks {
            let beats = if self.random.u8(..16) == 0 { 300 } else { 6 };
            let most = self.lengths.longest.min(beats * self.lanes);
            let bytes = self.lengths.near(self.random.usize(1..=most));
            let frame = self.reference.random_frame(bytes, &mut self.random);
            spent += self.reference.clocks(&frame);
            frames.push(frame);
        }
        self.traffic(&frames)
    }

    fn traffic(&mut self, frames: &[Vec<u8>]) -> Rc<Traffic> {
        Rc::new(Traffic::new(self.reference, frames))
    }

    pub fn add(
        &mut self,
        name: &str,
        (pattern, stalls): Pattern,
        episodes: impl IntoIterator<Item = Episode>,
    ) -> &mut Scenario {
        self.scenarios.push_mut(Scenario {
            name: format!("{name}, {pattern}{}", self.clocking.0),
            description: self.reference.description.clone(),
            held: self.reference.held.clone(),
            clocking: self.clocking.1,
            interface: self.interface,
            power_up: PowerUp::Random(self.random.u64(..)),
            stalls,
            seed: self.random.u64(..),
            episodes: episodes.into_iter().collect(),
            timed: false,
            has_empty_beats: false,
        })
    }
}

pub(super) fn whole(traffic: &Rc<Traffic>) -> Episode {
    Episode {
        traffic: traffic.clone(),
        cut_after: None,
        overlap: None,
        sink_is_off: false,
    }
}

fn interrupted(traffic: &Rc<Traffic>, cut: u64, sequel: &Rc<Traffic>) -> [Episode; 2] {
    [
        Episode {
            cut_after: Some(cut),
            ..whole(traffic)
        },
        whole(sequel),
    ]
}
