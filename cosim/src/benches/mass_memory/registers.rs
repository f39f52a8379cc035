//! A `mass_memory`'s registers.

use orbitgate_golden::mass_memory::Counts;
use orbitgate_hdl::cores::mass_memory::registers::{self as map, Access, Field, Register};

use super::controller::Controller;
use crate::agents::{Checked, Request, Timing};

fn expect(it: &mut Controller, register: Register, value: usize) -> Checked {
    let actual = it.csr.get(register)?;
    it.bench.expect(
        format_args!("value in {}", register.name),
        value,
        actual as usize,
    )
}

fn expect_refused(it: &mut Controller, address: usize, data: usize, lanes: u8) -> Checked {
    let answer = it
        .csr
        .try_request(Request::write(address, data as u64, lanes))?;
    it.bench.expect(
        format_args!("answer to an illegal write of register {address}"),
        None,
        answer,
    )
}

/// The first value that is too high, and each single bit above it.
fn expect_all_refused(it: &mut Controller, register: Register, limit: usize) -> Checked {
    let values = [limit]
        .into_iter()
        .chain((0..u32::BITS).map(|bit| 1 << bit));
    values
        .filter(|&value| (limit..=u32::MAX as usize).contains(&value))
        .try_for_each(|value| expect_refused(it, register.address, value, 0xF))
}

/// These events and no other have happened, and only they raise `irq`. Clears them.
fn expect_events(it: &mut Controller, events: &[Field]) -> Checked {
    it.settle()?;
    let mask: u32 = events.iter().map(|event| event.mask()).sum();
    expect(it, map::EVENTS, mask as usize)?;
    for (register, value, level, left) in [
        (map::IRQ_ENABLE, !mask, false, mask),
        (map::IRQ_ENABLE, mask, mask != 0, mask),
        (map::EVENTS, !mask, mask != 0, mask),
        (map::EVENTS, mask, false, 0),
    ] {
        it.csr.set(register, value)?;
        it.bench.wait(2)?;
        let irq = it.irq.take_cycles().last() == Some(&(it.bench.cycle() - 1));
        it.bench.expect("level of `irq`", level, irq)?;
        expect(it, map::EVENTS, left as usize)?;
    }
    Ok(())
}

/// A command under way locks only its own registers: not the settings, nor those of the `other`.
fn write_the_rest(it: &mut Controller, other: Register) -> Checked {
    let settings = [
        map::CONTROL,
        map::EVENTS,
        map::IRQ_ENABLE,
        map::SCRUB_FIRST,
        map::SCRUB_LAST,
        map::SCRUB_INTERVAL,
        map::PAGE,
    ];
    (settings.into_iter().chain([other])).try_for_each(|register| it.csr.set(register, 0))
}

fn expect_counts(it: &mut Controller, page: usize, expected: Counts) -> Checked {
    let actual = it.csr.take_counts(page)?;
    it.bench
        .expect(format_args!("counts for page {page}"), expected, actual)
}

pub(crate) fn settings(it: &mut Controller) -> Checked {
    let (core, pages, words) = (it.core, it.core.pages(), it.core.words());
    let geometry = map::LAST_PAGE.put(pages as u32 - 1)
        | map::PAGE_SHIFT.put(core.page_words().ilog2())
        | map::WORD_BYTES.put(core.word().bytes() as u32);
    expect(it, map::GEOMETRY, geometry as usize)?;
    for (register, at_reset, highest) in [
        (map::CONTROL, core.scrub_on_reset().into(), 1),
        (map::IRQ_ENABLE, 0, 0x3F),
        (map::SCRUB_FIRST, 0, pages - 1),
        (map::SCRUB_LAST, pages - 1, pages - 1),
        (map::SCRUB_INTERVAL, 0, 0xFF_FFFF),
        (map::PAGE, 0, pages - 1),
        (map::INJECT_ADDRESS, 0, words - 1),
    ] {
        expect(it, register, at_reset)?;
        for value in [highest, it.random.usize(..=highest), 0] {
            it.csr.set(register, value)?;
            expect_refused(it, register.address, highest - value, 0b0111)?;
            expect(it, register, value)?;
        }
    }
    for register in map::ALL {
        if register.access == Access::Read {
            expect_refused(it, register.address, 0, 0xF)?;
        } else if register.fields == [map::NUMBER] {
            expect_all_refused(it, *register, pages)?;
        }
    }
    expect_all_refused(it, map::INJECT_ADDRESS, words)?;
    for address in map::ALL.len()..1 << map::ADDRESS_BITS {
        expect_refused(it, address, 0, 0xF)?;
    }
    for cycles in 1..24 {
        it.csr
            .bus
            .send_for(&[Request::read(map::RECORD.address)], cycles)?;
        it.bench.wait(1)?;
        expect(it, map::GEOMETRY, geometry as usize)?;
    }
    Ok(())
}

