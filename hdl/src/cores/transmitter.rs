//! `transmitter`: a framer, a downlink and a serialiser as one core.

use super::{CoreSpec, CoreType, Downlink, Framer, Parameter, Serialiser};
use crate::blocks::{Circuit, Stage};
use crate::cores::downlink::circuit as downlink;
use crate::cores::framer::circuit as framer;
use crate::cores::serialiser::circuit as serialiser;
use crate::description::Description;
use crate::design::yaml::{Fields, Node, Problem};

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

impl CoreSpec for Transmitter {
    fn core_type() -> CoreType {
        CoreType {
            name: "transmitter",
            summary: "Space packets to a modulator's symbols: framer, downlink and serialiser",
        }
    }

    fn read(core: &Node) -> Result<Self, Problem> {
        let fields = core.fields(&["type", "framer", "downlink", "serialiser"])?;
        let framer = part(&fields, "framer", "{format: tm}")?;
        let coding = part(
            &fields,
            "downlink",
            "{frame_bytes: 223, rs: {}, randomiser: tm255}",
        )?;
        let serialiser = part(&fields, "serialiser", "{bits: 1}")?;
        for key in ["frame_bytes", "fecf"] {
            if let Some(value) = framer.peek(key)? {
                let problem = value.problem(format!("a transmitter's framer has no `{key}`"));
                return Err(problem.help("give it once, under `downlink`"));
            }
        }
        let downlink = Downlink::of(&coding.fields(&Downlink::KEYS)?)?;
        if let Some(width) = coding
            .peek("width")?
            .filter(|_| downlink.width().bytes() > 1)
        {
            let problem = width.problem("a transmitter codes a byte at a time");
            return Err(problem.help("remove `width`: the serialiser sends at most 2 bits a clock"));
        }
        let frame_bytes = coding.peek("frame_bytes")?.unwrap_or(coding);
        Ok(Self {
            framer: Framer::with_frames(
                &framer.fields(&Framer::KEYS)?,
                frame_bytes,
                downlink.fecf(),
            )?,
            downlink,
            symbol_bits: Serialiser::read_bits(&serialiser.fields(&["bits"])?)?,
        })
    }

    fn parameters(&self) -> Vec<Parameter> {
        vec![
            ("framer", mapping(&self.framer.shared_parameters())),
            ("downlink", mapping(&self.downlink.parameters())),
            ("serialiser", format!("{{bits: {}}}", self.symbol_bits)),
        ]
    }

    fn warnings(&self) -> Vec<&'static str> {
        const UNCHECKED: &str = "its frames have neither Reed-Solomon nor an FECF, so the ground \
            cannot tell a damaged one from a good one. CCSDS 131.0-B requires one of the two: add \
            `fecf: true` or `rs: {}` under `downlink`";
        let is_unchecked = self.downlink.rs().is_none() && !self.downlink.fecf();
        Vec::from_iter(is_unchecked.then_some(UNCHECKED))
    }

    fn circuit(&self) -> Circuit {
        let mut stages = downlink::stages(&self.downlink);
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

/// The keys of one of the three parts.
fn part<'a>(fields: &Fields<'a>, name: &str, example: &str) -> Result<&'a Node, Problem> {
    let part = fields.require(
        name,
        &format!("the keys of a `{name}`, such as `{example}`"),
    )?;
    match part.peek("type")? {
        Some(value) => Err(value
            .problem("a part of a transmitter has no `type`")
            .help("remove it")),
        None => Ok(part),
    }
}

/// A key to a line, indented for the core's design text.
fn mapping(parameters: &[Parameter]) -> String {
    let lines = parameters
        .iter()
        .map(|(key, value)| format!("\n      {key}: {value},"));
    format!("{{{}\n     }}", lines.collect::<String>())
}
