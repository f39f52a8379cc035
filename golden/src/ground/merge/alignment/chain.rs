//! Turns each station's records, in order of arrival, into a chain of its frames.
//!
//! A counter that steps back shows a repeat, a late record, or a fade of nearly a wrap. Only what
//! the frames hold can tell which.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::entry::{Chain, Entry, Follower, Rules, for_each_set, is_vivid, step};
use crate::ground::merge::counter::FURTHEST_BACK;

/// If this many frames come back with each wrap, the data is a pattern and proves no repeat.
const PATTERN_FRAMES: usize = 16;
/// How far on a late record's station must take up its sequence again.
const MOST_LATE_RECORDS: usize = 64;
/// How many bad records in a row may be numbered by the gap that they fill.
const MOST_FILLERS: usize = 16;
/// How many good frames of a repeat may come before the first that is seen to be one.
const MOST_UNMATCHED_REPEATS: usize = 8;

/// Gives the records that it takes out of the chains.
pub(super) fn straighten(chains: &mut [Chain], rules: &Rules) -> Vec<Follower> {
    let (mut followers, mut strays) = (Vec::new(), Vec::new());
    for chain in chains.iter_mut() {
        fill_gaps(chain, rules);
        keep_credible(chain, &mut followers, &mut strays, rules);
    }
    recognise(&strays, chains, &mut followers);
    let twins = mark_idle(chains, rules);
    for chain in chains {
        let mut builder = Builder {
            chain: Vec::with_capacity(chain.len()),
            followers: &mut followers,
            rules,
        };
        builder.add_all(chain, &twins);
        *chain = builder.chain;
    }
    followers
}

/// Bad records that just fill a gap in the counts are its frames, whatever their own counters say.
fn fill_gaps(entries: &mut [Entry], rules: &Rules) {
    let mut excess = 0;
    for start in 1..entries.len() {
        entries[start].number -= excess;
        if step(entries, start) == 1 || entries[start].timed && rules.has_time {
            continue;
        }
        let first = entries[start - 1].number + 1;
        let due = |index: usize| first + (index - start) as i64;
        let off = |index: usize| entries[index].number - excess - due(index);
        let mut ends = (start + 1..entries.len().min(start + MOST_FILLERS))
            .take_while(|&end| !entries[end - 1].good);
        if let Some(end) = ends.find(|&end| entries[end].as_read && off(end) % rules.modulus == 0) {
            excess += off(end);
            for (index, entry) in (start..).zip(&mut entries[start..end]) {
                // The excess is yet to be taken off all but the first.
                entry.number = due(index) + if index > start { excess } else { 0 };
                entry.as_read = false;
            }
        }
    }
}

/// A bad record's number is believed only if a neighbour's counter bears it out. The others, the
/// strays, follow the record on their side of the longest gap.
fn keep_credible(
    entries: &mut Vec<Entry>,
    followers: &mut Vec<Follower>,
    strays: &mut Vec<u64>,
    rules: &Rules,
) {
    let in_sequence = |index: usize| {
        (1..entries.len()).contains(&index)
            && entries[index - 1].as_read
            && entries[index].as_read
            && step(entries, index) == 1
    };
    let is_credible = |&i: &usize| entries[i].good || in_sequence(i) || in_sequence(i + 1);
    let mut credible: Vec<_> = (0..entries.len()).filter(is_credible).collect();
    if credible.is_empty() {
        credible.extend((!entries.is_empty()).then_some(0));
    }
    let (mut kept, mut before, mut excess) = (Vec::with_capacity(credible.len()), None::<usize>, 0);
    for after in credible.into_iter().map(Some).chain([None]) {
        let between = before.map_or(0, |index| index + 1)..after.unwrap_or(entries.len());
        let mut split = before.map_or(0, |_| entries.len());
        if let Some(after) = after {
            let mut entry = entries[after];
            if let Some(before) = before {
                let steps = before + 1..=after;
                split = (steps.clone().max_by_key(|&i| step(entries, i).abs())).unwrap_or(after);
                entry.timed = entries[steps].iter().all(|entry| entry.timed);
                // A little noise must not pass for a whole wrap.
                let short = entry.number - entries[before].number - rules.modulus;
                if !entry.timed
                    && short > 0
                    && (1..rules.modulus / 2).contains(&(between.len() as i64))
                {
                    excess += rules.modulus;
                }
            }
            entry.number -= excess;
            kept.push(entry);
        }
        for index in between {
            let leader = if index < split { before } else { after };
            followers.extend(leader.map(|leader| Follower::new(&entries[index], &entries[leader])));
            strays.push(entries[index].sample);
        }
        before = after;
    }
    *entries = kept;
}

