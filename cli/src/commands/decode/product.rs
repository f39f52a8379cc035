//! What is written for each frame: itself, its CADU or its packets.

use std::io::{self, Write};

use orbitgate_golden::Model;
use orbitgate_golden::downlink::Downlink;
use orbitgate_golden::ground::assessment::Packets;
use orbitgate_golden::receiver::Frame;

use super::link::{Format, Link};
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

pub enum Product {
    Frames { keep_bad: bool },
    Cadus(Box<Downlink>),
    Packets(Box<Packets>),
}

impl Product {
    pub fn new(kind: Kind, keep_bad: bool, link: &Link) -> Result<Self> {
        let refuse = |message: &str| Err(Error::BadInput(message.into()));
        match kind {
            Kind::Frames => Ok(Self::Frames { keep_bad }),
            _ if keep_bad => refuse(
                "`--keep-bad` goes only with `--write frames`\n\
                 help: merge the frames first, or leave the option out",
            ),
            Kind::Cadus if link.format == Format::Frames => refuse(
                "bare frames have no CADUs to write\n\
                 help: `orbitgate run` codes frames with a `downlink`",
            ),
            Kind::Cadus => {
                let mut config = link.config.clone();
                (config.fecf, config.nrzm, config.convolutional) = (false, false, None);
                Ok(Self::Cadus(Box::new(Downlink::new(&config)?)))
            }
            Kind::Packets => Ok(Self::Packets(Box::new(Packets::new(link.layout)))),
        }
    }

    pub fn write(&mut self, frame: &Frame, output: &mut impl Write) -> io::Result<()> {
        match self {
            Self::Frames { keep_bad } if frame.good || *keep_bad => output.write_all(&frame.bytes),
            Self::Cadus(downlink) if frame.good => {
                let mut cadu = Vec::new();
                downlink.frame(&frame.bytes, &mut cadu);
                cadu.extend(downlink.partial_byte().map(|rest| rest.byte));
                downlink.reset();
                output.write_all(&cadu)
            }
            Self::Packets(packets) => output.write_all(&packets.push(frame)),
            _ => Ok(()),
        }
    }

    /// Writes what was held back.
    pub fn finish(&mut self, output: &mut impl Write) -> io::Result<()> {
        match self {
            Self::Packets(packets) => output.write_all(&packets.finish()),
            _ => Ok(()),
        }
    }

    pub fn packets(&self) -> Option<&Packets> {
        match self {
            Self::Packets(packets) => Some(packets),
            _ => None,
        }
    }
}
