use orbitgate_golden::crc::{self, Parameters, Reflect};
use orbitgate_golden::{self as golden, Model};
use orbitgate_hdl::cores::{Crc, Mode, Width};

use super::trailer::Trailer;

impl Trailer for Crc {
    /// Just past the longest TM transfer frame.
    const LONG_FRAME: usize = 2049;

    fn shape(&self) -> (Width, Mode) {
        (self.width(), self.mode())
    }

    fn model(&self, mode: golden::Mode) -> Option<Box<dyn Model>> {
        let crc = self.algorithm();
        let reflect = Reflect {
            input: crc.reflect_in(),
            output: crc.reflect_out(),
        };
        let bits = u32::try_from(crc.bits()).ok()?;
        let parameters =
            Parameters::new(bits, crc.polynomial(), crc.init(), reflect, crc.xor_out());
        Some(Box::new(crc::Crc::new(parameters.ok()?, mode)))
    }
}
