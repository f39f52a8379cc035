//! The built-in circuits keep the rules that a user's block must: nothing is cut to fit.

use orbitgate_hdl::Design;
use orbitgate_hdl::blocks::prelude::{Block, Circuit};
use orbitgate_hdl::verilog::Hardware;

fn assert_strict(design: &Design) {
    let refusal = |core: &orbitgate_hdl::Core| {
        let block: Box<dyn Block> = match core.circuit() {
            Circuit::Stream(block) => block,
            Circuit::Other(block) => block,
            Circuit::Parts(_) => panic!("{} is not built in", core.name()),
        };
        let error = Hardware::try_new(core.name(), "", &*block).err()?;
        Some(format!("{error}\n{}", core.design_text()))
    };
    let refusals = Vec::from_iter(design.cores().iter().filter_map(refusal));
    assert!(refusals.is_empty(), "{}", refusals.join("\n"));
}

#[test]
fn every_example_keeps_the_strict_rules() {
    assert_strict(&crate::cores());
}

#[test]
#[ignore = "long"]
fn every_core_of_the_sweep_keeps_the_strict_rules() {
    assert_strict(&Design::sweep(|_| true).unwrap());
}
