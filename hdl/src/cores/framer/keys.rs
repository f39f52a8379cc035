//! The keys of a `framer`.

use super::{AosIssue, FrameFormat, Framer, Order};
use crate::cores::{Declared, Family};
use crate::keys::*;

const MAX_CHANNELS: usize = 8;
/// The data must have room for the shortest packet.
const MIN_DATA_BYTES: usize = 7;
const AOS_IDLE_CHANNEL: usize = 63;

const TM: When = Is(&FORMAT, &["tm"]);
const AOS: When = Is(&FORMAT, &["aos"]);
const NOT_IN_TM: &str = "cannot go with `format: tm`";
const NOT_IN_AOS: &str = "cannot go with `format: aos`";

keys! {
    KEYS {
        /// Kind of transfer frame.
        FORMAT: FrameFormat = key("format", &words());
        /// Bytes in a transfer frame, FECF included, with at least 7 left for packets.
        FRAME_BYTES: usize =
            key("frame_bytes", &Hinted(Whole(1..=2048), r#"{"minimum": 13}"#));
        /// AOS only: the issue of CCSDS 732.0-B that the frames follow.
        ISSUE: AosIssue = key("issue", &words()).or("4").quiet();
        /// Spacecraft ID in each frame's header: up to 255 in AOS issue 4.
        SPACECRAFT_ID: usize = key("spacecraft_id", &Whole(0..=1023)).or("0").sweep("0xA5|0x25A");
        /// IDs of the virtual channels, up to 7 in TM; or how many there are, with IDs from 0.
        VIRTUAL_CHANNELS: Vec<usize> = key("virtual_channels", &Channels(62)).or("[0]")
            .sweep("1|[7, 2, 5]|8");
        /// TM only: virtual channel ID of idle frames, which may be one of those above.
        IDLE_CHANNEL: usize = key("idle_channel", &Whole(0..=7)).or("7");
        /// Which channel sends when several have a frame: each in turn, or the first listed.
        ORDER: Order = key("order", &words()).or("fair");
        /// Other frames that pass before a part-filled one is closed.
        TIMEOUT_FRAMES: usize = key("timeout_frames", &Whole(1..=65_535))
            .or_computed("4 for each channel").sweep("1|9");
        /// Frames have an operational control field.
        OCF: bool = key("ocf", &Flag).or("false");
        /// TM only: bytes in the secondary header, without its length byte.
        SECONDARY_HEADER_BYTES: usize = key("secondary_header_bytes", &Whole(0..=63)).or("0");
        /// AOS only: bytes in the insert zone.
        INSERT_ZONE_BYTES: usize = key("insert_zone_bytes", &Whole(0..=63)).or("0");
        /// Frames end in a frame error control field.
        FECF: bool = key("fecf", &Flag).or("false");

        [TM] => Refuse(&[&INSERT_ZONE_BYTES], NOT_IN_TM, "use `secondary_header_bytes`");
        [TM] => Refuse(&[&ISSUE], NOT_IN_TM, "remove it: only AOS frames differ between issues");
        [TM] => Narrow(&VIRTUAL_CHANNELS.within(&Channels(7)));
        [AOS] => Refuse(&[&SECONDARY_HEADER_BYTES], NOT_IN_AOS, "use `insert_zone_bytes`");
        [AOS] => Refuse(&[&IDLE_CHANNEL], NOT_IN_AOS, "remove it: idle frames are on channel 63");
        [AOS, Not(&Is(&ISSUE, &["5"]))] => Narrow(
            &SPACECRAFT_ID.within(&Whole(0..=255))
                .help("use 0 to 255, or `issue: 5` for up to 1023"),
        );
    }
}

impl Declared for Framer {
    const NAME: &str = "framer";
    const SUMMARY: &str = "Space packets to TM or AOS frames, on up to eight virtual channels";
    const KEYS: &Table = &KEYS;
    const EXAMPLES: &[&str] = &[
        "format: tm, frame_bytes: 64, virtual_channels: 2, ocf: true",
        "format: tm, frame_bytes: 13",
        "format: tm, frame_bytes: 90, virtual_channels: [3, 7, 0], timeout_frames: 1, ocf: true, \
         secondary_header_bytes: 63, fecf: true",
        "format: aos, issue: 5, frame_bytes: 44, virtual_channels: 8, order: priority, \
         insert_zone_bytes: 2",
    ];
    const SWEEP: &[Family] = &[
        Family(
            "format: tm, spacecraft_id: 0x2A5",
            &[
                &FRAME_BYTES.sweep("13|83|2048"),
                &SECONDARY_HEADER_BYTES,
                &VIRTUAL_CHANNELS,
                &ORDER,
                &TIMEOUT_FRAMES,
                &OCF,
                &FECF,
            ],
        ),
        Family(
            "format: aos",
            &[
                &ISSUE,
                &SPACECRAFT_ID,
                &FRAME_BYTES.sweep("15|78|264"),
                &INSERT_ZONE_BYTES,
                &VIRTUAL_CHANNELS,
                &ORDER,
                &TIMEOUT_FRAMES,
                &OCF,
                &FECF,
            ],
        ),
    ];

    fn read(keys: &Values) -> Result<Self, Problem> {
        Self::with_frames(keys, keys, keys.value(&FECF)?)
    }
}

impl Framer {
    /// Reads all but the frame's length, which `lengths` has, and `fecf`.
    pub(in crate::cores) fn with_frames(
        keys: &Values,
        lengths: &Values,
        fecf: bool,
    ) -> Result<Self, Problem> {
        let format = keys.value(&FORMAT)?;
        let (idle_channel, extra_bytes) = match format {
            FrameFormat::Tm => (
                keys.value(&IDLE_CHANNEL)?,
                keys.value(&SECONDARY_HEADER_BYTES)?,
            ),
            FrameFormat::Aos => (AOS_IDLE_CHANNEL, keys.value(&INSERT_ZONE_BYTES)?),
        };
        let virtual_channels = keys.value(&VIRTUAL_CHANNELS)?;
        let core = Self {
            format,
            issue: keys.value(&ISSUE)?,
            frame_bytes: lengths.value(&FRAME_BYTES)?,
            fecf,
            spacecraft_id: keys.value(&SPACECRAFT_ID)?,
            timeout_frames: keys.value_or(&TIMEOUT_FRAMES, 4 * virtual_channels.len())?,
            virtual_channels,
            idle_channel,
            order: keys.value(&ORDER)?,
            ocf: keys.value(&OCF)?,
            extra_bytes,
        };
        let (bytes, overhead) = (core.frame_bytes, core.overhead_bytes());
        if bytes < overhead + MIN_DATA_BYTES {
            return Err(lengths
                .problem(
                    &FRAME_BYTES,
                    format!("a frame of {bytes} bytes has no room for a packet"),
                )
                .help(format!(
                    "use at least {}: its other parts take {overhead} bytes, and the shortest \
                     packet {MIN_DATA_BYTES}",
                    overhead + MIN_DATA_BYTES
                )));
        }
        Ok(core)
    }
}

/// A list of IDs up to this one, or a number of channels, whose IDs then count from 0.
struct Channels(usize);

impl Channels {
    fn list(&self) -> List<Whole> {
        List("channels", 1..=MAX_CHANNELS, Whole(0..=self.0))
    }
}

impl Kind for Channels {
    type Value = Vec<usize>;

    fn read(&self, node: &Node) -> Result<Vec<usize>, Problem> {
        let help = "give the number of channels, or a list of their IDs such as `[0, 5]`";
        let Ok(items) = node.list() else {
            let count = node
                .integer(1..=MAX_CHANNELS)
                .map_err(|problem| problem.help(help))?;
            return Ok((0..count).collect());
        };
        let ids = self
            .list()
            .read(node)
            .map_err(|problem| problem.help(help))?;
        match (0..ids.len()).find(|&place| ids[..place].contains(&ids[place])) {
            None => Ok(ids),
            Some(place) => Err(items[place]
                .problem(format!("virtual channel {} is listed twice", ids[place]))
                .help("give each channel an ID of its own")),
        }
    }

    fn echo(&self, ids: &Vec<usize>) -> String {
        self.list().echo(ids)
    }

    fn legal(&self) -> String {
        format!("{}; or a number", self.list().legal())
    }

    fn schema(&self) -> Json {
        let list = schema::merged(self.list().schema(), json!({"uniqueItems": true}));
        json!({"if": {"type": "array"}, "then": list, "else": Whole(1..=MAX_CHANNELS).schema()})
    }
}
