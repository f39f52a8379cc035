//! Takes a bench through a scenario.

use super::judge::{Judge, Verdict};
use super::plan::{Episode, Scenario};
use super::suite::Trial;
use super::{Failure, Fault};
use crate::stream::{Limits, PATIENCE, StreamBench};

/// After the last beat that is due, the output must stay silent for this many cycles.
const SILENCE: u64 = 128;
/// The most input beats that are offered while the sink is off.
const LONGEST_OVERLAP: usize = 4000;
/// The bench runs on for this long after a failure, so that a waveform shows what followed.
pub(super) const AFTERMATH: u64 = 32;

impl From<Scenario> for Trial<'_> {
    fn from(scenario: Scenario) -> Self {
        Self {
            name: scenario.name.clone(),
            power_up: scenario.power_up,
            play: Box::new(move |model, power_up, traced, report| {
                let Scenario {
                    description,
                    clocking,
                    stalls,
                    seed,
                    episodes,
                    ..
                } = &scenario;
                let mut simulation = model.power_up(power_up)?;
                simulation.trace(traced);
                let mut bench =
                    StreamBench::new(&simulation, description, *clocking, stalls, *seed);
                for (input, value) in &scenario.held {
                    bench.bench.set(input, *value);
                }
                let mut failure = play(&mut bench, &scenario);
                // The rate is judged last, so a module that is only slow has passed all else.
                let is_promised = model.generated && !scenario.interface.is_own;
                if let Some(slow) =
                    failure.take_if(|x| x.fault == Fault::Throughput && !is_promised)
                {
                    report.slow = Some(slow);
                }
                if let Some(misread) =
                    failure.take_if(|_| scenario.has_empty_beats && !model.generated)
                {
                    report.empty_beat.get_or_insert(misread);
                }
                let frames = episodes.iter().map(|x| x.traffic.frames.len());
                report.frames += frames.sum::<usize>();
                report.cycles += bench.cycle();
                Ok(failure.map(|failure| (failure, simulation.waveform())))
            }),
        }
    }
}

/// The first failure, if there is one.
fn play(bench: &mut StreamBench, scenario: &Scenario) -> Option<Failure> {
    scenario.episodes.iter().find_map(|episode| {
        let mut judge = Judge::new(scenario, &episode.traffic, bench.cycle());
        let mut verdict = play_episode(bench, &mut judge, episode);
        if scenario.timed {
            verdict = verdict.and_then(|()| judge.throughput(&bench.progress));
        }
        let failure = verdict.err()?;
        let limits = Limits {
            end_cycle: bench.cycle() + AFTERMATH,
            patience: u64::MAX,
            ..Limits::default()
        };
        let mut fault = Some(failure.fault);
        while fault != Some(Fault::Stopped) && bench.cycle() < limits.end_cycle {
            let input = &episode.traffic.input[bench.progress.beats_in..];
            fault = bench
                .advance(input, usize::MAX, &limits)
                .err()
                .map(|x| x.fault);
        }
        Some(*failure)
    })
}

fn play_episode(bench: &mut StreamBench, judge: &mut Judge, episode: &Episode) -> Verdict {
    bench.reset().map_err(|failure| judge.placed(*failure, 0))?;
    let end_cycle = episode
        .cut_after
        .map_or(u64::MAX, |cycles| bench.cycle() + cycles);
    let mut overlap = episode.overlap;
    loop {
        let mut input = &episode.traffic.input[bench.progress.beats_in..];
        let due = judge.beats_due();
        let finished = due == 0 && input.is_empty();
        let patience = if finished { SILENCE } else { PATIENCE };
        let mut limits = Limits {
            end_cycle,
            patience,
            until_input_ends: due == 0 && !finished,
            sink_is_off: episode.sink_is_off,
        };
        let mut wanted = due.max(1);
        match overlap.map(|left| due.saturating_sub(left)) {
            Some(0) => {
                let cycles = input.len().min(LONGEST_OVERLAP) as u64 + SILENCE;
                (limits.end_cycle, limits.sink_is_off) = (bench.cycle() + cycles, true);
                overlap = None;
            }
            Some(beats) => {
                let first_frame = &episode.traffic.frames[0].input_beats;
                (input, wanted) = (&input[..first_frame.end - bench.progress.beats_in], beats);
            }
            None => {}
        }
        let advanced = bench.advance(input, wanted, &limits);

        // A broken rule explains a wrong beat in the same cycle, so it comes first.
        let broken = advanced
            .as_ref()
            .err()
            .filter(|x| x.fault != Fault::Stopped);
        let broken_in = broken.map_or(u64::MAX, |failure| failure.cycle);
        judge.beats(&bench.taken[..bench.taken.partition_point(|x| x.cycle < broken_in)])?;
        advanced.map_err(|failure| judge.placed(*failure, 0))?;

        let idle = bench.is_idle(patience);
        if idle && !finished {
            return Err(judge.hang(&bench.progress));
        }
        if idle || bench.cycle() >= end_cycle {
            return judge.frame_errors(&bench.progress, idle);
        }
    }
}
