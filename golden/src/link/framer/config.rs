//! What a framer's frames look like.

use crate::FormatError;
use crate::link::format_error::within;
use crate::link::frame::{AosFrame, AosIssue, AosOptions, Format};
use crate::link::packet;

const LONGEST_FRAME: usize = 2048;

/// The kind of frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// TM frames.
    Tm {
        /// The virtual channel of idle frames. It may be one that also carries packets.
        idle_channel: u8,
    },
    /// AOS frames, whose idle frames are on channel 63.
    Aos,
}

/// Which channel sends when several have a frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Order {
    /// The next in the list after the one that sent last, going round.
    Fair,
    /// The first in the list.
    Priority,
}

/// A framer's parameters. [`Framer::new`](super::Framer::new) checks that they go together.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Config {
    /// The kind of frame.
    pub kind: Kind,
    /// The length of a frame, FECF included.
    pub frame_bytes: usize,
    /// Whether a frame ends in a FECF.
    pub fecf: bool,
    /// The spacecraft ID.
    pub spacecraft: u16,
    /// The virtual channel IDs. A packet names its channel by its place in this list.
    pub channels: Vec<u8>,
    /// Which channel sends when several have a frame.
    pub order: Order,
    /// How many frames pass a part-filled one before it is closed. At least 1.
    pub timeout_frames: usize,
    /// Whether a frame has an OCF.
    pub ocf: bool,
    /// The length of the secondary header's data in TM, or of the insert zone in AOS.
    pub extra_bytes: usize,
    /// The issue that AOS frames follow. TM frames ignore it.
    pub aos_issue: AosIssue,
}

impl Config {
    /// Plain frames of spacecraft 0 on channel 0, with a timeout of four frames.
    pub fn new(kind: Kind, frame_bytes: usize) -> Self {
        Self {
            kind,
            frame_bytes,
            fecf: false,
            spacecraft: 0,
            channels: vec![0],
            order: Order::Fair,
            timeout_frames: 4,
            ocf: false,
            extra_bytes: 0,
            aos_issue: AosIssue::Four,
        }
    }

    /// What a reader of these frames must be told.
    pub fn format(&self) -> Format {
        match self.kind {
            Kind::Tm { .. } => Format::Tm,
            Kind::Aos => Format::Aos(AosOptions {
                header_check: false,
                insert_zone_bytes: self.extra_bytes,
                ocf: self.ocf,
                issue: self.aos_issue,
            }),
        }
    }

    pub(super) fn idle_channel(&self) -> u8 {
        match self.kind {
            Kind::Tm { idle_channel } => idle_channel,
            Kind::Aos => AosFrame::IDLE_CHANNEL,
        }
    }

    /// The bytes of packets in a frame, if every parameter is legal.
    pub(super) fn data_bytes(&self) -> Result<usize, FormatError> {
        let extra = within("length of the extra header", self.extra_bytes, 0, 63)?;
        let (last_spacecraft, last_channel, headers) = match self.kind {
            Kind::Tm { idle_channel } => {
                within("idle channel", idle_channel.into(), 0, 7)?;
                (1023, 7, 6 + extra + usize::from(extra > 0))
            }
            Kind::Aos if self.aos_issue == AosIssue::Four => (255, 62, 8 + extra),
            Kind::Aos => (1023, 62, 8 + extra),
        };
        within("spacecraft ID", self.spacecraft.into(), 0, last_spacecraft)?;
        within(
            "number of channels",
            self.channels.len(),
            1,
            last_channel + 1,
        )?;
        for (index, &channel) in self.channels.iter().enumerate() {
            within("virtual channel", channel.into(), 0, last_channel)?;
            let uses = self.channels[index..].iter().filter(|&&id| id == channel);
            within("number of channels with one ID", uses.count(), 1, 1)?;
        }
        within("timeout", self.timeout_frames, 1, usize::MAX)?;
        let others = headers + 4 * usize::from(self.ocf) + 2 * usize::from(self.fecf);
        let shortest = others + packet::SHORTEST;
        Ok(within(
            "length of a frame",
            self.frame_bytes,
            shortest,
            LONGEST_FRAME,
        )? - others)
    }
}
