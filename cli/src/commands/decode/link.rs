//! What the design and the options say of the frames.

use orbitgate_cosim::{downlink_config, framer_config};
use orbitgate_golden::downlink::Config;
use orbitgate_golden::frame::{self, AosIssue, Layout};
use orbitgate_golden::receiver::{self, Receiver};
use orbitgate_hdl::Core;

use crate::design;
use crate::error::{Error, Result};

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Format {
    /// Hard bits, eight to a byte, the first in the top bit
    Packed,
    /// Hard bits, one to a byte
    Unpacked,
    /// Soft symbols as signed bytes
    I8,
    /// Soft symbols as unsigned bytes around 128
    U8,
    /// Soft symbols as little-endian 32-bit floats
    F32,
    /// Bare transfer frames end to end, with no marker or coding
    Frames,
}

impl Format {
    pub fn of_symbols(self) -> Option<receiver::Format> {
        Some(match self {
            Self::Packed => receiver::Format::Packed,
            Self::Unpacked => receiver::Format::Unpacked,
            Self::I8 => receiver::Format::I8,
            Self::U8 => receiver::Format::U8,
            Self::F32 => receiver::Format::F32,
            Self::Frames => return None,
        })
    }
}

#[derive(clap::Args)]
#[command(next_help_heading = "The parts of frames, beyond what the design says")]
pub struct PartArgs {
    /// The length of a frame, FECF included, for `--format frames`
    #[arg(long, value_name = "N")]
    frame_bytes: Option<usize>,

    /// Check each frame's last two bytes as its FECF, even if the design has `fecf: false`
    #[arg(long)]
    fecf: bool,

    /// AOS frames have the two bytes of header error control
    #[arg(long)]
    aos_header_check: bool,

    /// The length of the insert zone; 0 takes the design's
    #[arg(long, value_name = "BYTES", default_value_t = 0)]
    aos_insert_zone: u16,

    /// AOS frames have an operational control field (OCF)
    #[arg(long)]
    aos_ocf: bool,

    /// The issue of CCSDS 732.0-B that AOS frames follow [default: the design's, else 4]
    #[arg(long, value_enum, value_name = "ISSUE")]
    aos_issue: Option<Issue>,

    /// The whole length of a TM secondary header that does not give its own
    #[arg(long, value_name = "BYTES")]
    tm_secondary_header: Option<u16>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Issue {
    /// An 8-bit spacecraft ID and an 11-bit first header pointer
    #[value(name = "4")]
    Four,
    /// A 10-bit spacecraft ID and a 16-bit first header pointer
    #[value(name = "5")]
    Five,
}

pub struct Link {
    pub name: String,
    pub format: Format,
    pub config: Config,
    pub layout: Layout,
}

impl Link {
    /// From the one core among `cores` that describes an input of this format.
    pub fn new(cores: &[Core], format: Format, parts: &PartArgs) -> Result<Self> {
        let is_bare = format == Format::Frames;
        if parts.frame_bytes.is_some() && !is_bare {
            return Err(Error::BadInput(
                "`--frame-bytes` goes only with `--format frames`\n\
                 help: for symbols, set `frame_bytes` in the design"
                    .into(),
            ));
        }
        let (core, mut config) = only_link(cores, is_bare)?;
        config.frame_bytes = parts.frame_bytes.unwrap_or(config.frame_bytes);
        config.fecf |= parts.fecf;

        let mut layout = Layout::default();
        if let Some(frame::Format::Aos(aos)) = framer_config(&core).map(|framer| framer.format()) {
            layout.aos = aos;
        }
        layout.fecf = config.fecf;
        layout.secondary_header_bytes = parts.tm_secondary_header.map(usize::from);
        layout.aos.header_check |= parts.aos_header_check;
        layout.aos.ocf |= parts.aos_ocf;
        if parts.aos_insert_zone > 0 {
            layout.aos.insert_zone_bytes = parts.aos_insert_zone.into();
        }
        layout.aos.issue = match parts.aos_issue {
            Some(Issue::Four) => AosIssue::Four,
            Some(Issue::Five) => AosIssue::Five,
            None => layout.aos.issue,
        };
        Ok(Self {
            name: core.name().into(),
            format,
            config,
            layout,
        })
    }

    pub fn receiver(&self) -> Result<Receiver> {
        Ok(match self.format.of_symbols() {
            Some(format) => Receiver::new(&self.config, format)?,
            None => Receiver::of_bare_frames(self.config.frame_bytes, self.config.fecf)?,
        })
    }

    /// Whether anything shows that a frame is right.
    pub fn is_checked(&self) -> bool {
        let is_coded = self.config.rs.is_some() || self.config.turbo.is_some();
        self.config.fecf || (is_coded && self.format != Format::Frames)
    }
}

fn only_link(cores: &[Core], is_bare: bool) -> Result<(Core, Config)> {
    let uncoded = |core: &Core| {
        let framer = framer_config(core).filter(|_| is_bare)?;
        let mut config = Config::new(framer.frame_bytes, None);
        config.fecf = framer.fecf;
        Some(config)
    };
    let link = |core: &Core| {
        Some((
            core.clone(),
            downlink_config(core).or_else(|| uncoded(core))?,
        ))
    };
    let (links, mut configs): (Vec<_>, Vec<_>) = cores.iter().filter_map(link).unzip();
    if links.is_empty() {
        let (name, kind) = (cores[0].name(), cores[0].kind().core_type().name());
        let help = match kind {
            "framer" => "`--format frames` reads a framer's output",
            _ => "`orbitgate init leo` prints a design that has one",
        };
        return Err(Error::BadInput(format!(
            "this needs a `downlink` or a `transmitter`, and `{name}` has the type `{kind}`\n\
             help: {help}"
        )));
    }
    Ok((design::only(&links)?.clone(), configs.remove(0)))
}
