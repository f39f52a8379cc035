//! The scenarios that a framer goes through.

use fastrand::Rng;
use orbitgate_golden::packet;

use super::lockstep::{Lockstep, saturate};
use super::packets::{Offer, filling};
use super::rig::Rig;
use super::{Link, follow};
use crate::agents::{Checked, Pattern, Stalls};
use crate::scenario::{Played, Scenario};
use crate::{PowerUp, Simulation};

/// About how many beats a scenario sends, unless its frames are long.
const BEATS: usize = 2500;
/// The most beats that one long case is worth: a timeout, a count's wrap, or the longest packet.
const PATIENT_BEATS: usize = 150_000;
/// The same for the first timeout, without which no idle packet would be seen.
const MOST_BEATS: usize = 4_000_000;
/// More frames than one byte can count.
const WRAP: usize = 260;

impl Link<'_> {
    /// The timeout, if it is short enough to be waited for again and again.
    pub(super) fn affordable_timeout(self) -> Option<usize> {
        Some(self.core.timeout_frames())
            .filter(|&frames| frames <= 4 || self.beats(frames) <= 4 * BEATS)
    }

    fn frames_for(self, beats: usize) -> usize {
        (beats / self.beats(1)).max(3)
    }
}

/// Every scenario, the simplest first.
pub(super) fn scenarios(link: Link<'_>, seed: u64) -> Vec<Scenario<'_>> {
    let mut plan = Plan {
        link,
        random: Rng::with_seed(seed),
        scenarios: Vec::new(),
    };
    plan.exact();
    plan.free();
    plan.resets();
    plan.reset_in_each_clock();
    plan.scenarios
}

struct Plan<'a> {
    link: Link<'a>,
    random: Rng,
    scenarios: Vec<Scenario<'a>>,
}

impl<'a> Plan<'a> {
    fn exact(&mut self) {
        let link = self.link;
        let (data, timeout) = (link.core.data_bytes(), link.core.timeout_frames());
        let last = link.channels() - 1;
        // Past the wrap of a count's low byte, for as many counts as are affordable.
        let wraps = PATIENT_BEATS / link.beats(WRAP);
        let idle_frames = if wraps > 1 { WRAP } else { 2 };
        self.in_lockstep("idle frames", move |lockstep, _| lockstep.pass(idle_frames));
        self.in_lockstep("a packet for each channel", move |lockstep, random| {
            (0..=last)
                .rev()
                .try_for_each(|channel| lockstep.send(&Offer::packet(channel, data, random), 0))
        });
        if link.beats(timeout) <= MOST_BEATS {
            self.in_lockstep("timeouts", move |lockstep, random| {
                let leaving = |room| {
                    if data >= room + 7 {
                        data - room
                    } else {
                        2 * data - room
                    }
                };
                // An idle packet fits in 7 bytes, and not in 6. A whole frame holds the timeout back.
                let edges = [leaving(7), leaving(6), data + 7];
                let others = [data - 7, 1, 8, 5, 4, 3, 2].map(|room| (last, leaving(room)));
                let at_edges = |channel| edges.map(|length| (channel, length));
                let cases = at_edges(last)
                    .into_iter()
                    .chain(others)
                    .chain((0..last).flat_map(at_edges));
                let affordable = (PATIENT_BEATS / 2 / link.beats(timeout + 3)).max(1);
                for (channel, length) in cases.take(affordable) {
                    lockstep.send(&Offer::packet(channel, length, random), 0)?;
                    lockstep.empty()?;
                    lockstep.pass(timeout + 1)?;
                    lockstep.empty()?;
                }
                Ok(())
            });
        }
        self.in_lockstep("order and timeouts", move |lockstep, random| {
            let frames = link.frames_for(2 * BEATS).max(4 * link.channels());
            let longest_pause = link.affordable_timeout().unwrap_or(0) + 2;
            for offer in filling(link, frames, || Offer::random(link, random)) {
                // Pauses come about once for each channel's worth of frames, so that queues form.
                let odds = 4 * link.channels() * data;
                let [inside, after] = [(); 2].map(|()| {
                    usize::from(random.usize(..odds) < offer.bytes.len())
                        * random.usize(1..=longest_pause)
                });
                lockstep.send(&offer, inside)?;
                lockstep.pass(after)?;
            }
            Ok(())
        });
        let frames = if wraps > 1 {
            WRAP
        } else {
            link.frames_for(BEATS)
        };
        for channel in (0..=last).rev().take(wraps.max(2) - 1) {
            let name = format!("packets back to back for s_axis_tdest {channel}");
            self.add(&name, Stalls::NONE, move |mut rig| {
                let random = &mut rig.random;
                let offers = filling(link, frames, || Offer {
                    channel,
                    ..Offer::random(link, random)
                });
                saturate(&mut rig, &offers)
            });
        }
    }

