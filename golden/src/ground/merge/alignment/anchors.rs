//! Finds the frames that several stations hold, and walks the chains in step by them.

use std::collections::{HashMap, HashSet};

use super::entry::{Chain, Entry, Follower, Place, Rules, for_each_set, is_vivid, step};

/// Gives every copy of such a frame the same `anchor`. No two anchors cross afterwards.
pub(super) fn find(chains: &mut [Chain], followers: &mut Vec<Follower>, rules: &Rules) {
    let mut anchors = 1..;
    let mut join = |chains: &mut [Chain], set: &[Place]| {
        let anchor = anchors.next().unwrap_or(0);
        set.iter().for_each(|&(s, i)| chains[s][i].anchor = anchor);
    };
    let one_each = |set: &[Place]| set.windows(2).all(|pair| pair[0].0 != pair[1].0);

    let payload = |entry: &Entry| entry.is_distinct().then_some(entry.payload);
    for_each_set(chains, payload, |chains, set| {
        match one_each(set) && !is_coincidence(chains, set, rules) {
            true => join(chains, set),
            false => set.iter().for_each(|&(s, i)| chains[s][i].idle = true),
        }
    });

    // Where stations overlap the signal is often weak, so damaged copies must serve too.
    if !rules.strong_check || chains.iter().flatten().any(|entry| !entry.good) {
        for_each_set(
            chains,
            |entry| Some(entry.sample),
            |chains, set| {
                let entries = || set.iter().map(|&(s, i)| &chains[s][i]);
                let agree = |a: &Entry, b: &Entry| {
                    !a.idle && rules.same_counter(a, b) && !(rules.strong_check && a.differs(b))
                };
                if one_each(set)
                    && entries().any(|entry| entry.anchor == 0)
                    && entries().all(|a| entries().all(|b| agree(a, b)))
                    && set.iter().all(|&(s, i)| is_vivid(&chains[s], i))
                {
                    join(chains, set);
                }
            },
        );
    }
    uncross(chains, followers);

    // Idle and damaged frames prove little alone, but an anchor holds those next to it in place.
    for direction in [1, -1] {
        let (mut walk, mut frame, mut sets) = (Walk::new(chains), Vec::new(), Vec::new());
        while walk.next(&mut frame) {
            sets.extend(neighbours(chains, &frame, direction));
        }
        while let Some(set) = sets.pop() {
            join(chains, &set);
            sets.extend(neighbours(chains, &set, direction));
        }
    }
}

/// The copies of the next frame in `direction`, if it has several that are no anchor yet.
fn neighbours(chains: &[Chain], frame: &[Place], direction: isize) -> Option<Vec<Place>> {
    let neighbour = |&(station, index): &Place| {
        let (chain, next) = (&chains[station], index.checked_add_signed(direction)?);
        let is_free = chain.get(next)?.anchor == 0 && step(chain, index.max(next)) == 1;
        is_free.then_some((station, next))
    };
    let places = || frame.iter().filter_map(neighbour);
    let agree = |(s, i): Place, (t, j): Place| {
        let (own, other) = (&chains[s][i], &chains[t][j]);
        own.equals(other)
            || !own.differs(other) && own.resembles(other) && !own.idle && is_vivid(&chains[s], i)
    };
    let copies = |first: Place| places().filter(move |&other| agree(first, other));
    // A good copy is asked first, so that no bad one links two that differ.
    let has_good = places().any(|(s, i)| chains[s][i].good);
    let mut firsts = places().filter(|&(s, i)| chains[s][i].good == has_good);
    Some(copies(firsts.find(|&first| copies(first).count() > 1)?).collect())
}

/// Whether the frames on both sides of a match differ between every two stations.
fn is_coincidence(chains: &[Chain], set: &[Place], rules: &Rules) -> bool {
    let sides = |&(station, index): &Place| {
        let chain = &chains[station];
        let inside = index > 0 && index + 1 < chain.len();
        (inside && step(chain, index) == 1 && step(chain, index + 1) == 1)
            .then(|| [&chain[index - 1], &chain[index + 1]])
    };
    let conflict = |a: &Entry, b: &Entry| a.differs(b) && (rules.strong_check || !a.resembles(b));
    let clash = |a, b| {
        (sides(a).zip(sides(b))).is_some_and(|(a, b)| conflict(a[0], b[0]) && conflict(a[1], b[1]))
    };
    (set.iter().enumerate()).all(|(index, a)| set[..index].iter().all(|b| clash(a, b)))
}

