//! The keys that both beacons share: `output`, `sample_rate` and `sample_width`.

use std::ops::RangeInclusive;

use crate::keys::*;

pub(super) const OUTPUT: Key<bool> = key(
    "output",
    &Words("output", &[("symbols", false), ("samples", true)]),
)
.or("symbols")
.meaning("Whether the core sends symbols or I and Q samples");

pub(super) const SAMPLE_WIDTH: Key<usize> = key("sample_width", &Whole(4..=16))
    .or("16")
    .sweep("4|9|16")
    .meaning("Bits of I and of Q in a sample");

/// The output is symbols.
pub(super) const SYMBOLS: When = Not(&Is(&OUTPUT, &["samples"]));

/// Refuses keys that only samples take.
pub(super) const fn only_for_samples(keys: &'static [&'static dyn Rows]) -> Then {
    Refuse(
        keys,
        "means nothing for an output of symbols",
        "add `output: samples`, or remove it",
    )
}

/// The sample rates that a generation of beacon can have, in hertz.
pub(crate) struct Rates {
    pub step: usize,
    pub range: RangeInclusive<usize>,
    /// Why they are multiples of the step.
    pub reason: &'static str,
}

impl Kind for Rates {
    type Value = usize;

    fn read(&self, node: &Node) -> Result<usize, Problem> {
        let (rate, step) = (Hertz.read(node)?, self.step);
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
        let message = format!("`sample_rate` must be {}", self.legal());
        Err(node
            .problem(message)
            .help(format!("{}; the nearest {nearest}", self.reason)))
    }

    fn echo(&self, rate: &usize) -> String {
        rate.to_string()
    }

    fn legal(&self) -> String {
        let (least, most) = (self.range.start(), self.range.end());
        format!("a multiple of {}, from {least} to {most}", self.step)
    }

    fn schema(&self) -> Json {
        let (least, most) = (self.range.start(), self.range.end());
        let limits = json!({"multipleOf": self.step, "minimum": least, "maximum": most});
        schema::merged(Hertz.schema(), limits)
    }
}

/// The rate and the size of a beacon's I and Q samples.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Sampling {
    rate: usize,
    bits: usize,
}

impl Sampling {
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

    /// `None` for symbols.
    pub(crate) fn read(keys: &Values, rate: &Key<usize>) -> Result<Option<Self>, Problem> {
        if !keys.value(&OUTPUT)? {
            return Ok(None);
        }
        Ok(Some(Self {
            rate: keys.value(rate)?,
            bits: keys.value(&SAMPLE_WIDTH)?,
        }))
    }
}
