//! Devices, boards, pin and clock constraints, and the Yosys and nextpnr flow.
//!
//! ```no_run
//! use orbitgate_constraints::{Flow, Toolbox};
//!
//! # fn measure(rtl: &orbitgate_hdl::Rtl) -> Result<(), Box<dyn std::error::Error>> {
//! let flow = Flow::new(&Toolbox::from_environment(), &"hx8k".parse()?)?;
//! let measured = flow.measure(rtl.into(), Flow::DEFAULT_SEEDS)?;
//! match measured.placement {
//!     Ok(placed) => println!("{} LUTs at {} MHz", measured.area.luts, placed.fmax_mhz),
//!     Err(shortage) => println!("the core does not fit: {shortage}"),
//! }
//! # Ok(())
//! # }
//! ```

mod board;
mod clock;
mod device;
mod error;
mod files;
mod flow;
mod module;
mod name;
#[doc(hidden)]
pub mod netlist;
mod scratch;
mod throughput;
mod tool;
mod toolbox;
mod verdict;

pub use board::Board;
pub use clock::{BadClock, Clock};
pub use device::{Device, Family};
pub use error::{FlowError, Shortage};
pub use files::Constraints;
pub use flow::{Area, CellKind, Flow, Measurement, PathCell, Placement, PortAccess};
pub use module::Module;
pub use name::UnknownName;
pub use throughput::output_bits_per_clock;
pub use tool::Tool;
pub use toolbox::{Step, Toolbox};

// For Orbitgate's own crates.
#[doc(hidden)]
pub use {clock::MissedClock, flow::Bitstream, scratch::Scratch, verdict::Miss};
