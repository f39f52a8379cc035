//! The first frames of the vectors of each stream.

use std::ops::Range;

use orbitgate_cosim::vectors::{Table, Vectors};
use orbitgate_hdl::PortDirection;
use orbitgate_hdl::description::{Qualifier, Stream};

use super::{Probe, STREAM_PATIENCE, buses, clocks, has_latency, ratio, stream_of};

/// So much is played of a stream that has no ordinary frames.
const OPENING_BEATS: usize = 1000;

/// A stream, and the cycle in which each of its beats moved.
struct Flow<'a> {
    stream: &'a Stream,
    /// The ports `tvalid` and `tready`.
    handshake: [String; 2],
    beats: &'a Table,
    ordinary: Range<usize>,
    /// The rows that end a frame.
    ends: Vec<usize>,
    cycles: Vec<u64>,
}

pub fn measure(probe: &mut Probe, vectors: &Vectors) -> Result<(), String> {
    let description = probe.description;
    let flow = |name, beats, ordinary| Flow::new(stream_of(description, name), beats, ordinary);
    let sources = vectors
        .sources()
        .map(|x| flow(&x.stream, &x.beats, &x.ordinary));
    let sinks = vectors
        .sinks()
        .map(|x| flow(&x.stream, &x.beats, &x.ordinary));
    let mut flows = Vec::from_iter(sources.chain(sinks));
    if flows.is_empty() {
        return Ok(());
    }
    let ports = Vec::from_iter(flows.iter().flat_map(|flow| {
        let starts = description.qualified(Qualifier::FrameStart(flow.stream.name.clone()));
        let beat = flow.stream.beat().into_iter().map(|x| x.port.name);
        let starts = starts.map(|port| port.name.clone());
        starts.chain(flow.handshake.clone()).chain(beat)
    }));
    probe.begin(
        "The start of the testbench's run at full rate.",
        &ports,
        &[],
    );
    buses::configure(probe, vectors)?;
    play(probe, &mut flows)?;

    let (inputs, outputs) = flows.split_at(vectors.sources().count());
    let first_in = inputs.iter().filter_map(|x| x.cycles.first()).min();
    // A buffer lets one side run ahead for a while, so a single path has the slower side's pace.
    let is_one_path = inputs.len() <= 1 && outputs.len() <= 1;
    let spans = flows.iter().filter_map(|flow| flow.span(&flow.ordinary));
    let shared_span = spans.max().filter(|_| is_one_path);
    let span = |flow: &Flow| {
        flow.span(&flow.ordinary)
            .map(|own| shared_span.unwrap_or(own))
    };
    let mut report = |flow: &Flow, figure: &str, value, how: &str| match is_one_path {
        true => probe.report(figure, value, how),
        false => probe.report(&format!("{figure}, `{}`", flow.stream.name), value, how),
    };

    for flow in outputs {
        match (
            flow.cycles.first(),
            first_in.filter(|_| has_latency(vectors)),
        ) {
            (Some(out), Some(&taken)) => {
                let how = "From the first beat in to the first beat out";
                report(flow, "Latency", clocks(out.saturating_sub(taken)), how);
            }
            (Some(out), None) => {
                let how = "From the reset to the first beat out";
                report(flow, "Start", clocks(out + 1), how);
            }
            (None, _) => {}
        }
        let opening = 1..flow.cycles.len();
        if let Some(span) = span(flow) {
            let rate = flow.rate(&flow.ordinary, span);
            report(flow, "Throughput out", rate, "With frames back to back");
        } else if let Some(span) = flow.span(&opening) {
            let how = format!("Over the first {} beats", opening.end);
            report(flow, "Throughput out", flow.rate(&opening, span), &how);
        }
    }
    for (flow, span) in inputs.iter().filter_map(|x| Some((x, span(x)?))) {
        let bytes = flow.bits(&flow.ordinary) / 8 / flow.frames().max(1);
        let how = format!("With frames of {bytes} bytes");
        report(flow, "Throughput in", flow.rate(&flow.ordinary, span), &how);
    }
    for (flow, span) in outputs.iter().filter_map(|x| Some((x, span(x)?))) {
        if let frames @ 1.. = flow.frames() {
            let how = "From the end of one frame to the end of the next";
            report(flow, "Frame period", ratio(span, frames, "clock"), how);
        }
    }
    Ok(())
}

/// Runs until each stream has moved the beats that are measured.
fn play(probe: &mut Probe, flows: &mut [Flow]) -> Result<(), String> {
    let mut last_move = probe.cycle();
    while flows.iter().any(|flow| flow.cycles.len() < flow.wanted()) {
        for flow in &*flows {
            let row = flow.cycles.len();
            let is_willing = !flow.is_input() || row < flow.beats.rows.len();
            if flow.is_input() {
                probe.offer(flow.beats, row);
            }
            probe
                .core
                .set(&flow.handshake[usize::from(!flow.is_input())], is_willing);
        }
        probe.core.settle();
        for flow in &mut *flows {
            if flow.handshake.iter().all(|port| probe.is_high(port)) {
                let row = flow.cycles.len();
                if row == 0 || flow.ends.first() == Some(&row) {
                    probe.mark();
                }
                if !flow.is_input() {
                    probe.expect_row(flow.beats, row)?;
                }
                flow.cycles.push(probe.cycle());
                last_move = probe.cycle();
            }
        }
        if probe.cycle() > last_move + STREAM_PATIENCE as u64 {
            let moved = |x: &Flow| format!("{} beats on {}", x.cycles.len(), x.stream.name);
            let moved = Vec::from_iter(flows.iter().map(moved)).join(" and ");
            return Err(format!("it hangs after {moved}"));
        }
        probe.tick();
    }
    Ok(())
}

impl<'a> Flow<'a> {
    fn new(stream: &'a Stream, beats: &'a Table, ordinary: &Range<usize>) -> Self {
        Self {
            handshake: ["tvalid", "tready"].map(|signal| stream.port(signal)),
            ordinary: ordinary.start.max(1)..ordinary.end,
            ends: beats.rows_with(&stream.port("tlast")).collect(),
            cycles: Vec::new(),
            stream,
            beats,
        }
    }

    fn is_input(&self) -> bool {
        self.stream.direction == PortDirection::Input
    }

    fn wanted(&self) -> usize {
        let opening = if self.is_input() { 1 } else { OPENING_BEATS };
        match self.ordinary.is_empty() {
            true => self.beats.rows.len().min(opening),
            false => self.ordinary.end,
        }
    }

    /// The clocks from the beat before these rows to the last of them, if there are any.
    fn span(&self, rows: &Range<usize>) -> Option<u64> {
        (!rows.is_empty()).then(|| self.cycles[rows.end - 1] - self.cycles[rows.start - 1])
    }

    /// The ordinary frames.
    fn frames(&self) -> u64 {
        let ends = self.ends.iter();
        ends.filter(|end| self.ordinary.contains(end)).count() as u64
    }

    fn bits(&self, rows: &Range<usize>) -> u64 {
        let (keep, whole) = (self.stream.port("tkeep"), self.stream.data_bits as u64);
        let lanes = rows.clone().map(|row| self.beats.cell(row, &keep));
        lanes
            .map(|x| x.map_or(whole, |x| 8 * u64::from(x.count_ones())))
            .sum()
    }

    fn rate(&self, rows: &Range<usize>, span: u64) -> String {
        ratio(self.bits(rows), span, "bit") + " a clock"
    }
}