/// One page is zeroed with its counts, while the host works on. Its neighbour is left alone.
pub(crate) fn initialisation(it: &mut Controller) -> Checked {
    it.prepare()?;
    let page = it.core.pages() - 1;
    let words = it.words_of(page..page + 1);
    let around = words.start.saturating_sub(2)..words.end;
    it.fill(around.clone().take(6).chain([words.end - 1]))?;
    it.upset(words.start, 2);
    it.read_back(words.start..words.start + 1)?;
    expect_events(it, &[map::DOUBLE])?;
    it.csr.set(map::INITIALISE, page)?;
    if words.len() > 8 {
        expect_refused(it, map::INITIALISE.address, page, 0xF)?;
    }
    for _ in 0..20 {
        it.read_back(around.start..words.start)?;
    }
    it.csr.finish(map::INITIALISING)?;
    it.model.initialise(page);
    it.compare(around)?;
    expect_counts(it, page, Counts::default())?;
    expect_events(it, &[map::INITIALISED])
}

/// `INITIALISING` falls only when the memory has every word, however slowly it takes them.
pub(crate) fn end_of_initialisation(it: &mut Controller) -> Checked {
    it.csr.scrub(0..0)?;
    it.settle()?;
    let words = it.core.page_words();
    it.memory.set_timing(Timing {
        stall_chance: 256,
        most_stall: (20_000 / words).min(60) as u16,
        ..Timing::steady(1)
    });
    it.memory.set_logging(true);
    it.csr.set(map::INITIALISE, 0)?;
    let (start, bound) = (
        it.bench.cycle(),
        30_000 + 2 * words as u64 + it.core.pages() as u64,
    );
    while it.csr.is_busy(map::INITIALISING)? {
        it.bench
            .expect_within("the end of INITIALISING", bound, it.bench.cycle() - start)?;
    }
    let writes = it.memory.take_accesses().len();
    it.bench
        .expect("number of words zeroed by then", words, writes)?;
    // Apart from the above, where these writes would delay the first look at `STATUS`.
    it.csr.set(map::INITIALISE, 0)?;
    write_the_rest(it, map::INJECT_ADDRESS)?;
    it.csr.finish(map::INITIALISING)
}

/// A reset clears every record. An error then shows at its own address and page, for each bit of those.
pub(crate) fn places(it: &mut Controller) -> Checked {
    let (pages, words) = (it.core.pages(), it.core.words());
    it.csr.scrub(0..0)?;
    it.settle()?;
    let walking = |end: usize| {
        let ones = (0..usize::BITS).map(|bit| 1 << bit);
        let ones = ones.take_while(move |&one| one < end);
        ones.flat_map(move |one| [one, end - 1 - one]).chain([0])
    };
    for page in (0..pages.min(256)).chain(walking(pages)) {
        it.csr.set(map::PAGE, page)?;
        // With `scrub_on_reset`, the scrubber has met words that were never written.
        let found = map::DOUBLES.mask() * u32::from(it.core.scrub_on_reset());
        let record = it.csr.get(map::TAKE_RECORD)? & !found;
        it.bench.expect(
            format_args!("record of page {page} after a reset"),
            0,
            record,
        )?;
    }
    it.csr
        .set(map::EVENTS, map::DOUBLE.mask() | map::PASS.mask())?;
    expect_events(it, &[])?;
    for address in walking(words) {
        let page = address / it.core.page_words();
        it.csr.take_counts(page)?;
        for (bits, latest) in [(1, map::SINGLE_ADDRESS), (2, map::DOUBLE_ADDRESS)] {
            it.fill(address..address + 1)?;
            it.upset(address, bits);
            it.read_back(address..address + 1)?;
            it.csr.finish(map::COUNTING)?;
            expect(it, latest, address)?;
        }
        expect_counts(it, page, Counts::saturating(1, 1))?;
    }
    Ok(())
}

