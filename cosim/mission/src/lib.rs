//! A whole mission in the loop: scheduler, Verilated memories, Verilated downlink, noisy stations
//! and their merge, with every packet followed from end to end. Only for Orbitgate's own crates.

#![doc(hidden)]

mod ground;
mod ledger;
mod outcome;
mod recorder;
mod scenario;

use orbitgate_cosim::{Engine, Error, Result, Source, Toolchain, downlink_config, send_frames};
use orbitgate_golden::link::frame::{AosFrame, Pointer};
use orbitgate_golden::onboard::scheduler::{Command, Rate, test_pattern};

pub use ground::Reception;
pub use ledger::Fate;
use ledger::Ledger;
pub use outcome::Outcome;
pub use recorder::{MemoryState, Upsets};
use recorder::{Outgoing, Recorder};
pub use scenario::{Fade, Scenario, Station};

/// The virtual channels. A stored frame's count is the number of its packet.
const REAL_TIME: u8 = 0;
const PLAYBACK: u8 = 1;
/// The AOS header and the first header pointer.
pub const FRAME_HEADER_BYTES: usize = 8;

/// Where a run has got to.
pub enum Step {
    /// This second is over.
    Second(u32),
    /// The stations are decoding this pass, counted from 1.
    Pass(usize),
}

/// Flies the scenario. The same seed gives the same outcome.
pub fn fly(
    tools: &Toolchain,
    scenario: Scenario,
    seed: u64,
    mut progress: impl FnMut(Step),
) -> Result<Outcome> {
    let mut random = fastrand::Rng::with_seed(seed);
    let no_model = || Error::NoGoldenModel(scenario.downlink.name().into());
    let config = downlink_config(&scenario.downlink).ok_or_else(no_model)?;
    let downlink = tools.build(&Source::from(&scenario.downlink.rtl()))?;
    let mut scheduler = scenario.scheduler.clone();
    let frame_bytes = FRAME_HEADER_BYTES + scheduler.settings().packet_bytes;
    let mut recorder = Recorder::boot(tools, &scenario, frame_bytes, random.fork())?;
    for pass in &scenario.passes {
        scheduler.command_at(pass.start, Command::Rate(Rate::High));
        scheduler.command_at(pass.end, Command::Rate(Rate::Low));
    }

    let (mut ledger, mut memory, mut receptions) = (Ledger::default(), Vec::new(), Vec::new());
    let (mut on_air, mut real_time_count, mut cadus) = (Vec::new(), 0, 0);
    let mut rejections = Vec::new();
    for second in 1..=scenario.seconds {
        let pass = scenario
            .passes
            .iter()
            .position(|pass| pass.contains(&second));
        let made = scheduler.next_second(test_pattern);
        let rejected =
            |&(command, outcome): &(usize, Result<(), _>)| Some((command, outcome.err()?));
        rejections.extend(made.commands.iter().filter_map(rejected));
        let outgoing = recorder.second(&made, pass.is_some(), &mut ledger)?;
        memory.push(recorder.state());
        progress(Step::Second(second));
        let Some(pass) = pass else { continue };

        for each in outgoing {
            let bytes = match each {
                Outgoing::Playback(bytes) => bytes,
                Outgoing::RealTime(number) => {
                    real_time_count += 1;
                    ledger.sent_in_real_time(real_time_count, number);
                    frame(REAL_TIME, real_time_count, ledger.packet(number))
                }
                Outgoing::Fill => {
                    let zeros = vec![0; frame_bytes - FRAME_HEADER_BYTES];
                    frame(AosFrame::IDLE_CHANNEL, cadus + on_air.len(), &zeros)
                }
            };
            on_air.push(bytes);
        }
        let seconds = &scenario.passes[pass];
        if second + 1 == seconds.end {
            progress(Step::Pass(pass + 1));
            let frames = std::mem::take(&mut on_air);
            let symbols = send_frames(&scenario.downlink, Engine::Rtl(&downlink), &frames)?.bytes;
            let heard = ground::Pass {
                config: &config,
                seconds,
                frames: &frames,
                symbols: &symbols,
            };
            receptions.extend(heard.receive(&scenario, &mut random, &mut ledger)?);
            cadus += frames.len();
        }
    }
    let memory_cycles = recorder.close(&mut ledger);
    let (fates, altered) = ledger.close();
    Ok(Outcome {
        fates,
        altered,
        memory,
        frames: receptions,
        cadus,
        memory_cycles,
        rejections,
    })
}

/// An AOS frame that one packet fills.
fn frame(channel: u8, count: usize, packet: &[u8]) -> Vec<u8> {
    let is_idle = channel == AosFrame::IDLE_CHANNEL;
    let frame = AosFrame {
        spacecraft: 0x29,
        channel,
        count: count as u32 & 0xFF_FFFF,
        replay: channel == PLAYBACK,
        count_cycle: None,
        header_check: None,
        insert_zone: &[],
        pointer: Some(if is_idle {
            Pointer::Idle
        } else {
            Pointer::At(0)
        }),
        data: packet,
        ocf: None,
    };
    frame.to_bytes().expect("every field is within its range")
}

/// The virtual channel and the count in a frame's header.
fn identity(frame: &[u8]) -> (u8, usize) {
    let count = u32::from_be_bytes([0, frame[2], frame[3], frame[4]]);
    (frame[1] & 0x3F, count as usize)
}