/// A stray whose sample is that of just one frame is a copy of it, whatever its counter says.
fn recognise(strays: &[u64], chains: &[Chain], followers: &mut [Follower]) {
    let mut found: HashMap<u64, Vec<&Entry>> = strays.iter().map(|&s| (s, Vec::new())).collect();
    for chain in chains {
        for (index, entry) in chain.iter().enumerate() {
            if let Some(all) = found.get_mut(&entry.sample) {
                // A second witness against the sample is as good as many.
                let vivid = is_vivid(chain, index);
                all.extend((!vivid || all.is_empty()).then_some(entry));
                all.extend((!vivid || all[0].payload != entry.payload).then_some(entry));
                all.truncate(2);
            }
        }
    }
    for (follower, sample) in followers.iter_mut().zip(strays) {
        if let [only] = found[sample][..] {
            (follower.leader, follower.by) = (only.record, 0);
        }
    }
}

/// Marks the entries whose payload comes with several counters, or comes back without a break.
/// For each other record that its station had before, gives the index of the first.
fn mark_idle(chains: &mut [Chain], rules: &Rules) -> HashMap<u32, usize> {
    let breaks = |chain: &Chain| -> Vec<usize> {
        (1..chain.len()).filter(|&i| step(chain, i) != 1).collect()
    };
    let breaks: Vec<_> = chains.iter().map(breaks).collect();
    let run = |(station, index): (usize, usize)| breaks[station].partition_point(|&b| b <= index);
    let (mut twins, mut patterned) = (HashMap::new(), 0);
    let (mut seconds, mut comes_thrice) = (Vec::new(), false);
    let payload = |entry: &Entry| entry.good.then_some(entry.payload);
    for_each_set(chains, payload, |chains, set| {
        let first = chains[set[0].0][set[0].1];
        let mut idle = (set.iter().map(|&(s, i)| &chains[s][i]))
            .any(|entry| entry.differs(&first) || !rules.same_counter(entry, &first));
        let own_sets = set.chunk_by(|a, b| a.0 == b.0).filter(|own| own.len() > 1);
        for own in own_sets.take(if idle { 0 } else { set.len() }) {
            let (chain, original) = (&chains[own[0].0], own[0].1);
            let unbroken = own.windows(2).any(|pair| run(pair[0]) == run(pair[1]));
            let wraps: HashSet<_> = own.iter().map(|&(_, i)| chain[i].number).collect();
            patterned += usize::from(unbroken || wraps.len() > 2);
            idle |= unbroken;
            comes_thrice |= wraps.len() > 2;
            seconds.extend(unbroken.then_some(own[1]));
            twins.extend(own[1..].iter().map(|&(_, i)| (chain[i].record, original)));
        }
        let witnessed = set.iter().any(|place| place.0 != set[0].0);
        for &(station, index) in set {
            let entry = &mut chains[station][index];
            (entry.idle, entry.witnessed) = (idle, witnessed);
        }
    });
    if patterned >= PATTERN_FRAMES {
        twins.clear();
        // What comes back only once may as well be a repeat of exactly one wrap.
        for (station, index) in seconds {
            chains[station][index].doubtful = !comes_thrice;
        }
    }
    twins
}

/// Where each run ends: before a step that is long or goes back, and before a repeat.
fn run_ends(
    entries: &[Entry],
    original: impl Fn(&Entry) -> Option<usize>,
    rules: &Rules,
) -> BTreeSet<usize> {
    let (mut ends, mut last_twin) = (BTreeSet::new(), (0, None));
    for index in 1..entries.len() {
        if !(1..=rules.short_gap.max(1)).contains(&step(entries, index)) {
            ends.insert(index);
        }
        let Some(original) = original(&entries[index]) else {
            continue;
        };
        let lag = Some(entries[index].number - entries[original].number);
        if lag != last_twin.1 {
            // A repeat may start with frames that were bad the first time.
            let mut distinct = 0;
            let starts = (last_twin.0 + 1..=index).rev().take_while(|&start| {
                distinct += usize::from(entries[start].is_distinct());
                distinct <= MOST_UNMATCHED_REPEATS
            });
            ends.extend(starts.max_by_key(|&start| (step(entries, start) - 1).abs()));
        }
        last_twin = (index, lag);
    }
    ends.extend((!entries.is_empty()).then_some(entries.len()));
    ends
}

/// Whether another station holds the first distinct frame of these, or else any of the idle ones.
fn is_witnessed<'a>(entries: impl Iterator<Item = &'a Entry> + Clone) -> bool {
    let mut near = entries.take(FURTHEST_BACK);
    let distinct = near.clone().find(|entry| entry.is_distinct());
    distinct.map_or_else(|| near.any(|e| e.witnessed), |entry| entry.witnessed)
}

