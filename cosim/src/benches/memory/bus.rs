//! What both memory cores owe their host. Each scenario starts straight after a reset.

use std::ops::Range;

use crate::agents::{Checked, Request};
use crate::benches::memory::address_bits;
use crate::benches::memory::host::Host;

pub(crate) type Play = fn(&mut Host) -> Checked;

pub(crate) const SCENARIOS: [(&str, Play); 4] = [
    ("every address line", address_lines),
    ("every byte mask, then a read", byte_masks),
    ("random requests", random_requests),
    ("host_cyc dropped in mid-request", abandoned_requests),
];

/// A few words at the end of the memory.
pub(crate) fn last_words(host: &Host) -> Range<usize> {
    host.model.words().saturating_sub(12)..host.model.words()
}

fn address_lines(host: &mut Host) -> Checked {
    let (words, bits) = (host.model.words(), address_bits(host.model.words()));
    let top = (1 << bits) - 1;
    let walking = (0..bits).flat_map(|bit| [1 << bit, top ^ 1 << bit]);
    let addresses = walking.chain([0, words - 1, words.min(top), top]);
    host.fill(addresses.clone())?;
    host.read_back(addresses)
}

fn byte_masks(host: &mut Host) -> Checked {
    let address = host.model.words() - 1;
    for lanes in 0..=host.all_lanes() {
        let requests = [
            host.whole_write(address),
            host.write(address, lanes),
            Request::read(address),
        ];
        host.send(&requests)?;
    }
    Ok(())
}

/// Requests for the last words, and for the one beyond them if the address lines can name it.
fn requests_at_the_end(host: &mut Host) -> Vec<Request> {
    let words = last_words(host);
    let end = (words.end + 1).min(1 << address_bits(words.end));
    host.traffic(|random| random.usize(words.start..end))
}

fn random_requests(host: &mut Host) -> Checked {
    host.fill(last_words(host))?;
    for _ in 0..100 {
        let requests = requests_at_the_end(host);
        host.send(&requests)?;
    }
    Ok(())
}

fn abandoned_requests(host: &mut Host) -> Checked {
    host.fill(last_words(host))?;
    for round in 0..160 {
        let requests = requests_at_the_end(host);
        host.abandon(&requests, 1 + round % 40)?;
        if round % 3 == 0 {
            host.read_back(last_words(host))?;
        }
    }
    host.read_back(last_words(host))
}

pub(crate) fn resets(host: &mut Host) -> Checked {
    let words = last_words(host);
    host.fill(words.clone())?;
    for cycles in 1..60 {
        host.interrupt(words.clone(), cycles)?;
        host.read_back(words.clone())?;
    }
    host.bench.reset()?;
    host.read_back(words)
}

/// With a memory that answers in the next clock, a pipelined host loses one clock in nine at most.
/// A classic one waits for each answer, and no longer.
pub(crate) fn throughput(host: &mut Host) -> Checked {
    const REQUESTS: u64 = 800;
    const MOST_CLASSIC_CLOCKS: u64 = 7;
    let address = host.model.words() - 1;
    // Repairs of power-up contents would take clocks too, so fill all that the scrubber can reach.
    let reach = if host.bus.is_classic { 4095 } else { 255 };
    host.fill((0..address.min(reach)).chain([address]))?;
    let pairs = (0..REQUESTS / 2).flat_map(|_| [host.whole_write(address), Request::read(address)]);
    let (requests, start) = (Vec::from_iter(pairs), host.bench.cycle());
    host.send(&requests)?;
    let clocks = host.bench.cycle() - start;

    // One clock between two bus cycles is as good as many.
    let mut read_after = |pause| -> Checked<u64> {
        host.bench.wait(pause)?;
        let start = host.bench.cycle();
        host.send(&[Request::read(address)])?;
        Ok(host.bench.cycle() - start)
    };
    let (mut rested, mut hurried) = (u64::MAX, u64::MAX);
    for _ in 0..8 {
        rested = rested.min(read_after(10)?);
        hurried = hurried.min(read_after(1)?);
    }
    let most = match host.bus.is_classic {
        true => REQUESTS * rested.min(MOST_CLASSIC_CLOCKS),
        false => REQUESTS * 9 / 8,
    };
    host.bench
        .expect_within("the end of a burst", most + 10, clocks)?;
    host.bench
        .expect_within("a read just after another bus cycle", rested, hurried)
}
