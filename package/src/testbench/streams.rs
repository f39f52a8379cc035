//! A source for each stream in and a sink for each stream out, with the pulses that belong to them.

use orbitgate_cosim::vectors::{Sink, Source, Vectors};
use orbitgate_hdl::description::{Framing, Qualifier, Stream};

use super::top::{Top, module};
use crate::measure::{STREAM_PATIENCE, has_latency, stream_of};

impl<'a> Top<'a> {
    pub fn source(&mut self, source: &'a Source) {
        let (stream, description) = (
            stream_of(self.description, &source.stream),
            self.description,
        );
        let (name, domain) = (&*stream.name, description.domain(&stream.clock));
        let noise_bit = self.begin(stream, "source");
        let parameters = [
            ("ROWS", source.beats.rows.len()),
            ("PAUSES", (!source.never_pauses).into()),
            noise_bit,
        ];
        let handshake = ["tvalid", "tready"].map(|signal| (signal, stream.port(signal)));
        self.add(
            module!("source"),
            [name; 2],
            domain,
            &parameters,
            handshake.into(),
        );
        self.driven.insert(stream.port("tvalid"));
        let offer = self.offer(name, &source.beats, &format!("{name}__source.row"));
        self.drive_columns(&offer, None);

        for port in description.qualified(Qualifier::FrameError(name.into())) {
            let (pulse, errors) = (&*port.name, source.errors);
            let parameters = [("LEAST", errors), ("MOST", errors)];
            let (domain, holds) = (self.domain_of(pulse), vec![("holds", pulse.into())]);
            self.add(module!("count"), [pulse; 2], domain, &parameters, holds);
        }
    }

    pub fn sink(&mut self, sink: &'a Sink) {
        let (stream, description) = (stream_of(self.description, &sink.stream), self.description);
        let (name, domain) = (&*stream.name, description.domain(&stream.clock));
        let noise_bit = self.begin(stream, "sink");
        let due = self.due(name, &sink.beats, &format!("{name}__sink.row"));
        let (bits, comparison) = self.comparison(&due);
        let parameters = [
            ("ROWS", sink.beats.rows.len()),
            ("BITS", bits),
            ("GOES_ON", sink.goes_on.into()),
            noise_bit,
        ];
        let [valid, ready, last] = ["tvalid", "tready", "tlast"].map(|x| stream.port(x));
        let flushes = description.qualified(Qualifier::Flush(name.into()));
        let flushes = flushes.map(|port| port.name.clone());
        let flush = flushes.reduce(|all, port| format!("{all} || {port}"));
        let handshake = vec![
            ("tvalid", valid.clone()),
            ("tready", ready.clone()),
            ("flush", flush.unwrap_or("1'b0".into())),
        ];
        self.add(
            module!("sink"),
            [name; 2],
            domain,
            &parameters,
            [handshake, comparison].concat(),
        );
        self.driven.insert(ready.clone());

        let starts = description.qualified(Qualifier::FrameStart(name.into()));
        for port in starts.filter(|_| stream.framing != Framing::Endless) {
            let connections = vec![
                ("pulse", port.name.clone()),
                ("tvalid", valid.clone()),
                ("frame_ends", format!("{valid} && {ready} && {last}")),
            ];
            self.add(
                module!("frame_start"),
                [&port.name; 2],
                domain,
                &[],
                connections,
            );
        }
    }

    /// Prints the latency that the datasheet gives, so that a second simulator confirms it.
    pub fn latency(&mut self, vectors: &Vectors) {
        let streams = (
            &vectors.sources().collect::<Vec<_>>()[..],
            &vectors.sinks().collect::<Vec<_>>()[..],
        );
        let ([source], [sink]) = streams else { return };
        if let ([domain], true) = (&self.description.clocks[..], has_latency(vectors)) {
            let (clk, from, to) = (domain.clk(), &source.stream, &sink.stream);
            let moves = format!("{to}_tvalid && {to}_tready");
            self.comment("The latency, as the datasheet counts it.");
            self.line(format!("always @(posedge {clk})"));
            self.line(format!(
                "    if (!testbench.second_round && {to}__sink.row == 0 && {moves})"
            ));
            self.line(format!(
                "        $display(\"Latency: %0d\", {from}__source.age);"
            ));
        }
    }

    /// Makes the run wait for a stream's part. Gives the bit of noise at which that stalls.
    fn begin(&mut self, stream: &Stream, part: &str) -> (&'static str, usize) {
        let name = &stream.name;
        self.comment(format!("The {part} of {name}."));
        self.progress.push(format!("{name}__{part}.row"));
        self.done.push(format!("{name}__{part}.done"));
        self.patience = self.patience.max(STREAM_PATIENCE);
        self.rounds = 2;
        ("NOISE_BIT", (self.done.len() - 1) % 23)
    }
}