struct Builder<'a> {
    chain: Chain,
    followers: &'a mut Vec<Follower>,
    rules: &'a Rules,
}

/// What a run of records has in common with the frames that have its numbers already.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Overlap {
    Nothing,
    Unlike,
    Alike,
    SameIdle,
    Same,
    Conflict,
}

impl Builder<'_> {
    /// Takes the entries in runs that go forward by short steps.
    fn add_all(&mut self, entries: &mut [Entry], twins: &HashMap<u32, usize>) {
        let original = |entry: &Entry| twins.get(&entry.record).filter(|_| entry.is_distinct());
        let repeats = entries.iter().any(|entry| original(entry).is_some());
        let (mut start, mut shift) = (0, 0);
        for end in run_ends(entries, |entry| original(entry).copied(), self.rules) {
            let (earlier, rest) = entries.split_at_mut(start);
            let (run, later) = rest.split_at_mut(end - start);

            // However far back it goes, a run that matches earlier frames is a repeat.
            let replay = (run.iter())
                .find_map(|entry| Some(earlier.get(*original(entry)?)?.number - entry.number))
                .filter(|&shift| self.overlap(run, shift) == Overlap::Same);
            shift = replay.unwrap_or(shift);

            let (top, first) = (self.top(), run[0].number + shift);
            let overlap = self.overlap(run, shift);
            let is_new = match overlap {
                _ if first > top => false,
                Overlap::Nothing => !self.is_late(run.iter().chain(&*later), shift),
                Overlap::Unlike | Overlap::Conflict => true,
                // Unless something could tell a repeat from a fade of nearly a wrap, keep both.
                Overlap::SameIdle => {
                    let is_spanned = is_witnessed(earlier.iter().rev())
                        && is_witnessed(run.iter().chain(&*later));
                    !(repeats || self.rules.has_time || is_spanned)
                }
                Overlap::Alike | Overlap::Same => false,
            };
            if is_new {
                shift += self.rules.next(first, top + 1) - first;
            }
            run[0].timed &=
                !is_new && replay.is_none() && earlier.last().is_none_or(|e| e.number == top);
            run.iter_mut().for_each(|entry| entry.number += shift);
            run[0].doubtful |= overlap == Overlap::SameIdle && is_new;
            self.add(run, overlap == Overlap::SameIdle && !is_new);
            start = end;
        }
    }

    fn top(&self) -> i64 {
        self.chain.last().map_or(i64::MIN, |last| last.number)
    }

    fn find(&self, number: i64) -> Result<usize, usize> {
        (self.chain).binary_search_by_key(&number, |entry| entry.number)
    }

    fn overlap(&self, run: &[Entry], shift: i64) -> Overlap {
        let old = (run.iter()).take_while(|entry| entry.number + shift <= self.top());
        let compare = |entry: &Entry| {
            let other = &self.chain[self.find(entry.number + shift).ok()?];
            Some(match entry.equals(other) {
                true if entry.idle => Overlap::SameIdle,
                true => Overlap::Same,
                false if entry.differs(other) => Overlap::Conflict,
                false if entry.resembles(other) => Overlap::Alike,
                false => Overlap::Unlike,
            })
        };
        old.filter_map(compare).max().unwrap_or(Overlap::Nothing)
    }

    /// Whether records that fill a gap in the chain came late: the sequence then goes on.
    fn is_late<'e>(&self, entries: impl Iterator<Item = &'e Entry>, shift: i64) -> bool {
        let mut ahead = entries
            .take(MOST_LATE_RECORDS)
            .map(|e| e.number + shift - self.top());
        self.rules.has_time || ahead.find(|&frames| frames > 0) == Some(1)
    }

    /// Repeats that are all `idle` may really be the frames of a later wrap.
    fn add(&mut self, run: &[Entry], idle: bool) {
        let top = self.top();
        let (old, new) = run.split_at(run.partition_point(|entry| entry.number <= top));
        for entry in old {
            let index = match self.find(entry.number) {
                Ok(index) => index,
                Err(index) => {
                    let timed = false;
                    self.chain.insert(index, Entry { timed, ..*entry });
                    continue;
                }
            };
            let (held, mut spare) = (&mut self.chain[index], *entry);
            if entry.good && !held.good {
                spare.timed = held.timed;
                std::mem::swap(held, &mut spare);
            }
            held.doubtful |= idle;
            let leader = new.first().filter(|_| idle).unwrap_or(held);
            self.followers.push(Follower::new(&spare, leader));
        }
        self.chain.extend(new);
    }
}
