//! Initialising pages, collecting their counts, and the commands that concern them.

use super::ring::{Position, Ring};
use super::{FlightManager, InterfaceFault, MemoryModule, Refusal, Side};

/// The pages of each module whose counts one call of `service` collects.
const PAGES_PER_SERVICE: usize = 4;
/// A module is at fault if zeroing a page outlasts this many polls for each of its bytes.
const POLLS_PER_BYTE: usize = 64;

/// The modules that a command initialises.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Selection {
    /// This one, which is then in use.
    Only(Side),
    /// Both. The primary is then in use.
    Both,
}

impl<M: MemoryModule> FlightManager<M> {
    /// The background work: in each module, takes staged initialisation a step on, and collects
    /// the counts of the next few pages. A double error makes a page Bad.
    pub fn service(&mut self) {
        for side in Side::BOTH {
            if !self.ring(side).failed {
                let served = self.stage(side).and_then(|()| self.collect(side));
                self.noting_fault(side, served).ok();
            }
        }
    }

    /// Forgets every frame in the selected modules, and uses one as soon as it has a page ready.
    pub fn initialise(&mut self, selection: Selection) -> Result<(), Refusal> {
        let side = match selection {
            Selection::Only(side) => side,
            Selection::Both => {
                // A fault in the standby shows in telemetry, and must not hold up the primary.
                self.restart(Side::Redundant, usize::MAX).ok();
                Side::Primary
            }
        };
        self.restart(side, usize::MAX)?;
        let ready = self.await_page(side, 0);
        self.noting_fault(side, ready)?;
        self.context.in_use = side;
        Ok(())
    }

    /// Initialises the module in use again.
    pub fn initialise_again(&mut self) -> Result<(), Refusal> {
        self.initialise(Selection::Only(self.context.in_use))
    }

    /// Lets staged initialisation go on through all the pages of the module that is not in use.
    pub fn finish_standby(&mut self) {
        let ring = self.ring(self.context.in_use.other());
        ring.wanted = ring.pages.len();
    }

    /// Zeroes a page and makes it Good. If its fault is permanent, it will turn Bad again.
    pub fn initialise_page(&mut self, side: Side, page: usize) -> Result<(), Refusal> {
        let ring = self.ring(side);
        if page >= ring.initialised {
            return Err(Refusal::NoSuchPlace);
        }
        // Frames fill a page from its start, so CWP must leave a page that it is part-way through.
        let is_inside = ring.cwp().page == page && ring.cwp().frame > 0;
        let resume_at = if is_inside {
            ring.next_page(ring.write)
        } else {
            ring.write
        };
        if ring.frames_in(ring.sent..ring.write, |each| each == page) > 0 {
            return Err(Refusal::UnsentFrames);
        }
        ring.skip_to(resume_at);
        ring.sent = ring.sent.max(ring.oldest());
        ring.pages[page].frames = 0;
        let zeroed = self.zero(side, page);
        self.noting_fault(side, zeroed)?;
        self.ring(side).pages[page].bad = false;
        Ok(())
    }

    /// Switches scrubbing on or off for one page.
    pub fn switch_scrubbing(&mut self, side: Side, page: usize, on: bool) -> Result<(), Refusal> {
        let entry = self.ring(side).pages.get_mut(page);
        entry.ok_or(Refusal::NoSuchPlace)?.scrubbed = on;
        let switched = self.restore_switch(side, page);
        Ok(self.noting_fault(side, switched)?)
    }

    /// Tells a module again how to scrub, in case it was reset too.
    pub(super) fn restore_scrubbing(&mut self, side: Side) -> Result<(), InterfaceFault> {
        let pages = 0..self.ring(side).initialised;
        pages
            .clone()
            .try_for_each(|page| self.restore_switch(side, page))?;
        self.modules[side as usize].scrub(pages)
    }

    pub(super) fn restart(&mut self, side: Side, wanted: usize) -> Result<(), InterfaceFault> {
        let ring = self.ring(side);
        *ring = Ring::new(ring.pages.len(), ring.slots_per_page, wanted);
        self.context
            .playback
            .take_if(|playback| playback.side == side);
        self.zeroing[side as usize] = false;
        let stopped = self.restore_scrubbing(side);
        self.noting_fault(side, stopped)
    }

    /// Waits until staged initialisation has passed a page.
    pub(super) fn await_page(&mut self, side: Side, page: usize) -> Result<(), InterfaceFault> {
        let ring = self.ring(side);
        ring.wanted = ring.wanted.max(page + 1);
        while self.ring(side).initialised <= page {
            self.await_idle(side)?;
            self.stage(side)?;
        }
        Ok(())
    }

    pub(super) fn byte_address(&self, side: Side, position: Position) -> usize {
        let page_bytes = self.modules[side as usize].geometry().page_bytes;
        position.page * page_bytes + position.frame * self.context.frame_bytes
    }

    /// Books the page that has been zeroed, and starts on the next.
    fn stage(&mut self, side: Side) -> Result<(), InterfaceFault> {
        let index = side as usize;
        if self.modules[index].is_initialising()? {
            return Ok(());
        }
        if std::mem::take(&mut self.zeroing[index]) {
            let page = self.ring(side).initialised;
            self.restore_switch(side, page)?;
            self.modules[index].scrub(0..page + 1)?;
            self.ring(side).initialised += 1;
        }
        let ring = &self.context.rings[index];
        if ring.initialised < ring.wanted {
            self.modules[index].start_initialising(ring.initialised)?;
            self.zeroing[index] = true;
        }
        Ok(())
    }

    fn collect(&mut self, side: Side) -> Result<(), InterfaceFault> {
        let (index, initialised) = (side as usize, self.ring(side).initialised);
        for _ in 0..PAGES_PER_SERVICE.min(initialised) {
            let page = self.next_counts[index] % initialised;
            self.next_counts[index] = page + 1;
            let counts = self.modules[index].take_counts(page)?;
            let ring = self.ring(side);
            ring.singles += u64::from(counts.singles);
            ring.doubles += u64::from(counts.doubles);
            ring.pages[page].bad |= counts.doubles > 0;
            if counts.lost {
                ring.lost_records += 1;
                self.restore_switch(side, page)?;
            }
        }
        Ok(())
    }

    fn zero(&mut self, side: Side, page: usize) -> Result<(), InterfaceFault> {
        self.await_idle(side)?;
        self.modules[side as usize].start_initialising(page)?;
        self.await_idle(side)?;
        self.restore_switch(side, page)
    }

    fn await_idle(&mut self, side: Side) -> Result<(), InterfaceFault> {
        let module = &mut self.modules[side as usize];
        let geometry = module.geometry();
        for _ in 0..POLLS_PER_BYTE * geometry.page_bytes + geometry.pages {
            if !module.is_initialising()? {
                return Ok(());
            }
        }
        Err(InterfaceFault)
    }

    fn restore_switch(&mut self, side: Side, page: usize) -> Result<(), InterfaceFault> {
        let on = self.ring(side).pages[page].scrubbed;
        self.modules[side as usize].switch_scrubbing(page, on)
    }
}
