//! Corner cases, counted from the ports rather than taken on trust from the stimulus.

use orbitgate_hdl::{Core, CoreKind};

use super::recording::{Column, Recording};
use crate::benches;
use crate::stream::Lengths;

/// Each corner that a core can reach, and how often it has.
pub(super) struct Corners {
    rst: Column,
    streams: Vec<Stream>,
    buses: Vec<Bus>,
    tally: Tally,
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
    pub fn new(core: &Core, recording: &Recording) -> Self {
        let lengths = benches::describe(core).ok().map(|(core, _)| core.lengths());
        let is_endless = matches!(core.kind(), CoreKind::Lfsr(_));
        let streams = [("s_axis", lengths), ("m_axis", None)]
            .map(|(name, lengths)| Stream::new(name, lengths, is_endless, recording));
        let buses = ["host", "csr", "mem"].map(|name| Bus::new(name, recording));
        Self {
            rst: recording.column("rst"),
            streams: streams
                .into_iter()
                .filter(|x| x.valid.is_present())
                .collect(),
            buses: buses.into_iter().filter(|x| x.stb.is_present()).collect(),
            tally: Tally::default(),
        }
    }

    /// Takes the next cycle. The first of a simulation is its reset from power-up.
    pub fn watch(&mut self, row: &[u8], first: bool) {
        let (reset, mut next) = (self.rst.is_high(row), 0);
        let mut count = |port: &str, corner: &str, hit: bool| {
            self.tally.count(&mut next, port, corner, hit && !first);
        };
        for stream in &mut self.streams {
            stream.watch(row, reset, &mut count);
        }
        for bus in &mut self.buses {
            bus.watch(row, reset, &mut count);
        }
    }

    pub fn counts(self) -> Vec<(String, u64)> {
        self.tally.0
    }
}

/// One AXI4-Stream port.
struct Stream {
    name: &'static str,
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
    fn new(
        name: &'static str,
        lengths: Option<Lengths>,
        is_endless: bool,
        recording: &Recording,
    ) -> Self {
        let column = |signal| recording.column(&format!("{name}_{signal}"));
        Self {
            name,
            lengths,
            is_endless,
            valid: column("tvalid"),
            ready: column("tready"),
            last: column("tlast"),
            keep: column("tkeep"),
            lanes: column("tdata").0.len(),
            frame: (0, 0),
            was_stalled: false,
        }
    }

    fn watch(&mut self, row: &[u8], reset: bool, count: &mut impl FnMut(&str, &str, bool)) {
        let mut count = |corner, hit| count(self.name, corner, hit);
        let (valid, last) = (self.valid.is_high(row) && !reset, self.last.is_high(row));
        let (moves, inside) = (valid && self.ready.is_high(row), self.frame.0 > 0);
        let stalled = valid && !moves;
        let bytes = self.frame.1
            + match self.keep.is_present() {
                true => self.keep.ones(row) as usize,
                false => 1,
            };

        count("a stall", stalled);
        count("a reset in a stall", reset && self.was_stalled);
        if self.last.is_present() && !self.is_endless {
            count("a stall on a first beat", stalled && !inside);
            count("a stall on a last beat", stalled && last);
            count("a reset between frames", reset && !inside);
        }
        if let Some(lengths) = self.lengths {
            count(
                "the shortest frame",
                moves && last && bytes == lengths.near(1),
            );
            count(
                "the longest frame",
                moves && last && bytes == lengths.longest(),
            );
            if lengths.longest() > self.lanes {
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

/// One Wishbone port. A classic one has no `stall`.
struct Bus {
    name: &'static str,
    cyc: Column,
    stb: Column,
    we: Column,
    stall: Column,
    ack: Column,
    err: Column,
    outstanding: usize,
}

impl Bus {
    fn new(name: &'static str, recording: &Recording) -> Self {
        let column = |signal| recording.column(&format!("{name}_{signal}"));
        Self {
            name,
            cyc: column("cyc"),
            stb: column("stb"),
            we: column("we"),
            stall: column("stall"),
            ack: column("ack"),
            err: column("err"),
            outstanding: 0,
        }
    }

    fn watch(&mut self, row: &[u8], reset: bool, count: &mut impl FnMut(&str, &str, bool)) {
        let mut count = |corner, hit| count(self.name, corner, hit);
        let active = self.cyc.is_high(row) && !reset;
        let asks = active && self.stb.is_high(row);
        let is_pipelined = self.stall.is_present();
        let taken = asks && !self.stall.is_high(row) && (is_pipelined || self.outstanding == 0);
        let answered = self.ack.is_high(row) || self.err.is_high(row);

        count("a read", taken && !self.we.is_high(row));
        count("a write", taken && self.we.is_high(row));
        if self.name != "csr" {
            if is_pipelined {
                count("a stall", asks && !taken);
            }
            count("a reset when idle", reset && self.outstanding == 0);
            count("a reset with an answer due", reset && self.outstanding > 0);
        }
        if self.name == "host" {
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
