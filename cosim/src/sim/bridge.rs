//! The boundary with the C++ bench in `cpp/bench`. Every call across it handles a whole batch.

// The bench checks each index and size that it is given, and loads only models from the cache.
#![allow(unsafe_code)]

pub(crate) use ffi::*;

/// In place of the index of a port that the model does not have.
pub(crate) const NO_PORT: usize = usize::MAX;

#[cxx::bridge(namespace = "orbitgate")]
mod ffi {
    /// A port's place in a row of a batch.
    struct Lane {
        port: usize,
        bytes: usize,
    }

    /// Indices into the model's ports.
    #[derive(Clone, Copy)]
    struct StreamPorts {
        clk: usize,
        rst: usize,
        s_data: usize,
        s_keep: usize,
        s_valid: usize,
        s_ready: usize,
        s_last: usize,
        /// The input that follows a beat's `user`.
        s_user: usize,
        m_data: usize,
        m_keep: usize,
        m_valid: usize,
        m_ready: usize,
        m_last: usize,
        m_user: usize,
        frame_error: usize,
        s_lanes: usize,
        m_lanes: usize,
    }

    /// A beat, with zeros in its empty lanes.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    struct RawBeat {
        low: u64,
        high: u64,
        keep: u16,
        last: bool,
        user: bool,
    }

    /// A beat that the sink took.
    #[derive(Clone, Copy, Default)]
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

    /// `advance` returns at the first of these, when its output buffer is full, or after the first
    /// broken rule.
    #[derive(Clone, Copy, Default)]
    struct Limits {
        end_cycle: u64,
        /// Cycles without a transfer on either side.
        patience: u64,
        until_input_ends: bool,
        /// The sink takes nothing until then.
        sink_is_off: bool,
    }

    #[derive(Debug)]
    enum Rule {
        None,
        BeatWithdrawn,
        BeatChanged,
        ValidFollowsReady,
        BeatFollowsReady,
        KeepShape,
    }

    /// The first broken stream rule.
    #[derive(Clone, Copy)]
    struct Violation {
        rule: Rule,
        cycle: u64,
        before: RawBeat,
        after: RawBeat,
    }

    /// A cycle in which `frame_error` was high.
    #[derive(Clone, Copy)]
    struct Pulse {
        cycle: u64,
        beats_in: usize,
    }

    /// What has happened since the last reset.
    struct Progress {
        /// Input beats taken in the latest call.
        consumed: usize,
        /// Output beats taken in the latest call.
        produced: usize,
        beats_in: usize,
        beats_out: usize,
        first_input: u64,
        last_input: u64,
        last_transfer: u64,
        frame_errors: Vec<Pulse>,
        violation: Violation,
    }

    unsafe extern "C++" {
        include!("orbitgate-cosim/cpp/bench/stream_bench.h");

        type Instance;
        fn power_up(
            library: &[u8],
            port_bits: &[usize],
            fill: i32,
            seed: i32,
        ) -> Result<UniquePtr<Instance>>;
        fn cycle(self: &Instance) -> u64;
        fn clear(self: Pin<&mut Instance>, port: usize);
        fn tie(self: Pin<&mut Instance>, port: usize, value: u64);
        fn record(self: Pin<&mut Instance>, folder: &[u8], port_bits: &[usize], cycles: u64);
        fn trace(self: Pin<&mut Instance>, from: u64, cycles: u64);
        fn waveform(self: Pin<&mut Instance>) -> String;
        fn run(
            self: Pin<&mut Instance>,
            clock: usize,
            cycles: usize,
            inputs: &[Lane],
            driven: &[u8],
            outputs: &[Lane],
            sampled: &mut [u8],
        ) -> Result<()>;

        type StreamBench;
        fn stream_bench(
            instance: UniquePtr<Instance>,
            ports: &StreamPorts,
            stalls: &Stalls,
            seed: u64,
        ) -> UniquePtr<StreamBench>;
        fn instance(self: Pin<&mut StreamBench>) -> Pin<&mut Instance>;
        fn cycle(self: &StreamBench) -> u64;
        fn reset(self: Pin<&mut StreamBench>) -> Result<()>;
        fn advance(
            self: Pin<&mut StreamBench>,
            input: &[RawBeat],
            output: &mut [Transfer],
            limits: &Limits,
            progress: &mut Progress,
        ) -> Result<()>;
    }
}
