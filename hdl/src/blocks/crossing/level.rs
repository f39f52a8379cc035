//! Two flip-flops in a row.

use crate::blocks::prelude::*;

/// Brings a level, or a Gray code, into the domain of its clock. That takes two or three clocks.
///
/// Feed it straight from a register of the other domain, or from an input port. Each bit crosses by
/// itself, so only one bit of a word may change at a time. `rst` clears it: for a level that must
/// not dip in a reset, assign its `rst` to `false`.
///
/// ```
/// # use orbitgate_hdl::blocks::prelude::*;
/// #[block]
/// impl Button {
///     fn new() -> Self {
///         Self {
///             pin: Input::bit(),
///             pressed: Output::bit(),
///             settled: Synchroniser::new(1),
///         }
///     }
///
///     fn update() {
///         settled.source = pin;
///         pressed = settled.result.any();
///     }
/// }
/// # orbitgate_hdl::verilog::Hardware::try_new("button", "", &Button::new()).unwrap();
/// ```
#[block]
impl Synchroniser {
    /// A synchroniser of `bits` bits, at least 1.
    pub fn new(bits: usize) -> Self {
        Self {
            /// The bits in the other domain.
            source: Input::new(bits),
            /// The bits in this domain.
            result: Output::new(bits),
            title: Title::new(
                "synchroniser",
                "Brings each bit into the domain of clk. Latency: 2 or 3 clocks.",
            ),
            size: Requirement::that(bits > 0, "it synchronises no bits", "give it at least 1"),
            first: Register::synchronising(bits),
            // Vendors' tools want `async_reg` on both stages, to place them side by side.
            second: Register::synchronising(bits),
        }
    }

    fn update() {
        /// The first stage may be metastable, and has a whole clock to settle.
        if rst {
            first = 0;
            second = 0;
        } else {
            first = source;
            second = first;
        }
        result = second;
    }
}
