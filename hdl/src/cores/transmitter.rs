//! `transmitter`: a framer, a downlink and a serialiser as one core.

use super::downlink::KEYS as ALL_DOWNLINK_KEYS;
use super::framer::keys::{FECF, FRAME_BYTES, KEYS as ALL_FRAMER_KEYS};
use super::serialiser::BITS;
use super::{CoreSpec, Declared, Downlink, Framer, Serialiser, WIDTH};
use crate::blocks::{Circuit, Stage};
use crate::cores::downlink::circuit as downlink;
use crate::cores::framer::circuit as framer;
use crate::cores::serialiser::circuit as serialiser;
use crate::description::Description;
use crate::keys::*;

/// A core that takes space packets, and gives a modulator's symbols without a break.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Transmitter {
    framer: Framer,
    downlink: Downlink,
    symbol_bits: usize,
}

impl Transmitter {
    /// What makes the frames. Their length and their FECF are those of the downlink.
    pub fn framer(&self) -> &Framer {
        &self.framer
    }

    /// What codes them, a byte at a time.
    pub fn downlink(&self) -> &Downlink {
        &self.downlink
    }

    /// The bits in an output beat: 1 or 2.
    pub fn symbol_bits(&self) -> usize {
        self.symbol_bits
    }
}

const NOT_IN_A_PART: &str = "is out of place: a part of a transmitter has no `type`";

keys! {
    FRAMER_KEYS {
        /// Type of core, which a part does without.
        FRAMER_TYPE: () = key("type", &Words("type", &[(Framer::NAME, ())]));
        ALL_FRAMER_KEYS;

        [] => Refuse(&[&FRAMER_TYPE], NOT_IN_A_PART, "remove it");
        [] => Refuse(
            &[&FRAME_BYTES, &FECF],
            "is not a key of a transmitter's framer",
            "give it once, under `downlink`",
        );
    }

    DOWNLINK_KEYS {
        DOWNLINK_TYPE: () = FRAMER_TYPE.within(&Words("type", &[(Downlink::NAME, ())]));
        ALL_DOWNLINK_KEYS;

        [] => Refuse(&[&DOWNLINK_TYPE], NOT_IN_A_PART, "remove it");
        [] => Narrow(&FRAME_BYTES);
        [] => Narrow(&WIDTH.within(&Among(&[8])).help(
            "remove `width`: a transmitter codes a byte at a time, and its serialiser sends at \
             most 2 bits a clock",
        ));
    }

    SERIALISER_KEYS {
        BITS;
    }

    KEYS {
        /// How packets are packed into frames: the keys of a `framer`.
        FRAMER: Values = key("framer", &Part(&FRAMER_KEYS))
            .if_missing("the keys of a `framer`, such as `{format: tm}`")
            .sweep("{format: tm}|{format: aos, virtual_channels: 2, ocf: true}");
        /// Length and coding of the frames: the keys of a `downlink`, whose `width` can only be 8.
        DOWNLINK: Values = key("downlink", &Part(&DOWNLINK_KEYS))
            .if_missing("the keys of a `downlink`, such as \
                         `{frame_bytes: 223, rs: {}, randomiser: tm255}`")
            .sweep("{frame_bytes: 21, fecf: true, randomiser: none}|\
                    {frame_bytes: 40, rs: {}, randomiser: tm255, convolutional: {rate: 7/8}}|\
                    {frame_bytes: 223, fecf: true, turbo: {rate: 1/3}, randomiser: tm255}");
        /// How bytes become symbols: `{bits: 1}` for BPSK, or `{bits: 2}` for QPSK.
        SERIALISER: Values = key("serialiser", &Mapping(&SERIALISER_KEYS));
    }
}

impl Declared for Transmitter {
    const NAME: &str = "transmitter";
    const SUMMARY: &str = "Space packets to a modulator's symbols: framer, downlink and serialiser";
    const KEYS: &Table = &KEYS;
    const EXAMPLES: &[&str] = &[
        "framer: {format: aos}, downlink: {frame_bytes: 40, fecf: true, randomiser: tm255}, \
         serialiser: {bits: 2}",
        "framer: {format: aos, virtual_channels: 2}, \
         downlink: {frame_bytes: 20, fecf: true, randomiser: tm255, convolutional: {rate: 3/4}}, \
         serialiser: {bits: 2}",
    ];

    fn read(keys: &Values) -> Result<Self, Problem> {
        let framer = keys.value(&FRAMER)?;
        let coding = keys.value(&DOWNLINK)?;
        let downlink = Downlink::read(&coding)?;
        Ok(Self {
            framer: Framer::with_frames(&framer, &coding, downlink.fecf())?,
            downlink,
            symbol_bits: keys.value(&SERIALISER)?.value(&BITS)?,
        })
    }
}

impl CoreSpec for Transmitter {
    fn warnings(&self) -> Vec<&'static str> {
        const UNCHECKED: &str = "its frames have neither Reed-Solomon nor an FECF, so the ground \
            cannot tell a damaged one from a good one. CCSDS 131.0-B requires one of the two: add \
            `fecf: true` or `rs: {}` under `downlink`";
        let is_unchecked = self.downlink.rs().is_none() && !self.downlink.fecf();
        Vec::from_iter(is_unchecked.then_some(UNCHECKED))
    }

    fn circuit(&self) -> Circuit {
        let mut stages = downlink::stages(&self.downlink);
        if self.downlink.fecf() {
            stages.insert(0, Stage::new("unmarked", framer::Unmarked::new()));
        }
        let lanes = 1 + usize::from(self.downlink.convolutional().is_some());
        let serialiser = serialiser::Serialiser::new(self.symbol_bits, lanes);
        stages.push(Stage::new("serialiser", serialiser));
        Circuit::Other(Box::new(framer::Framer::new(&self.framer, stages)))
    }

    fn description(&self) -> Description {
        self.framer
            .described(Serialiser::symbols(self.symbol_bits))
            .following(["CCSDS 131.0-B"])
    }
}
