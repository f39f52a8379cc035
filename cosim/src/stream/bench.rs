//! The Rust side of the stream bench in `cpp/bench/stream_bench.cpp`.

use std::ops::Range;

use cxx::UniquePtr;

use super::Interface;
use crate::sim::bridge::{
    self, Limits, NO_PORT, Progress, RawBeat, Rule, Stalls, StreamBench, StreamPorts, Transfer,
    Violation,
};
use crate::{Model, PowerUp, Result};

/// A core that owes a beat and moves none on either side for this many cycles has hung.
pub(crate) const PATIENCE: u64 = 20_000;

/// The most output beats that cross the bridge at once.
const BATCH: usize = 2048;

/// A source and a sink around a powered-up core. A call that fails gives the design's reason for
/// stopping the simulation.
pub(crate) struct Bench {
    inner: UniquePtr<StreamBench>,
    transfers: Vec<Transfer>,
    pub progress: Progress,
}

impl Bench {
    /// For a model whose ports have been checked. Its other inputs stay low.
    pub fn new(
        model: &Model,
        interface: &Interface,
        power_up: PowerUp,
        stalls: &Stalls,
        seed: u64,
    ) -> Result<Self> {
        let port = |name| model.port_index(name).unwrap_or(NO_PORT);
        let ports = StreamPorts {
            clk: port("clk"),
            rst: port("rst"),
            s_data: port("s_axis_tdata"),
            s_keep: port("s_axis_tkeep"),
            s_valid: port("s_axis_tvalid"),
            s_ready: port("s_axis_tready"),
            s_last: port("s_axis_tlast"),
            s_user: port("self_test"),
            m_data: port("m_axis_tdata"),
            m_keep: port("m_axis_tkeep"),
            m_valid: port("m_axis_tvalid"),
            m_ready: port("m_axis_tready"),
            m_last: port("m_axis_tlast"),
            m_user: port("m_axis_tuser"),
            frame_error: port("frame_error"),
            s_lanes: interface.input_lanes,
            m_lanes: interface.output_lanes(),
        };
        Ok(Self {
            inner: bridge::stream_bench(model.power_up(power_up)?.instance, &ports, stalls, seed),
            transfers: vec![Transfer::default(); BATCH],
            progress: Progress::after_reset(0),
        })
    }

    /// Holds `rst` high for one cycle.
    pub fn reset(&mut self) -> Result<(), String> {
        self.progress = Progress::after_reset(self.cycle());
        self.inner
            .pin_mut()
            .reset()
            .map_err(|cause| cause.what().into())
    }

    /// Offers `input` and takes at most `wanted` beats, which [`taken`](Self::taken) then holds.
    /// The next call must start with the first beat that the core did not take.
    pub fn advance(
        &mut self,
        input: &[RawBeat],
        wanted: usize,
        limits: &Limits,
    ) -> Result<(), String> {
        let output = &mut self.transfers[..wanted.min(BATCH)];
        let advanced = self
            .inner
            .pin_mut()
            .advance(input, output, limits, &mut self.progress);
        advanced.map_err(|cause| cause.what().into())
    }

    pub fn taken(&self) -> &[Transfer] {
        &self.transfers[..self.progress.produced]
    }

    pub fn violation(&self) -> Option<&Violation> {
        Some(&self.progress.violation).filter(|violation| violation.rule != Rule::None)
    }

    pub fn cycle(&self) -> u64 {
        self.inner.cycle()
    }

    /// Whether nothing has moved for longer than `patience`.
    pub fn is_idle(&self, patience: u64) -> bool {
        self.cycle() - self.progress.last_transfer > patience
    }

    pub fn trace(&mut self, cycles: Range<u64>) {
        self.inner
            .pin_mut()
            .instance()
            .trace(cycles.start, cycles.end - cycles.start);
    }

    pub fn waveform(&mut self) -> String {
        self.inner.pin_mut().instance().waveform()
    }
}

impl Progress {
    fn after_reset(cycle: u64) -> Self {
        let none = RawBeat::default();
        Self {
            consumed: 0,
            produced: 0,
            beats_in: 0,
            beats_out: 0,
            first_input: cycle,
            last_input: cycle,
            last_transfer: cycle,
            frame_errors: Vec::new(),
            violation: Violation {
                rule: Rule::None,
                cycle,
                before: none,
                after: none,
            },
        }
    }
}

impl Rule {
    /// What the core did.
    pub(crate) fn breach(self) -> &'static str {
        match self {
            Self::BeatWithdrawn => "m_axis_tvalid fell before its beat was taken",
            Self::BeatChanged => "a beat changed before it was taken",
            Self::ValidFollowsReady => "m_axis_tvalid depends on m_axis_tready",
            Self::BeatFollowsReady => "a beat depends on m_axis_tready",
            _ => "m_axis_tkeep leaves lanes empty other than the top ones of a last beat",
        }
    }
}
