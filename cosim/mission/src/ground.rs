//! One pass on the ground: each station's noise and receiver, and the merge of their frames.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use fastrand::Rng;
use orbitgate_cosim::{Error, Result, all_at_once};
use orbitgate_golden::Bits;
use orbitgate_golden::coding::crc::{self, Parameters};
use orbitgate_golden::ground::channel::Channel;
use orbitgate_golden::ground::merge::{Layout, Merger, Options, Status};
use orbitgate_golden::ground::receiver::{Format, Frame, Receiver};
use orbitgate_golden::link::downlink::Config;

use crate::{Fate, Ledger, PLAYBACK, REAL_TIME, Scenario, Station, identity};

/// The signal's strength is constant over this many bytes of symbols.
const PIECE_BYTES: usize = 256;

/// How one frame was received.
pub struct Reception {
    /// Whether each station had a good copy.
    pub stations: Vec<bool>,
    /// Whether the merge gave it as good.
    pub merged: bool,
}

pub(crate) struct Pass<'a> {
    pub config: &'a Config,
    pub seconds: &'a Range<u32>,
    /// What went into the downlink.
    pub frames: &'a [Vec<u8>],
    /// What came out of it.
    pub symbols: &'a [u8],
}

impl Pass<'_> {
    /// Tells the ledger what the ground got, and gives the reception of each frame but fill.
    pub fn receive(
        &self,
        scenario: &Scenario,
        random: &mut Rng,
        ledger: &mut Ledger,
    ) -> Result<Vec<Reception>> {
        let listeners = scenario.stations.iter().map(|station| {
            let seed = random.u64(..);
            move || self.listen(station, seed)
        });
        let recordings = all_at_once(listeners)
            .into_iter()
            .collect::<Result<Vec<_>>>()?;
        let merged = self.merge(&recordings, scenario.merge_risk, ledger)?;

        let good = |frames: &Vec<Frame>| {
            let good = frames.iter().filter(|frame| frame.good);
            good.map(|frame| identity(&frame.bytes))
                .collect::<HashSet<_>>()
        };
        let heard: Vec<_> = recordings.iter().map(good).collect();
        let mut receptions = Vec::new();
        for sent @ (channel, count) in self.frames.iter().map(|frame| identity(frame)) {
            // A real-time packet is stored too, so only the stored copy can be lost.
            match (channel, merged.get(&sent)) {
                (PLAYBACK, None) => ledger.note(count, Fate::NotHeard),
                (PLAYBACK, Some(false)) => ledger.note(count, Fate::BeyondRepair),
                (PLAYBACK | REAL_TIME, _) => {}
                _ => continue,
            }
            receptions.push(Reception {
                stations: heard.iter().map(|frames| frames.contains(&sent)).collect(),
                merged: merged.get(&sent) == Some(&true),
            });
        }
        Ok(receptions)
    }

    /// A station's frames. A bad one is kept only if an FECF shows the merge that it is bad.
    fn listen(&self, station: &Station, seed: u64) -> Result<Vec<Frame>> {
        let mut receiver = Receiver::new(self.config, Format::I8).map_err(unfit)?;
        let (mut channel, mut frames, mut soft) = (Channel::new(seed), Vec::new(), Vec::new());
        let information = self.frames.len() * self.config.frame_bytes;
        let code_rate = 10.0 * (information as f64 / self.symbols.len() as f64).log10();
        let piece_seconds = (self.seconds.len() * PIECE_BYTES) as f64 / self.symbols.len() as f64;
        for (index, piece) in self.symbols.chunks(PIECE_BYTES).enumerate() {
            let eb_n0 =
                station.eb_n0_at(f64::from(self.seconds.start) + index as f64 * piece_seconds);
            soft.clear();
            channel.send(&Bits::from_slice(piece), eb_n0 + code_rate, &mut soft);
            receiver.push(&soft, &mut frames);
        }
        receiver.finish(&mut frames);
        frames.retain(|x| x.good || (self.config.fecf && !crc::check(Parameters::CCSDS, &x.bytes)));
        Ok(frames)
    }

    /// For each frame that the merge gave, whether it is good.
    fn merge(
        &self,
        recordings: &[Vec<Frame>],
        risk: f64,
        ledger: &mut Ledger,
    ) -> Result<HashMap<(u8, usize), bool>> {
        let file = |frames: &Vec<Frame>| frames.iter().flat_map(|x| &x.bytes).copied().collect();
        let files: Vec<Vec<u8>> = recordings.iter().map(file).collect();
        let (mut options, mut merged) = (Options::default(), HashMap::new());
        options.risk = risk;
        for channel in [REAL_TIME, PLAYBACK] {
            let layout = Layout::aos(self.config.frame_bytes, self.config.fecf, channel);
            for frame in
                Merger::new(&layout, options, files.iter().map(Vec::as_slice)).map_err(unfit)?
            {
                let frame = frame.map_err(unfit)?;
                match frame.status {
                    Status::Bad => {}
                    status if status.is_repair() => ledger.deliver(&frame.record, Fate::Repaired),
                    _ => ledger.deliver(&frame.record, Fate::Received),
                }
                *merged.entry((channel, frame.counter as usize)).or_default() |=
                    frame.status != Status::Bad;
            }
        }
        Ok(merged)
    }
}

fn unfit(error: impl std::fmt::Display) -> Error {
    Error::Input(format!("the ground cannot take this downlink: {error}"))
}
