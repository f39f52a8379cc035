//! The flight manager over two Verilated memories, under upsets.

use std::collections::HashMap;

use fastrand::Rng;
use orbitgate_cosim::{Error, Result, Source, Toolchain, VerilatedMemory};
use orbitgate_golden::onboard::flight_manager::{
    BadPages, Created, Extent, FlightManager, LinkRate, Loss, PageStatus, Position, Side,
    Transmission,
};
use orbitgate_golden::onboard::scheduler::{Rate, Second};
use orbitgate_hdl::CoreKind;
use orbitgate_hdl::cores::MassMemory;

use crate::{Fate, Ledger, PLAYBACK, Scenario, frame, identity};

/// The two memories at one time.
#[derive(Clone, Copy)]
pub struct MemoryState {
    /// The share of each module's places that hold unsent frames, the primary first.
    pub fill: [f64; 2],
    /// The pages of both that are Bad.
    pub bad_pages: usize,
    /// Since the start, in both.
    pub upsets: Upsets,
}

/// Upsets, and what the flight manager has heard of them.
#[derive(Clone, Copy)]
pub struct Upsets {
    /// Bits flipped in initialised pages.
    pub injected: u64,
    /// Reads that found one wrong bit.
    pub corrected: u64,
    /// Reads that found an uncorrectable word.
    pub uncorrectable: u64,
}

/// What one CADU is to carry.
pub(crate) enum Outgoing {
    /// The packet of this number.
    RealTime(usize),
    /// A frame as the memory gave it.
    Playback(Vec<u8>),
    Fill,
}

pub(crate) struct Recorder {
    manager: FlightManager<VerilatedMemory>,
    core: MassMemory,
    clocks_per_second: u64,
    upsets_per_second: f64,
    random: Rng,
    injected: u64,
    /// The packet in each place that has not been played back.
    unplayed: HashMap<(Side, Position), usize>,
    places: HashMap<usize, (Side, Position)>,
}

impl Recorder {
    pub fn boot(
        tools: &Toolchain,
        scenario: &Scenario,
        frame_bytes: usize,
        mut random: Rng,
    ) -> Result<Self> {
        let &CoreKind::MassMemory(core) = scenario.memory.kind() else {
            return Err(Error::Input(
                "a mission's memory must be a `mass_memory`".into(),
            ));
        };
        let model = tools.build(&Source::from(&scenario.memory.rtl()))?;
        let mut module = || VerilatedMemory::new(&model, &core, random.u64(..));
        Ok(Self {
            manager: FlightManager::boot([module()?, module()?], frame_bytes).map_err(refused)?,
            core,
            clocks_per_second: scenario.clocks_per_second,
            upsets_per_second: scenario.upsets_per_second,
            random,
            injected: 0,
            unplayed: HashMap::new(),
            places: HashMap::new(),
        })
    }

    /// Lets a second pass, stores its packets and fills the downlink.
    pub fn second(
        &mut self,
        made: &Second,
        in_pass: bool,
        ledger: &mut Ledger,
    ) -> Result<Vec<Outgoing>> {
        for side in Side::BOTH {
            self.irradiate(side)?;
        }
        self.manager.set_link_rate(match made.rate {
            Rate::Low => LinkRate::Low,
            Rate::High => LinkRate::High,
        });
        if in_pass && made.rate == Rate::High {
            self.keep_playing()?;
        }

        let real_time = made.real_time().count();
        let packets = made.real_time().chain(&made.storage_only);
        let stored = |packet: &[u8]| {
            let number = ledger.add(packet);
            (number, frame(PLAYBACK, number, packet))
        };
        let frames: Vec<_> = packets
            .map(|packet| &packet.bytes[..])
            .map(stored)
            .collect();
        let created =
            frames
                .iter()
                .enumerate()
                .map(|(index, (_, bytes))| match index < real_time {
                    true => Created::RealTime(bytes),
                    false => Created::StorageOnly(bytes),
                });
        let second = self
            .manager
            .second(&created.collect::<Vec<_>>())
            .map_err(refused)?;

        for (&(number, _), place) in frames.iter().zip(second.stored) {
            let Some(place) = place else {
                ledger.note(number, Fate::MemoryFull);
                continue;
            };
            self.unplayed.insert(place, number);
            self.places.insert(number, place);
        }
        for (side, position, loss) in second.missing {
            if let (Some(number), Loss::DoubleError) =
                (self.unplayed.remove(&(side, position)), loss)
            {
                ledger.note(number, Fate::DoubleError);
            }
        }
        // What has gone down frees its place, whether or not a station heard it.
        if !in_pass || self.manager.context().cpp().is_none() {
            self.manager.release_played().ok();
        }
        let outgoing = |transmission| match transmission {
            Transmission::RealTime(bytes) => Outgoing::RealTime(identity(&bytes).1),
            Transmission::Playback(bytes) => {
                if let Some(place) = self.places.remove(&identity(&bytes).1) {
                    self.unplayed.remove(&place);
                }
                Outgoing::Playback(bytes)
            }
            Transmission::Fill => Outgoing::Fill,
        };
        Ok(second.sent.into_iter().map(outgoing).collect())
    }

