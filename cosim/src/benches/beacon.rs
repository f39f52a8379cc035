//! Both generations' basebands.

use orbitgate_golden::beacon::SampleBits;
use orbitgate_golden::{Model, beacon_t001, beacon_t018};
use orbitgate_hdl::cores::{BeaconT001, BeaconT018, PulseShape};

use crate::stream::{Lengths, StreamCore};

impl StreamCore for BeaconT018 {
    fn is_beacon(&self) -> bool {
        true
    }

    fn lengths(&self) -> Lengths {
        Lengths::exactly(26)
    }

    fn golden(&self) -> Option<Box<dyn Model>> {
        let sampling = match self.sampling() {
            None => None,
            Some(sampling) => {
                let mut golden = beacon_t018::Sampling::new(
                    beacon_t018::SampleRate::new(sampling.rate()).ok()?,
                    SampleBits::new(sampling.bits()).ok()?,
                    match self.pulse_shape() {
                        PulseShape::Rectangular => beacon_t018::Pulse::Rectangular,
                        PulseShape::HalfSine => beacon_t018::Pulse::HalfSine,
                    },
                );
                golden.invert_q = self.invert_q();
                Some(golden)
            }
        };
        Some(Box::new(beacon_t018::BeaconT018::new(sampling)))
    }
}

impl StreamCore for BeaconT001 {
    fn is_beacon(&self) -> bool {
        true
    }

    fn lengths(&self) -> Lengths {
        Lengths::between(11, 15, 4)
    }

    fn golden(&self) -> Option<Box<dyn Model>> {
        let sampling = match self.sampling() {
            None => None,
            Some(sampling) => Some(beacon_t001::Sampling::new(
                beacon_t001::SampleRate::new(sampling.rate()).ok()?,
                SampleBits::new(sampling.bits()).ok()?,
            )),
        };
        let model = beacon_t001::BeaconT001::new(sampling);
        Some(Box::new(model.with_bch2(self.bch2())))
    }
}
