//! One frame count, and the sums over all the counts of a kind.

/// What a count did from one frame to the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Step {
    /// It went up by one.
    Next,
    /// It stayed.
    Still,
    /// It passed over this many frames.
    Over(u64),
    /// It went back.
    Back,
}

#[derive(Clone, Debug)]
pub(super) struct Counter {
    modulus: u32,
    latest: u32,
    /// The count before that one.
    earlier: Option<u32>,
    /// What the latest step added to the missing frames and to the restarts.
    charged: (u64, u64),
    /// How many bad frames there had been at the latest count.
    bad: u64,
    moved: bool,
}

impl Counter {
    pub(super) fn new(count: u32, modulus: u32, bad: u64) -> Self {
        Self {
            modulus,
            latest: count,
            earlier: None,
            charged: (0, 0),
            bad,
            moved: false,
        }
    }

    /// How far `count` is beyond the latest.
    pub(super) fn ahead(&self, count: u32) -> u32 {
        self.distance(self.latest, count)
    }

    fn distance(&self, from: u32, to: u32) -> u32 {
        to.wrapping_sub(from) % self.modulus
    }

    pub(super) fn has_moved(&self) -> bool {
        self.moved
    }

    /// Whether its latest step was to the next count.
    pub(super) fn is_in_step(&self) -> bool {
        (self.earlier).is_some_and(|earlier| self.distance(earlier, self.latest) == 1)
    }

    /// `unread` frames are known to have gone by.
    fn step_to(&self, count: u32, unread: u64) -> Step {
        let (ahead, modulus) = (self.ahead(count), u64::from(self.modulus));
        // A short count is often more than half a turn ahead after a fade, but seldom just at zero.
        let is_back = ahead > self.modulus / 2 && (count == 0 || modulus > 1 << 8);
        match ahead {
            0 if !self.moved => Step::Still,
            _ if unread > 0 && unread % modulus == (u64::from(ahead) + modulus - 1) % modulus => {
                Step::Over(unread)
            }
            0 => Step::Still,
            1 => Step::Next,
            _ if is_back => Step::Back,
            _ => Step::Over(u64::from(ahead) - 1),
        }
    }
}

/// The sums over all master channels, or over all virtual channels.
#[derive(Clone, Debug, Default)]
pub(super) struct Level {
    pub(super) missing: u64,
    pub(super) restarts: u64,
    pub(super) steps: u64,
    /// The steps to the next count.
    pub(super) in_step: u64,
    /// The steps that were forward and short.
    plausible: u64,
    /// The bad frames that have explained a gap.
    explained: u64,
}

impl Level {
    /// Whether these counts count frames. Some missions leave them at zero, or put other data there.
    pub(super) fn is_credible(&self) -> bool {
        2 * self.plausible >= self.steps
    }

    /// Takes the next `count`. There have been `bad` frames in all, and `unread` frames are known to
    /// have gone by since the latest count.
    pub(super) fn follow(
        &mut self,
        counter: &mut Counter,
        count: u32,
        bad: u64,
        unread: u64,
    ) -> Step {
        let mut step = counter.step_to(count, unread);
        let (missing, restarts) = std::mem::take(&mut counter.charged);
        // If this count continues the one before the latest, that was damaged or out of order.
        let continues = |earlier| (1..=2).contains(&counter.distance(earlier, count));
        if counter.ahead(count) > 1
            && !counter.is_in_step()
            && counter.earlier.is_some_and(continues)
        {
            (self.missing, self.restarts) = (self.missing - missing, self.restarts - restarts);
            self.plausible += 1;
            step = Step::Back;
        } else if let Step::Over(frames) = step {
            let explained = frames.min(bad - counter.bad).min(bad - self.explained);
            self.explained += explained;
            counter.charged.0 = frames - explained;
            self.plausible +=
                u64::from(frames == unread || frames < u64::from(counter.modulus / 8));
        } else if step == Step::Back {
            counter.charged.1 = 1;
        }
        self.missing += counter.charged.0;
        self.restarts += counter.charged.1;
        self.steps += 1;
        self.in_step += u64::from(step == Step::Next);
        self.plausible += u64::from(step == Step::Next);

        counter.moved |= step != Step::Still;
        counter.earlier = (step != Step::Still).then_some(counter.latest);
        (counter.latest, counter.bad) = (count, bad);
        step
    }
}
