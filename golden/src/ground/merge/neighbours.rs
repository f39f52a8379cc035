//! Repairs a bad frame with the help of the frames around it.

use std::collections::VecDeque;

use super::repair::{Repair, Repairer};
use super::slot::{Slot, restore_constants};
use super::{Layout, Status, Steady};

/// How many frames away a good one is sought for the value of a steady field.
pub(super) const NEARBY: usize = 256;

/// Whether a repaired frame repeats bytes of the one at `index`, or the other way round.
pub(super) fn has_repaired_twin(slots: &VecDeque<Slot>, index: usize, layout: &Layout) -> bool {
    let delays = layout.delayed.iter().map(|delayed| delayed.frames as i128);
    let mut twins = delays
        .flat_map(|frames| [frames, -frames])
        .filter_map(|frames| numbered(slots, slots[index].number + frames));
    twins.any(|twin| twin.merged.status.is_repair())
}

fn numbered(slots: &VecDeque<Slot>, number: i128) -> Option<&Slot> {
    slots.get(slots.binary_search_by_key(&number, |s| s.number).ok()?)
}

/// Tries each step in turn on the bad frame at `index`.
pub(super) fn repair(
    slots: &VecDeque<Slot>,
    index: usize,
    layout: &Layout,
    repairer: &mut Repairer,
) -> Option<Repair> {
    let Slot { number, copies, .. } = &slots[index];
    let mut copies = copies.clone();
    let mut restore = |step, put_back: &dyn Fn(&mut [u8])| {
        let mut repair = None;
        for copy in &mut copies {
            let before = copy[layout.shared()].to_vec();
            put_back(copy);
            if repair.is_none() && copy[layout.shared()] != before {
                repair = repairer.restored(step, copy);
            }
        }
        repair
    };

    let steady = |&steady: &Steady| Some((steady.field, predict(slots, index, steady)?));
    let steady: Vec<_> = layout.steady.iter().filter_map(steady).collect();
    let fixed = |copy: &mut [u8]| {
        restore_constants(copy, *number, layout, true);
        (steady.iter()).for_each(|&(field, value)| field.write(copy, value));
    };
    let good = |number: i128| {
        let slot = numbered(slots, number)?;
        (!slot.is_bad()).then_some(&slot.merged.record)
    };
    let delayed = |copy: &mut [u8]| {
        for field in &layout.delayed {
            let frames = field.frames as i128;
            let sources = [
                (number + frames, field.copy, field.offset),
                (number - frames, field.offset, field.copy),
            ];
            for (source, from, to) in sources {
                if let Some(source) = good(source) {
                    copy[to..][..field.bytes].copy_from_slice(&source[from..][..field.bytes]);
                }
            }
        }
    };
    let restored = restore(Status::Fixed, &fixed).or_else(|| restore(Status::Delayed, &delayed));
    let copies: Vec<_> = copies.iter().map(Vec::as_slice).collect();
    restored
        .or_else(|| repairer.vote(&copies))
        .or_else(|| repairer.combine(&copies))
        // A search of whole bytes can change a counter that shares one with the damage.
        .filter(|repair| layout.counter.read(&repair.record) == layout.counter.wrap(*number))
}

/// A steady field's value by the nearest good frame on each side, unless the two disagree.
fn predict(slots: &VecDeque<Slot>, index: usize, Steady { field, step }: Steady) -> Option<u64> {
    let by = |slot: &Slot| {
        let frames = (slots[index].number - slot.number) as u64;
        let value = field
            .read(&slot.merged.record)
            .wrapping_add(frames.wrapping_mul(step));
        (!slot.is_bad()).then(|| (i128::from(value) % field.modulus()) as u64)
    };
    let before = slots.range(..index).rev().take(NEARBY).find_map(by);
    let after = slots.range(index..).take(NEARBY).find_map(by);
    match (before, after) {
        (Some(before), Some(after)) => (before == after).then_some(before),
        _ => before.or(after),
    }
}
