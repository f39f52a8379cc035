//! A `mass_memory`'s repairs, and its host's reads of damaged words.

use orbitgate_golden::flight_manager::MemoryModule;
use orbitgate_hdl::cores::mass_memory::registers as map;

use super::controller::Controller;
use crate::agents::{Checked, Request};

/// The words whose repair is watched, at the start of a pass.
const WATCHED: usize = 48;

/// With the scrubber off, the model's records must match too.
pub(crate) fn every_error(it: &mut Controller) -> Checked {
    it.prepare()?;
    let (page, address) = (it.core.pages() - 1, it.core.words() - 1);
    let bits = it.word.codeword_bits();
    let pairs = (0..bits).flat_map(|first| (0..=first).map(move |second| 1 << first | 1 << second));
    let damage = pairs.map(Ok).chain([Err(0), Err((1 << bits) - 1)]);
    for (index, damage) in damage.enumerate() {
        it.fill(address..address + 1)?;
        let codeword =
            damage.map_or_else(|stuck| stuck, |flips: u128| it.memory.peek(address) ^ flips);
        it.memory.poke(address, codeword);
        it.model.set_codeword(address, codeword);
        it.upsets += u64::from(damage.map_or(0, u128::count_ones));
        let lanes = it.some_lanes();
        let requests = [
            Request::read(address),
            it.write(address, lanes),
            Request::read(address),
        ];
        it.send(&requests)?;
        it.compare(address..address + 1)?;
        if index % 4 == 0 {
            compare_counts(it, page)?;
        }
    }
    Ok(())
}

/// Errors in every clock fill the queue of events, and still none is missed.
pub(crate) fn floods(it: &mut Controller) -> Checked {
    it.prepare()?;
    let (page, address) = (it.core.pages() - 1, it.core.words() - 2);
    it.upset(address, 1);
    it.upset(address + 1, 2);
    for (singles, doubles) in [(700, 14), (1030, 20)] {
        it.read_back(std::iter::repeat_n(address, singles))?;
        it.read_back(std::iter::repeat_n(address + 1, doubles))?;
        compare_counts(it, page)?;
    }
    // A record that was stored wrongly would be corrected, and give the right counts all the same.
    let damage =
        it.csr.get(map::EVENTS)? & (map::RECORD_CORRECTED.mask() | map::RECORD_LOST.mask());
    it.bench
        .expect("events for a record that nothing upset", 0, damage)
}

fn compare_counts(it: &mut Controller, page: usize) -> Checked {
    it.csr.finish(map::COUNTING)?;
    let (expected, actual) = (it.model.take_counts(page), it.csr.take_counts(page)?);
    it.bench.expect(
        format_args!("counts for page {page}"),
        expected.unwrap_or_default(),
        actual,
    )
}

/// The host writes a damaged word in each cycle from before the scrubber reads it until after the
/// repair.
pub(crate) fn races(it: &mut Controller) -> Checked {
    it.prepare()?;
    let page = it.window().start;
    let address = it.words_of(it.window()).start;
    let request_clocks = u64::from(2 * it.timing.most_stall + it.timing.most_latency) + 8;
    let (mut early, mut late) = (false, false);
    for lanes in it.masks() {
        for delay in 0..24 + 3 * request_clocks {
            it.fill(address..address + 1)?;
            let good = it.memory.peek(address);
            it.upset(address, 1);
            it.csr.scrub(page..page + 1)?;
            it.bench.wait(delay)?;
            let is_repaired = it.memory.peek(address) == good;
            (early, late) = (early || !is_repaired, late || is_repaired);
            let write = it.write(address, lanes);
            it.send(&[write])?;
            it.csr.scrub(0..0)?;
            it.bench.wait(3 * request_clocks)?;
            it.compare(address..address + 1)?;
        }
    }
    it.bench.expect(
        "(write before a repair, write after one)",
        (true, true),
        (early, late),
    )
}

/// The host never pauses, and its requests are the slowest kind. Every watched word is damaged.
pub(crate) fn saturated(it: &mut Controller) -> Checked {
    it.prepare()?;
    let words = it.words_of(it.window());
    let (busy, watched) = (
        words.end - 1,
        words.start..(words.start + WATCHED).min(words.end - 1),
    );
    watched.clone().for_each(|address| it.upset(address, 1));
    let window = it.window();
    it.memory.set_logging(true);
    it.csr.scrub(window.clone())?;
    let start = it.bench.cycle();
    let bound = watched.len() as u64 * it.most_word_clocks() + 32 * window.len() as u64;
    let mut repairs = 0;
    while repairs < watched.len() {
        it.bench
            .expect_within("a repair", bound, it.bench.cycle() - start)?;
        let requests: Vec<_> = (0..16).map(|_| it.write(busy, 0)).collect();
        it.send(&requests)?;
        let accesses = it.memory.take_accesses();
        repairs += accesses
            .iter()
            .filter(|each| each.write && each.address != busy)
            .count();
    }
    window.for_each(|page| it.model.scrub_page(page));
    it.compare(words)
}

/// With no register written, the scrubber runs only if `scrub_on_reset` says so. It repairs what it
/// can and touches nothing else.
pub(crate) fn after_reset(it: &mut Controller) -> Checked {
    let words = 0..it.core.words().min(WATCHED);
    let code = it.model.code();
    for address in words.clone().filter(|address| address % 4 < 3) {
        let good = code.encode(it.random.u64(..));
        it.memory.poke(address, good);
        it.upset(address, address % 4);
        if it.core.scrub_on_reset() && address % 4 == 1 {
            it.model.set_codeword(address, good);
        }
    }
    let clocks = it.core.pages() as u64 + words.len() as u64 * it.most_word_clocks();
    it.bench.wait(clocks)?;
    it.compare(words.clone())?;
    it.read_back(words)
}