    /// Upsets come at random times, so the gaps between them are exponential.
    fn irradiate(&mut self, side: Side) -> Result<()> {
        let words =
            self.manager.context().module(side).initialised_pages() * self.core.page_words();
        let module = self.manager.module_mut(side);
        let mut time = 0.0;
        loop {
            time -= (1.0 - self.random.f64()).ln() / self.upsets_per_second;
            if time.is_nan() || time >= 1.0 {
                break;
            }
            let word = self.random.usize(..self.core.words());
            if word < words {
                module.upset(word, self.random.usize(..self.core.word().codeword_bits()));
                self.injected += 1;
            }
        }
        module
            .idle(self.clocks_per_second)
            .map_err(|fault| Error::stopped(module.cycle(), fault))
    }

    /// Plays what is unsent, the module that is not in use first, since its frames are older.
    fn keep_playing(&mut self) -> Result<()> {
        let context = self.manager.context();
        if context.cpp().is_some() {
            return Ok(());
        }
        let side = context.in_use().other();
        let older = context.module(side);
        let extent = match older.frames_unsent() {
            0 => Extent::Unsent,
            _ => Extent::Between {
                side,
                start: older.elp(),
                end: older.cwp(),
            },
        };
        self.manager
            .start_playback(extent, BadPages::Include)
            .map_err(refused)
    }

    pub fn state(&self) -> MemoryState {
        let rings = Side::BOTH.map(|side| self.manager.context().module(side));
        let pages = rings.iter().flat_map(|ring| ring.page_table());
        MemoryState {
            fill: rings.map(|ring| {
                ring.frames_unsent() as f64 / (self.core.pages() * ring.frames_per_page()) as f64
            }),
            bad_pages: pages.filter(|&page| page == PageStatus::Bad).count(),
            upsets: Upsets {
                injected: self.injected,
                corrected: rings.iter().map(|ring| ring.single_errors()).sum(),
                uncorrectable: rings.iter().map(|ring| ring.double_errors()).sum(),
            },
        }
    }

    /// Plays what is left without sending it, so that a packet counts as on board only if the
    /// memory really gives it back. Returns the clocks that the memories have run.
    pub fn close(mut self, ledger: &mut Ledger) -> u64 {
        self.manager.set_link_rate(LinkRate::High);
        for _ in 0..3 {
            self.keep_playing().ok();
            while let Some(played) = self.manager.play() {
                match (
                    self.unplayed.remove(&(played.side, played.position)),
                    played.frame,
                ) {
                    (Some(_), Ok(bytes)) => ledger.deliver(&bytes, Fate::OnBoard),
                    (Some(number), Err(Loss::DoubleError)) => {
                        ledger.note(number, Fate::DoubleError)
                    }
                    _ => {}
                }
            }
            self.manager.release_played().ok();
        }
        self.manager
            .into_modules()
            .iter()
            .map(VerilatedMemory::cycle)
            .sum()
    }
}

fn refused(refusal: impl std::fmt::Display) -> Error {
    Error::Input(format!("the flight manager refused: {refusal}"))
}
