//! An AXI4-Stream source and sink: the Rust side of `cpp/agents/stream.h`.

// The agents check each port's index.
#![allow(unsafe_code)]

use orbitgate_hdl::description::{Qualifier, Stream};

use super::Bench;
use crate::sim::bridge::Shared;
pub(crate) use ffi::{Duty, RawBeat, Stalls, Transfer};

#[cxx::bridge(namespace = "orbitgate")]
mod ffi {
    /// Indices into the model's ports.
    struct StreamPorts {
        name: String,
        valid: usize,
        ready: usize,
        last: usize,
        data: usize,
        keep: usize,
        user: usize,
        dest: usize,
    }

    /// A beat of up to 16 bytes, with zeros in its empty lanes.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    struct RawBeat {
        low: u64,
        high: u64,
        keep: u16,
        last: bool,
        user: bool,
        dest: u8,
    }

    /// A beat that the sink took.
    #[derive(Clone, Copy)]
    struct Transfer {
        beat: RawBeat,
        cycle: u64,
    }

    /// One side's chances in each cycle, out of 256, of starting and of ending a stall.
    #[derive(Clone, Copy)]
    struct Duty {
        stall: u16,
        resume: u16,
        only_at_frame_edges: bool,
    }

    #[derive(Clone, Copy)]
    struct Stalls {
        source: Duty,
        sink: Duty,
        sink_waits_for_valid: bool,
        /// Evaluate each cycle with the other `tready` too, to see whether the output follows it.
        probe_ready: bool,
    }

    extern "Rust" {
        fn show(self: &RawBeat, lanes: usize, has_user: bool, has_dest: bool) -> String;
    }

    unsafe extern "C++" {
        include!("orbitgate-cosim/cpp/agents/stream.h");
        type Scheduler = crate::sim::bridge::Scheduler;

        type StreamSource;
        fn stream_source(
            bench: Pin<&mut Scheduler>,
            clock: usize,
            ports: &StreamPorts,
            duty: &Duty,
        ) -> SharedPtr<StreamSource>;
        fn send(self: Pin<&mut StreamSource>, beats: &[RawBeat]);
        fn queued(self: &StreamSource) -> usize;
        fn stop_when_empty(self: Pin<&mut StreamSource>, stops: bool);
        fn log(self: &StreamSource) -> &[u64];
        fn clear_log(self: Pin<&mut StreamSource>);

        type StreamSink;
        fn stream_sink(
            bench: Pin<&mut Scheduler>,
            clock: usize,
            ports: &StreamPorts,
            stalls: &Stalls,
        ) -> SharedPtr<StreamSink>;
        fn listen(self: Pin<&mut StreamSink>, listening: bool);
        fn stop_after(self: Pin<&mut StreamSink>, beats: usize);
        fn forbid_gaps(self: Pin<&mut StreamSink>);
        fn has_begun(self: &StreamSink) -> bool;
        fn log(self: &StreamSink) -> &[Transfer];
        fn clear_log(self: Pin<&mut StreamSink>);
    }
}

/// Offers beats to one of the core's inputs. A reset drops those that it still has.
pub(crate) struct Source(Shared<ffi::StreamSource>);

/// Takes the beats of one of the core's outputs, and holds it to the rules of AXI4-Stream.
pub(crate) struct Sink(Shared<ffi::StreamSink>);

impl Bench {
    /// A beat's `user` drives `tuser`, or else the sideband that is read with a frame's first beat.
    pub fn source(&mut self, stream: &Stream, stalls: &Stalls) -> Source {
        let mut ports = self.stream_ports(stream);
        let first_beat = Qualifier::FirstBeat(stream.name.clone());
        if let (0, Some(mode)) = (stream.user_bits, self.qualified_as(&first_beat)) {
            ports.user = self.port(&mode);
        }
        let source = self.attach(&stream.clock, |bench, clock| {
            ffi::stream_source(bench, clock, &ports, &stalls.source)
        });
        Source(Shared(source))
    }

    /// Attach it after any memory on the same clock, whose answers its output may depend on.
    pub fn sink(&mut self, stream: &Stream, stalls: &Stalls) -> Sink {
        let ports = self.stream_ports(stream);
        let sink = self.attach(&stream.clock, |bench, clock| {
            ffi::stream_sink(bench, clock, &ports, stalls)
        });
        Sink(Shared(sink))
    }

    fn stream_ports(&self, stream: &Stream) -> ffi::StreamPorts {
        assert!(stream.lanes() <= 16, "a beat holds at most 16 bytes");
        let port = |signal| self.port(&stream.port(signal));
        ffi::StreamPorts {
            name: stream.name.clone(),
            valid: port("tvalid"),
            ready: port("tready"),
            last: port("tlast"),
            data: port("tdata"),
            keep: port("tkeep"),
            user: port("tuser"),
            dest: port("tdest"),
        }
    }
}

impl Source {
    /// Queues these after any others.
    pub fn send(&mut self, beats: &[RawBeat]) {
        self.0.pin_mut().send(beats);
    }

    /// The beats that the core has yet to take.
    pub fn queued(&self) -> usize {
        self.0.queued()
    }

    /// Whether a run ends as the core takes the last beat.
    pub fn stop_when_empty(&mut self, stops: bool) {
        self.0.pin_mut().stop_when_empty(stops);
    }

    /// When the core took each beat since the last call, in picoseconds.
    pub fn take_times(&mut self) -> Vec<u64> {
        let times = self.0.log().to_vec();
        self.0.pin_mut().clear_log();
        times
    }
}

impl Sink {
    /// Whether it takes anything at all. At first it does.
    pub fn listen(&mut self, listening: bool) {
        self.0.pin_mut().listen(listening);
    }

    /// Ends the run in which it takes so many more beats.
    pub fn stop_after(&mut self, beats: usize) {
        self.0.pin_mut().stop_after(beats);
    }

    /// Adds the rule of a link: once the output has begun, it never pauses.
    pub fn forbid_gaps(&mut self) {
        self.0.pin_mut().forbid_gaps();
    }

    /// Whether a beat has been on offer since the reset.
    pub fn has_begun(&self) -> bool {
        self.0.has_begun()
    }

    /// The beats since the last call.
    pub fn take(&mut self) -> Vec<Transfer> {
        let taken = self.0.log().to_vec();
        self.0.pin_mut().clear_log();
        taken
    }
}
