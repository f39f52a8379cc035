//! `downlink`: the whole coding chain of CCSDS 131.0-B, from frames to CADUs.

pub(super) mod circuit;

use super::crc::FECF_BYTES;
use super::rs_encoder::{self, RS_WIDTH};
use super::turbo_encoder::{FRAME_BYTES as TURBO_FRAME_BYTES, RATE as TURBO_RATE};
use super::{
    ConvolutionalCode, CoreSpec, Declared, Family, RsCode, Sequence, TurboCode, WIDTH, Width,
    convolutional,
};
use crate::blocks::Circuit;
use crate::cores::parts::frame_error;
use crate::cores::parts::guarded::Guarded;
use crate::description::{Description, Framing, Stream};
use crate::keys::*;

const MAX_FRAME_BYTES: usize = 65_535;

/// A core that chains FECF, Reed-Solomon or turbo, randomiser, ASM, NRZ-M and the convolutional
/// code.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Downlink {
    frame_bytes: usize,
    fecf: bool,
    rs: Option<RsCode>,
    turbo: Option<TurboCode>,
    randomiser: Option<Sequence>,
    asm: Vec<u8>,
    nrzm: bool,
    convolutional: Option<ConvolutionalCode>,
    width: Width,
}

impl Downlink {
    /// The length of a transfer frame, FECF included.
    pub fn frame_bytes(&self) -> usize {
        self.frame_bytes
    }

    /// Whether the core adds the frame error control field.
    pub fn fecf(&self) -> bool {
        self.fecf
    }

    /// The Reed-Solomon code, for which the frame length and the width are legal.
    pub fn rs(&self) -> Option<RsCode> {
        self.rs
    }

    /// The turbo code, which goes with no other code and without NRZ-M.
    pub fn turbo(&self) -> Option<TurboCode> {
        self.turbo
    }

    /// The randomiser's sequence.
    #[doc(hidden)]
    pub fn randomiser(&self) -> Option<Sequence> {
        self.randomiser
    }

    /// The attached sync marker: 1 to 32 bytes.
    pub fn asm(&self) -> &[u8] {
        &self.asm
    }

    /// Whether the CADUs are NRZ-M coded.
    pub fn nrzm(&self) -> bool {
        self.nrzm
    }

    /// The convolutional code.
    pub fn convolutional(&self) -> Option<ConvolutionalCode> {
        self.convolutional
    }

    /// The size of an input beat.
    pub fn width(&self) -> Width {
        self.width
    }

    /// The bytes that the core takes for each frame: at least one.
    pub fn input_bytes(&self) -> usize {
        self.frame_bytes - if self.fecf { FECF_BYTES } else { 0 }
    }

    /// The length of a CADU, marker included, before any convolutional code.
    pub fn cadu_bits(&self) -> usize {
        let block = self.frame_bytes + self.rs.map_or(0, |rs| rs.check_bytes());
        8 * self.asm.len() + self.turbo.map_or(8 * block, |code| code.codeword_bits())
    }

    /// The same in bytes, rounded up: at turbo rate 1/3 a CADU ends in mid-byte.
    pub fn cadu_bytes(&self) -> usize {
        self.cadu_bits().div_ceil(8)
    }
}

keys! {
    TURBO_KEYS {
        TURBO_RATE;
    }

    KEYS {
        /// Bytes in a transfer frame, FECF included.
        FRAME_BYTES: usize = key("frame_bytes", &Whole(1..=MAX_FRAME_BYTES));
        /// The core adds the FECF, so its input is 2 bytes shorter.
        FECF: bool = key("fecf", &Flag).or("false");
        /// Reed-Solomon code and its interleaving, as for `rs_encoder`; `{}` gives its defaults.
        RS: Option<Values> = key("rs", &or_none(Mapping(&rs_encoder::CODE_KEYS))).or("none")
            .help("write `rs: {e: ...}`, or `rs: {}` for the defaults, or `rs: none`");
        /// Turbo code, as for `turbo_encoder`, which goes with no other code.
        TURBO: Option<Values> = key("turbo", &or_none(Mapping(&TURBO_KEYS))).or("none")
            .help("write `turbo: {rate: ...}`, or `turbo: none`");
        // There is no default, because missions differ and a wrong guess loses every frame.
        /// Pseudo-random sequence XORed with all but the marker.
        RANDOMISER: Option<Sequence> = key("randomiser", &or_none(words()));
        /// Attached sync marker, in hex. With `turbo` the default is that rate's own.
        ASM: Vec<u8> = key("asm", &Bytes(32)).or("1ACFFC1D")
            .sweep("7E|FAF320|1ACFFC1D|25D5C0CE8990F6C9461BF79C");
        /// Applies NRZ-M to the CADUs, before any convolutional code.
        NRZM: bool = key("nrzm", &Flag).or("false");
        /// Convolutional code over the whole stream, as for `convolutional`; `{}` gives its defaults.
        CONVOLUTIONAL: Option<Values> =
            key("convolutional", &or_none(Mapping(&convolutional::CODE_KEYS))).or("none")
            .help("write `convolutional: {rate: ...}`, or `convolutional: {}` for the defaults, \
                   or `convolutional: none`")
            .sweep("none|{}|{invert_g2: false}|{rate: 2/3}|{rate: 3/4}|{rate: 5/6}|{rate: 7/8}|\
                    {order: g2_first}");
        WIDTH;

        [Given(&TURBO), Not(&Is(&TURBO, &["none"]))] => RefuseIfOn(
            &[&RS, &NRZM, &CONVOLUTIONAL],
            "cannot go with `turbo`",
            "the standard uses the turbo code alone; remove one of the two",
        );
        [Given(&TURBO), Not(&Is(&TURBO, &["none"]))] => Narrow(&TURBO_FRAME_BYTES);
    }
}