/// Where stations disagree about the order, the copy that is furthest from its place leaves its
/// chain and follows another.
fn uncross(chains: &mut [Chain], followers: &mut Vec<Follower>) {
    let (mut walk, mut removed) = (Walk::new(chains), HashSet::new());
    let mut copies: HashMap<u32, Vec<Place>> = HashMap::new();
    let mut frame = Vec::new();
    loop {
        while walk.next(&mut frame) {}
        if copies.is_empty() {
            for (station, chain) in chains.iter().enumerate() {
                for (index, entry) in chain.iter().enumerate().skip(walk.heads[station]) {
                    copies
                        .entry(entry.anchor)
                        .or_default()
                        .push((station, index));
                }
            }
        }
        let furthest = |station: usize| {
            let others = copies[&walk.head(station)?.anchor].iter();
            let others = others.filter(|&&(s, i)| i > walk.heads[s]);
            let distances = others.map(|&(s, i)| (i - walk.heads[s], station, (s, i)));
            distances.min()
        };
        let Some((_, station, (other, index))) = (0..chains.len()).filter_map(furthest).max()
        else {
            break;
        };
        let entry = &chains[station][walk.heads[station]];
        followers.push(Follower::copy(entry, &chains[other][index]));
        removed.insert((station, walk.heads[station]));
        walk.holders[entry.anchor as usize] -= 1;
        walk.heads[station] += 1;
    }
    for &(station, index) in &removed {
        for &(s, i) in &copies[&chains[station][index].anchor] {
            chains[s][i].doubtful = true;
        }
    }
    for (station, chain) in chains
        .iter_mut()
        .enumerate()
        .filter(|_| !removed.is_empty())
    {
        let mut indices = 0..;
        chain.retain(|_| {
            indices
                .next()
                .is_some_and(|i| !removed.contains(&(station, i)))
        });
    }
}

/// A place in every chain, which moves on one frame at a time.
pub(super) struct Walk<'a> {
    chains: &'a [Chain],
    /// For each anchor, how many stations hold it.
    holders: Vec<u32>,
    /// How many entries of each chain are done.
    pub(super) heads: Vec<usize>,
    backwards: bool,
}

impl<'a> Walk<'a> {
    pub(super) fn new(chains: &'a [Chain]) -> Self {
        let anchors = || chains.iter().flatten().map(|entry| entry.anchor as usize);
        let mut holders = vec![0; anchors().max().unwrap_or(0) + 1];
        anchors().for_each(|anchor| holders[anchor] += 1);
        Self {
            chains,
            holders,
            heads: vec![0; chains.len()],
            backwards: false,
        }
    }

    pub(super) fn backwards(chains: &'a [Chain]) -> Self {
        Self {
            backwards: true,
            ..Self::new(chains)
        }
    }

    fn index(&self, station: usize) -> Option<usize> {
        let (done, length) = (self.heads[station], self.chains[station].len());
        (done < length).then(|| {
            if self.backwards {
                length - 1 - done
            } else {
                done
            }
        })
    }

    pub(super) fn head(&self, station: usize) -> Option<&'a Entry> {
        Some(&self.chains[station][self.index(station)?])
    }

    /// The stations whose head is known to be the same frame as that of `station`, and itself.
    pub(super) fn partners(&self, station: usize) -> impl Iterator<Item = usize> {
        let anchor = self.head(station).map_or(0, |head| head.anchor);
        let holds = move |s: usize| anchor != 0 && self.head(s).is_some_and(|h| h.anchor == anchor);
        (0..self.chains.len()).filter(move |&other| other == station || holds(other))
    }

    /// Whether no station has a frame left that must come before the head of `station`.
    pub(super) fn is_ready(&self, station: usize) -> bool {
        self.head(station).is_some_and(|head| {
            head.anchor == 0
                || self.partners(station).count() == self.holders[head.anchor as usize] as usize
        })
    }

    /// Moves past a frame that is ready, if there is one, and puts its copies in `frame`.
    pub(super) fn next(&mut self, frame: &mut Vec<Place>) -> bool {
        frame.clear();
        if let Some(station) = (0..self.chains.len()).find(|&station| self.is_ready(station)) {
            frame.extend((self.partners(station)).filter_map(|s| Some((s, self.index(s)?))));
            frame.iter().for_each(|&(s, _)| self.heads[s] += 1);
        }
        !frame.is_empty()
    }
}
