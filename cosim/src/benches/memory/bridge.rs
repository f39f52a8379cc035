//! The boundary with `cpp/bench/memory_bench.cpp`. A call handles a whole bus cycle of requests.

// The bench checks each port's index, and each address's block.
#![allow(unsafe_code)]

pub(crate) use ffi::*;

#[cxx::bridge(namespace = "orbitgate")]
mod ffi {
    /// Indices into the model's ports.
    #[derive(Clone, Copy)]
    struct BusPorts {
        cyc: usize,
        stb: usize,
        we: usize,
        adr: usize,
        sel: usize,
        dat_w: usize,
        dat_r: usize,
        ack: usize,
        err: usize,
        stall: usize,
    }

    #[derive(Clone, Copy)]
    struct MemoryPorts {
        clk: usize,
        rst: usize,
        host: BusPorts,
        csr: BusPorts,
        mem: BusPorts,
        irq: usize,
        inject_enable: usize,
        inject_bits: usize,
        error_single: usize,
        error_double: usize,
        error_address: usize,
        scrub_pass: usize,
    }

    #[derive(Clone, Copy, Debug, Default)]
    struct Codeword {
        low: u64,
        high: u64,
    }

    /// How the external memory behaves. A latency of 0 answers in the cycle of the request.
    #[derive(Clone, Copy, Debug)]
    struct Timing {
        /// In each cycle, out of 256.
        stall_chance: u16,
        most_stall: u16,
        least_latency: u16,
        most_latency: u16,
    }

    /// Every value must fit its port.
    #[derive(Clone, Copy, Debug, Default)]
    struct Request {
        address: usize,
        write: bool,
        lanes: u8,
        data: u64,
        /// For `inject_bits`.
        flips: Codeword,
        /// Cycles without `stb` before it.
        pause: u8,
    }

    #[derive(Clone, Copy, Debug)]
    struct Reply {
        data: u64,
        failed: bool,
        cycle: u64,
    }

    /// A request that the external memory took, with what was written or read.
    #[derive(Clone, Copy)]
    struct Access {
        address: usize,
        codeword: Codeword,
        write: bool,
        cycle: u64,
    }

    /// A cycle in which one of a `scrubbed_ram`'s flags was high.
    #[derive(Clone, Copy, Debug)]
    struct Finding {
        cycle: u64,
        address: usize,
        single: bool,
        uncorrectable: bool,
        pass: bool,
    }

    #[derive(Debug)]
    enum Breach {
        None,
        StrayAnswer,
        NoAnswer,
        CycleDropped,
        CycleHeld,
        RequestChanged,
        NoSuchWord,
    }

    struct Exchange {
        /// The requests that the core took. On a classic bus, it may not have taken one that is unanswered.
        taken: usize,
        replies: Vec<Reply>,
        /// The rule that was broken in the last cycle.
        breach: Breach,
    }

    unsafe extern "C++" {
        include!("orbitgate-cosim/cpp/bench/memory_bench.h");

        type Instance = crate::sim::bridge::Instance;
        type MemoryBench;
        fn memory_bench(
            ports: &MemoryPorts,
            words: u64,
            codeword_bits: usize,
            seed: u64,
        ) -> UniquePtr<MemoryBench>;
        fn set_timing(self: Pin<&mut MemoryBench>, timing: &Timing);
        fn set_logging(self: Pin<&mut MemoryBench>, logging: bool);
        fn peek(self: Pin<&mut MemoryBench>, address: u64) -> Codeword;
        fn poke(self: Pin<&mut MemoryBench>, address: u64, codeword: Codeword);
        fn take_accesses(self: Pin<&mut MemoryBench>) -> Vec<Access>;
        fn take_findings(self: Pin<&mut MemoryBench>) -> Vec<Finding>;
        fn irq(self: &MemoryBench) -> bool;
        fn reset(self: Pin<&mut MemoryBench>, model: Pin<&mut Instance>) -> Result<()>;
        fn exchange(
            self: Pin<&mut MemoryBench>,
            model: Pin<&mut Instance>,
            csr: bool,
            requests: &[Request],
            most_cycles: u64,
            result: &mut Exchange,
        ) -> Result<()>;
    }
}

impl From<u128> for Codeword {
    fn from(bits: u128) -> Self {
        Self {
            low: bits as u64,
            high: (bits >> 64) as u64,
        }
    }
}

impl From<Codeword> for u128 {
    fn from(codeword: Codeword) -> Self {
        Self::from(codeword.high) << 64 | Self::from(codeword.low)
    }
}
