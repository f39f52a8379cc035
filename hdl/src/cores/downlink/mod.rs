//! `downlink`: the whole coding chain of CCSDS 131.0-B, from frames to CADUs.

pub(super) mod circuit;

use super::crc::FECF_BYTES;
use super::{
    ConvolutionalCode, CoreSpec, CoreType, Parameter, RsCode, Sequence, TurboCode, TurboRate, Width,
};
use crate::blocks::Circuit;
use crate::cores::parts::frame_error;
use crate::cores::parts::guarded::Guarded;
use crate::description::{Description, Framing, Stream};
use crate::design::yaml::{Choice, Fields, Node, Problem, alternatives};

const STANDARD_ASM: [u8; 4] = [0x1A, 0xCF, 0xFC, 0x1D];
const MAX_ASM_BYTES: usize = 32;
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
    /// Every key but `type`.
    pub(super) const KEYS: [&str; 9] = [
        "frame_bytes",
        "fecf",
        "rs",
        "turbo",
        "randomiser",
        "asm",
        "nrzm",
        "convolutional",
        "width",
    ];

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

    /// Reads [`Self::KEYS`].
    pub(super) fn of(fields: &Fields) -> Result<Self, Problem> {
        let fecf = fields.or("fecf", false, Node::flag)?;
        let rs = read_stage(fields, "rs", &RsCode::KEYS, RsCode::read)?;
        let turbo = read_turbo(fields)?;
        let standard_asm = turbo.map_or(STANDARD_ASM.to_vec(), |code| code.rate().asm());
        Ok(Self {
            frame_bytes: read_frame_bytes(fields, fecf, rs)?,
            fecf,
            rs,
            turbo,
            randomiser: read_randomiser(fields)?,
            asm: fields.or("asm", standard_asm, |asm| asm.hex_bytes(1..=MAX_ASM_BYTES))?,
            nrzm: fields.or("nrzm", false, Node::flag)?,
            convolutional: read_stage(
                fields,
                "convolutional",
                &ConvolutionalCode::KEYS,
                ConvolutionalCode::read,
            )?,
            width: rs.map_or_else(|| Width::read(fields), |rs| rs.read_width(fields))?,
        })
    }
}

impl CoreSpec for Downlink {
    fn core_type() -> CoreType {
        CoreType {
            name: "downlink",
            summary: "Frames to CADUs: FECF, Reed-Solomon or turbo, randomiser, ASM, convolutional code",
        }
    }

    fn read(core: &Node) -> Result<Self, Problem> {
        Self::of(&core.fields(&[&["type"][..], &Self::KEYS].concat())?)
    }

    fn parameters(&self) -> Vec<Parameter> {
        let or_none = |stage: Option<String>| stage.unwrap_or_else(|| "none".to_owned());
        let asm: String = self.asm.iter().map(|byte| format!("{byte:02X}")).collect();
        vec![
            ("frame_bytes", self.frame_bytes.to_string()),
            ("fecf", self.fecf.to_string()),
            ("rs", or_none(self.rs.map(|rs| in_braces(&rs.parameters())))),
            (
                "turbo",
                or_none(self.turbo.map(|code| format!("{{rate: {}}}", code.rate()))),
            ),
            (
                "randomiser",
                or_none(self.randomiser.map(|sequence| sequence.to_string())),
            ),
            ("asm", format!("\"{asm}\"")),
            ("nrzm", self.nrzm.to_string()),
            (
                "convolutional",
                or_none(self.convolutional.map(|code| in_braces(&code.parameters()))),
            ),
            ("width", self.width.to_string()),
        ]
    }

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

/// A stage that is left out, or `none`, or a mapping of its own `keys`.
fn read_stage<T>(
    fields: &Fields,
    key: &str,
    keys: &[&str],
    read: fn(&Fields) -> Result<T, Problem>,
) -> Result<Option<T>, Problem> {
    let Some(stage) = fields.get(key).filter(|stage| !stage.is("none")) else {
        return Ok(None);
    };
    stage.entries().map_err(|problem| {
        let defaults = match key {
            "turbo" => String::new(),
            _ => format!(" or `{key}: {{}}` for the defaults,"),
        };
        let first = keys[0];
        problem.help(format!(
            "write `{key}: {{{first}: ...}}`,{defaults} or `{key}: none`"
        ))
    })?;
    read(&stage.fields(keys)?).map(Some)
}

fn read_turbo(fields: &Fields) -> Result<Option<TurboCode>, Problem> {
    let read_rate = |turbo: &Fields| turbo.choice::<TurboRate>("rate");
    let Some(rate) = read_stage(fields, "turbo", &["rate"], read_rate)? else {
        return Ok(None);
    };
    let is_on = |key: &&str| {
        let is_off = |value: &Node| value.is("none") || matches!(value.flag(), Ok(false));
        fields.get(key).is_some_and(|value| !is_off(value))
    };
    if let Some(other) = ["rs", "nrzm", "convolutional"].into_iter().find(is_on) {
        return Err(fields
            .problem(other, format!("`{other}` cannot go with `turbo`"))
            .help("the standard uses the turbo code alone; remove one of the two"));
    }
    TurboCode::read(fields, rate).map(Some)
}

/// There is no default, because missions differ and a wrong guess loses every frame.
fn read_randomiser(fields: &Fields) -> Result<Option<Sequence>, Problem> {
    let sequences = Sequence::WORDS
        .iter()
        .map(|&(word, sequence)| (word, Some(sequence)));
    let options = sequences.chain([("none", None)]);
    let words = alternatives(options.clone().map(|(word, _)| word));
    fields
        .require("randomiser", &words)?
        .one_of("sequence", options)
}

fn read_frame_bytes(fields: &Fields, fecf: bool, rs: Option<RsCode>) -> Result<usize, Problem> {
    let node = fields.require(
        "frame_bytes",
        "the length of a transfer frame, FECF included",
    )?;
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

fn in_braces(parameters: &[Parameter]) -> String {
    let pairs: Vec<_> = parameters
        .iter()
        .map(|(key, value)| format!("{key}: {value}"))
        .collect();
    format!("{{{}}}", pairs.join(", "))
}
