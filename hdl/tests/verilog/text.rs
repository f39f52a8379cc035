//! What a reviewer sees.

use orbitgate_hdl::Design;

use crate::{cores, rtl_of};

fn modules(verilog: &str) -> Vec<&str> {
    let names = verilog
        .lines()
        .filter_map(|line| line.strip_prefix("module "));
    names.map(|rest| rest.trim_end_matches(" (")).collect()
}

#[test]
fn the_text_is_plain_and_the_same_every_time() {
    for core in cores().cores() {
        let (rtl, name) = (core.rtl(), core.name());
        let text = rtl.verilog();
        assert_eq!(rtl, core.rtl());
        assert!(text.is_ascii() && !text.contains(['$', '\\']), "{name}");
        assert!(!text.contains("initial "), "{name}");
        // No warning about the logic is waived.
        let waivers = text.split("lint_off").skip(1);
        let waived = Vec::from_iter(waivers.filter_map(|rest| rest.split_whitespace().next()));
        assert_eq!(waived, ["DECLFILENAME", "TIMESCALEMOD"], "{name}");
        let long = text.lines().find(|line| line.len() > 100);
        assert_eq!(long, None, "{name}");
        let modules = modules(text);
        assert_eq!(modules[0], name);
        assert!(modules.len() <= 17, "{modules:?}");
        assert!(
            modules[1..]
                .iter()
                .all(|part| part.starts_with(&format!("{name}__")))
        );
    }
}

#[test]
fn the_header_is_a_design_that_gives_the_same_core() {
    for core in cores().cores() {
        let rtl = core.rtl();
        let design = rtl
            .verilog()
            .lines()
            .filter_map(|line| line.strip_prefix("//   "));
        let design = design.collect::<Vec<_>>().join("\n");
        let read = Design::parse("header", design.as_bytes()).unwrap();
        assert_eq!(read.cores(), std::slice::from_ref(core));
    }
}

#[test]
fn the_reed_solomon_encoder_is_short() {
    let rtl = rtl_of("rs", "{type: rs_encoder}");
    assert!(rtl.verilog().lines().count() < 800);
    assert_eq!(
        modules(rtl.verilog()),
        ["rs", "rs__rs_divider", "rs__skid_buffer"]
    );
}
