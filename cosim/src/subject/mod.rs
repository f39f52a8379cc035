//! A core, and the model that it is held to.

mod cycle_bench;
mod cycle_model;
mod frame_model;
mod frame_stage;
mod stimulus;

use std::sync::Arc;

use orbitgate_hdl::description::Qualifier;
use orbitgate_hdl::{Core, Port, PortDirection};

use crate::benches::{self, Bench};
use crate::stream::Reference;
use crate::vectors::Vectors;
use crate::{Error, Result};
use cycle_bench::CycleBench;
pub use cycle_model::{CycleModel, Ports};
pub use frame_model::{FrameModel, Frames};
use frame_stage::FrameStage;

/// What verification and its evidence work on.
#[derive(Clone)]
pub struct Subject {
    core: Core,
    model: Model,
}

#[derive(Clone)]
enum Model {
    Golden,
    Frames(Arc<FrameStage>),
    Cycles(Arc<CycleBench>),
    Chain(Vec<Subject>),
}

/// A core with its golden model. A user's block has none until it is given one.
impl From<&Core> for Subject {
    fn from(core: &Core) -> Self {
        Self {
            core: core.clone(),
            model: Model::Golden,
        }
    }
}

impl Subject {
    /// The same hardware, held to a model of its frames.
    pub fn with_frame_model(self, model: impl FrameModel) -> Result<Self> {
        let model = Model::Frames(FrameStage::new(&self.core, model)?.into());
        Ok(Self { model, ..self })
    }

    /// The same hardware, held to a model of each clock.
    pub fn with_cycle_model(self, model: impl CycleModel) -> Result<Self> {
        let model = Model::Cycles(CycleBench::new(&self.core, model)?.into());
        Ok(Self { model, ..self })
    }

    /// The same model, for hardware that has the same ports.
    pub fn with_core(self, core: Core) -> Self {
        Self { core, ..self }
    }

    /// `core` is the hardware of `parts`, end to end.
    pub fn chain(core: Core, parts: Vec<Self>) -> Self {
        let model = Model::Chain(parts);
        Self { core, model }
    }

    /// The hardware.
    pub fn core(&self) -> &Core {
        &self.core
    }

    /// A short run and the model's answers, for the testbench in a package.
    pub fn vectors(&self) -> Result<Vectors> {
        self.bench()?.vectors()
    }

    /// The inputs that a user's model of frames takes to be constant.
    pub fn settings(&self) -> Result<Vec<Port>> {
        let Bench::Stream(reference) = self.bench()? else {
            return Ok(Vec::new());
        };
        let levels = reference.description.qualified(Qualifier::Level);
        Ok(levels
            .filter(|port| port.direction == PortDirection::Input)
            .cloned()
            .collect())
    }

    /// What the scenarios leave out, because a model of frames says nothing of it.
    pub fn blind_spots(&self) -> Result<Vec<String>> {
        let Bench::Stream(reference) = self.bench()? else {
            return Ok(Vec::new());
        };
        let (mut spots, core) = (Vec::new(), &reference.description);
        for sideband in &core.sidebands {
            let name = &sideband.port.name;
            let held = reference.held.iter().find(|(port, _)| port == name);
            spots.extend(match (&sideband.qualifier, sideband.port.direction) {
                (Qualifier::FirstBeat(_) | Qualifier::FrameError(_), _) => None,
                (_, PortDirection::Input) => {
                    Some(format!("`{name}` stays at {}", held.map_or(0, |x| x.1)))
                }
                (_, PortDirection::Output) => Some(format!("`{name}` is not checked")),
            });
        }
        let buses = core.buses.iter();
        spots.extend(buses.map(|bus| format!("the bus `{}` is not driven or checked", bus.name)));
        Ok(spots)
    }

    pub(crate) fn bench(&self) -> Result<Bench<'_>> {
        Ok(match &self.model {
            Model::Golden => benches::of(&self.core)?,
            Model::Frames(stage) => Bench::Stream(stage.reference(&self.core)),
            Model::Cycles(bench) => Bench::Own(&**bench),
            Model::Chain(parts) => {
                let parts = parts.iter().map(Self::as_part).collect::<Result<_>>()?;
                Bench::Stream(Reference::chain(self.core.description(), parts)?)
            }
        })
    }

    fn as_part(&self) -> Result<(&str, Reference<'_>)> {
        let name = self.core.name();
        match self.bench()? {
            Bench::Stream(reference) => Ok((name, reference)),
            Bench::Own(_) => Err(Error::Input(format!(
                "a chain's answers come from its parts' frames, and those of `{name}` depend on time\n\
                 help: verify it by itself, or give a block of your own a `FrameModel`"
            ))),
        }
    }
}

/// A mistake in a user's model.
fn mistake(core: &str, cause: impl std::fmt::Display) -> Error {
    Error::Input(format!("the model of `{core}` {cause}"))
}
