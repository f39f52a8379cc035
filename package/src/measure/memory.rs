//! Single requests and a burst, with an external memory that answers in the next clock.

use std::collections::HashMap;

use super::{Probe, clocks, ratio};

const BURST: usize = 256;
/// A RAM may clear itself first, which takes a clock a word.
const PATIENCE: u64 = 1_100_000;
const WORD: u128 = 0x8877_6655_4433_2211;

const PORTS: [(&str, &str); 16] = [
    ("host_cyc", ""),
    ("host_stb", ""),
    ("host_stall", ""),
    ("host_we", "host_stb"),
    ("host_adr", "host_stb"),
    ("host_sel", "host_stb"),
    ("host_dat_w", "host_we"),
    ("host_ack", ""),
    ("host_err", ""),
    ("host_dat_r", "host_ack"),
    ("mem_stb", ""),
    ("mem_we", "mem_stb"),
    ("mem_adr", "mem_stb"),
    ("mem_dat_w", "mem_stb"),
    ("mem_ack", ""),
    ("mem_dat_r", "mem_ack"),
];

pub fn measure(probe: &mut Probe) -> Result<(), String> {
    probe.watch("A write of word 0, and then a read of it.", &PORTS);
    let bits = probe.rtl.port("host_dat_w").map_or(8, |port| port.bits);
    let mut host = Host {
        probe,
        storage: HashMap::new(),
        marking: false,
    };
    let (whole, word) = (Some(u8::MAX), WORD & ((1 << bits) - 1));
    // A classic bus does not show that a RAM is still clearing itself, so one request waits that out.
    let is_classic = host.probe.rtl.port("host_stall").is_none();
    if is_classic {
        host.send(whole, 1, word)?;
    }
    host.marking = true;
    let mut latencies = vec![
        ("Write latency", host.send(whole, 1, word)?),
        ("Read latency", host.send(None, 1, word)?),
    ];
    host.marking = false;
    if bits > 8 {
        latencies.push(("Partial write latency", host.send(Some(1), 1, word)?));
    }
    let filling = if is_classic { 0 } else { latencies[1].1 };
    let burst = host.send(None, BURST, word)? - filling + 1;

    let memory = match probe.rtl.port("mem_stb") {
        Some(_) => ", with a memory that answers in the next clock",
        None => "",
    };
    for (name, latency) in latencies {
        let how = format!("From a request being taken to `host_ack`{memory}");
        probe.report(name, clocks(latency), how);
    }
    let rate = ratio((BURST * bits) as u64, burst, "bit") + " a clock";
    let how = format!("Over {BURST} reads back to back, beside any scrubbing");
    probe.report("Throughput", rate, how);
    Ok(())
}

struct Host<'a, 'b> {
    probe: &'a mut Probe<'b>,
    storage: HashMap<u128, u128>,
    marking: bool,
}

impl Host<'_, '_> {
    /// Writes these lanes of word 0, or else reads it, `count` times. Gives the clocks from the
    /// first request being taken to the last answer.
    fn send(&mut self, lanes: Option<u8>, count: usize, word: u128) -> Result<u64, String> {
        let probe = &mut *self.probe;
        probe.core.set("host_cyc", true);
        probe.core.set("host_sel", lanes.unwrap_or(u8::MAX));
        probe.core.set("host_dat_w", word);
        let is_classic = probe.rtl.port("host_stall").is_none();
        let (mut taken, mut answers) = (Vec::new(), 0);
        while answers < count {
            let is_offered = if is_classic { answers } else { taken.len() } < count;
            probe.core.set("host_stb", is_offered);
            probe.core.set("host_we", is_offered && lanes.is_some());
            probe.core.settle();
            probe.expect("host_err", 1, 0)?;
            // A classic master shows each request from the answer before to its own.
            let is_new = !is_classic || taken.len() == answers;
            if is_offered && is_new && !probe.is_high("host_stall") {
                taken.push(probe.cycle());
            }
            if self.marking && !taken.is_empty() {
                probe.mark();
            }
            if probe.is_high("host_ack") {
                answers += 1;
                if lanes.is_none() {
                    probe.expect("host_dat_r", u128::MAX, word)?;
                }
            }
            if probe.cycle() > PATIENCE {
                return Err("it does not answer".into());
            }

            let is_asked = probe.is_high("mem_stb");
            let stored = self.storage.entry(probe.core.get("mem_adr")).or_default();
            if is_asked && probe.is_high("mem_we") {
                *stored = probe.core.get("mem_dat_w");
            }
            probe.tick();
            probe.core.set("mem_ack", is_asked);
            probe.core.set("mem_dat_r", *stored);
        }
        Ok(probe.cycle() - 1 - taken.first().ok_or("it answers no request")?)
    }
}
