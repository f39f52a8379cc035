//! The keys that both beacons share: `output`, `sample_rate` and `sample_width`.

use std::ops::RangeInclusive;

use crate::cores::Parameter;
use crate::design::yaml::{Fields, Node, Problem};

/// The sample rates that a generation of beacon can have, in hertz.
pub(crate) struct Rates {
    pub step: usize,
    pub range: RangeInclusive<usize>,
    pub default: usize,
    /// Why they are multiples of the step.
    pub reason: &'static str,
}

impl Rates {
    pub fn read(&self, node: &Node) -> Result<usize, Problem> {
        let (rate, step) = (read_hertz(node)?, self.step);
        let (least, most) = (*self.range.start(), *self.range.end());
        let [below, above] =
            [rate / step, rate.div_ceil(step)].map(|n| (n * step).clamp(least, most));
        if below == rate {
            return Ok(rate);
        }
        let nearest = match below == above {
            true => format!("is {below}"),
            false => format!("are {below} and {above}"),
        };
        let message = format!("`sample_rate` must be a multiple of {step}, from {least} to {most}");
        Err(node
            .problem(message)
            .help(format!("{}; the nearest {nearest}", self.reason)))
    }
}

/// A whole number of hertz, as in `12000000`, `12e6` or `12 MHz`.
pub(crate) fn read_hertz(node: &Node) -> Result<usize, Problem> {
    let text = node
        .text()
        .unwrap_or_default()
        .to_ascii_lowercase()
        .replace([' ', '_'], "");
    let units = [
        ("ghz", 1e9),
        ("mhz", 1e6),
        ("khz", 1e3),
        ("hz", 1.0),
        ("", 1.0),
    ];
    let scaled =
        |(unit, scale): (&str, f64)| Some(text.strip_suffix(unit)?.parse::<f64>().ok()? * scale);
    let hertz = units.into_iter().find_map(scaled);
    let hertz = hertz.or(node.number().map(|hex| hex as f64));
    let whole =
        hertz.filter(|hertz| (1.0..=1e9).contains(hertz) && (hertz - hertz.round()).abs() < 1e-6);
    whole.map(|hertz| hertz.round() as usize).ok_or_else(|| {
        let problem = node.expected("a whole number of hertz, up to 1 GHz");
        problem.help("write it as `12000000` or as `12 MHz`")
    })
}

/// The rate and the size of a beacon's I and Q samples.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Sampling {
    rate: usize,
    bits: usize,
}

impl Sampling {
    pub(crate) const KEYS: [&str; 2] = ["sample_rate", "sample_width"];

    /// The samples in a second.
    pub fn rate(self) -> usize {
        self.rate
    }

    /// The bits of a signed I or Q value: 4 to 16.
    pub fn bits(self) -> usize {
        self.bits
    }

    /// The bytes of a beat: I and then Q, each with its sign extended to whole bytes.
    pub fn beat_bytes(self) -> usize {
        2 * self.bits.div_ceil(8)
    }

    /// `None` for symbols. `keys` are all those that only samples take.
    pub(crate) fn read(
        fields: &Fields,
        rates: &Rates,
        keys: &[&str],
    ) -> Result<Option<Self>, Problem> {
        let outputs = [("symbols", false), ("samples", true)];
        if fields.or("output", false, |output| output.one_of("output", outputs))? {
            return Ok(Some(Self {
                rate: fields.or("sample_rate", rates.default, |rate| rates.read(rate))?,
                bits: fields.or("sample_width", 16, |bits| bits.integer(4..=16))?,
            }));
        }
        match fields.first_given(keys) {
            None => Ok(None),
            Some(key) => Err(fields
                .problem(
                    key,
                    format!("`{key}` means nothing for an output of symbols"),
                )
                .help("add `output: samples`, or remove it")),
        }
    }

    pub(crate) fn parameters(sampling: Option<Self>) -> Vec<Parameter> {
        match sampling {
            None => vec![("output", "symbols".into())],
            Some(Self { rate, bits }) => vec![
                ("output", "samples".into()),
                ("sample_rate", rate.to_string()),
                ("sample_width", bits.to_string()),
            ],
        }
    }
}
