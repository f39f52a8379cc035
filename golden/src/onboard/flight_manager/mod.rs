//! The flight software above two mass memory modules, after Chae, Yang and Cheon, "Mass Memory
//! Operation for Telemetry Processing of LEO Satellite" (2012).
//!
//! ```
//! use orbitgate_golden::memory::edac::Code;
//! use orbitgate_golden::onboard::flight_manager::{BadPages, Extent, FlightManager, LinkRate};
//! use orbitgate_golden::memory::mass_memory::MassMemory;
//!
//! let module = MassMemory::new(Code::new(32)?, 2048, 32_768);
//! let mut manager = FlightManager::boot([module.clone(), module], 220)?;
//! manager.store(&[7; 220])?;
//! manager.set_link_rate(LinkRate::High);
//! manager.start_playback(Extent::Unsent, BadPages::Include)?;
//! assert_eq!(manager.play().unwrap().frame, Ok(vec![7; 220]));
//! manager.release_played()?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod context;
mod link;
mod playback;
mod rate;
mod ring;
mod upkeep;

pub use crate::memory::mass_memory::{Geometry, InterfaceFault, MemoryModule};
pub use context::Context;
pub use link::{Created, Second, Transmission};
pub use playback::{BadPages, Extent, Loss, Played};
pub use rate::LinkRate;
pub use ring::{PageStatus, Position, Ring};
pub use upkeep::Selection;

/// The pages that the standby module keeps ready.
const STANDBY_PAGES: usize = 4;

/// One of the two modules.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Side {
    /// The one that is in use after a boot.
    #[default]
    Primary,
    /// The other.
    Redundant,
}

impl Side {
    /// The primary, then the redundant.
    pub const BOTH: [Self; 2] = [Self::Primary, Self::Redundant];

    /// The other module.
    pub fn other(self) -> Self {
        Self::BOTH[1 - self as usize]
    }
}

/// Why a command was not carried out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Refusal {
    /// A module has no pages, or they cannot hold such a frame.
    #[error("a module needs a page that holds a frame, and a frame needs a byte")]
    FrameDoesNotFit,
    /// A frame is not of this length, which was given at boot.
    #[error("every frame must have {0} bytes")]
    FrameLength(usize),
    /// A second has more real-time frames than this, which is the rate's limit.
    #[error("this rate sends at most {0} real-time frames in a second")]
    TooManyRealTimeFrames(usize),
    /// The low rate has no room for playback.
    #[error("playback needs the high rate")]
    LowRate,
    /// There is no such page or frame, or the page is still blank.
    #[error("there is no such place in the module")]
    NoSuchPlace,
    /// The end of a playback is older than its start.
    #[error("a playback cannot pass CWP")]
    PassesCwp,
    /// There has been no playback.
    #[error("nothing has been played back")]
    NoPlayback,
    /// The command would give up frames that have not been sent.
    #[error("unsent frames would be lost: play them back, or move ELP past them")]
    UnsentFrames,
    /// The saved context fails its check.
    #[error("the saved context is damaged")]
    DamagedContext,
    /// The saved context is for modules of another size.
    #[error("the saved context is for other modules")]
    ForeignContext,
    /// The module is at fault.
    #[error(transparent)]
    Fault(#[from] InterfaceFault),
}

/// Stores frames in two modules and plays them back.
#[derive(Debug)]
pub struct FlightManager<M> {
    modules: [M; 2],
    context: Context,
    /// Staged initialisation has started on each module's first blank page. After a reset it
    /// simply starts on that page again.
    zeroing: [bool; 2],
    /// The page of each module whose counts are collected next.
    next_counts: [usize; 2],
}

