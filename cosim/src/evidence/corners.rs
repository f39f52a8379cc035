//! Corner cases, counted from the ports rather than taken on trust from the stimulus.

use orbitgate_hdl::description::{self, BusRole, Contents, Domain, Framing};
use orbitgate_hdl::{Description, PortDirection};

use super::recording::{Column, Recording};
use crate::Subject;
use crate::benches::Bench;
use crate::stream::Lengths;

const STALLS: [&str; 4] = [
    "a stall",
    "a reset in a stall",
    "a stall on a first beat",
    "a stall on a last beat",
];

/// Each corner that a core can reach, and how often it has.
pub(super) struct Corners {
    streams: Vec<Stream>,
    buses: Vec<Bus>,
    /// For each stream and then each bus: its clock, and its counts.
    tallies: Vec<(Column, Tally)>,
}

#[derive(Default)]
struct Tally(Vec<(String, u64)>);

impl Tally {
    /// Every cycle names the same corners in the same order, so `next` is this one's place.
    fn count(&mut self, next: &mut usize, port: &str, corner: &str, hit: bool) {
        if *next == self.0.len() {
            self.0.push((format!("{port}: {corner}"), 0));
        }
        self.0[*next].1 += u64::from(hit);
        *next += 1;
    }
}

impl Corners {
    pub fn new(subject: &Subject, recording: &Recording) -> Self {
        let description = subject.core().description();
        let lengths = match subject.bench() {
            Ok(Bench::Stream(reference)) => Some(reference.lengths),
            _ => None,
        };
        let stream = |stream| Stream::new(stream, lengths, recording);
        let bus = |bus| Bus::new(bus, recording);
        let clocks = description.streams.iter().map(|x| &x.clock);
        let clocks = clocks.chain(description.buses.iter().map(|x| &x.clock));
        let tally = |clock: &String| {
            (
                recording.column(&Domain::named(clock).clk()),
                Tally::default(),
            )
        };
        Self {
            streams: description.streams.iter().map(stream).collect(),
            buses: description.buses.iter().map(bus).collect(),
            tallies: clocks.map(tally).collect(),
        }
    }

    /// Takes the next edge. The first of a simulation is its reset from power-up.
    pub fn watch(&mut self, row: &[u8], first: bool) {
        let tallies = self.tallies.iter_mut().enumerate();
        for (index, (_, tally)) in tallies.filter(|(_, (clk, _))| clk.is_high(row)) {
            let mut next = 0;
            let mut count = |port: &str, corner: &str, hit: bool| {
                tally.count(&mut next, port, corner, hit && !first);
            };
            match index.checked_sub(self.streams.len()) {
                None => self.streams[index].watch(row, &mut count),
                Some(index) => self.buses[index].watch(row, &mut count),
            }
        }
    }

    /// The stalls of the inputs, which no stimulus can force on a core that does not make them.
    pub fn input_stalls(core: &Description) -> Vec<String> {
        let named = |stream: &description::Stream| STALLS.map(|x| format!("{}: {x}", stream.name));
        core.inputs().flat_map(named).collect()
    }

    pub fn counts(self) -> Vec<(String, u64)> {
        self.tallies.into_iter().flat_map(|(_, x)| x.0).collect()
    }
}

/// One AXI4-Stream port.
struct Stream {
    name: String,
    rst: Column,
    lengths: Option<Lengths>,
    /// Its `tlast` never rises.
    is_endless: bool,
    valid: Column,
    ready: Column,
    last: Column,
    keep: Column,
    /// The beats and the bytes of the frame so far.
    frame: (usize, usize),
    was_stalled: bool,
    lanes: usize,
}

impl Stream {
    fn new(stream: &description::Stream, lengths: Option<Lengths>, recording: &Recording) -> Self {
        let column = |signal| recording.column(&stream.port(signal));
        Self {
            name: stream.name.clone(),
            rst: recording.column(&Domain::named(&stream.clock).rst()),
            lengths: lengths.filter(|_| stream.direction == PortDirection::Input),
            is_endless: stream.framing == Framing::Endless,
            valid: column("tvalid"),
            ready: column("tready"),
            last: column("tlast"),
            keep: column("tkeep"),
            lanes: column("tdata").0.len(),
            frame: (0, 0),
            was_stalled: false,
        }
    }

