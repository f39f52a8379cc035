//! Queues of beats in block RAM.

mod dual_clock;
mod one_clock;
mod pointer;

pub use dual_clock::DualClockFifo;
pub use one_clock::Fifo;

use super::prelude::*;

const MOST_BEATS: usize = 1 << 24;

/// The width of an address among `depth` beats, and the condition that `depth` is legal.
fn address_bits(depth: usize) -> (usize, Requirement) {
    let size = Requirement::that(
        depth.is_power_of_two() && (2..=MOST_BEATS).contains(&depth),
        format!("a FIFO cannot have a depth of {depth}"),
        format!("make it a power of two from 2 to {MOST_BEATS}"),
    );
    (Ram::address_bits(depth.min(MOST_BEATS)), size)
}

/// Where `tlast`, `tkeep`, `tuser` and `tcheck` start in a word of the RAM, and that word's width.
fn layout(shape: Shape) -> [usize; 5] {
    let mut end = 0;
    [shape.data, 1, shape.keep, shape.user, shape.check].map(|bits| {
        end += bits;
        end
    })
}
