//! How a stream of bytes is cut into frames.

use orbitgate_hdl::Core;

use crate::stream::Lengths;
use crate::{Error, Result, benches};

/// How a stream of bytes is cut into frames for a core.
#[derive(Clone, Copy, Debug)]
pub struct Framing {
    frame_bytes: Option<usize>,
    /// The lengths that an input of less than one frame may have instead.
    shortened: Option<Lengths>,
    packets: bool,
}

impl Framing {
    /// Frames of the given length, which must be legal for the core.
    ///
    /// Without one, a `downlink` takes its own length. An `rs_encoder` takes full-length frames, or
    /// one shorter frame if that is all there is. Other cores take the whole input as one frame.
    /// A `framer` or a `transmitter` takes space packets, whose headers give their lengths.
    pub fn new(core: &Core, frame_bytes: Option<usize>) -> Result<Self> {
        let packets = benches::Link::of(core).is_some();
        match (packets, frame_bytes) {
            (false, _) => {}
            (true, None) => {
                return Ok(Self {
                    frame_bytes,
                    shortened: None,
                    packets,
                });
            }
            (true, Some(_)) => {
                return Err(Error::Input(format!(
                    "`{}` takes space packets, whose headers give their lengths\nhelp: remove `--frame-bytes`",
                    core.name()
                )));
            }
        }
        let lengths = benches::stage(core)?.core.lengths();
        let (frame_bytes, shortened) = match frame_bytes {
            Some(bytes) => lengths.check(bytes).map(|()| (Some(bytes), None))?,
            None if lengths.is_open => (None, None),
            None if lengths.shortest == lengths.longest => (Some(lengths.longest), None),
            None => (Some(lengths.longest), Some(lengths)),
        };
        Ok(Self {
            frame_bytes,
            shortened,
            packets,
        })
    }

    /// Whether the input is space packets, each of which counts as a frame.
    pub fn is_packets(&self) -> bool {
        self.packets
    }

    /// The length of a frame, or `None` if the whole input is one.
    pub fn frame_bytes(&self) -> Option<u64> {
        self.frame_bytes.map(|bytes| bytes as u64)
    }

    /// Checks that an input of this length does not end in mid-frame.
    pub fn check_total(&self, total: u64) -> Result<()> {
        let Some(frame) = self
            .frame_bytes()
            .filter(|&frame| !total.is_multiple_of(frame))
        else {
            return Ok(());
        };
        let (whole, rest) = (total / frame, total % frame);
        let mend = match self.shortened {
            Some(lengths) if whole == 0 => match lengths.check(rest as usize) {
                Ok(()) => return Ok(()),
                Err(refusal) => refusal.to_string(),
            },
            Some(_) => format!(
                "add {} bytes, remove {rest}, or set their length with `--frame-bytes`",
                frame - rest
            ),
            None => format!("add {} bytes or remove {rest}", frame - rest),
        };
        Err(Error::Input(format!(
            "the input ends in mid-frame: frame {whole} has only {rest} of its {frame} bytes ({total} bytes in all)\nhelp: {mend}"
        )))
    }
}
