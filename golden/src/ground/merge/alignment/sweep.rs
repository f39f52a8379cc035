//! Numbers the frames from first to last.
//!
//! An anchor waits until it heads every chain that holds it, so it gets one number. Any other frame
//! takes the first number that its counter allows, unless it has a reason to wait for a later wrap.

use std::cmp::Reverse;

use super::anchors::Walk;
use super::entry::{Chain, Entry, Place, Rules, gap, is_vivid, step};
use super::slack::Slack;

/// How many entries away an anchor may be to vouch for a damaged copy.
const FLANK: usize = 16;

pub(super) struct Outcome {
    /// For each entry of each chain.
    pub(super) numbers: Vec<Vec<i64>>,
    /// From the first number to the last.
    pub(super) span: i64,
    /// Whether stations that share no anchor got a number in common.
    pub(super) overlaps: bool,
}

pub(super) struct Sweep<'a> {
    chains: &'a [Chain],
    slack: &'a Slack,
    rules: &'a Rules,
    walk: Walk<'a>,
    /// The least number that the head of each chain can still get.
    due: Vec<i64>,
    numbers: Vec<Vec<i64>>,
}

impl<'a> Sweep<'a> {
    /// No station starts before the `floor` of its group.
    pub(super) fn run(
        chains: &'a [Chain],
        slack: &'a Slack,
        rules: &'a Rules,
        floor: &dyn Fn(usize) -> i64,
    ) -> Outcome {
        let start = |(chain, &group): (&Chain, _)| {
            (chain.first()).map_or(0, |first| rules.next(first.number, floor(group)))
        };
        let mut sweep = Self {
            chains,
            slack,
            rules,
            walk: Walk::new(chains),
            due: chains.iter().zip(&slack.group).map(start).collect(),
            numbers: (chains.iter().map(|c| Vec::with_capacity(c.len()))).collect(),
        };
        let (mut stations, mut overlaps) = (Vec::new(), false);
        while let Some(number) = sweep.next_due(&mut stations) {
            sweep.choose(&mut stations);
            overlaps |= (stations.iter()).any(|&s| slack.group[s] != slack.group[stations[0]]);
            sweep.take(&stations, number);
        }
        let numbers = sweep.numbers;
        let first = numbers.iter().filter_map(|own| own.first()).min();
        let last = numbers.iter().filter_map(|own| own.last()).max();
        Outcome {
            span: first.zip(last).map_or(0, |(first, last)| last - first),
            numbers,
            overlaps,
        }
    }

    fn stations(&self) -> std::ops::Range<usize> {
        0..self.chains.len()
    }

