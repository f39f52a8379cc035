//! How late each frame can come without delaying an anchor, as in a critical-path schedule.
//!
//! Between two anchors, a station that counted fewer frames than another has missed whole wraps.
//! They most likely fell in its longest gap.

use super::anchors::Walk;
use super::entry::{Chain, Rules, gap, step};

/// The grip of a frame that nothing draws to its latest number.
const LOOSE: u16 = u16::MAX;

pub(super) struct Slack {
    /// For each station, the first of those to which anchors link it.
    pub(super) group: Vec<usize>,
    /// For each station, how many of its entries come no later than its last anchor.
    pub(super) tied: Vec<usize>,
    pub(super) latest: Vec<Vec<i64>>,
    /// The longest gap on the way from an entry to an anchor that cannot move, if that is short.
    grip: Vec<Vec<u16>>,
}

impl Slack {
    pub(super) fn of(chains: &[Chain], rules: &Rules) -> Self {
        let last_anchor = |chain: &Chain| chain.iter().rposition(|entry| entry.anchor != 0);
        let mut slack = Self {
            group: (0..chains.len()).collect(),
            tied: (chains.iter().map(|c| last_anchor(c).map_or(0, |i| i + 1))).collect(),
            latest: chains.iter().map(|chain| vec![0; chain.len()]).collect(),
            grip: chains.iter().map(|c| vec![LOOSE; c.len()]).collect(),
        };
        let earliest = slack.find_earliest(chains, rules);
        slack.find_latest(chains, &earliest);
        slack.find_grips(chains, &earliest, rules);
        slack
    }

    /// Each group that has frames, and the number with which it starts.
    pub(super) fn starts(&self) -> Vec<(usize, i64)> {
        let stations = || 0..self.group.len();
        let start = |group| {
            let members = stations().filter(|&station| self.group[station] == group);
            Some((
                group,
                *members.filter_map(|s| self.latest[s].first()).min()?,
            ))
        };
        stations().filter_map(start).collect()
    }

    /// Whether an entry is held more firmly by what follows than by the `gap` before it.
    pub(super) fn belongs_late(&self, station: usize, index: usize, gap: i64) -> bool {
        let grip = self.grip[station][index];
        grip != LOOSE && gap > i64::from(grip)
    }

    fn find_earliest(&mut self, chains: &[Chain], rules: &Rules) -> Vec<Vec<i64>> {
        let (mut walk, mut frame) = (Walk::new(chains), Vec::new());
        let mut earliest = self.latest.clone();
        while walk.next(&mut frame) {
            let bound = |&(s, i): &(usize, usize)| match i {
                0 => rules.next(chains[s][0].number, 0),
                _ => earliest[s][i - 1] + step(&chains[s], i),
            };
            let number = frame.iter().map(bound).max().unwrap_or(0);
            for &(station, index) in &frame {
                earliest[station][index] = number;
                let (a, b) = (self.group[frame[0].0], self.group[station]);
                if a != b {
                    let joined = self.group.iter_mut().filter(|group| **group == a.max(b));
                    joined.for_each(|group| *group = a.min(b));
                }
            }
        }
        earliest
    }

    fn find_latest(&mut self, chains: &[Chain], earliest: &[Vec<i64>]) {
        let (mut walk, mut frame) = (Walk::backwards(chains), Vec::new());
        while walk.next(&mut frame) {
            let bound = |&(s, i): &(usize, usize)| {
                Some(self.latest[s].get(i + 1)? - step(&chains[s], i + 1))
            };
            let number = frame.iter().filter_map(bound).min();
            for &(station, index) in &frame {
                self.latest[station][index] = number.unwrap_or(earliest[station][index]);
            }
        }
    }

    fn find_grips(&mut self, chains: &[Chain], earliest: &[Vec<i64>], rules: &Rules) {
        let (mut walk, mut frame) = (Walk::backwards(chains), Vec::new());
        let latest = &self.latest;
        let is_fixed = |s: usize, i: usize| i < self.tied[s] && latest[s][i] == earliest[s][i];
        while walk.next(&mut frame) {
            let (station, index) = frame[0];
            let (entry, number) = (&chains[station][index], latest[station][index]);
            let is_rival = |s: usize| {
                let held = latest[s].binary_search(&number);
                held.is_ok_and(|i| is_fixed(s, i) && chains[s][i].differs(entry))
            };
            let mut group = (0..chains.len()).filter(|&s| self.group[s] == self.group[station]);
            if latest[station][index] == earliest[station][index] || group.any(is_rival) {
                continue;
            }
            let by_next = |&(s, i): &(usize, usize)| {
                let (chain, taken) = (&chains[s], latest[s].get(i + 1)? - number);
                let gap = Some(gap(chain, i + 1, taken)).filter(|&gap| gap <= rules.short_gap)?;
                let beyond = if is_fixed(s, i + 1) {
                    0
                } else {
                    self.grip[s][i + 1]
                };
                Some(beyond.max(gap as u16))
            };
            let grip = frame.iter().filter_map(by_next).min().unwrap_or(LOOSE);
            frame.iter().for_each(|&(s, i)| self.grip[s][i] = grip);
        }
    }
}
