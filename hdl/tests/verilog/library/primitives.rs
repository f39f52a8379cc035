//! Signed values, named constants, memories and kept modules are legal Verilog.

use orbitgate_hdl::blocks::prelude::*;

use super::{hardware, linted};
use crate::{run, save};

#[block]
impl Scaler {
    fn new() -> Self {
        Self {
            sample: Input::new(8),
            scaled: Output::new(12),
            title: Title::new("scaler", "Scales a sample.").kept(),
            spacecraft_id: Named::new(Word::new(10, 297u16)),
            product: Register::new(12),
        }
    }

    fn update() {
        if sample.signed() < -3 {
            product = (sample.signed() * spacecraft_id.get_bits::<4>(3).signed()) >> 2;
        } else {
            product = -sample.signed();
        }
        scaled = product;
    }
}

#[block]
impl Twins {
    fn new() -> Self {
        Self {
            sample: Input::new(8),
            scaled: Output::array(2, 12),
            copy: vec![Scaler::new(), Scaler::new()] as Vec<Scaler>,
        }
    }

    fn update() {
        for i in 0..2 {
            copy[i].sample = sample;
            scaled[i] = copy[i].scaled;
        }
    }
}

#[test]
fn signs_and_names_show_in_the_verilog() {
    let text = linted(&Twins::new());
    for part in ["$signed(", "SPACECRAFT_ID = 10'd297;", "SPACECRAFT_ID[6:3]"] {
        assert!(text.contains(part), "{part} is not in {text}");
    }
}

#[test]
fn synthesis_leaves_each_kept_module() {
    let folder = tempfile::tempdir().unwrap();
    let file = save(folder.path(), &hardware(&Twins::new()).rtl());
    let script =
        format!("read_verilog {file}; synth -flatten -top top; select -count t:top__scaler");
    assert!(run(folder.path(), "yosys", &["-p", &script]).contains("\n2 objects."));
}

#[test]
fn memories_of_any_size_lint_clean() {
    for (words, bits) in [(1, 1), (5, 70), (64, 8)] {
        let rom = linted(&Rom::new(bits, 0..words));
        assert_eq!(rom.matches("initial ").count(), words);
        assert!(linted(&DualClockRam::new(words, bits)).contains("posedge read_clk"));
    }
}
