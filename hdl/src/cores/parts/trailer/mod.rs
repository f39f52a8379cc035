//! What checksums and CRCs share: check bytes that close a frame.
//!
//! A *digest* is a stage that passes a stream and puts each frame's check bytes on `tcheck`. It
//! needs zeros in empty lanes, and moves only when `m_axis.tready` is high.

mod appender;
mod comparator;
mod hold_back;
mod zero_fill;

use crate::blocks::prelude::*;
use crate::cores::Mode;
use crate::description::{Description, Stream};
pub use appender::Appender;
use comparator::Comparator;
use hold_back::HoldBack;
pub use zero_fill::ZeroFill;

/// What the first stage of a wide core says of its `Lookahead`.
const LOOKS_AHEAD: &str = "A beat without tlast waits for the next, and ends the frame if that has \
                           no bytes.";

/// The stages of a core that appends or checks `check_bytes`.
///
/// `digest` is given its input's shape, and the count of zero bytes that come before each frame.
pub fn stages(
    mode: Mode,
    lanes: usize,
    check_bytes: usize,
    digest: impl FnOnce(Shape, usize) -> Stage,
) -> Vec<Stage> {
    let shape = Shape::bytes(lanes);
    let mut stages = Vec::new();
    match mode {
        Mode::Append => {
            if lanes > 1 {
                stages.push(Stage::new("zero_fill", ZeroFill::new(shape, true)));
            }
            stages.push(digest(shape, 0));
            stages.push(Stage::new("appender", Appender::new(shape, check_bytes)));
        }
        Mode::Check => {
            let hold_back = HoldBack::new(shape, check_bytes);
            let held = hold_back.m_axis.shape();
            stages.push(Stage::new("hold_back", hold_back));
            stages.push(digest(held, check_bytes));
            stages.push(Stage::new("comparator", Comparator::new(held, check_bytes)));
        }
    }
    stages
}

/// The ports of those [`stages`], for `bits` a beat.
pub fn description(mode: Mode, bits: usize) -> Description {
    let meaning = "High on the last beat of a frame that fails its check";
    let output = Stream::output(bits).with_user((mode == Mode::Check).into(), meaning);
    Description::streaming(Stream::input(bits).taking_empty_last_beats(), output).sending(bits, 1)
}
