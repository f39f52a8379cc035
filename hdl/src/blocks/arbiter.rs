//! Which of several channels goes next.

use super::prelude::*;

/// How an [`Arbiter`] chooses among the channels that wait.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Arbitration {
    /// The lowest channel.
    FixedPriority,
    /// The first above the one that was last claimed, or else the lowest.
    RoundRobin,
}

/// Chooses one of the channels that wait. Every port has a bit for each channel.
///
/// `grant` is a register, loaded in every clock, even in a reset. So it follows `waiting` after one
/// clock and `claim` after two, and it may change until it is claimed. To keep a channel for a whole
/// frame, copy `grant` as you claim it.
///
/// ```
/// # use orbitgate_hdl::blocks::prelude::*;
/// #[block]
/// impl Lock {
///     fn new() -> Self {
///         Self {
///             requests: Input::new(4),
///             owner: Output::new(4),
///             arbiter: Arbiter::new(4, Arbitration::RoundRobin),
///             held: Register::new(4),
///         }
///     }
///
///     fn update() {
///         /// A channel owns the lock until it drops its request.
///         arbiter.waiting = requests;
///         arbiter.claim = if held.any() { 0 } else { arbiter.grant & requests };
///         held = if rst { 0 } else { (held & requests) | arbiter.claim };
///         owner = held;
///     }
/// }
/// ```
#[block]
impl Arbiter {
    /// An arbiter among `channels` channels, at least 1.
    pub fn new(channels: usize, policy: Arbitration) -> Self {
        let purpose = match policy {
            Arbitration::RoundRobin => "Grants the waiting channels in turn.",
            Arbitration::FixedPriority => "Grants the lowest channel that is waiting.",
        };
        Self {
            /// The channels that ask for a turn.
            waiting: Input::new(channels),
            /// The channel that starts its turn in this clock, if any.
            claim: Input::new(channels),
            /// The channel to go next, if any.
            grant: Output::new(channels),
            title: Title::new("arbiter", format!("{purpose} {}", latency(1))),
            size: Requirement::that(channels > 0, "it has no channels", "give it at least 1"),
            channels: Number::new(channels),
            fair: Flag::new(policy == Arbitration::RoundRobin && channels > 1),
            /// The channels above the one that sent last.
            due: Register::new(channels),
            granted: Register::new(channels),
        }
    }

    fn update() {
        /// The channels above the one that sent last go before the others.
        let mut later = 0.resize(channels);
        for i in 0..channels {
            later = later.replace_bit(i, (claim << (channels - i)).any());
        }
        if rst {
            due = 0;
        } else if claim.any() {
            due = later;
        }
        let candidates = if fair && (waiting & due).any() {
            waiting & due
        } else {
            waiting
        };

        /// Of the candidates, the lowest wins.
        let mut lowest = 0.resize(channels);
        for i in 0..channels {
            lowest = lowest.replace_bit(
                i,
                candidates.get_bit(i) && !(candidates << (channels - i)).any(),
            );
        }
        granted = lowest;
        grant = granted;
    }
}
