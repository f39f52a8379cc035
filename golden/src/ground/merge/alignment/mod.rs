//! Puts whole recordings on one scale of frame numbers.
//!
//! A counter gives a frame's number only up to a whole number of wraps, and a fade can hide any
//! number of those. So the stations are aligned by what their frames hold:
//!
//! 1. `chain` puts each station's frames in order, without its repeats.
//! 2. `anchors` finds the frames that several stations hold, and that occur only once.
//! 3. `slack` works out how late each frame can come without delaying an anchor.
//! 4. `sweep` numbers the frames in an order that every chain agrees with.
//! 5. `doubt` finds the places where another order would have done as well.

mod anchors;
mod chain;
mod doubt;
mod entry;
mod slack;
mod sweep;

use std::collections::BTreeSet;

use super::Layout;
use super::checker::Checker;
use super::clock::Clock;
use super::numbering::Numbered;
use entry::{Chain, Entry, Fingerprinter, Follower, Rules};
use slack::Slack;
use sweep::Sweep;

/// The longest step that the clock is believed for, so that no sum of steps overflows.
const LONGEST_STEP: i128 = 1 << 36;

/// What the alignment keeps of one recording.
#[derive(Default)]
pub(super) struct Survey {
    entries: Vec<Entry>,
    /// The station's own number for the last record.
    last: Option<i128>,
    first_time: u64,
    fingerprinter: Fingerprinter,
    pub(super) clock: Option<Clock>,
}

impl Survey {
    /// Adds the next record in order of arrival.
    pub(super) fn add(&mut self, numbered: &Numbered, layout: &Layout, checker: &mut Checker) {
        let modulus = layout.counter.modulus();
        let number = match self.entries.last().zip(self.last) {
            Some((entry, last)) => {
                let step = numbered.number - last;
                i128::from(entry.number) + step % (LONGEST_STEP / modulus * modulus)
            }
            None => {
                self.first_time = numbered.record.time;
                numbered.number.rem_euclid(modulus)
            }
        };
        self.last = Some(numbered.number);
        let entry = self.fingerprinter.entry(numbered, layout, checker);
        self.entries.push(Entry {
            number: number as i64,
            ..entry
        });
    }
}

pub(super) struct Alignment {
    /// For each station, the number of each record. The least is not negative.
    pub(super) numbers: Vec<Vec<i64>>,
    /// The frames that follow the one before them only by a guess.
    pub(super) guesses: BTreeSet<i64>,
    pub(super) received: Received,
}

/// The sorted keys of the good frames. A wrong guess may part one from its bad copies, and those
/// must not then be repaired into it.
#[derive(Default)]
pub(super) struct Received(Vec<u64>);

impl Received {
    fn of(chains: &[Chain]) -> Self {
        let distinct = chains.iter().flatten().filter(|entry| entry.is_distinct());
        let mut keys = Vec::from_iter(distinct.map(Entry::key));
        keys.sort_unstable();
        Self(keys)
    }

    pub(super) fn contains(&self, record: &[u8], layout: &Layout) -> bool {
        !self.0.is_empty()
            && self
                .0
                .binary_search(&Fingerprinter::key(record, layout))
                .is_ok()
    }
}

pub(super) fn align(surveys: Vec<Survey>, layout: &Layout, checker: &Checker) -> Alignment {
    let rules = Rules::new(layout, checker);
    // Every tie goes to the first station, so their order must not be that of the files.
    let mut surveys: Vec<_> = surveys.into_iter().enumerate().collect();
    surveys.sort_by(|(_, a), (_, b)| (&a.entries, a.first_time).cmp(&(&b.entries, b.first_time)));

    let clock = surveys.iter().find_map(|(_, survey)| survey.clock);
    let times: Vec<_> = surveys.iter().map(|(_, s)| s.first_time).collect();
    let (mut chains, mut places, mut records) = (Vec::new(), vec![0..0; surveys.len()], 0);
    for (station, Survey { mut entries, .. }) in surveys {
        (entries.iter_mut().zip(records as u32..)).for_each(|(entry, id)| entry.record = id);
        places[station] = records..records + entries.len();
        records += entries.len();
        chains.push(entries);
    }

    let mut followers = chain::straighten(&mut chains, &rules);
    anchors::find(&mut chains, &mut followers, &rules);
    let slack = Slack::of(&chains, &rules);
    let numbers = best_sweep(&chains, &slack, &rules, clock.map(|c| (c, &times[..])));
    drop(slack);
    let guesses = doubt::guesses(&chains, &numbers, &rules);
    let received = Received::of(&chains);

    let mut all = vec![0; records];
    for (entry, number) in (chains.into_iter().flatten()).zip(numbers.into_iter().flatten()) {
        all[entry.record as usize] = number;
    }
    // A leader may have become a follower later.
    for follower in followers.iter().rev() {
        let &Follower { record, leader, by } = follower;
        all[record as usize] = all[leader as usize] + by;
    }
    let least = all.iter().copied().min().unwrap_or(0);
    let shift = least - least.rem_euclid(rules.modulus);
    let shifted = |place: std::ops::Range<usize>| all[place].iter().map(|n| n - shift).collect();
    Alignment {
        numbers: places.into_iter().map(shifted).collect(),
        guesses: guesses.into_iter().map(|number| number - shift).collect(),
        received,
    }
}

/// Groups of stations that share no anchor may come in any order. The one that leaves the fewest
/// frames missing is taken, unless the frames do not overlap in it and the clocks have a say.
fn best_sweep(
    chains: &[Chain],
    slack: &Slack,
    rules: &Rules,
    clocks: Option<(Clock, &[u64])>,
) -> Vec<Vec<i64>> {
    let groups = slack.starts();
    let sweep = |floor: &dyn Fn(usize) -> i64| Sweep::run(chains, slack, rules, floor);
    let sweeps = groups.iter().map(|&(_, start)| sweep(&|_| start));
    let Some(best) = sweeps.min_by_key(|outcome| outcome.span) else {
        return vec![Vec::new(); chains.len()];
    };
    let Some((clock, times)) = clocks.filter(|_| groups.len() > 1 && !best.overlaps) else {
        return best.numbers;
    };

    let members = |group| {
        (0..chains.len()).filter(move |&s| slack.group[s] == group && !chains[s].is_empty())
    };
    let time = |group| members(group).map(|s| times[s]).min().unwrap_or(0);
    let mut groups = groups;
    groups.sort_by_key(|&(group, _)| time(group));
    let (first, origin) = groups[0];
    let (mut floors, mut end) = (vec![origin; chains.len()], origin);
    for (group, start) in groups {
        // Clocks may be far apart, so they put a group no later than the end of those before it.
        let frames = clock.frames(time(first), time(group)).max(0.0) as i64;
        let by_clock = origin.saturating_add(frames) - rules.modulus / 2;
        floors[group] = by_clock.clamp(origin, end);
        let last = members(group).filter_map(|s| slack.latest[s].last()).max();
        let length = last.map_or(0, |last| last - start + 1);
        end = end.max(rules.next(start, floors[group]) + length);
    }
    sweep(&|group| floors[group]).numbers
}
