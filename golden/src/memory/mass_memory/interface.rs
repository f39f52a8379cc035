//! All that a flight manager asks of a memory module.

use std::ops::Range;

use super::{Counts, Uncorrectable};

/// The size of a module.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Geometry {
    /// Its pages.
    pub pages: usize,
    /// The bytes of data in each.
    pub page_bytes: usize,
}

/// A module did not answer, or refused a legal request.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the memory module does not answer")]
pub struct InterfaceFault;

/// A memory module: the model, a simulated core, or a driver for the real one.
pub trait MemoryModule {
    /// Its size, which never changes.
    fn geometry(&self) -> Geometry;

    /// Starts to zero a page and its counts. It is not called while a page is being zeroed.
    fn start_initialising(&mut self, page: usize) -> Result<(), InterfaceFault>;

    /// Whether a page is still being zeroed.
    fn is_initialising(&mut self) -> Result<bool, InterfaceFault>;

    /// Stores bytes from the byte address `at`. Part of an uncorrectable word cannot be written.
    fn write(
        &mut self,
        at: usize,
        bytes: &[u8],
    ) -> Result<Result<(), Uncorrectable>, InterfaceFault>;

    /// Fetches bytes from the byte address `at`.
    fn read(
        &mut self,
        at: usize,
        bytes: &mut [u8],
    ) -> Result<Result<(), Uncorrectable>, InterfaceFault>;

    /// Scrubs these pages round and round. An empty range stops the scrubber.
    fn scrub(&mut self, pages: Range<usize>) -> Result<(), InterfaceFault>;

    /// Lets the scrubber visit a page, or keeps it out.
    fn switch_scrubbing(&mut self, page: usize, on: bool) -> Result<(), InterfaceFault>;

    /// A page's counts, which start again from zero.
    fn take_counts(&mut self, page: usize) -> Result<Counts, InterfaceFault>;
}
