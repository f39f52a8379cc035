//! The library's FIFOs, under the scenarios that every stream core gets.

use orbitgate_kit::prelude::*;

use crate::blocks::Each;
use crate::{checks, passes};

const UNCHANGED: Each = Each(|frame, out| out.send(frame), 1..=600);

#[test]
fn the_fifo_of_one_clock_passes_with_all_the_evidence() {
    let fifo = Core::block("fifo", || Fifo::new(Shape::bytes(2), 16)).unwrap();
    let report = passes(
        &fifo.with_frame_model(UNCHANGED).unwrap(),
        &Checks::with_evidence(20),
    );
    assert_eq!(report.notes, [""; 0]);
}

#[test]
fn the_fifo_of_two_clocks_passes_at_every_ratio() {
    let fifo = Core::block("fifo", || DualClockFifo::new(Shape::bytes(1), 16)).unwrap();
    let fifo = fifo.with_frame_model(UNCHANGED).unwrap();
    let clocks = Vec::from_iter(fifo.description().clocks.iter().map(|x| x.clk()));
    assert_eq!(clocks, ["s_clk", "m_clk"]);
    let all = |x: &mut Checks| (x.netlist, x.coverage, x.prove) = (true, true, true);
    let report = passes(&fifo, &checks(all));
    assert!(
        report.to_string().contains("if all the clocks are one"),
        "{report}"
    );
    assert!(fifo.synth("hx8k").unwrap().area.rams > 0);
}

mod map {
    orbitgate_kit::prelude::register_map! {
        fields {
            KEY [0, 8] = 0x2A "What the pins show."
        }
        registers {
            0 PINS ReadWrite [KEY] "The pins."
        }
    }
}

#[block]
impl Gpio {
    fn new() -> Self {
        let shape = WishboneShape::of_registers(map::ALL);
        Self {
            s_axis: Sink::new(Shape::bytes(1)),
            csr: WishboneSlave::new(shape),
            pins: Output::new(8),
            bank: RegisterBank::new(shape),
        }
    }

    fn update() {
        connect(csr, bank.bus);
        pins = bank.value[map::PINS];
        s_axis.tready = true;
    }
}

#[derive(Clone)]
struct Pins {
    key: u128,
    answer: Option<(bool, u128)>,
}

impl CycleModel for Pins {
    fn clock(&mut self, ports: &mut Ports) {
        let answer = self.answer.take().filter(|_| ports.is_high("csr_cyc"));
        ports.expect("csr_ack", matches!(answer, Some((true, _))));
        ports.expect("csr_err", matches!(answer, Some((false, _))));
        if let Some((true, word)) = answer {
            ports.expect("csr_dat_r", word);
        }
        ports.expect("csr_stall", false);
        ports.expect("s_axis_tready", true);
        ports.expect("pins", self.key);
        if ports.is_high("csr_cyc") && ports.is_high("csr_stb") {
            let is_mapped = ports.get("csr_adr") == 0;
            self.answer = Some((is_mapped, self.key));
            if is_mapped && ports.is_high("csr_we") && ports.get("csr_sel") & 1 == 1 {
                self.key = ports.get("csr_dat_w") & 0xFF;
            }
        }
    }

    fn cycles(&self) -> usize {
        300
    }
}

#[test]
fn a_register_bank_is_packaged_with_its_reset_values() {
    let model = Pins {
        key: 0x2A,
        answer: None,
    };
    let core = Core::block("gpio", Gpio::new)
        .unwrap()
        .with_cycle_model(model)
        .unwrap();
    passes(&core, &checks(|x| x.coverage = true));
    let output = tempfile::tempdir().unwrap();
    let folder = core.generate(output.path()).unwrap();
    for file in ["gpio_registers.h", "gpio_datasheet.md"] {
        let text = std::fs::read_to_string(folder.join(file)).unwrap();
        assert!(text.contains("A reset sets it to 0x2A."), "{text}");
    }
}
