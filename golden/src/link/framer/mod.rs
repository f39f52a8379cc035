//! Space packets to transfer frames: the sending end of CCSDS 132.0-B-3 and 732.0-B, section 4.2.
//!
//! ```
//! use orbitgate_golden::link::frame::{Extractor, Frame};
//! use orbitgate_golden::link::framer::{Config, Framer, Kind, Status};
//! use orbitgate_golden::link::packet::Packet;
//!
//! let config = Config::new(Kind::Aos, 220);
//! let mut framer = Framer::new(&config)?;
//! let packet = Packet::telemetry(0x11, 0, &[7; 206]).to_bytes()?;
//! framer.packet(0, &packet);
//!
//! let frame = framer.next_frame(&Status::default());
//! let frame = Frame::parse(&frame, config.format())?;
//! assert_eq!(Extractor::default().push(&frame), [packet]);
//! # Ok::<(), orbitgate_golden::FormatError>(())
//! ```

mod channel;
mod config;
mod fill;

use crate::coding::crc;
use crate::link::frame::{AosFrame, Pointer, TmFrame};
use crate::link::packet;
use crate::{FormatError, Verdict};
use channel::Channel;
pub use config::{Config, Kind, Order};
use fill::IdleFill;

/// What a frame reports besides packets. A part that the frames do not have is ignored.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Status {
    /// The secondary header's data, or the insert zone. It is cut, or padded with zeros, to fit.
    pub extra: Vec<u8>,
    /// The operational control field.
    pub ocf: [u8; 4],
}

impl Status {
    /// A status with these parts.
    pub fn new(extra: Vec<u8>, ocf: [u8; 4]) -> Self {
        Self { extra, ocf }
    }
}

/// The model of the `framer` core. Unlike the core, it holds any number of frames.
///
/// A channel is given by its place in [`Config::channels`].
#[derive(Clone, Debug)]
pub struct Framer {
    config: Config,
    data_bytes: usize,
    channels: Vec<Channel>,
    arriving: Option<Arriving>,
    /// The channel after the one that sent last.
    turn: usize,
    master_count: u8,
    /// By virtual channel ID.
    counts: [u32; 64],
    fill: IdleFill,
}

/// A packet that has started and not ended.
#[derive(Clone, Copy, Debug)]
struct Arriving {
    channel: usize,
    bytes: usize,
    length_field: usize,
}

impl Arriving {
    fn is_short(&self) -> bool {
        self.bytes < packet::SHORTEST + self.length_field
    }
}

impl Framer {
    /// A framer that has sent nothing.
    ///
    /// # Errors
    /// If a parameter is out of range, or a frame has no room for the shortest packet.
    pub fn new(config: &Config) -> Result<Self, FormatError> {
        Ok(Self {
            data_bytes: config.data_bytes()?,
            channels: vec![Channel::default(); config.channels.len()],
            config: config.clone(),
            arriving: None,
            turn: 0,
            master_count: 0,
            counts: [0; 64],
            fill: IdleFill::default(),
        })
    }

    /// The bytes of packets that a frame carries.
    pub fn data_bytes(&self) -> usize {
        self.data_bytes
    }

    /// The bytes that wait in `channel`. It has a frame to send from [`Self::data_bytes`] up.
    pub fn waiting_bytes(&self, channel: usize) -> usize {
        self.channels.get(channel).map_or(0, Channel::len)
    }

    /// Takes a whole packet, as [`Self::push`] and then [`Self::end_packet`] do.
    pub fn packet(&mut self, channel: usize, bytes: &[u8]) -> Verdict {
        self.push(channel, bytes);
        self.end_packet()
    }

    /// Takes the next bytes of a packet. `channel` counts only with the first of them.
    /// What goes beyond the length in its header is dropped.
    pub fn push(&mut self, channel: usize, bytes: &[u8]) {
        for &byte in bytes {
            let packet = self.arriving.get_or_insert(Arriving {
                channel,
                bytes: 0,
                length_field: 0,
            });
            if let (true, Some(channel)) =
                (packet.is_short(), self.channels.get_mut(packet.channel))
            {
                if packet.bytes == 0 {
                    channel.start_packet();
                }
                channel.push(byte, self.data_bytes);
            }
            match packet.bytes {
                4 => packet.length_field = usize::from(byte) << 8,
                5 => packet.length_field |= usize::from(byte),
                _ => {}
            }
            packet.bytes += 1;
        }
        self.close_expired();
    }

