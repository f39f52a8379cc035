//! Blocks that are held to a model of each clock.

use orbitgate_kit::prelude::*;

use crate::{checks, fails, passes, run_testbench};

/// Adds up rows.
///
/// Its ports have the names that a bench might use for itself.
#[block]
impl Totaliser {
    fn new(wraps_at: usize) -> Self {
        Self {
            /// Starts again.
            reset: Input::bit(),
            row: Input::new(4),
            /// The row before.
            file: Output::new(4),
            started: Output::bit(),
            cycle: Output::new(12),
            wraps_at: Number::new(wraps_at),
            running: Flop::new(),
            latest: Register::new(4),
            total: Register::new(12),
        }
    }

    fn update() {
        /// Verilator must take this comment for text.
        running = !rst && !reset;
        if !rst {
            latest = row;
        }
        total = if rst || reset || total == wraps_at {
            0
        } else {
            total + row
        };
        file = latest;
        started = running;
        cycle = total;
    }
}

#[derive(Clone, Default)]
struct Total {
    latest: Option<u128>,
    total: u128,
}

impl CycleModel for Total {
    fn clock(&mut self, ports: &mut Ports) {
        ports.expect("started", self.latest.is_some());
        ports.expect("cycle", self.total);
        if let Some(latest) = self.latest {
            ports.expect("file", latest);
        }
        let row = ports.get("row");
        *self = match ports.is_high("reset") {
            true => Self::default(),
            false if self.total == 4095 => Self {
                latest: Some(row),
                total: 0,
            },
            false => Self {
                latest: Some(row),
                total: (self.total + row) % 4096,
            },
        };
    }

    fn cycles(&self) -> usize {
        600
    }
}

fn totaliser(wraps_at: usize) -> Core {
    let block = Core::block("totaliser", move || Totaliser::new(wraps_at));
    block.unwrap().with_cycle_model(Total::default()).unwrap()
}

#[test]
fn a_block_without_streams_gets_all_the_evidence() {
    let core = totaliser(4095).valid_with("file", "started").unwrap();
    let report = passes(&core, &Checks::with_evidence(20));
    let names = Vec::from_iter(report.evidence.iter().map(|x| x.name));
    assert_eq!(
        names,
        ["netlist", "coverage", "icarus", "proofs", "mutation"]
    );
    let broken = run_testbench(&core, |x| x.replace("total + ", "total - "));
    assert!(broken.contains("FAIL totaliser"), "{broken}");
}

#[test]
fn an_output_that_is_unknown_after_a_reset_must_be_declared() {
    let report = fails(&totaliser(4095), &checks(|x| x.icarus = true));
    assert!(report.to_string().contains("file is unknown"), "{report}");
}

#[test]
fn a_fault_at_the_end_of_a_long_count_is_found() {
    let failure = fails(&totaliser(4080), &checks(|_| ())).failure.unwrap();
    assert_eq!(
        (&*failure.summary, &*failure.scenario),
        ("wrong cycle", "only reset low")
    );
}

#[block]
impl Halver {
    fn new() -> Self {
        Self {
            even: Input::new(100),
            half: Output::new(100),
        }
    }

    fn update() {
        half = concat(even.get_bit(0), even.get_bits::<99>(1));
    }
}

#[derive(Clone)]
struct Half;

impl CycleModel for Half {
    fn clock(&mut self, ports: &mut Ports) {
        ports.drive("even", ports.get("even") & !1);
        ports.expect("half", ports.get("even") / 2);
    }

    fn cycles(&self) -> usize {
        100
    }
}

#[test]
fn a_block_with_no_clock_gets_one_and_its_model_may_constrain_its_inputs() {
    let core = Core::block("halver", Halver::new).unwrap();
    let rtl = core.rtl();
    let ports = Vec::from_iter(rtl.ports().iter().map(|port| &*port.name));
    assert_eq!(ports, ["clk", "rst", "even", "half"]);
    passes(&core.with_cycle_model(Half).unwrap(), &checks(|_| ()));
}

#[test]
fn the_datasheet_and_the_constraints_say_what_the_rust_does() {
    let core = totaliser(4095)
        .clocked_at(12_000_000)
        .unwrap()
        .following("ECSS-E-ST-20");
    let output = tempfile::tempdir().unwrap();
    let folder = core.unwrap().generate(output.path()).unwrap();
    let read = |file| std::fs::read_to_string(folder.join(file)).unwrap();
    let page = read("totaliser_datasheet.md");
    for phrase in [
        "\nAdds up rows.\n",
        "Starts again.",
        "a bench might use",
        "- ECSS-E-ST-20",
        "12000000 Hz",
    ] {
        assert!(page.contains(phrase), "no {phrase:?} in:\n{page}");
    }
    assert!(read("totaliser.sdc").contains("-period 83.333"));
}

#[test]
fn it_is_measured_and_must_meet_its_own_clock() {
    assert_eq!(totaliser(4095).area("hx8k").unwrap().flip_flops, 17);
    let too_fast = totaliser(4095).clocked_at(2_000_000_000).unwrap();
    let message = too_fast.synth("hx8k").unwrap_err().to_string();
    assert!(
        message.contains("`totaliser`") && message.contains("2000 MHz"),
        "{message}"
    );
}
