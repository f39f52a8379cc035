//! `framer`: space packets to TM (CCSDS 132.0-B) or AOS (CCSDS 732.0-B) transfer frames.

pub(super) mod circuit;
pub(super) mod keys;

use super::crc::FECF_BYTES;
use super::{CoreSpec, CrcAlgorithm, Mode};
use crate::blocks::{Circuit, bits_for};
use crate::cores::crc::circuit as crc;
use crate::description::{Description, Qualifier, Sideband, Stream};
use crate::yaml::choices;

choices! {
    /// The kind of transfer frame.
    pub enum FrameFormat ("format") {
        /// CCSDS 132.0-B.
        Tm = "tm",
        /// CCSDS 732.0-B.
        Aos = "aos",
    }
}

choices! {
    /// Which channel sends when several have a frame.
    pub enum Order ("order") {
        /// Each in its turn.
        Fair = "fair",
        /// The first in the list.
        Priority = "priority",
    }
}

choices! {
    /// An issue of CCSDS 732.0-B.
    pub enum AosIssue ("issue") {
        /// The spacecraft ID has 8 bits, and the first header pointer 11.
        Four = "4",
        /// The spacecraft ID has 10 bits, and the first header pointer 16.
        Five = "5",
    }
}

/// A core that packs space packets into transfer frames.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Framer {
    format: FrameFormat,
    issue: AosIssue,
    frame_bytes: usize,
    fecf: bool,
    spacecraft_id: usize,
    virtual_channels: Vec<usize>,
    idle_channel: usize,
    order: Order,
    timeout_frames: usize,
    ocf: bool,
    extra_bytes: usize,
}

impl Framer {
    /// The kind of frame.
    #[doc(hidden)]
    pub fn format(&self) -> FrameFormat {
        self.format
    }

    /// The issue that AOS frames follow.
    #[doc(hidden)]
    pub fn aos_issue(&self) -> AosIssue {
        self.issue
    }

    /// The length of a frame, FECF included.
    pub fn frame_bytes(&self) -> usize {
        self.frame_bytes
    }

    /// Whether a frame ends in a frame error control field.
    pub fn fecf(&self) -> bool {
        self.fecf
    }

    /// The spacecraft ID.
    pub fn spacecraft_id(&self) -> usize {
        self.spacecraft_id
    }

    /// The virtual channel ID for each value of `s_axis_tdest`: one to eight, all different.
    pub fn virtual_channels(&self) -> &[usize] {
        &self.virtual_channels
    }

    /// The virtual channel ID of idle frames.
    pub fn idle_channel(&self) -> usize {
        self.idle_channel
    }

    /// Which channel sends when several have a frame.
    #[doc(hidden)]
    pub fn order(&self) -> Order {
        self.order
    }

    /// How many other frames pass before a part-filled one is closed.
    pub fn timeout_frames(&self) -> usize {
        self.timeout_frames
    }

    /// Whether a frame has an operational control field.
    pub fn ocf(&self) -> bool {
        self.ocf
    }

    /// The length of the secondary header's data in TM, or of the insert zone in AOS.
    pub fn extra_bytes(&self) -> usize {
        self.extra_bytes
    }

    /// The bytes of packets that a frame carries: at least seven.
    pub fn data_bytes(&self) -> usize {
        self.frame_bytes - self.overhead_bytes()
    }

    /// The width of `s_axis_tdest`.
    pub fn tdest_bits(&self) -> usize {
        bits_for(self.virtual_channels.len() - 1).max(1)
    }

    /// All the bytes before the packets.
    pub(crate) fn header_bytes(&self) -> usize {
        match self.format {
            FrameFormat::Tm => 6 + usize::from(self.extra_bytes > 0) + self.extra_bytes,
            FrameFormat::Aos => 6 + self.extra_bytes + 2,
        }
    }

    pub(crate) fn ocf_bytes(&self) -> usize {
        if self.ocf { 4 } else { 0 }
    }

    fn overhead_bytes(&self) -> usize {
        self.header_bytes() + self.ocf_bytes() + if self.fecf { FECF_BYTES } else { 0 }
    }

    /// Its ports, with frames that leave as `output`, a beat in every clock.
    pub(super) fn described(&self, output: Stream) -> Description {
        let channel = "A packet's place in `virtual_channels`, read with its first byte";
        let packets = Stream::input(8)
            .carrying("Space packets, each with its header")
            .ending("The last byte of a packet")
            .with_dest(self.tdest_bits(), channel);
        let (extra, what, standard) = match self.format {
            FrameFormat::Tm => (
                "secondary_header",
                "The secondary header's data, top byte first,",
                "CCSDS 132.0-B",
            ),
            FrameFormat::Aos => (
                "insert_zone",
                "The insert zone, top byte first,",
                "CCSDS 732.0-B",
            ),
        };
        let field = |name, bytes: usize, what| {
            Sideband::input(name, 8 * bytes, &format!("{what} read at `frame_start`"))
                .valid_with(&["frame_start"])
        };
        let wrong = "High for one clock for each packet with a wrong length or channel";
        let sidebands = [
            field(extra, self.extra_bytes, what),
            field("ocf", self.ocf_bytes(), "The operational control field,"),
            Sideband::output("frame_start", 1, "High for one clock for each frame")
                .qualified(Qualifier::FrameStart(output.name.clone())),
            Sideband::output("packet_error", 1, wrong)
                .qualified(Qualifier::FrameError(packets.name.clone())),
        ];
        let bits = output.data_bits;
        Description::streaming(packets, output)
            .with_sidebands(sidebands)
            .sending(bits, 1)
            .following(["CCSDS 133.0-B", standard])
    }
}

impl CoreSpec for Framer {
    fn circuit(&self) -> Circuit {
        let fecf = self
            .fecf
            .then(|| crc::stages(CrcAlgorithm::CCSDS, Mode::Append, 1));
        Circuit::Other(Box::new(circuit::Framer::new(
            self,
            fecf.unwrap_or_default(),
        )))
    }

    fn description(&self) -> Description {
        self.described(Stream::output(8))
    }
}
