//! What a core that is not a stream brings in place of the shared stream bench.

use fastrand::Rng;

use crate::Result;
use crate::scenario::Scenario;
use crate::vectors::Vectors;

/// A core with ports and a protocol of its own.
pub(crate) trait OwnBench {
    /// What to play, the simplest first. The same seed gives the same scenarios.
    fn scenarios(&self, seed: u64) -> Vec<Scenario<'_>>;

    /// A short run and the golden model's answers, for the testbench in its package.
    fn vectors(&self, random: &mut Rng) -> Result<Vectors>;
}
