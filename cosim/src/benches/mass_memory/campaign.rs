//! Random traffic and upsets, with the scrubber running.

use std::collections::BTreeMap;

use orbitgate_golden::edac::Decoded;
use orbitgate_golden::mass_memory::Counts;
use orbitgate_hdl::cores::MassMemory;
use orbitgate_hdl::cores::mass_memory::registers as map;

use super::controller::{Controller, scenario};
use crate::PowerUp;
use crate::agents::{Checked, Timing};
use crate::scenario::Scenario;

/// The external memories that a campaign is shared among.
const TIMINGS: [Timing; 4] = [
    Timing::steady(1),
    Timing::steady(0),
    Timing::erratic(3, 6),
    Timing::erratic(1, 30),
];
/// Bursts of requests between two readings of the records.
const BURSTS_PER_AUDIT: usize = 6;

pub(crate) fn scenarios(core: MassMemory, upsets: u64, seed: u64) -> Vec<Scenario<'static>> {
    let share = upsets.div_ceil(TIMINGS.len() as u64);
    let mut random = fastrand::Rng::with_seed(seed);
    let one = |timing| {
        let (power_up, seed) = (PowerUp::Random(random.u64(..)), random.u64(..));
        scenario(
            core,
            "a campaign of upsets",
            timing,
            power_up,
            seed,
            move |it| campaign(it, share),
        )
    };
    TIMINGS.map(one).into()
}

/// What a page's record must say, worked out from the traffic on `mem`.
#[derive(Default)]
struct Tally {
    /// Reads that returned one wrong bit.
    singles: u32,
    doubles: u32,
    /// Writes that the host did not ask for. Each is a repair, whose second read is not counted.
    repairs: i32,
}

#[derive(Default)]
struct Witness {
    pages: BTreeMap<usize, Tally>,
    /// The word of the latest request on `mem`, if that was a read.
    latest_read: Option<usize>,
    /// A word that was read lately, which is often where the scrubber is.
    near: usize,
}

impl Witness {
    fn observe(&mut self, it: &mut Controller) -> Checked {
        for access in it.memory.take_accesses() {
            let tally = self
                .pages
                .entry(access.address / it.core.page_words())
                .or_default();
            match (access.write, it.model.code().decode(access.word.into())) {
                (true, Decoded::Clean(_)) => tally.repairs += 1,
                (true, damaged) => it.bench.expect(
                    "codeword on `mem_dat_w`",
                    "a codeword",
                    &format!("{damaged:?}"),
                )?,
                (false, Decoded::Clean(_)) => {}
                (false, Decoded::Corrected(_)) => tally.singles += 1,
                (false, Decoded::Uncorrectable) => tally.doubles += 1,
            }
            self.latest_read = (!access.write).then_some(access.address);
            self.near = self.latest_read.unwrap_or(self.near);
        }
        Ok(())
    }

    /// Holds the scrubber where it is, and compares every record of the window.
    fn audit(&mut self, it: &mut Controller) -> Checked {
        it.csr.set(map::SCRUB_INTERVAL, map::CLOCKS.mask())?;
        it.settle()?;
        self.observe(it)?;
        for page in it.window() {
            let Tally {
                singles,
                doubles,
                repairs,
            } = self.pages.remove(&page).unwrap_or_default();
            let expected = Counts::saturating(singles.wrapping_sub(repairs as u32), doubles);
            let actual = it.csr.take_counts(page)?;
            it.bench
                .expect(format_args!("counts for page {page}"), expected, actual)?;
        }
        it.bench.expect(
            "page, outside the range, on `mem`",
            None,
            self.pages.keys().next(),
        )?;
        it.csr.set(map::SCRUB_INTERVAL, 0)
    }
}

fn campaign(it: &mut Controller, upsets: u64) -> Checked {
    it.prepare()?;
    let (window, words) = (it.window(), it.words_of(it.window()));
    it.memory.set_logging(true);
    it.csr.scrub(window.clone())?;
    let mut witness = Witness::default();
    while it.upsets < upsets {
        for _ in 0..BURSTS_PER_AUDIT {
            let pause = it.random.u64(..40);
            it.bench.wait(pause)?;
            witness.observe(it)?;
            // Half of everything happens just ahead of the scrubber.
            let near = witness.near;
            let address = |random: &mut fastrand::Rng| match random.bool() {
                true => words.start + (near + random.usize(..6)) % words.len(),
                false => random.usize(words.clone()),
            };
            for _ in 0..it.random.usize(1..8) {
                let address = address(&mut it.random);
                // A repair of the word that was just read would wipe the upset out unseen.
                if witness.latest_read != Some(address) {
                    strike(it, address)?;
                }
            }
            let requests = it.traffic(address);
            let replies = it.send(&requests)?;
            for (write, _) in requests
                .iter()
                .zip(replies)
                .filter(|(request, reply)| request.write && !reply.failed)
            {
                witness
                    .pages
                    .entry(write.address / it.core.page_words())
                    .or_default()
                    .repairs -= 1;
            }
        }
        witness.audit(it)?;
    }

    it.memory.set_logging(false);
    it.csr.scrub(0..0)?;
    it.settle()?;
    it.csr.scrub(window.clone())?;
    it.finish_pass()?;
    it.settle()?;
    window.for_each(|page| it.model.scrub_page(page));
    it.compare(words)
}

/// Flips a bit of a word that still holds its data. The model does not know what has been repaired.
fn strike(it: &mut Controller, address: usize) -> Checked {
    let code = it.model.code();
    let expected = code.decode(it.model.codeword(address)).data();
    let actual = code.decode(it.memory.peek(address)).data();
    it.bench
        .expect(format_args!("data in word {address:#x}"), expected, actual)?;
    if expected.is_some() {
        it.upset(address, 1);
    }
    Ok(())
}