impl Declared for Downlink {
    const NAME: &str = "downlink";
    const SUMMARY: &str =
        "Frames to CADUs: FECF, Reed-Solomon or turbo, randomiser, ASM, convolutional code";
    const KEYS: &Table = &KEYS;
    const EXAMPLES: &[&str] = &[
        "frame_bytes: 220, rs: {}, randomiser: tm255, convolutional: {}",
        "frame_bytes: 1784, fecf: true, rs: {interleave: 8}, randomiser: tm131071, width: 64",
        "frame_bytes: 1, randomiser: none, asm: EB",
        "frame_bytes: 3, fecf: true, randomiser: none, width: 64",
        "frame_bytes: 12, fecf: true, randomiser: tm255, width: 24",
        "frame_bytes: 9, randomiser: none, width: 40, convolutional: {rate: 5/6}",
        "frame_bytes: 223, fecf: true, turbo: {rate: 1/3}, randomiser: tm255, width: 16",
        "frame_bytes: 446, turbo: {rate: 1/6}, randomiser: none, width: 24",
    ];
    const SWEEP: &[Family] = &[
        Family(
            "",
            &[
                &FRAME_BYTES.sweep("1|3|61|2048"),
                &FECF,
                &RANDOMISER,
                &ASM,
                &NRZM,
                &CONVOLUTIONAL,
                &WIDTH,
            ],
        ),
        Family(
            "",
            &[
                &FRAME_BYTES.sweep("8|120|223|1115|1784"),
                &FECF,
                &RS,
                &RANDOMISER,
                &ASM,
                &NRZM,
                &CONVOLUTIONAL,
                &RS_WIDTH,
            ],
        ),
        Family(
            "",
            &[&TURBO_FRAME_BYTES, &FECF, &TURBO, &RANDOMISER, &WIDTH],
        ),
    ];

    fn read(keys: &Values) -> Result<Self, Problem> {
        let fecf = keys.value(&FECF)?;
        let rs = keys.value(&RS)?.as_ref().map(RsCode::read).transpose()?;
        let read_turbo = |turbo: Values| TurboCode::read(keys, turbo.value(&TURBO_RATE)?);
        let turbo = keys.value(&TURBO)?.map(read_turbo).transpose()?;
        let inner_code = keys.value(&CONVOLUTIONAL)?;
        Ok(Self {
            frame_bytes: keys.checked(&FRAME_BYTES, |node| check_frame_bytes(node, fecf, rs))?,
            fecf,
            rs,
            turbo,
            randomiser: keys.value(&RANDOMISER)?,
            asm: match turbo {
                Some(code) => keys.value_or(&ASM, code.rate().asm())?,
                None => keys.value(&ASM)?,
            },
            nrzm: keys.value(&NRZM)?,
            convolutional: inner_code
                .as_ref()
                .map(ConvolutionalCode::read)
                .transpose()?,
            width: rs.map_or_else(|| Width::read(keys), |rs| rs.read_width(keys))?,
        })
    }
}

impl CoreSpec for Downlink {
    fn circuit(&self) -> Circuit {
        Circuit::stream(Guarded::new(self.input_bytes(), circuit::stages(self)))
    }

    fn description(&self) -> Description {
        let bits = self.width.bits();
        let input = Stream::input(bits)
            .taking_empty_last_beats()
            .carrying(match self.fecf {
                true => "Transfer frames without their FECF",
                false => "Transfer frames of `frame_bytes`",
            });
        let output = match self.convolutional() {
            Some(code) => code.output(bits),
            None if self.cadu_bits().is_multiple_of(8) => Stream::output(bits),
            None => Stream::output(bits).framed(Framing::Packed),
        };
        let (taken, sent) = self.convolutional().map_or((1, 1), |x| x.rate().fraction());
        // The empty lanes at the end of each CADU take time too.
        let clocks = match self.turbo() {
            Some(code) => code.codeword_clocks() + self.asm().len(),
            None => self.cadu_bytes().div_ceil(self.width.bytes()),
        };
        let output = output.carrying("CADUs, or their symbols after a convolutional code");
        Description::streaming(input, output)
            .with_sidebands([frame_error()])
            .sending(self.cadu_bits() * sent, clocks * taken)
            .following(["CCSDS 131.0-B"])
    }
}

fn check_frame_bytes(node: &Node, fecf: bool, rs: Option<RsCode>) -> Result<usize, Problem> {
    let shortest = if fecf { FECF_BYTES + 1 } else { 1 };
    let (Some(rs), Some(bytes)) = (rs, node.number()) else {
        return node.integer(shortest..=rs.map_or(MAX_FRAME_BYTES, |rs| rs.max_frame_bytes()));
    };
    let (e, depth, longest) = (rs.e(), rs.interleave(), rs.max_frame_bytes());
    let fault = if bytes < shortest {
        "leaves no room for data".to_owned()
    } else if bytes > longest {
        format!("is too long for Reed-Solomon with `e: {e}` and `interleave: {depth}`")
    } else if !rs.takes_frame_of(bytes) {
        format!("is not a multiple of the interleaving depth, {depth}")
    } else {
        return Ok(bytes);
    };
    let mut legal = (shortest..=longest).filter(|&length| rs.takes_frame_of(length));
    let below = legal.clone().rfind(|&length| length < bytes);
    let help = match (below, legal.find(|&length| length > bytes)) {
        (Some(below), Some(above)) => format!("the nearest legal lengths are {below} and {above}"),
        (below, above) => format!(
            "the nearest legal length is {}",
            below.or(above).unwrap_or(longest)
        ),
    };
    Err(node
        .problem(format!("a frame of {bytes} bytes {fault}"))
        .help(help))
}