    fn head(&self, station: usize) -> &'a Entry {
        &self.chains[station][self.walk.heads[station]]
    }

    /// The least number at which a head is ready, and the stations that are due then.
    fn next_due(&mut self, stations: &mut Vec<usize>) -> Option<i64> {
        stations.clear();
        stations.extend(self.stations().filter(|&s| self.walk.is_ready(s)));
        for &station in stations.iter() {
            let due = self.walk.partners(station).map(|s| self.due[s]).max();
            self.due[station] = due?;
        }
        let number = stations.iter().map(|&station| self.due[station]).min()?;
        stations.retain(|&station| self.due[station] == number);
        Some(number)
    }

    /// Keeps those of `stations` whose heads get the number that they are due at.
    fn choose(&mut self, stations: &mut Vec<usize>) {
        stations.sort_by_key(|&station| self.rank(station));
        let mut kept = 0;
        for index in 0..stations.len() {
            let (station, chosen) = (stations[index], &stations[..kept]);
            let is_partner = |&other: &usize| self.head(other).shares_anchor(self.head(station));
            let is_rival = |&other: &usize| self.clash(self.place(station), self.place(other));
            if chosen.iter().any(is_partner)
                || !(chosen.iter().any(is_rival) || self.should_wait(station))
            {
                stations.swap(kept, index);
                kept += 1;
            } else {
                let wraps = (self.lateness(station) / self.rules.modulus).max(1);
                self.due[station] += wraps * self.rules.modulus;
            }
        }
        // The copies of an anchor stay together.
        let chosen = &stations[..kept];
        let whole = |&station: &usize| self.walk.partners(station).all(|s| chosen.contains(&s));
        if !chosen.iter().all(whole) {
            *stations = chosen.iter().copied().filter(whole).collect();
        } else {
            stations.truncate(kept);
        }
    }

    fn take(&mut self, stations: &[usize], number: i64) {
        for &station in stations {
            self.numbers[station].push(number);
            self.walk.heads[station] += 1;
            if self.walk.head(station).is_some() {
                self.due[station] = number + step(&self.chains[station], self.walk.heads[station]);
            }
        }
        for due in self
            .due
            .iter_mut()
            .filter(|due| **due <= number && !stations.is_empty())
        {
            *due = self.rules.next(*due, number + 1);
        }
    }

    fn place(&self, station: usize) -> Place {
        (station, self.walk.heads[station])
    }

    /// The least gap that any holder of the head of `station` has before it.
    fn gap(&self, station: usize) -> i64 {
        let own = |s: usize| {
            let taken = self.due[station] - self.numbers[s].last()?;
            Some(gap(&self.chains[s], self.walk.heads[s], taken))
        };
        (self.walk.partners(station).filter_map(own).min()).unwrap_or(i64::MAX)
    }

    fn is_under_way(&self, station: usize) -> bool {
        self.gap(station) <= self.rules.short_gap
    }

    /// How long the head of `station` can wait without delaying its group.
    fn spare(&self, station: usize) -> i64 {
        let Slack {
            group,
            tied,
            latest,
            ..
        } = self.slack;
        let slack = |s: usize| {
            let index = self.walk.heads[s];
            (index < tied[s] && group[s] == group[station]).then(|| latest[s][index] - self.due[s])
        };
        let least = self.stations().filter_map(slack).min();
        (slack(station).zip(least)).map_or(0, |(own, least)| own - least)
    }

    /// The lowest has the best claim to a number.
    fn rank(&self, station: usize) -> impl Ord + use<> {
        let (gap, left) = (
            self.gap(station),
            self.chains[station].len() - self.walk.heads[station],
        );
        let vague = !self.head(station).is_distinct();
        (
            gap > self.rules.short_gap,
            self.spare(station),
            vague,
            gap,
            Reverse(left),
        )
    }

    /// How much later the head of `station` belongs, by the anchor that follows it.
    fn lateness(&self, station: usize) -> i64 {
        let (gap, index) = (self.gap(station), self.walk.heads[station]);
        match self.slack.belongs_late(station, index, gap) {
            true => self.spare(station),
            false => 0,
        }
    }

    fn should_wait(&self, station: usize) -> bool {
        if self.lateness(station) > 0 {
            return true;
        }
        let has_priority = |other: usize| {
            self.walk.is_ready(other)
                && (self.is_under_way(other) || self.spare(other) < self.spare(station))
        };
        !self.is_under_way(station)
            && (self.stations())
                .any(|s| s != station && has_priority(s) && self.collides(station, s))
    }

    /// The entries from the head of `station` to its next long gap, with the numbers they are due.
    fn run_of(&self, station: usize) -> impl Iterator<Item = (usize, i64)> {
        let (chain, head) = (&self.chains[station], self.walk.heads[station]);
        let shift = self.due[station] - chain[head].number;
        let goes_on = move |&i: &usize| gap(chain, i, step(chain, i)) <= self.rules.short_gap;
        let indices = std::iter::once(head).chain((head + 1..chain.len()).take_while(goes_on));
        indices.map(move |index| (index, chain[index].number + shift))
    }

    /// Whether the run that `station` would start meets a different frame in the run of `other`.
    fn collides(&self, station: usize, other: usize) -> bool {
        let (own, theirs) = (&self.chains[station], &self.chains[other]);
        // Wraps may hide just before an anchor, so a run is rigid only up to one.
        let is_anchored = self.head(station).anchor != 0;
        let run = || (self.run_of(station)).take_while(|&(i, _)| is_anchored || own[i].anchor == 0);
        let may_slip = self.spare(other) > self.spare(station);
        let others = (self.run_of(other)).take_while(|&(i, _)| !may_slip || theirs[i].anchor == 0);
        let mut others = others.peekable();
        for (index, number) in run() {
            while others.next_if(|&(_, due)| due < number).is_some() {}
            match others.peek() {
                None => break,
                Some(&(i, due)) if due == number && own[index].shares_anchor(&theirs[i]) => break,
                Some(&(i, due)) if due == number && self.clash((station, index), (other, i)) => {
                    // Idle frames alone, among frames that are known, each go where they fit.
                    return self.slack.group[station] != self.slack.group[other]
                        || run().any(|(index, _)| own[index].is_distinct());
                }
                Some(_) => {}
            }
        }
        false
    }

    /// Whether two entries cannot be copies of one frame.
    fn clash(&self, (a, i): Place, (b, j): Place) -> bool {
        let (one, other) = (&self.chains[a][i], &self.chains[b][j]);
        // Any check passes some damaged copies. The stronger it is, the more must speak for that.
        let is_damage = || {
            let in_step = self.slack.group[a] == self.slack.group[b]
                && self.slack.latest[a][i] == self.slack.latest[b][j];
            let is_alike = in_step && one.resembles(other);
            let is_flanked =
                (in_step || self.rules.wraps_seldom()) && self.is_flanked((a, i), (b, j));
            match self.rules.strong_check {
                true => is_alike && is_flanked,
                false => is_alike && is_vivid(&self.chains[a], i) || is_flanked,
            }
        };
        one.differs(other) && !is_damage()
    }

    /// Whether two entries have a frame in common on each side, near by and equally far from both.
    /// If the counter seldom wraps, an idle frame will do, and so will the end of a chain.
    fn is_flanked(&self, (a, i): Place, (b, j): Place) -> bool {
        let (own, other, lenient) = (&self.chains[a], &self.chains[b], self.rules.wraps_seldom());
        let shift = other[j].number - own[i].number;
        let is_common = |entry: &Entry| {
            let place = other.binary_search_by_key(&(entry.number + shift), |e| e.number);
            place.is_ok_and(|k| other[k].shares_anchor(entry) || lenient && other[k].equals(entry))
        };
        let before = own[..i].iter().rev().take(FLANK).any(is_common);
        let after = own[i..].iter().take(FLANK).any(is_common);
        let starts = lenient && i.min(j) < FLANK;
        let ends = lenient && (own.len() - i).min(other.len() - j) < FLANK;
        (before || starts) && (after || ends)
    }
}
