//! Where a `mass_memory`'s scrubber goes, and when.

use orbitgate_hdl::cores::mass_memory::registers as map;

use super::controller::Controller;
use crate::agents::{Checked, Request};

/// The host's requests that background work waits for.
pub(crate) const HOSTS_TURN: usize = 8;

/// Only the pages in range and switched on are read, in order, one word in each interval.
pub(crate) fn range_and_pace(it: &mut Controller) -> Checked {
    const INTERVAL: u64 = 70;
    /// With a memory that answers in the next clock.
    const FULL_PACE: u64 = 9;
    it.prepare()?;
    let window = it.window();
    let skipped = (window.len() > 2).then_some(window.start + 1);
    skipped
        .into_iter()
        .try_for_each(|page| it.csr.switch_scrubbing(page, false))?;
    let pages = window.start..window.end - usize::from(window.len() > 3);
    let visited = pages.clone().filter(|&page| Some(page) != skipped);
    let lap: Vec<_> = visited
        .flat_map(|page| it.words_of(page..page + 1))
        .collect();

    it.memory.set_logging(true);
    // Gives the cycle of each read, up to the last after the scrubber is switched off.
    let scrub_for = |it: &mut Controller, interval: u64, clocks, meddling| -> Checked<Vec<u64>> {
        it.csr.set(map::SCRUB_INTERVAL, interval)?;
        it.csr.scrub(pages.clone())?;
        match meddling {
            true => write_a_register_often(it, clocks)?,
            false => it.bench.wait(clocks)?,
        }
        it.csr.scrub(0..0)?;
        it.settle()?;
        let accesses = it.memory.take_accesses();
        for (access, &address) in accesses.iter().zip(lap.iter().cycle()) {
            let found = (access.address, access.write);
            it.bench
                .expect("(address, write) on `mem`", (address, false), found)?;
        }
        Ok(accesses.iter().map(|access| access.cycle).collect())
    };
    let reads = scrub_for(it, INTERVAL, 600 * INTERVAL, false)?;
    let span = reads.get(590).map(|last| last - reads[10]);
    it.bench
        .expect("clocks for 580 words", Some(580 * INTERVAL), span)?;
    // At full pace, it is switched off in each clock of a word. A word that falls due early waits.
    let stops = (100..100 + 2 * FULL_PACE).map(|clocks| (0, clocks));
    for (interval, clocks) in stops.chain((1..=FULL_PACE).map(|interval| (interval, 100))) {
        let reads = scrub_for(it, interval, clocks, false)?;
        let pace = reads.array_windows().map(|[a, b]| b - a).min();
        it.bench
            .expect("clocks for a word at full pace", Some(FULL_PACE), pace)?;
    }
    scrub_for(it, 0, 600 * INTERVAL, true)?;

    it.bench.wait(10 * INTERVAL)?;
    let accesses = it.memory.take_accesses().len();
    it.bench.expect(
        "number of requests on `mem` with the scrubber off",
        0,
        accesses,
    )
}

/// Each write makes the scrubber consult its page's record again, also as it leaves the page.
fn write_a_register_often(it: &mut Controller, clocks: u64) -> Checked {
    let end = it.bench.cycle() + clocks;
    while it.bench.cycle() < end {
        it.csr.set(map::PAGE, 0)?;
        let pause = it.random.u64(..16);
        it.bench.wait(pause)?;
    }
    Ok(())
}

/// Each bit of a long interval holds the scrubber back, and a page's switch acts in mid-page.
pub(crate) fn holding_back(it: &mut Controller) -> Checked {
    it.prepare()?;
    let page = it.window().start;
    it.memory.set_logging(true);
    it.csr.scrub(page..page + 1)?;
    let expect_rest = |it: &mut Controller, why: &str| {
        it.bench.wait(100)?;
        it.memory.take_accesses();
        it.bench.wait(300)?;
        let accesses = it.memory.take_accesses().len();
        it.bench
            .expect(format_args!("requests on `mem` {why}"), 0, accesses)
    };
    for bit in 9..24 {
        it.csr.set(map::SCRUB_INTERVAL, (1 << bit) + 8)?;
        expect_rest(it, "early in a long interval")?;
    }
    it.csr.set(map::SCRUB_INTERVAL, 40)?;
    it.csr.set(map::PAGE, page)?;
    it.bench.wait(100)?;
    it.csr.set(map::RECORD, map::SKIP.mask())?;
    expect_rest(it, "for a page that is switched off")
}

/// A range that moves in mid-page takes the scrubber with it, across each bit of a page's number.
pub(crate) fn moving_range(it: &mut Controller) -> Checked {
    let (pages, page_words) = (it.core.pages(), it.core.page_words());
    // The records are cleared first.
    it.bench.wait(pages as u64)?;
    it.csr.set(map::SCRUB_INTERVAL, 30)?;
    it.memory.set_logging(true);
    let expect_only = |it: &mut Controller, page| {
        it.settle()?;
        it.memory.take_accesses();
        it.bench.wait(120)?;
        let accesses = it.memory.take_accesses().into_iter();
        let mut visited = Vec::from_iter(accesses.map(|x| x.address / page_words));
        visited.dedup();
        it.bench
            .expect("pages that are scrubbed", vec![page], visited)
    };
    let edges = (0..16).flat_map(|bit| [1 << bit, 3 << bit]);
    let edges = edges.chain([pages - 1]);
    for edge in edges.filter(|edge| (1..pages).contains(edge)) {
        it.csr.scrub(0..0)?;
        it.settle()?;
        for page in [edge - 1, edge, edge - 1] {
            it.csr.scrub(page..page + 1)?;
            expect_only(it, page)?;
        }
        it.csr.switch_scrubbing(edge - 1, false)?;
        it.csr.scrub(edge - 1..edge + 1)?;
        expect_only(it, edge)?;
        it.csr.switch_scrubbing(edge - 1, true)?;
    }
    Ok(())
}