pub(crate) fn injection(it: &mut Controller) -> Checked {
    it.prepare()?;
    let (bits, page) = (it.word.codeword_bits(), it.core.pages() - 1);
    let singles = (0..bits).step_by(2).map(|bit| (bit, bit));
    // In a single, either field would hide a fault in the other.
    let doubles = (0..bits).map(|bit| (bit, (bit + 1) % bits));
    for (first, second) in singles.chain(doubles) {
        let words = it.words_of(page..page + 1);
        let address = it.random.usize(words);
        it.fill(address..address + 1)?;
        it.csr.set(map::INJECT_ADDRESS, address)?;
        it.csr.set(map::INJECT, flips(first, second))?;
        it.csr.finish(map::INJECTING)?;
        it.model.upset(address, 1 << first | 1 << second);
        it.read_back(address..address + 1)?;
        it.compare(address..address + 1)?;
        let (event, latest, counts) = match first == second {
            true => (map::SINGLE, map::SINGLE_ADDRESS, Counts::saturating(1, 0)),
            false => (map::DOUBLE, map::DOUBLE_ADDRESS, Counts::saturating(0, 1)),
        };
        expect_events(it, &[event])?;
        expect(it, latest, address)?;
        expect_counts(it, page, counts)?;
        it.fill(address..address + 1)?;
    }
    let window = it.window();
    it.csr.scrub(window)?;
    it.finish_pass()?;
    it.csr.scrub(0..0)?;
    expect_events(it, &[map::PASS])
}

/// The memory is so slow that one injection keeps the next waiting.
pub(crate) fn busy_injecting(it: &mut Controller) -> Checked {
    it.prepare()?;
    it.csr.set(map::INJECT_ADDRESS, 0)?;
    it.csr.set(map::INJECT, flips(0, 0))?;
    it.csr.finish(map::INJECTING)?;
    it.csr.set(map::INJECT, flips(1, 1))?;
    expect(it, map::STATUS, map::INJECTING.mask() as usize)?;
    for register in [map::INJECT, map::INJECT_ADDRESS] {
        expect_refused(it, register.address, 0, 0xF)?;
    }
    write_the_rest(it, map::INITIALISE)?;
    it.csr.finish(map::INJECTING)
}

/// No upset of a record, single or double, passes for a double error in its page.
pub(crate) fn record_upsets(it: &mut Controller) -> Checked {
    const RECORD_BITS: usize = 22;
    it.prepare()?;
    let (page, address) = (it.core.pages() - 1, it.core.words() - 1);
    it.upset(address, 1);
    for first in 0..RECORD_BITS {
        for second in 0..=first {
            it.read_back(address..address + 1)?;
            it.csr.finish(map::COUNTING)?;
            it.csr.set(map::PAGE, page)?;
            it.csr
                .set(map::INJECT, flips(first, second) | map::IN_RECORD.mask())?;
            it.upsets += 1 + u64::from(first != second);
            let (event, counts) = match first == second {
                true => (map::RECORD_CORRECTED, Counts::saturating(1, 0)),
                false => (
                    map::RECORD_LOST,
                    Counts {
                        lost: true,
                        ..Counts::default()
                    },
                ),
            };
            // Half the time, what the first visit found has to last until a second.
            if (first + second / 2) % 2 == 0 {
                it.csr.get(map::RECORD)?;
            }
            expect_counts(it, page, counts)?;
            // Taking the counts leaves only `SKIP`, which the upset must not have set.
            expect(it, map::RECORD, 0)?;
            expect_events(it, &[map::SINGLE, event])?;
        }
    }
    if page > 0 {
        spared_record(it, page)?;
    }
    Ok(())
}

/// Upsets of one record leave alone that of page 0, which the scrubber consults without a pause.
fn spared_record(it: &mut Controller, upset: usize) -> Checked {
    it.csr.switch_scrubbing(0, false)?;
    it.csr.take_counts(0)?;
    it.csr.scrub(0..1)?;
    it.csr.set(map::PAGE, upset)?;
    for pause in 0..12 {
        it.bench.wait(pause)?;
        it.csr
            .set(map::INJECT, flips(0, 1) | map::IN_RECORD.mask())?;
    }
    it.csr.set(map::PAGE, 0)?;
    expect(it, map::RECORD, map::SKIP.mask() as usize)
}

fn flips(first: usize, second: usize) -> u32 {
    map::FIRST_BIT.put(first as u32) | map::SECOND_BIT.put(second as u32)
}
