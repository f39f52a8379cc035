//! What a core did wrong, and where.

use std::fmt;

/// The first thing that a core did wrong.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Failure {
    /// The kind of fault.
    pub fault: Fault,
    /// The fault, in words.
    pub summary: String,
    /// The scenario that found it.
    pub scenario: String,
    /// The frame, counted from 0 at the latest reset. A core without streams has none.
    pub frame: Option<usize>,
    /// The byte of that frame's output, from 0. A serialiser's symbol counts as a byte.
    pub byte: Option<usize>,
    /// The cycle, counted from 0 at power-up. With several clocks it is a cycle of the slowest.
    pub cycle: u64,
    /// The cycle of the latest reset.
    pub reset_cycle: u64,
    /// What should have happened.
    pub expected: String,
    /// What happened.
    pub actual: String,
}

impl Failure {
    /// A failure of a core without frames, which was reset in cycle 0.
    pub(crate) fn at(
        cycle: u64,
        fault: Fault,
        summary: impl Into<String>,
        expected: impl ToString,
        actual: impl ToString,
    ) -> Self {
        Self {
            fault,
            summary: summary.into(),
            scenario: String::new(),
            frame: None,
            byte: None,
            cycle,
            reset_cycle: 0,
            expected: expected.to_string(),
            actual: actual.to_string(),
        }
    }

    /// The design ended the simulation, for that reason.
    pub(crate) fn stopped(cycle: u64, reason: impl ToString) -> Self {
        let summary = "the simulation stopped";
        Self::at(cycle, Fault::Stopped, summary, "it runs on", reason)
    }

    pub(crate) fn in_cycle(mut self: Box<Self>, cycle: u64) -> Box<Self> {
        self.cycle = cycle;
        self
    }

    /// When its cycle starts in a waveform.
    pub fn nanoseconds(&self) -> u64 {
        10 * self.cycle
    }
}

/// A kind of fault.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fault {
    /// A beat's `tdata`, `tkeep`, `tlast` or `tuser`, or any other output, differs from the golden model's.
    Mismatch,
    /// A beat came after the last one that was due.
    ExtraBeat,
    /// `frame_error` pulsed when it should not, or did not when it should.
    FrameError,
    /// The output broke a rule of AXI4-Stream.
    StreamRule,
    /// The core broke a rule of Wishbone.
    BusRule,
    /// Nothing moved although a beat was due, or a memory's answer or repair was late.
    Hang,
    /// The design called `$finish` or its kind, or its logic never settled.
    Stopped,
    /// With no stalls, the core left a clock unused, or a framer's link starved.
    Throughput,
}

impl Fault {
    /// Its name in reports.
    pub fn name(self) -> &'static str {
        match self {
            Self::Mismatch => "mismatch",
            Self::ExtraBeat => "extra_beat",
            Self::FrameError => "frame_error",
            Self::StreamRule => "stream_rule",
            Self::BusRule => "bus_rule",
            Self::Hang => "hang",
            Self::Stopped => "stopped",
            Self::Throughput => "throughput",
        }
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} at ", self.summary)?;
        if let (Some(frame), Some(byte)) = (self.frame, self.byte) {
            write!(f, "frame {frame}, byte {byte}, ")?;
        }
        writeln!(f, "cycle {}", self.cycle)?;
        writeln!(f, "  expected:  {}", self.expected)?;
        writeln!(f, "  actual:    {}", self.actual)?;
        write!(
            f,
            "  scenario:  {} (reset in cycle {})",
            self.scenario, self.reset_cycle
        )
    }
}
