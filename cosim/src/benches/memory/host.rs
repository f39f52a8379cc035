//! A host that checks every answer against the golden memory.

use std::ops::Range;

use fastrand::Rng;
use orbitgate_golden::mass_memory::MassMemory;
use orbitgate_hdl::cores::WordSize;

use crate::Fault;
use crate::agents::{Bench, Checked, Master, Reply, Request};
use crate::scenario::Played;

pub(crate) struct Host {
    pub bench: Bench,
    pub bus: Master,
    pub model: MassMemory,
    pub random: Rng,
    pub word: WordSize,
    pub upsets: u64,
    requests: u64,
}

impl Host {
    pub fn new(bus: Master, word: WordSize, pages: usize, page_words: usize, seed: u64) -> Self {
        Self {
            bench: bus.bench.clone(),
            bus,
            model: MassMemory::new(super::code(word), pages, page_words),
            random: Rng::with_seed(seed),
            word,
            upsets: 0,
            requests: 0,
        }
    }

    pub fn covered(&self) -> Played {
        Ok(vec![("requests", self.requests), ("upsets", self.upsets)])
    }

    pub fn all_lanes(&self) -> u8 {
        u8::MAX >> (8 - self.word.bytes())
    }

    /// Every byte mask, or for eight lanes those of two halves alike and of each lane alone.
    pub fn masks(&self) -> Vec<u8> {
        match self.word.bytes() {
            8 => (0..16)
                .map(|half| half * 0x11)
                .chain((0..8).map(|lane| 1 << lane))
                .collect(),
            _ => (0..=self.all_lanes()).collect(),
        }
    }

    /// A byte mask that leaves at least one lane out.
    pub fn some_lanes(&mut self) -> u8 {
        self.random.u8(..self.all_lanes())
    }

    /// A write of random data.
    pub fn write(&mut self, address: usize, lanes: u8) -> Request {
        Request::write(
            address,
            self.random.u64(..) >> (64 - self.word.data_bits()),
            lanes,
        )
    }

    pub fn whole_write(&mut self, address: usize) -> Request {
        self.write(address, self.all_lanes())
    }

    /// A codeword with `count` bits set, up to 2.
    pub fn flips(&mut self, count: usize) -> u128 {
        let bits = self.word.codeword_bits();
        let first = self.random.usize(..bits);
        let second = (first + self.random.usize(1..bits)) % bits;
        [first, second].iter().take(count).map(|bit| 1 << bit).sum()
    }

    /// Reads, writes and partial writes of the words that `address` picks, mostly back to back.
    pub fn traffic(&mut self, mut address: impl FnMut(&mut Rng) -> usize) -> Vec<Request> {
        let mut latest = address(&mut self.random);
        let count = self.random.usize(1..=24);
        let request = |_| {
            if self.random.u8(..3) > 0 {
                latest = address(&mut self.random);
            }
            let lanes = self.random.u8(..) & self.all_lanes();
            let request = match self.random.u8(..4) {
                0 => self.whole_write(latest),
                1 => self.write(latest, lanes),
                _ => Request {
                    lanes,
                    ..Request::read(latest)
                },
            };
            Request {
                pause: self.random.u8(..12).saturating_sub(8),
                ..request
            }
        };
        (0..count).map(request).collect()
    }

    /// Writes random data to these words.
    pub fn fill(&mut self, addresses: impl Iterator<Item = usize>) -> Checked {
        let writes: Vec<_> = addresses.map(|address| self.whole_write(address)).collect();
        self.send(&writes).map(drop)
    }

    pub fn read_back(&mut self, addresses: impl Iterator<Item = usize>) -> Checked {
        self.send(&Vec::from_iter(addresses.map(Request::read)))
            .map(drop)
    }

    pub fn send(&mut self, requests: &[Request]) -> Checked<Vec<Reply>> {
        let replies = self.bus.send(requests)?;
        self.judge(requests, &replies)?;
        Ok(replies)
    }

    /// Ends the bus cycle for one clock after so many. The requests that were taken still happen.
    pub fn abandon(&mut self, requests: &[Request], cycles: u64) -> Checked {
        let (taken, replies) = self.bus.send_for(requests, cycles)?;
        let certain = match self.bus.is_classic {
            true => replies.len(),
            false => taken,
        };
        let (certain, in_doubt) = requests[..taken].split_at(certain);
        self.judge(certain, &replies)?;
        self.bench.wait(1)?;
        self.find_out(in_doubt)
    }

    /// Resets the core in the middle of writes to `addresses`. Each that was not answered may
    /// happen or not, but only as a whole.
    pub fn interrupt(&mut self, addresses: Range<usize>, cycles: u64) -> Checked {
        let mut writes = Vec::new();
        for address in addresses {
            let lanes = (self.random.u8(..) | self.random.u8(..)) & self.all_lanes();
            writes.push(self.write(address, lanes));
        }
        let (taken, replies) = self.bus.send_for(&writes, cycles)?;
        let (answered, in_doubt) = writes[..taken].split_at(replies.len());
        self.judge(answered, &replies)?;
        self.bench.reset()?;
        self.find_out(in_doubt)
    }

    /// Reads back each write that may have happened or not, and tells the model which did.
    fn find_out(&mut self, in_doubt: &[Request]) -> Checked {
        for write in in_doubt.iter().filter(|request| request.write) {
            let read = Request::read(write.address);
            let reply = self.bus.send(&[read])?[0];
            if self.model.read_word(write.address) != Ok(reply.data) {
                self.judge(&[*write], &[])?;
            }
            self.judge(&[read], &[reply])?;
        }
        Ok(())
    }

    /// Gives the requests to the model, and checks the replies, of which there may be fewer.
    fn judge(&mut self, requests: &[Request], replies: &[Reply]) -> Checked {
        self.requests += requests.len() as u64;
        for (index, request) in requests.iter().enumerate() {
            let (address, write) = (request.address, request.write);
            let (data, lanes) = (request.data, request.lanes);
            let expected = match write {
                true => self.model.write_word(address, data, lanes).map(|()| None),
                false => self.model.read_word(address).map(Some),
            };
            if expected == Ok(None) {
                self.model.upset(address, request.tag.into());
            }
            let Some(reply) = replies.get(index) else {
                continue;
            };
            let actual = (!reply.failed).then_some((!write).then_some(reply.data));
            if expected.ok() != actual {
                let kind = if write { "write" } else { "read" };
                let summary = format!("a wrong answer to a {kind} of word {address:#x}");
                let [expected, actual] = [expected.ok(), actual].map(describe);
                let failure = self
                    .bench
                    .failure(Fault::Mismatch, summary, expected, actual);
                return Err(failure.in_cycle(reply.cycle));
            }
        }
        Ok(())
    }
}

fn describe(answer: Option<Option<u64>>) -> String {
    match answer {
        None => "host_err".into(),
        Some(None) => "host_ack".into(),
        Some(Some(data)) => format!("host_ack with {data:#x}"),
    }
}