    fn free(&mut self) {
        let link = self.link;
        // Long frames leave time for only the first few patterns.
        let patterns = (PATIENT_BEATS / link.beats(8 + 4 * link.channels())).clamp(2, 8);
        for (index, pattern) in Stalls::ALL.into_iter().take(patterns).enumerate() {
            self.add(
                "random packets, some of them wrong",
                pattern,
                move |mut rig| {
                    let offers = mixed(
                        link,
                        link.frames_for(BEATS),
                        2 + index as u8 % 3 * 4,
                        &mut rig.random,
                    );
                    follow::drain(&mut rig, &offers)
                },
            );
        }
        if let Some(timeout) = link.affordable_timeout() {
            let on_each_channel = |delay| (0..link.channels()).map(move |channel| (channel, delay));
            let cases = [3, 0, 1, 2, 5].into_iter().flat_map(on_each_channel);
            let affordable = (PATIENT_BEATS / 2 / link.beats(2 * timeout + 4)).max(1);
            let cases = Vec::from_iter(cases.take(affordable));
            self.add("a packet at a timeout", Stalls::NONE, move |mut rig| {
                follow::race(&mut rig, timeout, &cases)
            });
        }
        // The longest that is affordable, with every bit of its length set or only the top one.
        let most =
            (4 * PATIENT_BEATS / link.beats(1) * link.core.data_bytes()).min(packet::LONGEST);
        let field = 1 << most.saturating_sub(6).max(1).ilog2();
        self.add("a long packet", Stalls::NONE, move |mut rig| {
            let lengths = [packet::SHORTEST + field - 1, packet::SHORTEST + 256, 0];
            let offers = lengths.map(|length| Offer::packet(0, length, &mut rig.random));
            follow::drain(&mut rig, &offers)
        });
        // A bit that is ignored ends the packet at once, so the start of each is enough.
        let seed = self.random.u64(..);
        let play = move |simulation: &mut Simulation| {
            let mut random = Rng::with_seed(seed);
            for bit in 0..u16::BITS {
                let mut rig = Rig::reset(link, simulation, Stalls::NONE.1, random.u64(..))?;
                let offer = Offer::packet(0, packet::SHORTEST + (1 << bit), &mut random);
                follow::interrupt(&mut rig, &[offer], 40)?;
            }
            Ok(Vec::new())
        };
        let name = "each bit of a packet's length alone";
        (self.scenarios).push(Scenario::new(name, PowerUp::Zeros, play));
    }

    /// Traffic that resets cut short, and then traffic that must all come out.
    fn resets(&mut self) {
        let link = self.link;
        let states = [
            ("zeros", PowerUp::Zeros, Stalls::NONE),
            ("ones", PowerUp::Ones, Stalls::RANDOM),
        ];
        for (name, state, (pattern, stalls)) in states {
            let seed = self.random.u64(..);
            let play = move |simulation: &mut Simulation| {
                let mut random = Rng::with_seed(seed);
                let span = link.beats(3 + link.affordable_timeout().unwrap_or(0).min(4));
                for round in 0..=(4 * BEATS / span).clamp(3, 60) {
                    let mut rig = Rig::reset(link, simulation, stalls, random.u64(..))?;
                    let offers = mixed(link, random.usize(1..=3), 4, &mut random);
                    // The first comes before anything is sent.
                    let cut = if round == 0 { 2 } else { random.usize(..span) };
                    follow::interrupt(&mut rig, &offers, cut)?;
                }
                // Whatever the seed, the last comes while both sides stall. Each packet ends at its
                // first byte, so the input's stall is on a first and a last beat.
                let mut rig = Rig::reset(link, simulation, Stalls::NONE.1, random.u64(..))?;
                let stubs = link.core.data_bytes() / 2 + 16;
                let stub = |_| Offer {
                    channel: 0,
                    bytes: vec![0],
                };
                rig.sink.listen(false);
                follow::interrupt(&mut rig, &Vec::from_iter((0..stubs).map(stub)), 8 * stubs)?;

                let mut rig = Rig::reset(link, simulation, stalls, random.u64(..))?;
                follow::drain(&mut rig, &mixed(link, 2, 8, &mut random))
            };
            let name = format!("power-up with {name} and resets in mid-frame, {pattern}");
            self.scenarios.push(Scenario::new(name, state, play));
        }
    }

    /// Each run shows what the last reset left behind, and ends at another clock of a frame. If
    /// frames are long, those nearest their ends come first: the headers and trailers are there.
    fn reset_in_each_clock(&mut self) {
        let (link, seed) = (self.link, self.random.u64(..));
        let play = move |simulation: &mut Simulation| {
            let (mut random, frame) = (Rng::with_seed(seed), link.beats(1));
            let cuts = (0..frame.div_ceil(2)).flat_map(|x| [2 * frame + x, 2 * frame - 1 - x]);
            for cut in cuts.take(PATIENT_BEATS / 2 / frame).chain([2 * frame]) {
                let mut rig = Rig::reset(link, simulation, Stalls::NONE.1, random.u64(..))?;
                follow::interrupt(&mut rig, &mixed(link, 2, 8, &mut random), cut)?;
            }
            Ok(Vec::new())
        };
        let name = "a reset in each clock of a frame";
        (self.scenarios).push(Scenario::new(name, PowerUp::Zeros, play));
    }

    fn in_lockstep(
        &mut self,
        name: &str,
        script: impl Fn(&mut Lockstep, &mut Rng) -> Checked + 'a,
    ) {
        self.add(name, ("in lockstep", Stalls::NONE.1), move |mut rig| {
            let mut random = rig.random.fork();
            let mut lockstep = Lockstep::new(rig)?;
            script(&mut lockstep, &mut random)?;
            lockstep.finish()
        });
    }

    fn add(&mut self, name: &str, (pattern, stalls): Pattern, play: impl Fn(Rig) -> Played + 'a) {
        let (link, seed) = (self.link, self.random.u64(..));
        self.scenarios.push(Scenario::new(
            format!("{name}, {pattern}"),
            PowerUp::Random(self.random.u64(..)),
            move |simulation| play(Rig::reset(link, simulation, stalls, seed)?),
        ));
    }
}

/// Packets for so many frames, of which one in `odds` is faulty.
fn mixed(link: Link, frames: usize, odds: u8, random: &mut Rng) -> Vec<Offer> {
    filling(link, frames, || match random.u8(..odds) {
        0 => Offer::faulty(link, random),
        _ => Offer::random(link, random),
    })
}
