//! Wires between the framer and a stage that expects `tuser`.

use crate::blocks::prelude::*;

/// Gives a stream of bytes a `tuser` that marks no frame as bad.
#[block]
impl Unmarked {
    pub fn new() -> Self {
        Self {
            s_axis: Sink::new(Shape::bytes(1)),
            m_axis: Source::new(Shape::bytes(1).with_user(1)),
        }
    }

    fn update() {
        connect(s_axis, m_axis);
        m_axis.tuser = false;
    }
}
