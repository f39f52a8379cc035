//! A core's self-test for a board, with the signature that its golden model predicts.

use orbitgate_golden::self_test::{Signature, Stimulus};
use orbitgate_hdl::self_test::{Panel, Plan, around};
use orbitgate_hdl::{Core, Rtl};

use crate::stream::Traffic;
use crate::{Error, Result, benches};

/// The first 128 bits of the fraction of π.
const SEED: u128 = 0x243F_6A88_85A3_08D3_1319_8A2E_0370_7344;
const FRAMES: usize = 8;
/// Longer than any codeblock, and a prime, so that a wide stream ends in a part of a beat.
const FRAME_BYTES: usize = 1999;
/// A round's length allows this for each beat in or out, and for the core's latency. It is far
/// more than the pauses take: the self-test judges data, and `verify` judges speed.
const CYCLES_A_BEAT: usize = 16;
const SPARE_CYCLES: usize = 4096;

/// A board's top level that tests one core.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SelfTest {
    /// The top level and the core, in one file.
    pub rtl: Rtl,
    /// What it sends and expects.
    pub plan: Plan,
}

impl SelfTest {
    /// The self-test of `core` on a board with this panel. It needs no Verilator.
    pub fn new(core: &Core, panel: &Panel) -> Result<Self> {
        let rtl = core.rtl();
        let bits = |name| rtl.port(name).map_or(0, |port| port.bits);
        let (described, mut golden) = benches::describe(core)?;
        let frame_bytes = described.lengths().near(FRAME_BYTES);
        let interface = described.interface();
        let lanes = interface.input_lanes;
        let frames: Vec<_> = Stimulus::new(SEED, frame_bytes, lanes)
            .take(FRAMES)
            .collect();

        let expected = Traffic::new(&interface, &mut *golden, &frames).expected;
        let mut signature = Signature::new(bits("m_axis_tdata"), bits("m_axis_tkeep"));
        for beat in &expected {
            signature.absorb(beat.data(), beat.keep, beat.last, beat.user);
        }
        let beats = FRAMES * frame_bytes.div_ceil(lanes) + expected.len();
        let plan = Plan {
            seed: SEED,
            frames: FRAMES,
            frame_bytes,
            cycles: CYCLES_A_BEAT * beats
                + FRAMES * interface.frame_clocks.unwrap_or(0)
                + SPARE_CYCLES,
            signature: signature.value(),
        };
        let unfit = || {
            Error::Input(format!(
                "the self-test cannot drive the ports of {}",
                core.name()
            ))
        };
        Ok(Self {
            rtl: around(&rtl, &plan, panel).ok_or_else(unfit)?,
            plan,
        })
    }
}
