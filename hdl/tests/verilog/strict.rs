//! The built-in circuits keep the rules that a user's block must: nothing is cut to fit.

use orbitgate_hdl::Design;
use orbitgate_hdl::verilog::Hardware;

fn assert_strict(design: &Design) {
    let refusal = |core: &orbitgate_hdl::Core| {
        let error = Hardware::try_new(core.name(), "", core.circuit().block()).err()?;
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
