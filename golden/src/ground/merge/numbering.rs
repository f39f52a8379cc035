//! Gives each record of one station its frame number, which does not wrap.
//!
//! A counter that breaks the sequence is damaged, or else frames were missed or repeated. Each
//! explanation has a cost, in bits of surprise, and the numbering with the least total wins. The
//! choice is left open until later records have settled it.

use std::collections::VecDeque;

use super::Layout;
use super::checker::Checker;
use super::clock::Clock;
use super::counter::FURTHEST_BACK;
use super::records::Record;
use super::surprise::{Steps, damage_cost};

/// How many records are left open at most, and are searched for one that can be trusted.
pub(super) const LOOK_AHEAD: usize = 256;
/// This many counters in sequence settle all before them, as does one with a strong check.
const SETTLING_STREAK: u8 = 3;
const MOST_GUESSES: usize = 4;

/// A record with its number.
#[derive(Debug)]
pub(super) struct Numbered {
    pub(super) number: i128,
    /// Whether the counter may have wrapped unseen just before it.
    pub(super) adrift: bool,
    pub(super) record: Record,
}

/// One number for a record, with the cheapest way to it.
#[derive(Clone, Copy, Debug)]
struct Guess {
    number: i128,
    cost: f64,
    /// The cost of its dearest step that no later counter has borne out: the way back, if it is wrong.
    debt: f64,
    /// Which guess for the record before.
    parent: usize,
    streak: u8,
    adrift: bool,
}

#[derive(Debug, Default)]
pub(super) struct Numbering {
    pub(super) clock: Option<Clock>,
    /// The number and time of the last record that is settled.
    settled: Option<(i128, u64)>,
    /// The last number that a run of counters bore out.
    anchor: Option<i128>,
    /// Records of noise that came before the first that could be numbered.
    pub(super) leading_noise: u64,
    /// The records since the last that is settled, each with its guesses, the cheapest first.
    open: Vec<(Record, Vec<Guess>)>,
}

impl Numbering {
    /// Takes a record, which those in `ahead` follow, and gives `out` any that are now settled.
    pub(super) fn push(
        &mut self,
        record: Record,
        ahead: &VecDeque<Record>,
        (layout, checker): (&Layout, &mut Checker),
        out: &mut Vec<Numbered>,
    ) {
        if let (Some((last, time)), []) = (self.settled, &self.open[..])
            && record.counter == layout.counter.wrap(last + 1)
            && self.clock.map_or_else(
                || record.good || is_followed(&record, ahead.front(), layout),
                |clock| clock.frames(time, record.time) < 1.5,
            )
        {
            self.anchor = Some(last + 1);
            self.settled = Some((last + 1, record.time));
            let (number, adrift) = (last + 1, false);
            return out.push(Numbered {
                number,
                adrift,
                record,
            });
        }
        let guesses = self.guesses(&record, ahead, layout, checker);
        let Some(best) = guesses.first() else {
            return self.leading_noise += 1;
        };
        let proven = record.good && checker.is_trusted();
        let settles = best.streak >= if proven { 1 } else { SETTLING_STREAK };
        self.anchor = settles.then_some(best.number).or(self.anchor);
        self.open.push((record, guesses));
        if settles || self.open.len() >= LOOK_AHEAD {
            self.settle(false, out);
        }
    }

    /// Decides on the cheapest numbering of the open records.
    pub(super) fn settle(&mut self, at_end: bool, out: &mut Vec<Numbered>) {
        let Some((last, guesses)) = self.open.last() else {
            return;
        };
        // At the end of a recording, one good record is proof enough of a jump.
        let total = |guess: &Guess| guess.cost + if at_end { 0.0 } else { guess.debt };
        let cheapest =
            (0..guesses.len()).min_by(|&a, &b| total(&guesses[a]).total_cmp(&total(&guesses[b])));
        let (start, mut chosen) = (out.len(), cheapest.unwrap_or(0));
        self.settled = Some((guesses[chosen].number, last.time));
        for (record, guesses) in self.open.drain(..).rev() {
            let Guess {
                number,
                adrift,
                parent,
                ..
            } = guesses[chosen];
            out.push(Numbered {
                number,
                adrift,
                record,
            });
            chosen = parent;
        }
        out[start..].reverse();
    }

