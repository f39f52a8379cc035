use orbitgate_golden::checksum::{self, Algorithm};
use orbitgate_golden::{self as golden, Model};
use orbitgate_hdl::cores::{Checksum, ChecksumAlgorithm, Mode, Width};

use super::trailer::Trailer;

impl Trailer for Checksum {
    /// Fletcher's second sum passes 32 bits after 5,802 bytes of ones, if it is never reduced.
    const LONG_FRAME: usize = 6001;

    fn shape(&self) -> (Width, Mode) {
        (self.width(), self.mode())
    }

    fn model(&self, mode: golden::Mode) -> Option<Box<dyn Model>> {
        let algorithm = match self.algorithm() {
            ChecksumAlgorithm::Sum8 => Algorithm::Sum8,
            ChecksumAlgorithm::Sum16 => Algorithm::Sum16,
            ChecksumAlgorithm::Xor8 => Algorithm::Xor8,
            ChecksumAlgorithm::Fletcher16 => Algorithm::Fletcher16,
        };
        Some(Box::new(checksum::Checksum::new(algorithm, mode)))
    }
}
