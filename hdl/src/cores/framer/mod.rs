//! `framer`: space packets to TM (CCSDS 132.0-B) or AOS (CCSDS 732.0-B) transfer frames.

pub(super) mod circuit;

use super::crc::FECF_BYTES;
use super::{CoreSpec, CoreType, CrcAlgorithm, Mode, Parameter};
use crate::blocks::{Circuit, bits_for};
use crate::cores::crc::circuit as crc;
use crate::description::{Description, Qualifier, Sideband, Stream};
use crate::design::yaml::{Fields, Node, Problem, choices};

const MAX_FRAME_BYTES: usize = 2048;
const MAX_CHANNELS: usize = 8;
const MAX_EXTRA_BYTES: usize = 63;
const MAX_TIMEOUT_FRAMES: usize = 65_535;
/// The data must have room for the shortest packet.
const MIN_DATA_BYTES: usize = 7;
const AOS_IDLE_CHANNEL: usize = 63;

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

impl FrameFormat {
    /// The key that sets the length of the part which comes from a port.
    fn extra_key(self) -> &'static str {
        match self {
            Self::Tm => "secondary_header_bytes",
            Self::Aos => "insert_zone_bytes",
        }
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
    /// The keys that a `transmitter` takes too.
    pub(super) const KEYS: [&str; 10] = [
        "format",
        "issue",
        "spacecraft_id",
        "virtual_channels",
        "idle_channel",
        "order",
        "timeout_frames",
        "ocf",
        "secondary_header_bytes",
        "insert_zone_bytes",
    ];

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

    /// Reads [`Self::KEYS`], for frames whose length is at `frame_bytes`.
    pub(super) fn with_frames(
        fields: &Fields,
        frame_bytes: &Node,
        fecf: bool,
    ) -> Result<Self, Problem> {
        let format = fields.choice("format")?;
        let (last_channel, idle_channel, foreign_keys): (_, _, &[_]) = match format {
            FrameFormat::Tm => (7, 7, &["insert_zone_bytes", "issue"]),
            FrameFormat::Aos => (
                62,
                AOS_IDLE_CHANNEL,
                &["secondary_header_bytes", "idle_channel"],
            ),
        };
        if let Some(key) = fields.first_given(foreign_keys) {
            let help = match key {
                "idle_channel" => format!("remove it: idle frames are on channel {idle_channel}"),
                "issue" => "remove it: only AOS frames differ between issues".into(),
                _ => format!("use `{}`", format.extra_key()),
            };
            let problem = fields.problem(key, format!("`format: {format}` has no `{key}`"));
            return Err(problem.help(help));
        }
        let issue = fields.or("issue", AosIssue::Four, Node::choice)?;
        let spacecraft_id = fields.or("spacecraft_id", 0, |node| match (format, issue) {
            (FrameFormat::Aos, AosIssue::Four) => node
                .integer(0..=255)
                .map_err(|problem| problem.help("use 0 to 255, or `issue: 5` for up to 1023")),
            _ => node.integer(0..=1023),
        })?;
        let number = |key, default, range| fields.or(key, default, |node| node.integer(range));
        let virtual_channels = fields.or("virtual_channels", vec![0], |node| {
            read_channels(node, last_channel)
        })?;
        let patience = 4 * virtual_channels.len();
        let core = Self {
            format,
            issue,
            frame_bytes: frame_bytes.integer(1..=MAX_FRAME_BYTES)?,
            fecf,
            spacecraft_id,
            virtual_channels,
            idle_channel: number("idle_channel", idle_channel, 0..=last_channel)?,
            order: fields.or("order", Order::Fair, Node::choice)?,
            timeout_frames: number("timeout_frames", patience, 1..=MAX_TIMEOUT_FRAMES)?,
            ocf: fields.or("ocf", false, Node::flag)?,
            extra_bytes: number(format.extra_key(), 0, 0..=MAX_EXTRA_BYTES)?,
        };
        let (bytes, overhead) = (core.frame_bytes, core.overhead_bytes());
        if bytes < overhead + MIN_DATA_BYTES {
            return Err(frame_bytes
                .problem(format!("a frame of {bytes} bytes has no room for a packet"))
                .help(format!(
                    "use at least {}: its other parts take {overhead} bytes, and the shortest \
                     packet {MIN_DATA_BYTES}",
                    overhead + MIN_DATA_BYTES
                )));
        }
        Ok(core)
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

    /// The values of [`Self::KEYS`].
    pub(super) fn shared_parameters(&self) -> Vec<Parameter> {
        let mut parameters = vec![
            ("format", self.format.to_string()),
            ("spacecraft_id", self.spacecraft_id.to_string()),
            ("virtual_channels", format!("{:?}", self.virtual_channels)),
            ("order", self.order.to_string()),
            ("timeout_frames", self.timeout_frames.to_string()),
            ("ocf", self.ocf.to_string()),
            (self.format.extra_key(), self.extra_bytes.to_string()),
        ];
        if self.format == FrameFormat::Tm {
            parameters.insert(3, ("idle_channel", self.idle_channel.to_string()));
        }
        if self.issue != AosIssue::Four {
            parameters.insert(1, ("issue", self.issue.to_string()));
        }
        parameters
    }
}

impl CoreSpec for Framer {
    fn core_type() -> CoreType {
        CoreType {
            name: "framer",
            summary: "Space packets to TM or AOS frames, on up to eight virtual channels",
        }
    }

    fn read(core: &Node) -> Result<Self, Problem> {
        let fields = core.fields(&[&["type", "frame_bytes", "fecf"][..], &Self::KEYS].concat())?;
        let frame_bytes = fields.require("frame_bytes", "the length of a transfer frame")?;
        Self::with_frames(&fields, frame_bytes, fields.or("fecf", false, Node::flag)?)
    }

    fn parameters(&self) -> Vec<Parameter> {
        let mut parameters = self.shared_parameters();
        parameters.insert(1, ("frame_bytes", self.frame_bytes.to_string()));
        parameters.push(("fecf", self.fecf.to_string()));
        parameters
    }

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

/// A list of IDs up to `last`, or a number of channels, whose IDs then count from 0.
fn read_channels(node: &Node, last: usize) -> Result<Vec<usize>, Problem> {
    let help = "give the number of channels, or a list of their IDs such as `[0, 5]`";
    let Ok(items) = node.list() else {
        let count = node
            .integer(1..=MAX_CHANNELS)
            .map_err(|problem| problem.help(help))?;
        return Ok((0..count).collect());
    };
    if !(1..=MAX_CHANNELS).contains(&items.len()) {
        let count = items.len();
        let problem = node.problem(format!(
            "expected 1 to {MAX_CHANNELS} channels, found {count}"
        ));
        return Err(problem.help(help));
    }
    let mut ids = Vec::new();
    for item in items {
        let id = item.integer(0..=last)?;
        if ids.contains(&id) {
            let problem = item.problem(format!("virtual channel {id} is listed twice"));
            return Err(problem.help("give each channel an ID of its own"));
        }
        ids.push(id);
    }
    Ok(ids)
}
