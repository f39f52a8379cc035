//! Area and Fmax.

use std::fmt;

use orbitgate_constraints::{Area, Clock, Device, Flow, Placement, Toolbox};
use orbitgate_hdl::Rtl;

use crate::{Error, Result};

/// What a core takes of a device, and how fast it runs there. It displays as one line.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Figures {
    /// The core's name.
    pub name: String,
    /// The device's.
    pub device: String,
    /// The core's own cells.
    pub area: Area,
    /// Its Fmax and its critical path. One clock drives all of the core's.
    pub placement: Placement,
}

pub(crate) fn flow(device: &Device) -> Result<Flow> {
    Ok(Flow::new(&Toolbox::from_environment(), device)?)
}

pub(crate) fn measure(rtl: &Rtl, device: &Device) -> Result<Figures> {
    let measured = flow(device)?.measure(rtl.into(), Flow::DEFAULT_SEEDS)?;
    let (name, device) = (rtl.top().to_owned(), device.id().to_owned());
    let hertz = rtl.description().clocks[0].hertz;
    let miss = measured.miss(hertz.and_then(|hertz| Clock::from_mhz(hertz as f64 / 1e6).ok()));
    match (measured.placement, miss) {
        (Ok(placement), None) => Ok(Figures {
            name,
            device,
            area: measured.area,
            placement,
        }),
        (_, miss) => {
            let miss = String::from_iter(miss.iter().map(ToString::to_string));
            Err(Error::Unfit(format!("on the {device}, `{name}` {miss}")))
        }
    }
}

impl fmt::Display for Figures {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Area {
            luts,
            flip_flops,
            rams,
            ..
        } = self.area;
        let (name, device, mhz) = (&self.name, &self.device, self.placement.fmax_mhz);
        write!(
            f,
            "{name} on the {device}: LUTs {luts}, flip-flops {flip_flops}, RAMs {rams}, Fmax {mhz:.2} MHz"
        )
    }
}
