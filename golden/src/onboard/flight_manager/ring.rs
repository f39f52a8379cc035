//! One module's page table and pointers.

use std::ops::Range;

use super::Refusal;

/// What the page table says of a page.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PageStatus {
    /// It has not been initialised.
    Blank,
    /// It takes frames.
    Good,
    /// It has had an uncorrectable word. Writing skips it.
    Bad,
}

/// The place of a frame in a module.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position {
    /// The page.
    pub page: usize,
    /// The frame of that page.
    pub frame: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Page {
    pub bad: bool,
    pub scrubbed: bool,
    /// Its slots that hold frames, from the first.
    pub frames: usize,
}

/// The state of one module.
///
/// Inside, pointers count slots and never wrap, so a full ring differs from an empty one. They
/// start one lap in, which lets any of them go back by a lap.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ring {
    pub(super) slots_per_page: usize,
    pub(super) pages: Vec<Page>,
    pub(super) initialised: usize,
    /// The pages that staged initialisation is to reach.
    pub(super) wanted: usize,
    pub(super) failed: bool,
    pub(super) write: u64,
    pub(super) sent: u64,
    /// The slot after the latest write that failed.
    pub(super) spoiled: u64,
    pub(super) stored: u64,
    pub(super) singles: u64,
    pub(super) doubles: u64,
    pub(super) lost_records: u64,
}

impl Ring {
    pub(super) fn new(pages: usize, slots_per_page: usize, wanted: usize) -> Self {
        let blank = Page {
            bad: false,
            scrubbed: true,
            frames: 0,
        };
        let lap = (pages * slots_per_page) as u64;
        Self {
            slots_per_page,
            pages: vec![blank; pages],
            initialised: 0,
            wanted: wanted.min(pages),
            failed: false,
            write: lap,
            sent: lap,
            spoiled: 0,
            stored: 0,
            singles: 0,
            doubles: 0,
            lost_records: 0,
        }
    }

    /// The frames that a page holds.
    pub fn frames_per_page(&self) -> usize {
        self.slots_per_page
    }

    /// The page table.
    pub fn page_table(&self) -> impl Iterator<Item = PageStatus> {
        self.pages
            .iter()
            .enumerate()
            .map(|(index, page)| match page.bad {
                _ if index >= self.initialised => PageStatus::Blank,
                true => PageStatus::Bad,
                false => PageStatus::Good,
            })
    }

    /// The pages, from the first, that have been initialised.
    pub fn initialised_pages(&self) -> usize {
        self.initialised
    }

    /// Whether it has had an interface fault since it was initialised.
    pub fn has_failed(&self) -> bool {
        self.failed
    }

    /// Whether another frame would overwrite an unsent one, or find no Good page.
    pub fn is_full(&self) -> bool {
        self.next_slot().is_none()
    }

    /// The current write pointer: where the next frame goes, unless that page is Bad.
    pub fn cwp(&self) -> Position {
        self.position(self.write)
    }

    /// The end of the last playback: frames from here on are not overwritten.
    pub fn elp(&self) -> Position {
        self.position(self.sent)
    }

    /// The frames stored since it was initialised.
    pub fn frames_stored(&self) -> u64 {
        self.stored
    }

    /// The frames from ELP to CWP.
    pub fn frames_unsent(&self) -> usize {
        self.frames_in(self.sent..self.write, |_| true)
    }

    /// The corrected errors that have been collected from its pages.
    pub fn single_errors(&self) -> u64 {
        self.singles
    }

    /// The reads of an uncorrectable word that have been collected.
    pub fn double_errors(&self) -> u64 {
        self.doubles
    }

    /// How often an upset has destroyed a page's counts.
    pub fn lost_records(&self) -> u64 {
        self.lost_records
    }

    pub(super) fn lap(&self) -> u64 {
        (self.pages.len() * self.slots_per_page) as u64
    }

    pub(super) fn position(&self, slot: u64) -> Position {
        let slot = (slot % self.lap()) as usize;
        Position {
            page: slot / self.slots_per_page,
            frame: slot % self.slots_per_page,
        }
    }

    /// The latest slot at that position that is not beyond CWP.
    pub(super) fn slot_at(&self, Position { page, frame }: Position) -> Result<u64, Refusal> {
        if page >= self.pages.len() || frame >= self.slots_per_page {
            return Err(Refusal::NoSuchPlace);
        }
        let in_lap = (page * self.slots_per_page + frame) as u64;
        Ok(self.write - (self.write - in_lap) % self.lap())
    }

    /// The oldest slot that has not been overwritten, even in part.
    pub(super) fn oldest(&self) -> u64 {
        self.write.max(self.spoiled) - self.lap()
    }

    pub(super) fn holds_frame(&self, slot: u64) -> bool {
        let Position { page, frame } = self.position(slot);
        frame < self.pages[page].frames
    }

    pub(super) fn next_page(&self, slot: u64) -> u64 {
        (slot + 1).next_multiple_of(self.slots_per_page as u64)
    }

    /// The frames among `slots` in the pages that are `chosen`.
    pub(super) fn frames_in(&self, slots: Range<u64>, chosen: impl Fn(usize) -> bool) -> usize {
        let (mut slot, mut count) = (slots.start, 0);
        while slot < slots.end {
            let Position { page, frame } = self.position(slot);
            if chosen(page) {
                let rest = self.pages[page].frames.saturating_sub(frame);
                count += rest.min((slots.end - slot) as usize);
            }
            slot = self.next_page(slot);
        }
        count
    }

    /// Where the next frame goes.
    pub(super) fn next_slot(&self) -> Option<u64> {
        std::iter::successors(Some(self.write), |&slot| Some(self.next_page(slot)))
            .take_while(|&slot| slot < self.sent + self.lap())
            .find(|&slot| !self.pages[self.position(slot).page].bad)
    }

    /// Moves CWP on to `slot`, the start of a later page. The slots passed over hold nothing.
    pub(super) fn skip_to(&mut self, slot: u64) {
        while self.write < slot {
            let Position { page, frame } = self.cwp();
            self.pages[page].frames = self.pages[page].frames.min(frame);
            self.write = self.next_page(self.write);
        }
    }

    /// Notes that a write at CWP failed, which leaves parts of two frames there.
    pub(super) fn spoil_cwp(&mut self) {
        self.spoiled = self.write + 1;
    }

    /// Notes that a frame is now at CWP.
    pub(super) fn advance(&mut self) {
        let Position { page, frame } = self.cwp();
        self.pages[page].frames = self.pages[page].frames.max(frame + 1);
        self.write += 1;
        self.stored += 1;
    }
}
