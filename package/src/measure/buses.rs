//! Single requests and a burst, on each bus on which the core is a slave.

use orbitgate_cosim::vectors::Vectors;
use orbitgate_hdl::description::registers::{Access, Register};
use orbitgate_hdl::description::{Bus, BusRole, Contents};

use super::{Probe, clocks, ratio};

const BURST: usize = 256;
/// A RAM may clear itself first, which takes a clock a word.
const PATIENCE: u64 = 1_100_000;
const WORD: u128 = 0x8877_6655_4433_2211;

/// A request, and what must answer it.
#[derive(Clone, Copy, Default)]
struct Request {
    is_write: bool,
    address: u128,
    lanes: u128,
    data: u128,
    is_refused: bool,
    answer: u128,
    checked: u128,
}

pub fn measure(probe: &mut Probe, vectors: &Vectors) -> Result<(), String> {
    let buses = probe.description.buses.iter();
    for bus in buses.filter(|bus| bus.role == BusRole::Slave) {
        match bus.contents {
            Contents::Registers(registers) => read_register(probe, bus, registers)?,
            // Only requests in the vectors vouch that it can be used straight after a reset.
            _ if vectors.requests().is_some() => use_memory(probe, bus)?,
            _ => {}
        }
    }
    Ok(())
}

/// Makes the requests of the vectors one by one, as the streams wait for them.
pub fn configure(probe: &mut Probe, vectors: &Vectors) -> Result<(), String> {
    let Some(script) = vectors.requests() else {
        return Ok(());
    };
    for row in 0..script.requests.rows.len() {
        let given = |column| script.requests.cell(row, column).unwrap_or(0);
        let due = |column| script.answers.cell(row, column).unwrap_or(0);
        for _ in 0..given("pause") {
            probe.core.settle();
            probe.tick();
        }
        let bus = &probe.description.buses[given("bus") as usize];
        if let Some((_, words)) = probe.memories.iter_mut().find(|(x, _)| *x == bus) {
            *words.entry(0).or_default() ^= given("data");
            continue;
        }
        let request = Request {
            is_write: given("write") != 0,
            address: given("address"),
            lanes: given("lanes"),
            data: given("data"),
            is_refused: due("refused") != 0,
            answer: due("answer"),
            checked: due("checked"),
        };
        send(probe, bus, request, 1, false)?;
    }
    Ok(())
}

fn read_register(probe: &mut Probe, bus: &Bus, registers: &[Register]) -> Result<(), String> {
    let is_plain = |x: &&Register| matches!(x.access, Access::Read | Access::ReadWrite);
    let Some(register) = registers.iter().find(is_plain) else {
        return Ok(());
    };
    probe.begin("A read of a register.", &ports(probe, bus), &[]);
    let read = Request {
        address: register.address as u128,
        lanes: u128::MAX,
        ..Request::default()
    };
    let latency = clocks(send(probe, bus, read, 1, true)?);
    let (name, ack) = (&register.name, bus.port("ack"));
    let how = format!("From a request for `{name}` being taken to `{ack}`");
    probe.report("Register read latency", latency, how);
    Ok(())
}

fn use_memory(probe: &mut Probe, bus: &Bus) -> Result<(), String> {
    let caption = "A write of word 0, and then a read of it.";
    probe.begin(caption, &ports(probe, bus), &[]);
    let read = Request {
        lanes: u128::MAX,
        data: WORD,
        answer: WORD,
        checked: u128::MAX >> 128_usize.saturating_sub(bus.data_bits),
        ..Request::default()
    };
    let write = Request {
        is_write: true,
        checked: 0,
        ..read
    };
    // A classic bus does not show that a RAM is still clearing itself, so one request waits that out.
    if bus.is_classic() {
        send(probe, bus, write, 1, false)?;
    }
    let mut latencies = vec![
        ("Write latency", send(probe, bus, write, 1, true)?),
        ("Read latency", send(probe, bus, read, 1, true)?),
    ];
    if bus.has_select && bus.data_bits > 8 {
        let partial = Request { lanes: 1, ..write };
        latencies.push((
            "Partial write latency",
            send(probe, bus, partial, 1, false)?,
        ));
    }
    let filling = if bus.is_classic() { 0 } else { latencies[1].1 };
    let burst = send(probe, bus, read, BURST, false)? - filling + 1;

    let memory = match probe.memories.is_empty() {
        true => "",
        false => ", with a memory that answers in the next clock",
    };
    for (name, latency) in latencies {
        let how = format!(
            "From a request being taken to `{}`{memory}",
            bus.port("ack")
        );
        probe.report(name, clocks(latency), how);
    }
    let rate = ratio((BURST * bus.data_bits) as u64, burst, "bit") + " a clock";
    let how = format!("Over {BURST} reads back to back, beside the core's own work");
    probe.report("Throughput", rate, how);
    Ok(())
}

/// Those of a bus, and of the memories behind it.
fn ports(probe: &Probe, bus: &Bus) -> Vec<String> {
    let is_memory = bus.contents == Contents::Memory;
    let buses = probe.description.buses.iter();
    let behind = buses.filter(|other| is_memory && other.role == BusRole::Master);
    let signals = [bus].into_iter().chain(behind).flat_map(Bus::signals);
    signals.map(|signal| signal.port.name).collect()
}

/// Makes a request `count` times. Gives the clocks from the first being taken to the last answer.
fn send(
    probe: &mut Probe,
    bus: &Bus,
    request: Request,
    count: usize,
    is_shown: bool,
) -> Result<u64, String> {
    let [stb, stall, ack, err, dat_r] =
        ["stb", "stall", "ack", "err", "dat_r"].map(|x| bus.port(x));
    for (signal, value) in [
        ("cyc", 1),
        ("we", request.is_write.into()),
        ("adr", request.address),
        ("sel", request.lanes),
        ("dat_w", request.data),
    ] {
        probe.core.set(&bus.port(signal), value);
    }
    let (start, mut taken, mut answers) = (probe.cycle(), Vec::new(), 0);
    while answers < count {
        let is_offered = if bus.is_classic() {
            answers
        } else {
            taken.len()
        } < count;
        probe.core.set(&stb, is_offered);
        probe.core.settle();
        // A classic master shows each request from the answer before to its own.
        let is_new = !bus.is_classic() || taken.len() == answers;
        if is_offered && is_new && !probe.is_high(&stall) {
            taken.push(probe.cycle());
        }
        if is_shown && !taken.is_empty() {
            probe.mark();
        }
        if probe.is_high(&ack) || probe.is_high(&err) {
            answers += 1;
            probe.expect(&err, 1, request.is_refused.into())?;
            probe.expect(&dat_r, request.checked, request.answer)?;
        }
        if probe.cycle() > start + PATIENCE {
            return Err(format!("it does not answer on {}", bus.name));
        }
        probe.tick();
    }
    probe.core.set(&stb, false);
    Ok(probe.cycle() - 1 - taken.first().ok_or("it answers no request")?)
}
