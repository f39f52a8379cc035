//! Drives a model's ports by name, many cycles at a time.

use std::ops::Range;

use orbitgate_hdl::PortDirection;

use super::{Model, direction_name};
use crate::sim::bridge::{Instance, Lane, NO_PORT, Shared};
use crate::{Error, Result};

/// A running [`Model`].
///
/// ```
/// use orbitgate_cosim::{PowerUp, Source, Toolchain};
///
/// let verilog = "module total(input clk, input [7:0] step, output reg [7:0] sum = 1);
///                    always @(posedge clk) sum <= sum + step;
///                endmodule";
/// let model = Toolchain::find()?.build(&Source::new("total", verilog))?;
/// let mut simulation = model.power_up(PowerUp::Random(1))?;
/// let outputs = simulation.run::<u64>(Some("clk"), 4, &[("step", &[10, 2])], &["sum"])?;
/// assert_eq!(outputs, [[1, 11, 13, 15]]);
/// # Ok::<(), orbitgate_cosim::Error>(())
/// ```
pub struct Simulation<'a> {
    pub(crate) model: &'a Model,
    pub(crate) instance: Shared<Instance>,
}

/// What a port's value is held in: `u64`, `u128`, or for any width a `Vec<u8>`, low byte first.
///
/// It is not meant to be implemented outside this crate.
pub trait PortValue: Sized {
    /// The most bits that it holds.
    #[doc(hidden)]
    const BITS: usize;
    /// Its bytes, the lowest first.
    #[doc(hidden)]
    fn to_bytes(&self) -> impl AsRef<[u8]>;
    /// The value of these bytes, the lowest first.
    #[doc(hidden)]
    fn from_bytes(bytes: &[u8]) -> Self;
}

macro_rules! integer_port_value {
    ($($integer:ty),*) => {$(
        impl PortValue for $integer {
            const BITS: usize = <$integer>::BITS as usize;
            fn to_bytes(&self) -> impl AsRef<[u8]> {
                self.to_le_bytes()
            }
            fn from_bytes(bytes: &[u8]) -> Self {
                bytes.iter().rev().fold(0, |value, &byte| value << 8 | Self::from(byte))
            }
        }
    )*};
}
integer_port_value!(u64, u128);

impl PortValue for Vec<u8> {
    const BITS: usize = usize::MAX;
    fn to_bytes(&self) -> impl AsRef<[u8]> {
        self
    }
    fn from_bytes(bytes: &[u8]) -> Self {
        bytes.to_vec()
    }
}

impl Simulation<'_> {
    /// Runs for `cycles`, and returns for each of `outputs` its value in every cycle.
    ///
    /// In each cycle the inputs are set, the logic settles, the outputs are read, and then `clock`
    /// rises. An input with fewer values than cycles keeps its last, and one that is not named
    /// keeps what it had. A later call carries on from where this one ends.
    pub fn run<V: PortValue>(
        &mut self,
        clock: Option<&str>,
        cycles: usize,
        inputs: &[(&str, &[V])],
        outputs: &[&str],
    ) -> Result<Vec<Vec<V>>> {
        let clock = clock.map_or(Ok(NO_PORT), |name| {
            self.lane(name, PortDirection::Input).map(|lane| lane.port)
        })?;
        let input_lanes = inputs
            .iter()
            .map(|(name, _)| self.lane(name, PortDirection::Input));
        let input_lanes = input_lanes.collect::<Result<Vec<_>>>()?;
        let output_lanes = outputs
            .iter()
            .map(|name| self.lane(name, PortDirection::Output));
        let output_lanes = output_lanes.collect::<Result<Vec<_>>>()?;
        if let Some(wide) = output_lanes.iter().find(|lane| lane.bytes * 8 > V::BITS) {
            let name = &self.model.ports[wide.port].name;
            return Err(Error::Input(format!(
                "`{name}` is wider than {} bits: read it as bytes",
                V::BITS
            )));
        }

        let mut driven = Vec::new();
        for cycle in 0..cycles {
            for (lane, (_, values)) in input_lanes.iter().zip(inputs) {
                self.append(lane, values.get(cycle).or(values.last()), &mut driven)?;
            }
        }
        let row_bytes: usize = output_lanes.iter().map(|lane| lane.bytes).sum();
        let mut sampled = vec![0; row_bytes * cycles];
        let ran = self.instance.pin_mut().run(
            clock,
            cycles,
            &input_lanes,
            &driven,
            &output_lanes,
            &mut sampled,
        );
        ran.map_err(|cause| Error::Stopped {
            cycle: self.cycle(),
            reason: cause.what().into(),
        })?;

        let mut end = 0;
        let column = |lane: &Lane| {
            end += lane.bytes;
            sampled
                .chunks(row_bytes)
                .map(|row| V::from_bytes(&row[end - lane.bytes..end]))
                .collect()
        };
        Ok(output_lanes.iter().map(column).collect())
    }

    /// How many cycles have run since power-up.
    pub fn cycle(&self) -> u64 {
        self.instance.cycle()
    }

    /// Records these cycles, if the model came from [`build_traced`](crate::Toolchain::build_traced).
    pub fn trace(&mut self, cycles: Range<u64>) {
        self.instance
            .pin_mut()
            .trace(cycles.start, cycles.end.saturating_sub(cycles.start));
    }

    /// The recorded cycles, as the text of a VCD file. Cycle `n` starts at `10 n` ns.
    pub fn waveform(&mut self) -> String {
        self.instance.pin_mut().waveform()
    }

    fn lane(&self, name: &str, direction: PortDirection) -> Result<Lane> {
        let model = self.model;
        match model
            .port_index(name)
            .filter(|&port| model.ports[port].direction == direction)
        {
            Some(port) => Ok(Lane {
                port,
                bytes: model.ports[port].bits.div_ceil(8),
            }),
            None => Err(model.port_error(vec![format!(
                "it has no {} `{name}`",
                direction_name(direction)
            )])),
        }
    }

    /// Verilator's logic assumes that no bit above a port's width is set.
    fn append(&self, lane: &Lane, value: Option<&impl PortValue>, row: &mut Vec<u8>) -> Result<()> {
        let port = &self.model.ports[lane.port];
        let value = value
            .ok_or_else(|| Error::Input(format!("no value is given for `{}`", port.name)))?
            .to_bytes();
        let bytes = value.as_ref();
        let top = bytes.iter().rposition(|&byte| byte != 0);
        if top.is_some_and(|top| top * 8 + bytes[top].ilog2() as usize >= port.bits) {
            return Err(Error::Input(format!(
                "a value does not fit the {} bits of `{}`",
                port.bits, port.name
            )));
        }
        row.extend(
            bytes
                .iter()
                .copied()
                .chain(std::iter::repeat(0))
                .take(lane.bytes),
        );
        Ok(())
    }
}
