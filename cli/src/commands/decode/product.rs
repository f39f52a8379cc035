//! What is written for each frame: itself, its CADU or its packets.

use std::io::{self, Write};

use orbitgate_golden::downlink::{Config, Downlink};
use orbitgate_golden::frame::{AosOptions, Extractor, Format, Frame};
use orbitgate_golden::{FormatError, Model};

use crate::console::count;
use crate::error::{Error, Result};

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Kind {
    /// Whole transfer frames, FECF included
    Frames,
    /// Corrected CADUs: marker, then the randomised frame and its check symbols
    Cadus,
    /// The space packets in TM or AOS frames, without idle ones
    Packets,
}

#[derive(clap::Args)]
#[command(next_help_heading = "The parts of AOS frames, for `--write packets`")]
pub struct PacketArgs {
    /// Frames have the two bytes of header error control
    #[arg(long)]
    aos_header_check: bool,

    /// The length of the insert zone
    #[arg(long, value_name = "BYTES", default_value_t = 0)]
    aos_insert_zone: u16,

    /// Frames have an operational control field (OCF)
    #[arg(long)]
    aos_ocf: bool,
}

pub enum Product {
    Frames,
    Cadus(Box<Downlink>),
    Packets(Packets),
}

pub struct Packets {
    extractor: Extractor,
    aos: AosOptions,
    fecf_bytes: usize,
    readable: u64,
    unreadable: u64,
    first_fault: Option<FormatError>,
}

impl Product {
    pub fn new(kind: Kind, config: &Config, args: &PacketArgs) -> Result<Self> {
        Ok(match kind {
            Kind::Frames => Self::Frames,
            Kind::Cadus => {
                let mut config = config.clone();
                (config.fecf, config.nrzm, config.convolutional) = (false, false, None);
                Self::Cadus(Box::new(Downlink::new(&config)?))
            }
            Kind::Packets => {
                let mut aos = AosOptions::default();
                aos.header_check = args.aos_header_check;
                aos.insert_zone_bytes = args.aos_insert_zone.into();
                aos.ocf = args.aos_ocf;
                Self::Packets(Packets {
                    extractor: Extractor::default(),
                    aos,
                    fecf_bytes: if config.fecf { 2 } else { 0 },
                    readable: 0,
                    unreadable: 0,
                    first_fault: None,
                })
            }
        })
    }

    pub fn write(&mut self, frame: &[u8], output: &mut impl Write) -> io::Result<()> {
        match self {
            Self::Frames => output.write_all(frame),
            Self::Cadus(downlink) => {
                let mut cadu = Vec::new();
                downlink.frame(frame, &mut cadu);
                cadu.extend(downlink.partial_byte().map(|rest| rest.byte));
                downlink.reset();
                output.write_all(&cadu)
            }
            Self::Packets(packets) => output.write_all(&packets.ending_in(frame).concat()),
        }
    }

    fn packets(&self) -> Option<&Packets> {
        match self {
            Self::Packets(packets) => Some(packets),
            _ => None,
        }
    }

    pub fn describe(&self) -> Option<String> {
        let packets = self.packets()?;
        Some(format!(
            "{}, {} incomplete; {} neither TM nor AOS",
            count(packets.extractor.tally().packets, "packet"),
            packets.incomplete(),
            count(packets.unreadable, "frame"),
        ))
    }

    pub fn json(&self) -> Option<serde_json::Value> {
        let packets = self.packets()?;
        let tally = packets.extractor.tally();
        Some(serde_json::json!({
            "written": tally.packets,
            "idle": tally.idle_packets,
            "incomplete": packets.incomplete(),
            "unreadable_frames": packets.unreadable,
        }))
    }

    /// Fails if packets were asked of frames that cannot hold any.
    pub fn conclude(&self) -> Result {
        let packets = self.packets().filter(|packets| packets.readable == 0);
        match packets.and_then(|packets| packets.first_fault.as_ref()) {
            None => Ok(()),
            Some(fault) => Err(Error::CheckFailed(format!(
                "no frame is a TM or an AOS frame; in the first, {fault}\n\
                 help: check `randomiser` and the `--aos-` options, or use `--write frames`"
            ))),
        }
    }
}

impl Packets {
    fn ending_in(&mut self, frame: &[u8]) -> Vec<Vec<u8>> {
        let format = match frame[0] >> 6 {
            0 => Format::Tm,
            _ => Format::Aos(self.aos),
        };
        match Frame::parse(&frame[..frame.len() - self.fecf_bytes], format) {
            Ok(frame) => {
                self.readable += 1;
                self.extractor.push(&frame)
            }
            Err(fault) => {
                self.unreadable += 1;
                self.first_fault.get_or_insert(fault);
                Vec::new()
            }
        }
    }

    fn incomplete(&self) -> u64 {
        self.extractor.tally().broken_packets + self.extractor.unfinished() as u64
    }
}
