//! Cycles a second of cosimulation on the RS(255,223) core, beside a bare C++ loop that checks
//! nothing, and cocotb. All are in processor time, so that a busy machine slows none of them.
//!
//! `ci/bench` runs it, with the Python packages and the second Verilator that cocotb needs.

use std::fs;
use std::path::Path;
use std::process::Command;
use std::time::Duration;

use criterion::{Criterion, SamplingMode, Throughput, criterion_group, criterion_main};
use orbitgate_cosim::{Source, Toolchain, soak};
use orbitgate_hdl::Design;
use rustix::time::{ClockId, clock_gettime};

const PEERS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/peers");
/// The cycles of one iteration.
const CYCLES: u64 = 20_000;

fn processor_time() -> Duration {
    clock_gettime(ClockId::ProcessCPUTime).try_into().unwrap()
}

fn run(command: &mut Command) -> String {
    let output = command
        .output()
        .unwrap_or_else(|error| panic!("{command:?}: {error}"));
    assert!(output.status.success(), "{command:?}: {output:?}");
    String::from_utf8_lossy(&output.stdout).into_owned()
}

/// A peer times itself without its start-up, and prints `seconds per cycle: X`.
fn time_of(peer: &mut Command, cycles: u64) -> Duration {
    let printed = run(peer.arg(cycles.to_string()));
    let (_, rest) = printed.split_once("seconds per cycle: ").expect(&printed);
    let seconds: f64 = rest.lines().next().unwrap().parse().unwrap();
    Duration::from_secs_f64(seconds * cycles as f64)
}

fn cosimulation(criterion: &mut Criterion) {
    let design = Design::parse("rs.yaml", b"cores: {rs: {type: rs_encoder}}").unwrap();
    let (core, tools) = (&design.cores()[0], Toolchain::find().unwrap());
    let rtl = core.rtl();
    let source = Source::from(&rtl);
    tools.build(&source).unwrap();

    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("speed");
    fs::create_dir_all(&folder).unwrap();
    fs::write(folder.join("rs.v"), rtl.verilog()).unwrap();
    let verilator = "--cc --exe --build -O3 --x-assign fast -MAKEFLAGS OPT_FAST=-O2 rs.v";
    run(Command::new("verilator")
        .args(verilator.split(' '))
        .arg(format!("{PEERS}/bare_loop.cpp"))
        .current_dir(&folder));
    let cocotb = || {
        let mut python = Command::new(concat!(env!("CARGO_MANIFEST_DIR"), "/../.venv/bin/python"));
        python
            .arg(format!("{PEERS}/cocotb_loop.py"))
            .current_dir(&folder);
        python
    };
    time_of(&mut cocotb(), 100);

    let mut group = criterion.benchmark_group("cosimulation");
    group
        .throughput(Throughput::Elements(CYCLES))
        .sampling_mode(SamplingMode::Flat)
        .sample_size(10);
    group.bench_function("orbitgate", |bencher| {
        bencher.iter_custom(|iterations| {
            let (start, wanted) = (processor_time(), iterations * CYCLES);
            let (report, _) = soak(&tools, &core.into(), &source, 1, wanted, drop).unwrap();
            assert_eq!(report.failure, None);
            (processor_time() - start).mul_f64(wanted as f64 / report.cycles as f64)
        });
    });
    group.bench_function("bare C++ loop", |bencher| {
        let program = folder.join("obj_dir/Vrs");
        bencher.iter_custom(|iterations| time_of(&mut Command::new(&program), iterations * CYCLES));
    });
    group.bench_function("cocotb", |bencher| {
        bencher.iter_custom(|iterations| time_of(&mut cocotb(), iterations * CYCLES));
    });
}

criterion_group!(benches, cosimulation);
criterion_main!(benches);
