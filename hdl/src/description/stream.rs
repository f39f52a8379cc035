//! AXI4-Stream ports.

use super::Signal;
use super::signal::opposite;
use crate::PortDirection;

/// An AXI4-Stream port. A signal of no bits is absent.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stream {
    /// What its signals' names start with, such as `s_axis`.
    pub name: String,
    /// The direction of its data.
    pub direction: PortDirection,
    /// The name of its [`Domain`](super::Domain).
    pub clock: String,
    /// The width of `tdata`.
    pub data_bits: usize,
    /// The width of `tkeep`.
    pub keep_bits: usize,
    /// The width of `tuser`.
    pub user_bits: usize,
    /// The width of `tdest`.
    pub dest_bits: usize,
    /// How frames lie in its beats.
    pub framing: Framing,
    /// A frame may end in one more beat, with `tlast` and no bit of `tkeep`.
    pub takes_empty_last_beats: bool,
    /// The sentences that replace the usual ones, by signal.
    meanings: Vec<(&'static str, String)>,
}

/// How frames lie in a stream's beats.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Framing {
    /// Each frame starts on a fresh beat.
    Frames,
    /// Every beat is full, and `tlast` marks those that hold a frame's last symbol.
    Packed,
    /// `tlast` never rises.
    Endless,
}

impl Stream {
    /// `s_axis`, with `data_bits` a beat. Several whole bytes have a `tkeep`.
    pub fn input(data_bits: usize) -> Self {
        let lanes = data_bits / 8;
        let has_lanes = lanes > 1 && data_bits.is_multiple_of(8);
        Self {
            name: "s_axis".into(),
            direction: PortDirection::Input,
            clock: String::new(),
            data_bits,
            keep_bits: if has_lanes { lanes } else { 0 },
            user_bits: 0,
            dest_bits: 0,
            framing: Framing::Frames,
            takes_empty_last_beats: false,
            meanings: Vec::new(),
        }
    }

    /// `m_axis`, likewise.
    pub fn output(data_bits: usize) -> Self {
        Self {
            name: "m_axis".into(),
            direction: PortDirection::Output,
            ..Self::input(data_bits)
        }
    }

    /// The same, with a sentence for its `tdata`.
    #[must_use]
    pub fn carrying(self, payload: &str) -> Self {
        self.meaning("tdata", payload)
    }

    /// The same, with a sentence for its `tlast`.
    #[must_use]
    pub fn ending(self, meaning: &str) -> Self {
        self.meaning("tlast", meaning)
    }

    /// The same, with a `tuser` of `bits` bits.
    #[must_use]
    pub fn with_user(mut self, bits: usize, meaning: &str) -> Self {
        self.user_bits = bits;
        self.meaning("tuser", meaning)
    }

    /// The same, with a `tdest` of `bits` bits.
    #[must_use]
    pub fn with_dest(mut self, bits: usize, meaning: &str) -> Self {
        self.dest_bits = bits;
        self.meaning("tdest", meaning)
    }

    /// The same, with its frames laid out so.
    #[must_use]
    pub fn framed(self, framing: Framing) -> Self {
        Self { framing, ..self }
    }

    /// The same, taking a last beat with no bytes if it has a `tkeep` to say so.
    #[must_use]
    pub fn taking_empty_last_beats(self) -> Self {
        Self {
            takes_empty_last_beats: self.keep_bits > 0,
            ..self
        }
    }

    /// The port of one of its signals, such as `tvalid`.
    pub fn port(&self, signal: &str) -> String {
        format!("{}_{signal}", self.name)
    }

    /// The bytes in a beat. Fewer than eight bits count as one.
    pub fn lanes(&self) -> usize {
        self.data_bits.div_ceil(8)
    }

    /// Its ports.
    pub fn signals(&self) -> Vec<Signal> {
        let signals = [
            ("tdata", self.data_bits, "The bytes of a frame"),
            ("tkeep", self.keep_bits, "The byte lanes that hold data"),
            ("tvalid", 1, "A beat is on offer."),
            ("tready", 1, "The receiver can take a beat."),
            ("tlast", 1, "The last beat of a frame"),
            ("tuser", self.user_bits, "What else travels with the beat"),
            ("tdest", self.dest_bits, "Where the frame goes"),
        ];
        let signal = |(signal, bits, usual)| {
            let own = self.meanings.iter().rfind(|(name, _)| *name == signal);
            let meaning = own.map_or(usual, |(_, meaning)| meaning.as_str());
            let (direction, qualifiers): (_, &[_]) = match signal {
                "tready" => (opposite(self.direction), &[]),
                "tvalid" => (self.direction, &[]),
                _ => (self.direction, &["tvalid"]),
            };
            let has_lanes = signal == "tdata" && self.keep_bits > 0;
            Signal {
                byte_enables: has_lanes.then(|| self.port("tkeep")),
                ..Signal::new(self.port(signal), direction, bits, meaning, &self.clock)
            }
            .within(&self.name, qualifiers)
        };
        let present = signals.into_iter().filter(|&(_, bits, _)| bits > 0);
        present.map(signal).collect()
    }

    /// The ports that make up a beat: all but the handshake.
    pub fn beat(&self) -> Vec<Signal> {
        let mut signals = self.signals();
        signals.retain(|signal| !signal.valid_while.is_empty());
        signals
    }

    fn meaning(mut self, signal: &'static str, meaning: &str) -> Self {
        self.meanings.push((signal, meaning.into()));
        self
    }
}
