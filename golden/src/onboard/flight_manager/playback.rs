//! Reading frames back, and moving ELP.

use super::ring::Position;
use super::{FlightManager, LinkRate, MemoryModule, Refusal, Side};

/// The frames that a playback command asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Extent {
    /// From ELP to CWP, in the module in use.
    Unsent,
    /// From this position to CWP, in the module in use.
    From(Position),
    /// From `start` up to but not including `end`, in either module.
    Between {
        /// The module.
        side: Side,
        /// The first frame.
        start: Position,
        /// The place after the last. If it is also the start, and both are at the CWP of a module
        /// that has come round to its ELP, the whole module is meant.
        end: Position,
    },
    /// Every frame that the module in use still holds, the oldest first.
    Everything,
}

/// What a playback does with the frames in Bad pages.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum BadPages {
    /// It sends those that can be read.
    #[default]
    Include,
    /// It leaves them out.
    Exclude,
}

impl BadPages {
    pub(super) const BOTH: [Self; 2] = [Self::Include, Self::Exclude];
}

/// One frame of a playback.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Played {
    /// Its module.
    pub side: Side,
    /// Its place there.
    pub position: Position,
    /// Its bytes, or why they are missing.
    pub frame: Result<Vec<u8>, Loss>,
}

/// Why a playback lacks a frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Loss {
    /// One of its words is uncorrectable.
    DoubleError,
    /// Its page is Bad, and the command left those out.
    BadPage,
    /// Its module did not answer. The playback ends here.
    InterfaceFault,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Playback {
    pub side: Side,
    pub bad_pages: BadPages,
    pub start: u64,
    pub next: u64,
    pub end: u64,
}

impl<M: MemoryModule> FlightManager<M> {
    /// Starts a playback, in place of any that is under way. It ends where CWP is now.
    pub fn start_playback(&mut self, extent: Extent, bad_pages: BadPages) -> Result<(), Refusal> {
        if self.context.rate == LinkRate::Low {
            return Err(Refusal::LowRate);
        }
        let in_use = self.context.in_use;
        let ring = self.context.module(in_use);
        let (side, slots) = match extent {
            Extent::Unsent => (in_use, ring.sent..ring.write),
            Extent::Everything => (in_use, ring.oldest()..ring.write),
            Extent::From(start) => (in_use, self.between(in_use, start, ring.cwp())?),
            Extent::Between { side, start, end } => (side, self.between(side, start, end)?),
        };
        self.context.playback = Some(Playback {
            side,
            bad_pages,
            start: slots.start,
            next: slots.start,
            end: slots.end,
        });
        Ok(())
    }

    /// Ends the playback where it is.
    pub fn stop_playback(&mut self) {
        if let Some(playback) = &mut self.context.playback {
            playback.end = playback.next;
        }
    }

    /// The playback's next frame, or `None` when it has ended.
    pub fn play(&mut self) -> Option<Played> {
        let playback = self.context.playback.as_mut()?;
        let (side, bad_pages) = (playback.side, playback.bad_pages);
        let ring = &self.context.rings[side as usize];
        // Frames before ELP are not protected, and may have been overwritten since the command.
        playback.next = playback.next.max(ring.oldest());
        while playback.next < playback.end && !ring.holds_frame(playback.next) {
            playback.next = ring.next_page(playback.next);
        }
        if playback.next >= playback.end {
            playback.next = playback.end;
            return None;
        }
        let position = ring.position(playback.next);
        let frame = if ring.pages[position.page].bad && bad_pages == BadPages::Exclude {
            Err(Loss::BadPage)
        } else {
            self.fetch(side, position)
        };
        match frame {
            Err(Loss::InterfaceFault) => self.stop_playback(),
            _ => self.context.playback.as_mut()?.next += 1,
        }
        Some(Played {
            side,
            position,
            frame,
        })
    }

    /// Moves ELP to where the latest playback has got, which frees what it has played.
    pub fn release_played(&mut self) -> Result<(), Refusal> {
        let playback = self.context.playback.ok_or(Refusal::NoPlayback)?;
        let ring = self.ring(playback.side);
        if ring.frames_in(ring.sent..playback.start, |_| true) > 0 {
            return Err(Refusal::UnsentFrames);
        }
        ring.sent = ring.sent.max(playback.next);
        Ok(())
    }

    /// Puts ELP anywhere, forwards or back. At CWP it frees the whole module.
    pub fn set_elp(&mut self, side: Side, position: Position) -> Result<(), Refusal> {
        let ring = self.ring(side);
        ring.sent = ring.slot_at(position)?;
        Ok(())
    }

    fn between(
        &self,
        side: Side,
        start: Position,
        end: Position,
    ) -> Result<std::ops::Range<u64>, Refusal> {
        let ring = self.context.module(side);
        if start == end && end == ring.cwp() && ring.sent + ring.lap() == ring.write {
            return Ok(ring.oldest()..ring.write);
        }
        let (from, to) = (ring.slot_at(start)?, ring.slot_at(end)?);
        match from <= to {
            true => Ok(from..to),
            // CWP is the place of the oldest frame as well as the end of the newest.
            false if from == ring.write => Ok(ring.oldest()..to),
            false => Err(Refusal::PassesCwp),
        }
    }

    fn fetch(&mut self, side: Side, position: Position) -> Result<Vec<u8>, Loss> {
        let mut frame = vec![0; self.context.frame_bytes];
        let at = self.byte_address(side, position);
        let read = self.modules[side as usize].read(at, &mut frame);
        let read = self
            .noting_fault(side, read)
            .map_err(|_| Loss::InterfaceFault)?;
        read.map(|()| frame).map_err(|_| Loss::DoubleError)
    }
}