/// The briefest stop, in any clock of a pass, sends the scrubber back to the first page's record.
pub(crate) fn restarts(it: &mut Controller) -> Checked {
    it.prepare()?;
    let (last, page_words) = (it.core.pages() - 1, it.core.page_words());
    let first = last.saturating_sub(1);
    if first < last {
        it.csr.switch_scrubbing(first, false)?;
    }
    it.csr.scrub(first..last + 1)?;
    it.memory.set_logging(true);
    let off_and_on =
        [0, map::SCRUB.mask()].map(|x| Request::write(map::CONTROL.address, x.into(), 0xF));
    for pause in 0..48 {
        it.csr.bus.send(&off_and_on)?;
        it.bench.wait(pause)?;
        it.csr.bus.send(&off_and_on)?;
        let before = it.memory.take_accesses();
        it.bench.wait(80)?;
        let after = it.memory.take_accesses();
        for access in before.iter().chain(&after) {
            it.bench
                .expect("page that is scrubbed", last, access.address / page_words)?;
        }
        let word = after.first().map(|access| access.address % page_words);
        it.bench
            .expect("first word after a restart", Some(0), word)?;
    }
    Ok(())
}

/// Passes over one page that is switched off are quick and all alike, so `PASSES` runs evenly,
/// through every bit and its wrap.
pub(crate) fn counted_passes(it: &mut Controller) -> Checked {
    const WRAP: u32 = 1 << 16;
    it.csr.scrub(0..0)?;
    it.csr.switch_scrubbing(0, false)?;
    it.csr.scrub(0..1)?;
    it.settle()?;
    let mut count = it.csr.get(map::PASSES)?;
    let (mut total, mut first) = (0, None);
    while total < WRAP {
        it.bench.wait(997)?;
        let before = std::mem::replace(&mut count, it.csr.get(map::PASSES)?);
        let passes = count.wrapping_sub(before) % WRAP;
        let usual = *first.get_or_insert(passes.clamp(997 / 32, 997 / 2));
        if passes.abs_diff(usual) > 1 {
            it.bench
                .expect("rise of PASSES in a fixed time", usual, passes)?;
        }
        total += passes;
    }
    Ok(())
}

/// A partial write holds the bus for several clocks. No rhythm of them starves the scrubber.
pub(crate) fn rhythms(it: &mut Controller) -> Checked {
    it.prepare()?;
    let (window, busy) = (it.window(), it.core.words() - 1);
    it.csr.scrub(window)?;
    it.memory.set_logging(true);
    let mut rhythm = vec![Request::write(busy, 0, 0)];
    while rhythm.len() <= 2 * HOSTS_TURN {
        let mut visits = vec![it.bench.cycle()];
        it.memory.take_accesses();
        it.bus.send(&rhythm.repeat(400 / rhythm.len()))?;
        let accesses = it.memory.take_accesses().into_iter();
        visits.extend(accesses.filter(|x| x.address != busy).map(|x| x.cycle));
        visits.push(it.bench.cycle());
        // The scrubber's visit to the host's word is not told from the host's.
        let bound = 2 * it.most_word_clocks();
        for [a, b] in visits.array_windows() {
            it.bench
                .expect_within("the scrubber's next word", bound, b - a)?;
        }
        rhythm.push(Request::read(busy));
    }
    Ok(())
}

/// While a page is zeroed, the scrubber takes turns with that, and the host has its share exactly.
pub(crate) fn turns(it: &mut Controller) -> Checked {
    it.prepare()?;
    let (page, zeros) = (it.core.pages() - 1, it.model.code().encode(0));
    let write = Request::write(it.core.words() - 1, 1, it.all_lanes());
    it.csr.scrub(page..page + 1)?;
    it.memory.set_logging(true);
    for requests in [600, 0] {
        it.csr.set(map::INITIALISE, page)?;
        it.memory.take_accesses();
        it.bus.send(&vec![write; requests])?;
        let accesses = it.memory.take_accesses().into_iter();
        let order = String::from_iter(accesses.map(|x| match x.write {
            false => 's',
            true if u128::from(x.word) == zeros => 'z',
            true => 'h',
        }));
        let contested = order.trim_matches(['s', 'z']);
        let contested = &contested[..contested.rfind('z').unwrap_or(0)];
        for turn in contested.split(['s', 'z']).skip(1) {
            let what = "number of the host's requests between two others on `mem`";
            // A classic host leaves the clocks in which it waits to the others.
            let share = if it.bus.is_classic {
                turn.len().min(1)
            } else {
                HOSTS_TURN
            };
            it.bench.expect(what, share, turn.len())?;
        }
        let background = contested.replace('h', "");
        let is_fair = !background.contains("ss") && !background.contains("zzzzzzzz");
        it.bench
            .expect("taking of turns by scrubbing and zeroing", true, is_fair)?;

        it.csr.finish(map::INITIALISING)?;
        it.memory.take_accesses();
        it.settle()?;
        let scrubs = it.memory.take_accesses().iter().any(|x| !x.write);
        it.bench
            .expect("scrubbing after a page is zeroed", true, scrubs)?;
    }
    Ok(())
}