impl<M: MemoryModule> FlightManager<M> {
    /// A cold start at the low rate, which ends as soon as one page is ready. The primary module
    /// comes first, and is used unless it is at fault.
    pub fn boot(modules: [M; 2], frame_bytes: usize) -> Result<Self, Refusal> {
        let ring = |module: &M| {
            let (pages, slots) = capacity(module, frame_bytes).ok_or(Refusal::FrameDoesNotFit)?;
            Ok::<_, Refusal>(Ring::new(pages, slots, 0))
        };
        let context = Context {
            frame_bytes,
            in_use: Side::Primary,
            rate: LinkRate::Low,
            dropped: 0,
            playback: None,
            rings: [ring(&modules[0])?, ring(&modules[1])?],
        };
        let mut manager = Self::with(modules, context);
        manager.restart(Side::Redundant, STANDBY_PAGES).ok();
        // With both modules at fault, real-time frames must still go down.
        manager
            .initialise(Selection::Only(Side::Primary))
            .or_else(|_| manager.initialise(Selection::Only(Side::Redundant)))
            .ok();
        Ok(manager)
    }

    /// Carries on after a reset of the processor, and initialises nothing.
    pub fn resume(modules: [M; 2], context: Context) -> Result<Self, Refusal> {
        let suits = |(module, ring): (&M, &Ring)| {
            capacity(module, context.frame_bytes) == Some((ring.pages.len(), ring.slots_per_page))
        };
        if !modules.iter().zip(&context.rings).all(suits) {
            return Err(Refusal::ForeignContext);
        }
        let mut manager = Self::with(modules, context);
        for side in Side::BOTH {
            let restored = manager.restore_scrubbing(side);
            manager.noting_fault(side, restored).ok();
        }
        Ok(manager)
    }

    /// Its state, to be saved after every call that changes it.
    pub fn context(&self) -> &Context {
        &self.context
    }

    /// A module, to upset it or to let time pass.
    pub fn module_mut(&mut self, side: Side) -> &mut M {
        &mut self.modules[side as usize]
    }

    /// The modules, as a reset of the processor leaves them.
    pub fn into_modules(self) -> [M; 2] {
        self.modules
    }

    /// Stores a frame, and says where. If the module in use is full or at fault, the other takes
    /// over. If that is too, the frame is dropped.
    pub fn store(&mut self, frame: &[u8]) -> Result<Option<(Side, Position)>, Refusal> {
        self.check_length(frame)?;
        for side in [self.context.in_use, self.context.in_use.other()] {
            let stored = self.store_in(side, frame);
            if let Ok(Some(position)) = self.noting_fault(side, stored) {
                self.context.in_use = side;
                let ring = self.ring(side);
                ring.wanted = ring.pages.len();
                return Ok(Some((side, position)));
            }
        }
        self.context.dropped += 1;
        Ok(None)
    }

    fn store_in(&mut self, side: Side, frame: &[u8]) -> Result<Option<Position>, InterfaceFault> {
        while let ring = self.ring(side)
            && let Some(slot) = ring.next_slot().filter(|_| !ring.failed)
        {
            ring.skip_to(slot);
            let position = ring.cwp();
            self.await_page(side, position.page)?;
            let at = self.byte_address(side, position);
            let written = self.modules[side as usize].write(at, frame);
            let ring = self.ring(side);
            if written == Ok(Ok(())) {
                ring.advance();
                return Ok(Some(position));
            }
            ring.spoil_cwp();
            ring.pages[position.page].bad |= written?.is_err();
        }
        Ok(None)
    }

    fn with(modules: [M; 2], context: Context) -> Self {
        Self {
            modules,
            context,
            zeroing: [false; 2],
            next_counts: [0; 2],
        }
    }

    fn ring(&mut self, side: Side) -> &mut Ring {
        &mut self.context.rings[side as usize]
    }

    fn noting_fault<T>(
        &mut self,
        side: Side,
        outcome: Result<T, InterfaceFault>,
    ) -> Result<T, InterfaceFault> {
        self.ring(side).failed |= outcome.is_err();
        outcome
    }

    fn check_length(&self, frame: &[u8]) -> Result<(), Refusal> {
        let bytes = self.context.frame_bytes;
        (frame.len() == bytes)
            .then_some(())
            .ok_or(Refusal::FrameLength(bytes))
    }
}

/// A module's pages, and the frames in each.
fn capacity(module: &impl MemoryModule, frame_bytes: usize) -> Option<(usize, usize)> {
    let Geometry { pages, page_bytes } = module.geometry();
    let frames = page_bytes.checked_div(frame_bytes)?;
    (pages > 0 && frames > 0).then_some((pages, frames))
}
