//! How far one side of a FIFO has come, and whether it may go on.

use crate::blocks::prelude::*;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Side {
    Write,
    Read,
}

/// A pointer with one bit more than an address, to tell full from empty.
///
/// `allowed` is worked out afresh in each clock, so there is no count to fall out of step.
#[block]
impl Pointer {
    pub(super) fn new(side: Side, address_bits: usize, is_gray: bool) -> Self {
        let bits = address_bits + 1;
        let lap = match side {
            Side::Write if is_gray => 3 << (address_bits - 1),
            Side::Write => 1 << address_bits,
            Side::Read => 0usize,
        };
        let (name, limit) = match side {
            Side::Write => ("write_pointer", "full"),
            Side::Read => ("read_pointer", "empty"),
        };
        let code = if is_gray { "Gray code" } else { "binary" };
        let purpose = format!("Counts beats in {code}, and stops when the FIFO is {limit}.");
        Self {
            /// Moves on at the next edge. Only while `allowed`.
            step: Input::bit(),
            /// Lowers `allowed` at the next edge. It is high a clock before `rst`, or with it.
            halt: Input::bit(),
            /// The other side's `position`, however late.
            other: Input::new(bits),
            allowed: Output::bit(),
            position: Output::new(bits),
            address: Output::new(address_bits),
            title: Title::new(name, purpose),
            is_gray: Flag::new(is_gray),
            lap: Literal::new(Word::new(bits, lap)),
            count: Register::new(bits),
            next: Register::new(bits),
            here: Register::new(bits),
            free: Flop::new(),
        }
    }

    fn update() {
        if is_gray {
            comment!("The count runs 2 steps ahead, so no adder lies before the comparison.");
        } else {
            comment!("The count runs a step ahead, so no adder lies before the comparison.");
        }
        let ahead = if is_gray { next } else { count };
        // No two registers share an enable: one with a load of 16 would take a slow global net.
        if rst {
            count = if is_gray { 2 } else { 1 };
            here = 0;
        } else {
            count += step.resize(1);
            if step {
                here = ahead;
            }
        }
        if halt {
            next = 1;
        } else if step {
            next = count ^ (count >> 1);
        }
        position = here;
        address = count.resize(address.bits());

        /// Both positions are compared with the limit, and step only chooses between the answers.
        let limit = other ^ lap;
        if halt {
            free = false;
        } else {
            free = if step { ahead != limit } else { here != limit };
        }
        allowed = free;
    }
}
