//! One second of the downlink.

use super::playback::{Loss, Played};
use super::ring::Position;
use super::{FlightManager, LinkRate, MemoryModule, Refusal, Side};

/// A new frame. Both kinds are stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Created<'a> {
    /// It also goes down at once.
    RealTime(&'a [u8]),
    /// It goes down only in a playback.
    StorageOnly(&'a [u8]),
}

/// What one CADU carries.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Transmission {
    /// A frame of this second.
    RealTime(Vec<u8>),
    /// A stored frame.
    Playback(Vec<u8>),
    /// Nothing.
    Fill,
}

/// What happened in one second.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Second {
    /// Every CADU, in order.
    pub sent: Vec<Transmission>,
    /// Where each new frame was stored, or `None` if it could not be.
    pub stored: Vec<Option<(Side, Position)>>,
    /// The frames that the playback could not send.
    pub missing: Vec<(Side, Position, Loss)>,
}

impl<M: MemoryModule> FlightManager<M> {
    /// Changes the downlink's rate. At the low rate a playback pauses.
    pub fn set_link_rate(&mut self, rate: LinkRate) {
        self.context.rate = rate;
    }

    /// Stores a second's frames in the order given, fills the downlink, and does one
    /// [`service`](Self::service). If it is refused, nothing has happened.
    pub fn second(&mut self, frames: &[Created]) -> Result<Second, Refusal> {
        let rate = self.context.rate;
        let mut second = Second::default();
        for &created @ (Created::RealTime(frame) | Created::StorageOnly(frame)) in frames {
            self.check_length(frame)?;
            if matches!(created, Created::RealTime(_)) {
                second.sent.push(Transmission::RealTime(frame.into()));
            }
        }
        if second.sent.len() > rate.real_time_frames() {
            return Err(Refusal::TooManyRealTimeFrames(rate.real_time_frames()));
        }
        for Created::RealTime(frame) | Created::StorageOnly(frame) in frames {
            second.stored.push(self.store(frame)?);
        }
        while rate == LinkRate::High
            && second.sent.len() < rate.cadus()
            && let Some(Played {
                side,
                position,
                frame,
            }) = self.play()
        {
            match frame {
                Ok(frame) => second.sent.push(Transmission::Playback(frame)),
                Err(loss) => second.missing.push((side, position, loss)),
            }
        }
        second.sent.resize(rate.cadus(), Transmission::Fill);
        self.service();
        Ok(second)
    }
}
