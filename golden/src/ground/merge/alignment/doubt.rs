//! Finds the places where the order of the frames is a guess.
//!
//! Short gaps and anchors join the frames into stretches, within which the order is taken as known.
//! From one stretch to the next it is known only if some station heard both.

use super::anchors::Walk;
use super::entry::{Chain, Place, Rules, gap, step};

/// The numbers of the frames that follow the one before them only by a guess.
pub(super) fn guesses(chains: &[Chain], numbers: &[Vec<i64>], rules: &Rules) -> Vec<i64> {
    let stretches = Stretches::of(chains, numbers, rules);
    // Wraps that show in no counter could as well lie a few frames earlier or later.
    let hides_wraps = |station: usize, index: usize| {
        let (chain, own) = (&chains[station], &numbers[station]);
        (1..chain.len()).contains(&index)
            && gap(chain, index, step(chain, index)) <= rules.short_gap
            && own[index] - own[index - 1] > step(chain, index)
    };
    let is_shaky =
        |frame: &[Place]| (frame.iter()).all(|&(s, i)| hides_wraps(s, i) || hides_wraps(s, i + 1));

    let (mut heads, mut guesses) = (vec![0; chains.len()], Vec::new());
    let (mut frame, mut previous, mut current) = (Vec::new(), Vec::<Place>::new(), None);
    while let Some(&number) = (numbers.iter().zip(&heads).filter_map(|(n, &i)| n.get(i))).min() {
        let places = || heads.iter().copied().enumerate();
        frame.clear();
        frame.extend(places().filter(|&(s, i)| numbers[s].get(i) == Some(&number)));
        let here = || frame.iter().map(|&place| stretches.at(place));
        let stretch = (here().find(|&stretch| Some(stretch) == current))
            .or_else(|| here().max_by_key(|&stretch| stretches.ends[stretch]));

        let holds_both =
            |(s, i): Place| frame.contains(&(s, i)) && i > 0 && previous.contains(&(s, i - 1));
        let bridges = |(s, i): Place| {
            (1..chains[s].len()).contains(&i)
                && (Some(stretches.at((s, i - 1))), Some(stretches.at((s, i))))
                    == (current, stretch)
                && (numbers[s][i] - numbers[s][i - 1] < rules.modulus || holds_both((s, i)))
        };
        // Bad copies that are not known to be of this frame cannot vouch for a good one's place.
        let mut good = frame.iter().filter(|&&(s, i)| chains[s][i].good).peekable();
        let is_loose = good.peek().is_some()
            && good.all(|&(s, i)| {
                let is_apart = Some(stretches.at((s, i))) != stretch;
                is_apart || chains[s][i].anchor == 0 && is_shaky(&[(s, i)])
            });
        let is_known = previous.is_empty()
            || (stretch == current || places().any(bridges))
                && (places().any(holds_both) || !(is_shaky(&previous) || is_shaky(&frame)));
        if !is_known || is_loose || frame.iter().all(|&(s, i)| chains[s][i].doubtful) {
            guesses.push(number);
        }
        frame.iter().for_each(|&(station, _)| heads[station] += 1);
        current = stretch;
        std::mem::swap(&mut frame, &mut previous);
    }
    guesses
}

struct Stretches {
    /// For each entry of each chain, the run between long gaps that it is in.
    runs: Vec<Vec<u32>>,
    /// For each run, an earlier one in its stretch, or else itself.
    parents: Vec<usize>,
    /// For the first run of each stretch, the stretch's last number.
    ends: Vec<i64>,
}

impl Stretches {
    fn of(chains: &[Chain], numbers: &[Vec<i64>], rules: &Rules) -> Self {
        let (mut runs, mut ends) = (Vec::new(), Vec::new());
        for (chain, own) in chains.iter().zip(numbers) {
            let run = |index: usize| {
                if index > 0 && gap(chain, index, own[index] - own[index - 1]) <= rules.short_gap {
                    ends.pop();
                }
                ends.push(own[index]);
                ends.len() as u32 - 1
            };
            runs.push((0..chain.len()).map(run).collect());
        }
        let parents = (0..ends.len()).collect();
        let mut stretches = Self {
            runs,
            parents,
            ends,
        };
        let (mut walk, mut frame) = (Walk::new(chains), Vec::new());
        while walk.next(&mut frame) {
            for &place in &frame[1..] {
                let (a, b) = (stretches.root(frame[0]), stretches.root(place));
                stretches.parents[a.max(b)] = a.min(b);
                stretches.ends[a.min(b)] = stretches.ends[a].max(stretches.ends[b]);
            }
        }
        for run in 0..stretches.parents.len() {
            stretches.parents[run] = stretches.parents[stretches.parents[run]];
        }
        stretches
    }

    fn root(&mut self, (station, index): Place) -> usize {
        let mut run = self.runs[station][index] as usize;
        while self.parents[run] != run {
            self.parents[run] = self.parents[self.parents[run]];
            run = self.parents[run];
        }
        run
    }

    fn at(&self, (station, index): Place) -> usize {
        self.parents[self.runs[station][index] as usize]
    }
}
