//! A block or a built-in core, its model, and all that can be done with them.

use std::path::{Path, PathBuf};

use orbitgate_constraints::Area;
use orbitgate_cosim::{CycleModel, FrameModel, Subject};
use orbitgate_hdl::blocks::Documented;
use orbitgate_hdl::blocks::prelude::Block;
use orbitgate_hdl::description::Qualifier;
use orbitgate_hdl::{Description, Design, Rtl};
use orbitgate_package::{Options, Overwrite, Package};

use crate::{Checks, Error, Figures, Report, Result, synthesis, verify};

/// A Verilog module, and the model that it is held to.
#[derive(Clone)]
pub struct Core(Subject);

impl Core {
    /// The module `name`, whose hardware `new` makes. It must make the same each time.
    ///
    /// A mistake in the block, such as a latch, is an error here. A block with no clock or no reset
    /// still gets the ports `clk` and `rst`. It needs a model to be verified or packaged.
    pub fn block<B: Block + Documented + 'static>(
        name: &str,
        new: impl Fn() -> B + Send + Sync + 'static,
    ) -> Result<Self> {
        Ok(Self::from(&orbitgate_hdl::Core::of_block(name, new)?))
    }

    /// A built-in core with its golden model. `keys` is its mapping in a design file, such as
    /// `{type: serialiser, bits: 1}`.
    pub fn built_in(name: &str, keys: &str) -> Result<Self> {
        let keys = String::from_iter(keys.lines().map(|line| format!("    {line}\n")));
        let text = format!("cores:\n  {}:\n{keys}", serde_json::Value::from(name));
        let design = Design::parse(&format!("the keys of {name}"), text.as_bytes())?;
        Ok(Self::from(&design.cores()[0]))
    }

    /// The module `name`, in which each of `parts` feeds the next. Its model is theirs, in turn.
    ///
    /// Each part has one clock, an `s_axis` and an `m_axis`. Any other port becomes `PART_PORT`. It
    /// is verified with the lengths of frame that suit every part.
    pub fn chain(name: &str, parts: impl IntoIterator<Item = Self>) -> Result<Self> {
        let parts = Vec::from_iter(parts.into_iter().map(|part| part.0));
        let cores = Vec::from_iter(parts.iter().map(|part| part.core().clone()));
        let chain = orbitgate_hdl::Core::chain(name, &cores)?;
        Ok(Self(Subject::chain(chain, parts)))
    }

    /// The same hardware, held to a model of its frames. It has one stream in and one out.
    pub fn with_frame_model(self, model: impl FrameModel) -> Result<Self> {
        Ok(Self(self.0.with_frame_model(model)?))
    }

    /// The same hardware, held to a model of each clock.
    pub fn with_cycle_model(self, model: impl CycleModel) -> Result<Self> {
        Ok(Self(self.0.with_cycle_model(model)?))
    }

    /// Says that `port` means something only while the port `valid` is high.
    ///
    /// At other times it may be unknown in Icarus, and a fault that changes it is harmless. Both
    /// are plain ports, outside any stream or bus.
    pub fn valid_with(self, port: &str, valid: &str) -> Result<Self> {
        let sidebands = self.description().sidebands;
        let find = |name: &str| sidebands.iter().position(|x| x.port.name == name);
        let Some(index) = find(port) else {
            return Err(self.misuse(
                format!("has no plain port `{port}`"),
                "name an `Input` or an `Output`",
            ));
        };
        if port == valid || find(valid).is_none_or(|x| sidebands[x].port.bits != 1) {
            let cause = format!("has no other plain port `{valid}` of one bit");
            return Err(self.misuse(cause, "name an `Input::bit()` or an `Output::bit()`"));
        }
        self.redescribed(|x| x.sidebands[index].qualifier = Qualifier::While(vec![valid.into()]))
    }

    /// Says that it works only with a clock of `hertz`, for its constraints and its datasheet.
    pub fn clocked_at(self, hertz: usize) -> Result<Self> {
        if self.description().clocks.len() > 1 || !(1..=2_000_000_000).contains(&hertz) {
            let cause = format!("cannot be fixed at {hertz} Hz");
            return Err(self.misuse(cause, "that takes a core of one clock, and 1 Hz to 2 GHz"));
        }
        self.redescribed(|description| description.clocks[0].hertz = Some(hertz))
    }

    /// Names a standard that it follows, for its datasheet.
    pub fn following(self, standard: &str) -> Result<Self> {
        self.redescribed(|description| description.standards.push(standard.into()))
    }

    /// The name of its top module.
    pub fn name(&self) -> &str {
        self.0.core().name()
    }

    /// Its clocks, streams, buses and other ports.
    pub fn description(&self) -> Description {
        self.0.core().description()
    }

    /// One Verilog-2005 file with all of its modules.
    pub fn verilog(&self) -> String {
        self.rtl().verilog().into()
    }

    /// The same with its ports, for the crates `orbitgate-cosim` and `orbitgate-constraints`.
    pub fn rtl(&self) -> Rtl {
        self.0.core().rtl()
    }

    /// Plays every scenario in Verilator, and gathers the evidence that `checks` asks for.
    ///
    /// Anything short of a pass is an error, which is [`Error::Failed`] if the core is at fault.
    pub fn verify(&self, checks: &Checks) -> Result<Report> {
        verify::verify(&self.0, checks)
    }

    /// Writes its package to `output/NAME`, and gives that path. It needs no outside tool.
    ///
    /// If a file there has been edited, this is an error and nothing is written.
    pub fn generate(&self, output: impl AsRef<Path>) -> Result<PathBuf> {
        let package =
            Package::with_vectors(self.0.core(), &self.0.vectors()?, &Options::default())?;
        orbitgate_package::write(output.as_ref(), &[package], Overwrite::OnlyGenerated)?;
        Ok(output.as_ref().join(self.name()))
    }

    /// Its cells on a device such as `ice40-hx8k` or `ecp5-25f`, from Yosys.
    pub fn area(&self, device: &str) -> Result<Area> {
        Ok(synthesis::flow(&device.parse()?)?.area((&self.rtl()).into())?)
    }

    /// Its area and its Fmax, as `orbitgate synth` measures them.
    ///
    /// It is an error if the core does not fit, or is too slow for [its clock](Self::clocked_at).
    pub fn synth(&self, device: &str) -> Result<Figures> {
        synthesis::measure(&self.rtl(), &device.parse()?)
    }

    fn redescribed(self, change: impl FnOnce(&mut Description)) -> Result<Self> {
        match self.0.core().redescribed(change) {
            Some(core) => Ok(Self(self.0.with_core(core))),
            None => Err(self.misuse(
                "is built in".into(),
                "it describes itself, so leave this call out",
            )),
        }
    }

    fn misuse(&self, cause: String, help: &str) -> Error {
        Error::Usage(format!("`{}` {cause}\nhelp: {help}", self.name()))
    }
}

/// A core of a [`Design`], with its golden model.
impl From<&orbitgate_hdl::Core> for Core {
    fn from(core: &orbitgate_hdl::Core) -> Self {
        Self(core.into())
    }
}

impl std::fmt::Debug for Core {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_tuple("Core").field(&self.name()).finish()
    }
}