    fn guesses(
        &self,
        record: &Record,
        ahead: &VecDeque<Record>,
        layout: &Layout,
        checker: &mut Checker,
    ) -> Vec<Guess> {
        let start = |number| Guess {
            number,
            cost: 0.0,
            debt: 0.0,
            parent: 0,
            streak: 0,
            adrift: true,
        };
        let readings = self.readings(record, ahead, layout, checker.is_trusted());
        let settled = self.settled.map(|(number, time)| ([start(number)], time));
        let open = self.open.last().map(|(last, all)| (&all[..], last.time));
        let mut guesses = Vec::new();
        match open.or(settled.as_ref().map(|(one, time)| (&one[..], *time))) {
            None => guesses.extend(readings.into_iter().map(start)),
            Some((parents, time)) => {
                let steps = Steps {
                    counter: layout.counter,
                    anchor: self.anchor.filter(|_| !layout.counter.is_short()),
                    timing: (self.clock).map(|clock| (clock, clock.frames(time, record.time))),
                };
                for (parent, from) in parents.iter().enumerate() {
                    guesses.extend(steps.choices(from.number, &readings).map(|step| {
                        let (number, (cost, timed)) = (from.number + step, steps.cost(step));
                        let as_read = layout.counter.wrap(number) == record.counter;
                        Guess {
                            number,
                            cost: from.cost + cost,
                            debt: if step == 1 && as_read {
                                0.0
                            } else {
                                from.debt.max(cost)
                            },
                            parent,
                            streak: if step == 1 && as_read {
                                from.streak.saturating_add(1)
                            } else {
                                0
                            },
                            adrift: step > 1 && !timed,
                        }
                    }));
                }
            }
        }
        guesses.sort_by(|a, b| a.number.cmp(&b.number).then(a.cost.total_cmp(&b.cost)));
        guesses.dedup_by_key(|guess| guess.number);
        for guess in &mut guesses {
            guess.cost += damage_cost(record, guess.number, layout, checker);
        }
        guesses.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        guesses.truncate(MOST_GUESSES);
        guesses
    }

    /// What the counter should read: by itself, and counting back from later records.
    fn readings(
        &self,
        record: &Record,
        ahead: &VecDeque<Record>,
        layout: &Layout,
        trust_good: bool,
    ) -> Vec<i128> {
        let within = || 0..ahead.len().min(LOOK_AHEAD);
        let good = within().find(|&index| trust_good && ahead[index].good);
        let followed = within().find(|&i| is_followed(&ahead[i], ahead.get(i + 1), layout));
        let mut readings = Vec::new();
        for index in good.into_iter().chain(followed) {
            let (later, counter) = (&ahead[index], i128::from(ahead[index].counter));
            let by_time = |clock: Clock| clock.frames(record.time, later.time).round() as i64;
            readings.push(counter - 1 - index as i128);
            readings.extend(self.clock.map(|clock| counter - i128::from(by_time(clock))));
        }

        // Nothing before the first record could show that its counter is noise.
        let (own, is_first) = (
            record.counter.into(),
            self.settled.is_none() && self.open.is_empty(),
        );
        let is_near = |reading: &i128| layout.counter.wrap(reading - own) <= FURTHEST_BACK as u64;
        let is_all_there_is = readings.is_empty() && ahead.len() < LOOK_AHEAD;
        let is_vouched_for = record.good && trust_good;
        if !is_first || is_vouched_for || is_all_there_is || readings.iter().any(is_near) {
            readings.push(own);
        }
        readings.sort_unstable();
        readings.dedup();
        readings
    }
}

fn is_followed(record: &Record, next: Option<&Record>, layout: &Layout) -> bool {
    next.is_some_and(|next| next.counter == layout.counter.wrap(i128::from(record.counter) + 1))
}