    /// Ends the packet, and pads it with zeros to the length in its header. The verdict is
    /// [`Verdict::WrongLength`] if it had another length, or [`Verdict::NoChannel`].
    pub fn end_packet(&mut self) -> Verdict {
        let Some(given) = self.arriving else {
            return Verdict::WrongLength;
        };
        while self.arriving.is_some_and(|packet| packet.is_short()) {
            self.push(given.channel, &[0]);
        }
        self.arriving = None;
        if given.channel >= self.channels.len() {
            Verdict::NoChannel
        } else if given.bytes == packet::SHORTEST + given.length_field {
            Verdict::Good
        } else {
            Verdict::WrongLength
        }
    }

    /// Completes the channel's part-filled frame with an idle packet, without waiting for the
    /// timeout. It does nothing in the middle of one of that channel's packets.
    pub fn close(&mut self, channel: usize) {
        let inside = |packet: Arriving| packet.channel == channel && packet.is_short();
        if let Some(channel) = self.channels.get_mut(channel)
            && !self.arriving.is_some_and(inside)
        {
            channel.close(self.data_bytes);
        }
    }

    /// The channel that the next frame will come from, or `None` if it will be an idle frame.
    pub fn next_channel(&self) -> Option<usize> {
        let first = match self.config.order {
            Order::Fair => self.turn,
            Order::Priority => 0,
        };
        let mut in_order = (first..self.channels.len()).chain(0..first);
        in_order.find(|&channel| self.waiting_bytes(channel) >= self.data_bytes)
    }

    /// The frame that the link sends next. Each call counts towards the timeouts.
    pub fn next_frame(&mut self, status: &Status) -> Vec<u8> {
        let sender = self.next_channel();
        for channel in &mut self.channels {
            channel.passed_over += usize::from((1..self.data_bytes).contains(&channel.len()));
        }
        let frame = self.frame_from(sender, status);
        self.close_expired();
        frame
    }

    /// A frame from this channel whatever the order says, or else an idle frame. No time passes.
    #[doc(hidden)]
    pub fn frame_from(&mut self, channel: Option<usize>, status: &Status) -> Vec<u8> {
        let taken = channel.and_then(|index| {
            let (pointer, data) = self.channels.get_mut(index)?.take(self.data_bytes)?;
            self.turn = index + 1;
            Some((self.config.channels[index], Some(pointer), data))
        });
        let (id, pointer, data) = taken.unwrap_or_else(|| {
            // An idle AOS frame has no M_PDU header, and fill in its place.
            let (pointer, bytes) = match self.config.kind {
                Kind::Tm { .. } => (Some(Pointer::Idle), self.data_bytes),
                Kind::Aos => (None, self.data_bytes + 2),
            };
            let fill = self.fill.by_ref().take(bytes).collect();
            (self.config.idle_channel(), pointer, fill)
        });
        self.wrap(id, pointer, &data, status)
    }

    fn close_expired(&mut self) {
        for channel in 0..self.channels.len() {
            if self.channels[channel].passed_over >= self.config.timeout_frames {
                self.close(channel);
            }
        }
    }

    fn wrap(
        &mut self,
        channel: u8,
        pointer: Option<Pointer>,
        data: &[u8],
        status: &Status,
    ) -> Vec<u8> {
        let (count, master_count) = (self.counts[usize::from(channel)], self.master_count);
        self.counts[usize::from(channel)] = (count + 1) % (1 << 24);
        self.master_count = master_count.wrapping_add(1);
        let (mut extra, ocf) = (status.extra.clone(), self.config.ocf.then_some(status.ocf));
        extra.resize(self.config.extra_bytes, 0);
        let frame = match self.config.kind {
            Kind::Tm { .. } => TmFrame {
                spacecraft: self.config.spacecraft,
                channel,
                master_count,
                count: count as u8,
                pointer,
                secondary_header: &extra,
                data,
                ocf,
            }
            .to_bytes(),
            Kind::Aos => AosFrame {
                spacecraft: self.config.spacecraft as u8,
                channel,
                count,
                replay: false,
                count_cycle: None,
                header_check: None,
                insert_zone: &extra,
                pointer,
                data,
                ocf,
            }
            .bytes_in_issue(self.config.aos_issue, (self.config.spacecraft >> 8) as u8),
        };
        let frame = frame.expect("`new` has checked every field");
        if self.config.fecf {
            crc::append(crc::Parameters::CCSDS, &frame)
        } else {
            frame
        }
    }
}
