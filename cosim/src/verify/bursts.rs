//! The scenarios of a beacon. One message gives up to millions of beats, so it gets few of them.

use std::rc::Rc;

use fastrand::Rng;

use super::plan::{Episode, Plan, whole};
use crate::PowerUp;
use crate::agents::Stalls;
use crate::stream::{Traffic, random_bytes};

/// About how many beats a scenario of random messages gets, unless one burst is longer.
const RANDOM_BEATS: usize = 10_000;
/// The most beats for all patterns of stalls together. Three patterns are always tried.
const STALLED_BEATS: usize = 500_000;
/// The clocks that may pass between two bursts.
const REST: usize = 8;
/// A message is in, and its burst under way, after this many clocks.
const OPENING: u64 = 40;

impl Plan<'_, '_> {
    pub(super) fn bursts(&mut self) {
        let (short, long) = (self.lengths.near(1), self.lengths.longest);
        let counting = (1..=long as u8).collect();
        let plain = [
            (counting, false),
            (vec![0xFF; short], true),
            (vec![0; long], false),
        ];
        let mut plain = self.messages(&plain);
        plain.clocks += (REST * plain.frames.len()) as u64;
        let name = "counting, ones in self-test mode, and zeros";
        self.add(name, Stalls::NONE, [whole(&Rc::new(plain))]).timed = true;

        // The longer ones would pass for legal if a counter wrapped.
        let near = (1..=long + 2).filter(|&bytes| bytes != short && bytes != long);
        let mut wrong: Vec<_> = near
            .chain([long + 16, long + 32, long + 64, long, 1])
            .map(|bytes| (random_bytes(bytes, &mut self.random), self.random.bool()))
            .collect();
        wrong.retain(|(message, _)| self.reference.admits(message));
        let wrong = Rc::new(self.messages(&wrong));
        self.add("wrong lengths", Stalls::RANDOM, [whole(&wrong)]);

        let beats = wrong.expected.len().max(1);
        let patterns = Stalls::ALL.into_iter().take((STALLED_BEATS / beats).max(3));
        let solid = [PowerUp::Zeros, PowerUp::Ones].map(Some).into_iter();
        for (pattern, state) in patterns.zip(solid.chain([None; 9])) {
            let count = (RANDOM_BEATS / beats).max(1 + usize::from(pattern.0 == Stalls::RANDOM.0));
            let traffic = self.random_messages(count);
            let scenario = self.add("random messages", pattern, [whole(&traffic)]);
            scenario.power_up = state.unwrap_or(scenario.power_up);
        }
        self.burst_resets(beats as u64);
    }

    /// A reset in each clock of the opening, and in each part of the burst. A start that follows
    /// one is checked each time, and a whole burst after the last.
    fn burst_resets(&mut self, beats: u64) {
        let [first, sequel, queued] = [1, 1, 2].map(|count| self.random_messages(count));
        let cut = |traffic, cycles| Episode {
            cut_after: Some(cycles),
            ..whole(traffic)
        };
        let late = [
            beats / 4,
            beats * 9 / 10,
            first.clocks + first.input.len() as u64,
        ];
        let cuts = (0..OPENING).chain(late);
        let start = beats.min(4000);
        let episodes = cuts.flat_map(|cycles| [cut(&first, cycles), cut(&sequel, start)]);
        let episodes = episodes.chain([cut(&first, beats / 2), whole(&sequel)]);
        self.add("reset in mid-burst", Stalls::NONE, episodes);

        // The second message waits, so both sides stall.
        let cuts = (1..=8).map(|round| round * OPENING);
        let episodes = cuts.flat_map(|cycles| [cut(&queued, cycles), cut(&sequel, start)]);
        self.add("reset in mid-burst", Stalls::SLOW_SINK, episodes);

        let second_start = queued.frames[1].output_start / self.interface.output_lanes();
        self.add_overlaps(&queued, 1..=4, Some(second_start as u64 + start + 1000));
    }

    fn random_messages(&mut self, count: usize) -> Rc<Traffic> {
        let lengths = [self.lengths.near(1), self.lengths.longest];
        let message = |random: &mut Rng| {
            let bytes = lengths[random.usize(..2)];
            (random_bytes(bytes, random), random.bool())
        };
        let messages: Vec<_> = (0..count).map(|_| message(&mut self.random)).collect();
        Rc::new(self.messages(&messages))
    }

    /// Each with its mode.
    fn messages(&mut self, messages: &[(Vec<u8>, bool)]) -> Traffic {
        let frames: Vec<_> = messages.iter().map(|(frame, _)| frame).collect();
        let self_test = |index: usize| messages[index].1;
        Traffic::with_flags(self.reference, &frames, self_test)
    }
}
