//! A source and a sink around a core that one stream passes through.

use std::rc::Rc;

use orbitgate_hdl::Description;
use orbitgate_hdl::description::Qualifier;

use crate::Simulation;
use crate::agents::{
    Bench, Checked, Clocking, Pulses, RawBeat, Sink, Source, Stalls, Transfer, cycle_at,
};

/// A core that owes a beat and moves none on either side for this many cycles has hung.
pub(crate) const PATIENCE: u64 = 20_000;

/// The most output beats that cross the bridge at once.
const BATCH: usize = 2048;

pub(crate) struct StreamBench {
    pub bench: Bench,
    source: Source,
    sink: Sink,
    frame_error: Option<Pulses>,
    /// The output beats of the latest [`advance`](Self::advance).
    pub taken: Vec<Transfer>,
    pub progress: Progress,
}

/// [`StreamBench::advance`] returns at the first of these, or at the first broken rule.
#[derive(Clone, Copy, Default)]
pub(crate) struct Limits {
    pub end_cycle: u64,
    /// Cycles without a transfer on either side.
    pub patience: u64,
    pub until_input_ends: bool,
    /// The sink takes nothing until then.
    pub sink_is_off: bool,
}

/// What has happened since the last reset.
#[derive(Default)]
pub(crate) struct Progress {
    /// Input beats taken in the latest call.
    pub consumed: usize,
    pub beats_in: usize,
    pub beats_out: usize,
    pub first_input: u64,
    pub last_input: u64,
    pub last_transfer: u64,
    /// The cycle of each pulse of `frame_error`, and the input beats before it.
    pub frame_errors: Vec<(u64, usize)>,
}

impl StreamBench {
    /// For a model whose ports have been checked. Its other inputs stay low.
    pub fn new(
        simulation: &Simulation,
        core: &Rc<Description>,
        clocking: Clocking,
        stalls: &Stalls,
        seed: u64,
    ) -> Self {
        let streams = core.inputs().zip(core.outputs()).next();
        let (input, output) = streams.expect("a stream passes through it");
        let mut bench = Bench::new(simulation, core.clone(), clocking, seed);
        let frame_error = bench.qualified_as(&Qualifier::FrameError(input.name.clone()));
        Self {
            source: bench.source(input, stalls),
            sink: bench.sink(output, stalls),
            frame_error: frame_error.map(|port| bench.pulses(&port)),
            bench,
            taken: Vec::new(),
            progress: Progress::default(),
        }
    }

    pub fn reset(&mut self) -> Checked {
        let cycle = self.cycle();
        self.progress = Progress {
            first_input: cycle,
            last_input: cycle,
            last_transfer: cycle,
            ..Progress::default()
        };
        self.bench.reset()
    }

    /// Offers `input` and takes at most `wanted` beats. The next call must start with the first beat
    /// that the core did not take.
    pub fn advance(&mut self, input: &[RawBeat], wanted: usize, limits: &Limits) -> Checked {
        self.source.send(&input[self.source.queued()..]);
        self.source.stop_when_empty(limits.until_input_ends);
        self.sink.listen(!limits.sink_is_off);
        self.sink.stop_after(wanted.min(BATCH));
        let ran = self.bench.run(limits.end_cycle, limits.patience);

        let (progress, times) = (&mut self.progress, self.source.take_times());
        for pulse in self.frame_error.iter_mut().flat_map(Pulses::take) {
            let before = progress.beats_in + times.partition_point(|&x| x < pulse.picoseconds);
            progress.frame_errors.push((pulse.cycle(), before));
        }
        if let (Some(&first), Some(&last)) = (times.first(), times.last()) {
            if progress.beats_in == 0 {
                progress.first_input = cycle_at(first);
            }
            progress.last_input = cycle_at(last);
        }
        self.taken = self.sink.take();
        progress.consumed = times.len();
        progress.beats_in += times.len();
        progress.beats_out += self.taken.len();
        progress.last_transfer = self.bench.last_transfer();
        ran
    }

    pub fn cycle(&self) -> u64 {
        self.bench.cycle()
    }

    /// Whether nothing has moved for longer than `patience`.
    pub fn is_idle(&self, patience: u64) -> bool {
        self.cycle() - self.progress.last_transfer > patience
    }
}
