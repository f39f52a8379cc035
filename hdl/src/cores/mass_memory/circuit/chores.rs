//! The work that the registers can order: zeroing a page, and planting an error.

use super::Geometry;
use crate::blocks::prelude::*;

#[block]
impl Chores {
    pub fn new(size: Geometry) -> Self {
        Self {
            initialise: Input::bit(),
            initialise_page: Input::new(size.page_bits),
            inject: Input::bit(),
            inject_address: Input::new(size.address_bits),
            injecting: Output::bit(),
            valid: Output::bit(),
            clears: Output::bit(),
            address: Output::new(size.address_bits),
            taken: Input::bit(),
            zeroing: Flop::new(),
            planting: Flop::new(),
            page: Register::new(size.page_bits),
            offset: Register::new(size.offset_bits),
        }
    }

    fn update() {
        /// Chores. An error to be planted goes ahead of a page's zeros.
        injecting = planting;
        valid = planting || zeroing;
        clears = !planting;
        let next_word = concat(page, offset).resize(address.bits());
        address = if planting { inject_address } else { next_word };
        planting = !rst && (inject || (planting && !taken));
        if initialise {
            page = initialise_page;
        }
        zeroing = !rst && (initialise || (zeroing && !(taken && clears && offset.all())));
        if rst {
            offset = 0;
        } else if taken && clears {
            offset += 1;
        }
    }
}
