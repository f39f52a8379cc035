//! One address of a register bank.

use crate::blocks::prelude::*;
use crate::description::registers::{self, Access};

/// A register of a map. In a gap of the map it has no bits, and leaves no logic.
#[block]
impl Cell {
    pub(super) fn new(register: Option<&registers::Register>) -> Self {
        let (mask, reset) = register.map_or((0, 0), |it| (it.mask(), it.reset()));
        let bits = width(register, None);
        let is = |access| register.is_some_and(|register| register.access == access);
        Self {
            write: Input::bit(),
            /// The bits that a write reaches.
            lanes: Input::new(registers::BITS),
            /// The bits that it writes as ones.
            ones: Input::new(registers::BITS),
            status: Input::new(width(register, Some(Access::Read))),
            set: Input::new(width(register, Some(Access::WriteOneToClear))),
            value: Output::new(bits),
            written: Output::bit(),
            is_status: Flag::new(is(Access::Read)),
            is_events: Flag::new(is(Access::WriteOneToClear)),
            is_command: Flag::new(is(Access::Command)),
            mask: Literal::new(Word::new(bits, mask)),
            reset: Literal::new(Word::new(bits, reset)),
            stored: Register::new(bits),
            wrote: Flop::new(),
        }
    }

    fn update() {
        let given = ones.resize(value.bits());
        if is_status {
            comment!("Read only.");
            value = status & mask;
        } else {
            if is_events {
                comment!("Write 1 to clear. An event wins over its clearing.");
                stored = if write {
                    ((stored & !given) | set) & mask
                } else {
                    (stored | set) & mask
                };
            } else if is_command {
                comment!("A command. It holds what was last written.");
                if write {
                    stored = given & mask;
                }
            } else {
                comment!("Read and write.");
                if write {
                    stored = ((stored & !lanes.resize(value.bits())) | given) & mask;
                }
            }
            if rst {
                stored = reset;
            }
            value = stored;
        }
        wrote = write && !rst;
        written = wrote && !is_status;
    }
}

/// The bits up to the top of a register's highest field, or none unless it has that `access`.
pub fn width(register: Option<&registers::Register>, access: Option<Access>) -> usize {
    let register = register.filter(|it| access.is_none_or(|access| it.access == access));
    register.map_or(0, |register| bits_for(register.mask() as usize))
}
