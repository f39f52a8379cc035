//! A `scrubbed_ram`, whose words only `inject_bits` can upset.

use orbitgate_hdl::cores::ScrubbedRam;

use crate::agents::{Checked, Pulse, Pulses, Request};
use crate::benches::mass_memory::patrol::HOSTS_TURN;
use crate::benches::memory::bus::last_words;
use crate::benches::memory::host::Host;

/// The clocks that the scrubber spends on a good word when the host is idle.
const WORD_CLOCKS: u64 = 7;
/// The manual's bound on the clocks for one word, whatever the host does.
const MOST_WORD_CLOCKS: u64 = 64;
/// The words whose order is checked.
const WATCHED: usize = 300;

/// The clocks of a pass when the host is idle.
pub(crate) fn pass_clocks(core: &ScrubbedRam) -> u64 {
    core.words() as u64 * WORD_CLOCKS.max(core.scrub_interval() as u64)
}

fn damaged_write(host: &mut Host, address: usize, flips: usize) -> Request {
    host.upsets += flips as u64;
    Request {
        tag: host.flips(flips).into(),
        ..host.whole_write(address)
    }
}

fn is_reported(errors: &mut Pulses, address: usize) -> bool {
    errors.take().iter().any(|error| error.number() == address)
}

pub(crate) fn every_error(host: &mut Host) -> Checked {
    let (address, bits) = (host.model.words() - 1, host.word.codeword_bits());
    for first in 0..bits {
        let mut requests = Vec::new();
        for second in 0..=first {
            let flips: u128 = 1 << first | 1 << second;
            let lanes = host.some_lanes();
            let damaged = Request {
                tag: flips.into(),
                ..host.whole_write(address)
            };
            let read = Request::read(address);
            requests.extend([damaged, read, host.write(address, lanes), read]);
            host.upsets += u64::from(flips.count_ones());
        }
        host.send(&requests)?;
    }
    reports(host, address)
}

/// A read and a partial write must each report what they find, without waiting for the scrubber.
fn reports(host: &mut Host, address: usize) -> Checked {
    for (flips, port) in [(1, "error_single"), (2, "error_double")] {
        let mut errors = host.bench.pulses(port);
        for access in [Request::read(address), host.write(address, 0)] {
            let whole = host.whole_write(address);
            host.send(&[whole])?;
            host.bench.wait(WORD_CLOCKS)?;
            errors.clear();
            let damaged = damaged_write(host, address, flips);
            host.send(&[damaged, access])?;
            host.bench.wait(WORD_CLOCKS)?;
            let reported = is_reported(&mut errors, address);
            host.bench
                .expect("report of an error by the host's access", true, reported)?;
        }
    }
    Ok(())
}

pub(crate) fn campaign(host: &mut Host) -> Checked {
    let words = last_words(host);
    host.fill(words.clone())?;
    for _ in 0..600 {
        let mut requests = host.traffic(|random| random.usize(words.clone()));
        for request in requests.iter_mut().filter(|request| request.write) {
            let flips = [0, 0, 1, 1, 1, 2][host.random.usize(..6)];
            request.tag = host.flips(flips).into();
            host.upsets += flips as u64;
        }
        host.send(&requests)?;
        host.bench.wait(host.random.u64(..20))?;
    }
    Ok(())
}

pub(crate) fn cleared(host: &mut Host) -> Checked {
    host.fill(last_words(host))?;
    // The reset comes with answers due.
    host.bus.send_for(&[Request::read(0); 3], 2)?;
    host.bench.reset()?;
    host.model.initialise(0);
    host.read_back(0..host.model.words())
}

/// A reset sends the scrubber back to word 0, which times its visit to a damaged word.
pub(crate) fn races(host: &mut Host, core: &ScrubbedRam) -> Checked {
    let step = WORD_CLOCKS.max(core.scrub_interval() as u64);
    let address = (core.words() - 1).min(if step < 12 { 4 } else { 1 });
    let visit = step * address as u64;
    let (mut errors, mut seen) = (host.bench.pulses("error_single"), false);
    for lanes in host.masks() {
        for delay in visit.saturating_sub(16)..visit + 24 {
            host.bench.reset()?;
            let damaged = damaged_write(host, address, 1);
            host.send(&[damaged])?;
            errors.clear();
            host.bench.wait(delay)?;
            seen |= is_reported(&mut errors, address);
            let write = host.write(address, lanes);
            host.send(&[write])?;
            host.bench.wait(20)?;
            host.read_back(address..address + 1)?;
        }
    }
    host.bench
        .expect("report of an error by the scrubber", true, seen)
}

