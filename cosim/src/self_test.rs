//! A core's self-test for a board, with the signature that its golden model predicts.

use orbitgate_golden::self_test::{Signature, Stimulus};
use orbitgate_hdl::self_test::{Panel, Plan, around};
use orbitgate_hdl::{Core, Rtl};

use crate::stream::{Reference, Traffic};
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
        let mut reference = Reference::of(core.description(), benches::stage(core)?);
        let (frame_bytes, interface) = (reference.lengths.near(FRAME_BYTES), reference.interface);
        let lanes = interface.input_lanes;
        let frames: Vec<_> = Stimulus::new(SEED, frame_bytes, lanes)
            .take(FRAMES)
            .collect();

        let expected = Traffic::new(&mut reference, &frames).expected;
        let keep_bits = rtl.description().outputs().map(|x| x.keep_bits).sum();
        let mut signature = Signature::new(interface.output_bits, keep_bits);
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
