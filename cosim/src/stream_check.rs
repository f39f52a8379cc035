//! Verifies any stream module against a closure.

use orbitgate_golden::{Model, Verdict};
use orbitgate_hdl::Description;
use orbitgate_hdl::description::Stream;

use crate::stream::{Lengths, Predictor, Reference, Sent, Stage, StreamCore};
use crate::verify::Suite;
use crate::{Error, Report, Result, Source, Toolchain};

/// Puts a module of your own through the scenarios of [`verify`](crate::verify()).
///
/// The module has `clk`, `rst`, and the streams `s_axis_*` and `m_axis_*`, each with `tdata`,
/// `tvalid`, `tready` and `tlast`, and with `tkeep` if it is wider than a byte. The input may have
/// up to 8 bytes a beat and the output up to 16. For each frame in, it sends one frame.
///
/// ```
/// use orbitgate_cosim::{Source, StreamCheck, Toolchain};
///
/// let verilog = "
///     module invert(input clk, rst, s_axis_tvalid, s_axis_tlast, m_axis_tready,
///                   input [7:0] s_axis_tdata, output [7:0] m_axis_tdata,
///                   output s_axis_tready, m_axis_tvalid, m_axis_tlast);
///         assign m_axis_tdata = ~s_axis_tdata;
///         assign {m_axis_tvalid, m_axis_tlast} = {s_axis_tvalid, s_axis_tlast};
///         assign s_axis_tready = m_axis_tready;
///     endmodule";
/// let report = StreamCheck::new(|frame| frame.iter().map(|byte| !byte).collect())
///     .frame_bytes(1, 300)
///     .run(&Toolchain::find()?, &Source::new("invert", verilog))?;
/// if let Some(failure) = report.failure {
///     panic!("{failure}");
/// }
/// # Ok::<(), orbitgate_cosim::Error>(())
/// ```
pub struct StreamCheck<F> {
    expected: F,
    step: usize,
    longest: usize,
    seed: u64,
}

impl<F: FnMut(&[u8]) -> Vec<u8>> StreamCheck<F> {
    /// `expected` gives the frame that the module must send for a frame that it takes. It must not
    /// be empty, or depend on earlier frames. Frames have 1 to 256 bytes, and the seed is 1.
    pub fn new(expected: F) -> Self {
        Self {
            expected,
            step: 1,
            longest: 256,
            seed: 1,
        }
    }

    /// Sends only frames whose length is a multiple of `step`, up to `longest`. For frames of one
    /// length, give it twice.
    #[must_use]
    pub fn frame_bytes(self, step: usize, longest: usize) -> Self {
        Self {
            step,
            longest,
            ..self
        }
    }

    /// Fixes the random frames, stalls and power-up states.
    #[must_use]
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Builds the module and plays every scenario, up to the first failure.
    pub fn run(self, tools: &Toolchain, source: &Source) -> Result<Report> {
        let Self {
            expected,
            step,
            longest,
            seed,
        } = self;
        if !(1..=longest).contains(&step) {
            let problem = format!("no frame of up to {longest} bytes is a multiple of {step}");
            return Err(Error::Input(problem));
        }
        let model = tools.build(source)?;
        // Any other width is reported with the rest of the ports.
        let lanes = |name, most| {
            let port = model.port_index(name).map(|index| &model.ports()[index]);
            port.map_or(1, |port| port.bits.div_ceil(8).clamp(1, most))
        };
        let (input, output) = (lanes("s_axis_tdata", 8), lanes("m_axis_tdata", 16));
        let description =
            Description::streaming(Stream::input(8 * input), Stream::output(8 * output));
        let lengths = Lengths::between(step, longest, step);
        let model = Box::new(Closure {
            expected,
            mistake: None,
        });
        let stage = Stage::new(&source.top, &description, &lengths, model);
        Suite::of_stream(Reference::of(description, stage), seed)?.verify(tools, source)
    }
}

impl StreamCore for Lengths {
    fn lengths(&self) -> Lengths {
        *self
    }

    fn golden(&self) -> Option<Box<dyn Model>> {
        None
    }
}

struct Closure<F> {
    expected: F,
    mistake: Option<String>,
}

impl<F: FnMut(&[u8]) -> Vec<u8>> Predictor for Closure<F> {
    fn reset(&mut self) {}

    fn frame(&mut self, frame: &[u8], _flag: bool, out: &mut Vec<Sent>) -> Verdict {
        let mut answer = (self.expected)(frame);
        if answer.is_empty() {
            self.mistake = Some(format!(
                "is a closure that gives nothing for a frame of length {}, and a stream cannot carry \
                 an empty frame\nhelp: choose other lengths with `frame_bytes`",
                frame.len()
            ));
            // A plan is filled by the length of the output, and would never end without any.
            answer.push(0);
        }
        out.push(Sent::new(answer, false));
        Verdict::Good
    }

    fn take_mistake(&mut self) -> Option<String> {
        self.mistake.take()
    }
}
