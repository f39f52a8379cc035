//! A `mass_memory`'s registers, as software uses them.

use orbitgate_golden::mass_memory::Counts;
use orbitgate_hdl::cores::mass_memory::registers::{self as map, Field, Register};

use crate::Fault;
use crate::agents::{Checked, Master, Request};

/// No command takes this many clocks: the largest page is zeroed in fewer, in the slowest memory.
const LONGEST_COMMAND: u64 = 1 << 26;

/// The master on `csr`.
pub(crate) struct Registers {
    pub bus: Master,
}

impl Registers {
    /// What a register reads as, or `None` if the request is refused.
    pub fn try_request(&mut self, request: Request) -> Checked<Option<u32>> {
        let reply = self.bus.send(&[request])?[0];
        Ok((!reply.failed).then_some(reply.data as u32))
    }

    pub fn get(&mut self, register: Register) -> Checked<u32> {
        self.request(register, Request::read(register.address))
    }

    pub fn set(&mut self, register: Register, value: impl TryInto<u32>) -> Checked {
        let value = value.try_into().unwrap_or(u32::MAX);
        self.request(
            register,
            Request::write(register.address, value.into(), 0xF),
        )
        .map(drop)
    }

    pub fn is_busy(&mut self, with: Field) -> Checked<bool> {
        Ok(with.get(self.get(map::STATUS)?) == 1)
    }

    /// Waits for a bit of `STATUS` to fall.
    pub fn finish(&mut self, work: Field) -> Checked {
        let mut bench = self.bus.bench.clone();
        let (start, what) = (bench.cycle(), format!("the end of {}", work.name));
        while self.is_busy(work)? {
            bench.expect_within(&what, LONGEST_COMMAND, bench.cycle() - start)?;
            bench.wait((bench.cycle() - start) / 8)?;
        }
        Ok(())
    }

    pub fn take_counts(&mut self, page: usize) -> Checked<Counts> {
        self.set(map::PAGE, page)?;
        let record = self.get(map::TAKE_RECORD)?;
        Ok(Counts {
            singles: map::SINGLES.get(record),
            doubles: map::DOUBLES.get(record),
            lost: map::LOST.get(record) == 1,
        })
    }

    pub fn switch_scrubbing(&mut self, page: usize, on: bool) -> Checked {
        self.set(map::PAGE, page)?;
        self.set(map::RECORD, map::SKIP.put((!on).into()))
    }

    /// Scrubs these pages round and round, or none.
    pub fn scrub(&mut self, pages: std::ops::Range<usize>) -> Checked {
        if !pages.is_empty() {
            self.set(map::SCRUB_FIRST, pages.start)?;
            self.set(map::SCRUB_LAST, pages.end - 1)?;
        }
        self.set(map::CONTROL, map::SCRUB.put((!pages.is_empty()).into()))
    }

    fn request(&mut self, register: Register, request: Request) -> Checked<u32> {
        self.try_request(request)?.ok_or_else(|| {
            let summary = format!("a refused request for {}", register.name);
            self.bus
                .bench
                .failure(Fault::Mismatch, summary, "`csr_ack`", "`csr_err`")
        })
    }
}
