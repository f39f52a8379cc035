//! What a core says of its own interfaces.
//!
//! Benches, proofs, coverage, constraints and packages all read a [`Description`], so none of them
//! guesses what a port is for from its name.
//!
//! ```
//! # use orbitgate_hdl::Design;
//! let design = Design::parse("fecf.yaml", b"cores: {fecf: {type: crc, width: 32}}")?;
//! let description = design.cores()[0].description();
//! let input = description.inputs().next().unwrap();
//! assert_eq!((input.port("tdata"), input.data_bits), ("s_axis_tdata".into(), 32));
//! # Ok::<(), orbitgate_hdl::FileError>(())
//! ```

mod bus;
mod clock;
pub mod registers;
mod sideband;
mod signal;
mod stream;

pub use bus::{Bus, BusProtocol, BusRole, Contents};
pub use clock::Domain;
pub use sideband::{Qualifier, Sideband};
pub use signal::Signal;
pub use stream::{Framing, Stream};

use crate::{Port, PortDirection};

/// A core's clocks, streams, buses and other ports, and what it does with them.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Description {
    /// Its clocks, each with a reset.
    pub clocks: Vec<Domain>,
    /// Its AXI4-Stream ports.
    pub streams: Vec<Stream>,
    /// Its memory-mapped buses.
    pub buses: Vec<Bus>,
    /// The ports that belong to no stream or bus.
    pub sidebands: Vec<Sideband>,
    /// What it sends when nothing stalls, if that is a steady rate.
    pub throughput: Option<Throughput>,
    /// The standards that it follows, such as `CCSDS 131.0-B, section 4`.
    pub standards: Vec<String>,
    /// Paragraphs for the datasheet, on what the ports' sentences leave unsaid.
    #[doc(hidden)]
    pub notes: Vec<String>,
    /// Numbers for the C header, each with its name in capitals.
    #[doc(hidden)]
    pub constants: Vec<(&'static str, usize)>,
}

/// An average rate of output.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Throughput {
    /// So many bits,
    pub bits: usize,
    /// in so many clocks.
    pub clocks: usize,
}

impl Throughput {
    /// The quotient.
    pub fn bits_per_clock(self) -> f64 {
        self.bits as f64 / self.clocks as f64
    }
}

/// `clk`, `rst` and nothing else.
impl Default for Description {
    fn default() -> Self {
        Self {
            clocks: vec![Domain::default()],
            streams: Vec::new(),
            buses: Vec::new(),
            sidebands: Vec::new(),
            throughput: None,
            standards: Vec::new(),
            notes: Vec::new(),
            constants: Vec::new(),
        }
    }
}

impl Description {
    /// A core that one stream passes through.
    pub fn streaming(input: Stream, output: Stream) -> Self {
        Self::default().with_stream(input).with_stream(output)
    }

    /// The same with one more stream.
    #[must_use]
    pub fn with_stream(mut self, stream: Stream) -> Self {
        self.streams.push(stream);
        self
    }

    /// The same with one more bus.
    #[must_use]
    pub fn with_bus(mut self, bus: Bus) -> Self {
        self.buses.push(bus);
        self
    }

    /// The same with more sidebands. One of no bits is left out, as in the Verilog.
    #[must_use]
    pub fn with_sidebands(mut self, sidebands: impl IntoIterator<Item = Sideband>) -> Self {
        let present = sidebands.into_iter().filter(|x| x.port.bits > 0);
        self.sidebands.extend(present);
        self
    }

    /// The same, sending `bits` in every `clocks` clocks.
    #[must_use]
    pub fn sending(self, bits: usize, clocks: usize) -> Self {
        Self {
            throughput: Some(Throughput { bits, clocks }),
            ..self
        }
    }

    /// The same, following these standards too.
    #[must_use]
    pub fn following<'a>(mut self, standards: impl IntoIterator<Item = &'a str>) -> Self {
        self.standards.extend(standards.into_iter().map(Into::into));
        self
    }

    /// The same, with more paragraphs for the datasheet.
    pub(crate) fn noting<'a>(mut self, notes: impl IntoIterator<Item = &'a str>) -> Self {
        self.notes.extend(notes.into_iter().map(Into::into));
        self
    }

    /// The same, with these numbers in its C header.
    pub(crate) fn defining(mut self, constants: &[(&'static str, usize)]) -> Self {
        self.constants.extend(constants);
        self
    }

    /// The clock domain of that name. It is the first, for a name that none has.
    pub fn domain(&self, name: &str) -> &Domain {
        let named = self.clocks.iter().find(|domain| domain.name == name);
        named.unwrap_or(&self.clocks[0])
    }

    /// The cycles of the slowest clock for which a reset must last.
    pub fn reset_clocks(&self) -> usize {
        match &self.clocks[..] {
            [only] if only.name.is_empty() => 1,
            _ => 4,
        }
    }

    /// The stream of that name.
    pub fn stream(&self, name: &str) -> Option<&Stream> {
        self.streams.iter().find(|stream| stream.name == name)
    }

    /// The ports of the sidebands that are qualified so.
    pub fn qualified(&self, qualifier: Qualifier) -> impl Iterator<Item = &Port> {
        let chosen = self.sidebands.iter();
        chosen.filter_map(move |x| (x.qualifier == qualifier).then_some(&x.port))
    }

    /// The streams that enter the core.
    pub fn inputs(&self) -> impl Iterator<Item = &Stream> {
        let streams = self.streams.iter();
        streams.filter(|stream| stream.direction == PortDirection::Input)
    }

    /// The streams that leave it.
    pub fn outputs(&self) -> impl Iterator<Item = &Stream> {
        let streams = self.streams.iter();
        streams.filter(|stream| stream.direction == PortDirection::Output)
    }

    /// Every port, with its meaning: clocks first, then streams, buses and sidebands.
    pub fn signals(&self) -> Vec<Signal> {
        let clocks = self.clocks.iter().flat_map(Domain::signals);
        clocks
            .chain(self.streams.iter().flat_map(Stream::signals))
            .chain(self.buses.iter().flat_map(Bus::signals))
            .chain(self.sidebands.iter().map(Sideband::signal))
            .collect()
    }

    /// The port of that name, with its meaning.
    pub fn signal(&self, port: &str) -> Option<Signal> {
        self.signals().into_iter().find(|x| x.port.name == port)
    }

    /// A Verilog mask of the bits of `port` that mean something in a cycle: all of them, unless it
    /// is described otherwise. It reads the other ports through signals named with `prefix`.
    #[doc(hidden)]
    pub fn meaningful_bits(&self, port: &Port, prefix: &str) -> String {
        let all = || format!("{{{}{{1'b1}}}}", port.bits);
        let signal = self.signal(&port.name);
        signal.map_or_else(all, |signal| signal.meaningful_bits(prefix))
    }

    /// Every port, in the order of [`signals`](Self::signals).
    pub fn ports(&self) -> Vec<Port> {
        self.signals().into_iter().map(|x| x.port).collect()
    }
}
