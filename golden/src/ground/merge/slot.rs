//! One frame of the merge, chosen from its copies.

use std::cmp::Reverse;

use super::gather::{Copy, Gathered};
use super::repair::{Repair, Repairer};
use super::vote::{Vote, remoteness};
use super::{Layout, Merged, Searches, Status};

#[derive(Debug)]
pub(super) struct Slot {
    pub(super) number: i128,
    pub(super) merged: Merged,
    /// Kept while the frame is bad, the most promising first.
    pub(super) copies: Vec<Vec<u8>>,
}

impl Slot {
    /// The simple merge: any good copy, or else the least damaged one.
    pub(super) fn new(frame: &mut Gathered, layout: &Layout, repairer: &mut Repairer) -> Self {
        let (number, copies, shared) = (frame.number, &mut frame.copies[..], layout.shared());
        // A record that passed with another number is no good copy of this frame.
        let counter = layout.counter.wrap(number);
        for Copy { record, .. } in copies.iter_mut().filter(|c| c.record.counter != counter) {
            let mut mended = record.bytes.clone();
            layout.counter.write(&mut mended, number);
            record.good &= repairer.checker.passes(&mended);
        }
        let good = || copies.iter().filter(|copy| copy.record.good);
        let same =
            |a: &Copy, b: &Copy| a.record.bytes[shared.clone()] == b.record.bytes[shared.clone()];
        let agreeing = |copy: &Copy| good().filter(|other| same(copy, other)).count();
        let (goods, first_good) = (good().count(), copies.iter().position(|c| c.record.good));
        let unanimous = first_good.filter(|&first| agreeing(&copies[first]) == goods);

        let (chosen, source) = match unanimous {
            Some(first) => (first, first),
            None => (0, sort_by_promise(copies, layout)),
        };
        let mut merged = Merged {
            record: copies[source].record.bytes.clone(),
            counter,
            status: match goods {
                0 => Status::Bad,
                _ if frame.contested => Status::Disputed,
                _ => Status::Received,
            },
            station: copies[source].station,
            copies: copies.len(),
            risk: 0.0,
            order_guessed: frame.guessed,
        };
        if source != chosen {
            let best = &copies[chosen].record.bytes[shared.clone()];
            merged.record[shared.clone()].copy_from_slice(best);
        }
        let is_backed = |copy: &&Copy| copy.record.good && same(copy, &copies[chosen]);
        let backing = copies.iter().filter(is_backed).count();
        if goods > 0 && 2 * backing <= copies.len() {
            second_opinion(&mut merged, copies, 2 * backing <= goods, layout, repairer);
        }
        restore_constants(&mut merged.record, number, layout, goods == 0);
        let bad = copies.iter().filter(|_| goods == 0);
        let copies = bad.map(|copy| copy.record.bytes.clone()).collect();
        Self {
            number,
            merged,
            copies,
        }
    }

    pub(super) fn is_bad(&self) -> bool {
        self.merged.status == Status::Bad
    }

    pub(super) fn accept(&mut self, repair: Repair, layout: &Layout) {
        let shared = layout.shared();
        self.merged.record[shared.clone()].copy_from_slice(&repair.record[shared]);
        (self.merged.status, self.merged.risk) = (repair.step, repair.risk);
        self.copies = Vec::new();
    }
}

/// Good copies first, then the nearest to the others, then the best by the station's own figure.
/// What they hold breaks a tie, so that the order of the files cannot. Gives the index of the first
/// station's among those that tie for the best.
fn sort_by_promise(copies: &mut [Copy], layout: &Layout) -> usize {
    if copies.len() == 1 {
        return 0;
    }
    let all: Vec<_> = copies.iter().map(|c| c.record.bytes.clone()).collect();
    let all: Vec<_> = all.iter().map(Vec::as_slice).collect();
    let promise = |Copy { record, .. }: &Copy| {
        let quality = layout.quality.map(|quality| quality.read(&record.bytes));
        let remoteness = remoteness(&record.bytes, &all, &layout.shared());
        (!record.good, remoteness, Reverse(quality))
    };
    copies.sort_by(|a, b| a.record.bytes[layout.shared()].cmp(&b.record.bytes[layout.shared()]));
    copies.sort_by_cached_key(promise);
    let best = promise(&copies[0]);
    let tied = (1..copies.len()).take_while(|&index| promise(&copies[index]) == best);
    (tied.chain([0]).min_by_key(|&index| copies[index].station)).unwrap_or(0)
}

/// A weak check passes some damaged copies. A vote that passes too is the better witness.
fn second_opinion(
    merged: &mut Merged,
    copies: &[Copy],
    disputed: bool,
    layout: &Layout,
    repairer: &mut Repairer,
) {
    if disputed {
        merged.status = Status::Disputed;
    }
    let doubted = disputed || !repairer.checker.is_trusted();
    if doubted && copies.len() >= 3 && repairer.options.searches == Searches::All {
        let (shared, chosen) = (layout.shared(), &merged.record[..]);
        let others = copies.iter().map(|copy| &copy.record.bytes[..]);
        let mut voters: Vec<_> = others.collect();
        voters.sort_by_key(|voter| voter[shared.clone()] != chosen[shared.clone()]);
        let mut vote = chosen.to_vec();
        vote[shared.clone()].copy_from_slice(&Vote::among(&voters, shared.clone()).record[shared]);
        let same_frame = layout.counter.read(&vote) == merged.counter;
        if vote != chosen && same_frame && repairer.checker.passes(&vote) {
            (merged.record, merged.status) = (vote, Status::Disputed);
        }
    }
}

/// Puts back the counter, the sync and the constants. Bytes that a good check vouches for stay.
pub(super) fn restore_constants(record: &mut [u8], number: i128, layout: &Layout, bad: bool) {
    // A minor count beyond its range reads as a legal one, and is written back in other bits.
    if bad || layout.counter.read(record) != layout.counter.wrap(number) {
        layout.counter.write(record, number);
    }
    let checked = layout
        .check
        .filter(|_| !bad)
        .map_or(0..0, |check| check.span());
    for constant in layout.sync.iter().chain(&layout.constants) {
        let bytes = constant.place().zip(&constant.value);
        for (place, &byte) in bytes.filter(|(place, _)| !checked.contains(place)) {
            record[place] = byte;
        }
    }
}
