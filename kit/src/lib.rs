//! Write a block in Rust, and get its Verilog, verification, package and area.
//!
//! Describe the hardware with [`#[block]`](macro@blocks::block), and say what it must do with a
//! [`FrameModel`] or a [`CycleModel`]. A [`Core`] holds both, and does for them what the `orbitgate`
//! command does for a design file.
//!
//! ```
//! use orbitgate_kit::prelude::*;
//!
//! /// Inverts every bit.
//! #[block]
//! impl Inverter {
//!     fn new() -> Self {
//!         Self {
//!             s_axis: Sink::new(Shape::bytes(1)),
//!             m_axis: Source::new(Shape::bytes(1)),
//!             out: Slot::new(Shape::bytes(1)),
//!         }
//!     }
//!
//!     fn update() {
//!         connect(s_axis, out, m_axis);
//!         out.s_axis.tdata = !s_axis.tdata;
//!     }
//! }
//!
//! #[derive(Clone)]
//! struct Inverted;
//!
//! impl FrameModel for Inverted {
//!     fn frame(&mut self, frame: &[u8], out: &mut Frames) {
//!         out.send(frame.iter().map(|byte| !byte));
//!     }
//! }
//!
//! let core = Core::block("inverter", Inverter::new)?.with_frame_model(Inverted)?;
//! assert!(core.verilog().contains("module inverter"));
//! println!("{}", core.verify(&Checks::default())?);
//! # Ok::<(), orbitgate_kit::Error>(())
//! ```

mod core;
mod error;
mod evidence;
mod report;
mod synthesis;
mod verify;

pub use orbitgate_constraints::{Area, Placement};
pub use orbitgate_cosim::{CycleModel, Failure, Fault, FrameModel, Frames, Ports};
pub use orbitgate_hdl::{BlockError, Design, FileError, Rtl, blocks, description};

pub use self::core::Core;
pub use error::{Error, Result};
pub use evidence::Checks;
#[doc(hidden)]
pub use evidence::{Found, netlist_of};
pub use report::{Evidence, Report};
pub use synthesis::Figures;

/// Everything that a file with a block, its model and its test needs.
pub mod prelude {
    pub use orbitgate_hdl::blocks::prelude::*;

    pub use crate::{Checks, Core, CycleModel, FrameModel, Frames, Ports};
}