    fn watch(&mut self, row: &[u8], count: &mut impl FnMut(&str, &str, bool)) {
        let mut count = |corner, hit| count(&self.name, corner, hit);
        let reset = self.rst.is_high(row);
        let (valid, last) = (self.valid.is_high(row) && !reset, self.last.is_high(row));
        let (moves, inside) = (valid && self.ready.is_high(row), self.frame.0 > 0);
        let stalled = valid && !moves;
        let bytes = self.frame.1
            + match self.keep.is_present() {
                true => self.keep.ones(row) as usize,
                false => self.lanes,
            };

        let [any, cut_short, on_first, on_last] = STALLS;
        count(any, stalled);
        count(cut_short, reset && self.was_stalled);
        if !self.is_endless {
            count(on_first, stalled && !inside);
            count(on_last, stalled && last);
            count("a reset between frames", reset && !inside);
        }
        if let Some(lengths) = self.lengths {
            count(
                "the shortest frame",
                moves && last && bytes == lengths.near(1),
            );
            count(
                "the longest frame",
                moves && last && bytes == lengths.longest,
            );
            if lengths.longest > self.lanes {
                count("a pause inside a frame", !valid && !reset && inside);
                count("a reset inside a frame", reset && inside);
            }
        }

        self.was_stalled = stalled;
        if reset || (moves && last) {
            self.frame = (0, 0);
        } else if moves {
            self.frame = (self.frame.0 + 1, bytes);
        }
    }
}

/// One Wishbone port.
struct Bus {
    described: description::Bus,
    rst: Column,
    cyc: Column,
    stb: Column,
    we: Column,
    stall: Column,
    ack: Column,
    err: Column,
    outstanding: usize,
}

impl Bus {
    fn new(bus: &description::Bus, recording: &Recording) -> Self {
        let column = |signal| recording.column(&bus.port(signal));
        Self {
            described: bus.clone(),
            rst: recording.column(&Domain::named(&bus.clock).rst()),
            cyc: column("cyc"),
            stb: column("stb"),
            we: column("we"),
            stall: column("stall"),
            ack: column("ack"),
            err: column("err"),
            outstanding: 0,
        }
    }

    fn watch(&mut self, row: &[u8], count: &mut impl FnMut(&str, &str, bool)) {
        let mut count = |corner, hit| count(&self.described.name, corner, hit);
        let (reset, is_memory) = (
            self.rst.is_high(row),
            self.described.contents == Contents::Memory,
        );
        let active = self.cyc.is_high(row) && !reset;
        let asks = active && self.stb.is_high(row);
        let is_pipelined = !self.described.is_classic();
        let taken = asks && !self.stall.is_high(row) && (is_pipelined || self.outstanding == 0);
        let answered = self.ack.is_high(row) || self.err.is_high(row);

        count("a read", taken && !self.we.is_high(row));
        count("a write", taken && self.we.is_high(row));
        if is_memory {
            if is_pipelined {
                count("a stall", asks && !taken);
            }
            count("a reset when idle", reset && self.outstanding == 0);
            count("a reset with an answer due", reset && self.outstanding > 0);
        }
        if is_memory && self.described.role == BusRole::Slave {
            count("an error", active && self.err.is_high(row));
            match is_pipelined {
                true => count("a request with an answer due", asks && self.outstanding > 0),
                false => count(
                    "a request withdrawn",
                    !asks && !reset && self.outstanding > 0,
                ),
            }
        }

        let due = (self.outstanding + usize::from(taken)).saturating_sub(usize::from(answered));
        self.outstanding = if asks || (active && is_pipelined) {
            due
        } else {
            0
        };
    }
}