/// Uncorrectable words stay so, and their reports show where the scrubber is.
pub(crate) fn order(host: &mut Host, core: &ScrubbedRam) -> Checked {
    let step = WORD_CLOCKS.max(core.scrub_interval() as u64);
    let watched = (core.words() - 1).min(WATCHED);
    let damage = Vec::from_iter((0..watched).map(|address| damaged_write(host, address, 2)));
    host.send(&damage)?;
    host.fill(watched..watched + 1)?;
    let mut lost = host.bench.pulses("error_double");
    for delay in 0..=2 * WORD_CLOCKS {
        let words = if delay == 0 { watched } else { 1 };
        host.bench.reset()?;
        host.bench.wait(delay)?;
        host.bench.reset()?;
        lost.clear();
        host.bench.wait(step * words as u64 + WORD_CLOCKS)?;
        let reported = Vec::from_iter(lost.take().iter().take(words).map(Pulse::number));
        let what = "words that the scrubber visits after a reset";
        host.bench
            .expect(what, Vec::from_iter(0..words), reported)?;
    }
    if step == WORD_CLOCKS {
        turns(host, watched, lost)?;
    }
    Ok(())
}

/// No rhythm of the host's requests starves the scrubber. The words before `good` are lost.
fn turns(host: &mut Host, good: usize, mut lost: Pulses) -> Checked {
    let (words, gap) = (good.min(8), WORD_CLOCKS + HOSTS_TURN as u64);
    let mut visits_under = |host: &mut Host, rhythm: &[Request]| -> Checked<Vec<u64>> {
        host.bench.reset()?;
        lost.clear();
        host.send(&rhythm.repeat(((words + 2) * gap as usize).div_ceil(rhythm.len())))?;
        let cycles = Vec::from_iter(lost.take_cycles().into_iter().take(words));
        let what = "number of words scrubbed while the host never pauses";
        host.bench.expect(what, words, cycles.len())?;
        Ok(cycles)
    };
    for [a, b] in visits_under(host, &[Request::read(good)])?.array_windows() {
        let what = "clocks between the scrubber's words while the host never pauses";
        match host.bus.is_classic {
            true => host
                .bench
                .expect_within("the scrubber's next word", WORD_CLOCKS + 1, b - a)?,
            false => host.bench.expect(what, gap, b - a)?,
        }
    }
    // A partial write holds the bus for several clocks, and still counts as one request.
    let mut rhythm = vec![Request::write(good, 0, 0)];
    while rhythm.len() <= HOSTS_TURN {
        for [a, b] in visits_under(host, &rhythm)?.array_windows() {
            host.bench
                .expect_within("the scrubber's next word", MOST_WORD_CLOCKS, b - a)?;
        }
        rhythm.push(Request::read(good));
    }
    Ok(())
}

/// Under the slowest requests, or else the fastest, each error is reported, and a single one only once.
pub(crate) fn passes(host: &mut Host, core: &ScrubbedRam, slowest: bool) -> Checked {
    let words = core.words();
    host.fill(0..words)?;
    host.bench.wait(MOST_WORD_CLOCKS)?;
    let errors = ["error_single", "error_double"].map(|port| host.bench.pulses(port));
    let flips = |address| if address % 5 == 4 { 2 } else { 1 };
    let damage: Vec<_> = (1..words)
        .map(|address| damaged_write(host, address, flips(address)))
        .collect();
    host.send(&damage)?;

    let bound = words as u64 * MOST_WORD_CLOCKS.max(core.scrub_interval() as u64);
    let mut passes = host.bench.pulses("scrub_pass");
    let mut ends = vec![host.bench.cycle()];
    while ends.len() < 4 {
        let request = |index| match (slowest, index % 2) {
            (true, _) => host.write(0, 0),
            (false, 0) => host.whole_write(0),
            (false, _) => Request::read(0),
        };
        let requests: Vec<_> = (0..64).map(request).collect();
        host.send(&requests)?;
        ends.extend(passes.take_cycles());
        let latest = ends[ends.len() - 1];
        host.bench.expect_within(
            "a pass",
            bound + MOST_WORD_CLOCKS,
            host.bench.cycle() - latest,
        )?;
    }
    let [singles, doubles] = errors.map(|mut errors| {
        let mut counts = vec![0; words.next_power_of_two().max(2)];
        errors.take().iter().for_each(|x| counts[x.number()] += 1);
        counts
    });
    for address in 1..words {
        let expected = (u32::from(flips(address) == 1), flips(address) == 2);
        let actual = (singles[address], doubles[address] > 0);
        let what = format_args!("(count of error_single, error_double) for word {address:#x}");
        host.bench.expect(what, expected, actual)?;
    }
    host.read_back(0..words)
}
