use orbitgate_constraints::Toolbox;
use orbitgate_hdl::Design;

use super::Standing;
use crate::Yosys;

fn edited(verilog: &str, old: &str, new: &str) -> String {
    assert!(verilog.contains(old), "no {old:?} in:\n{verilog}");
    verilog.replacen(old, new, 1)
}

/// The standing of each claim, after `old` becomes `new` in the core's Verilog.
fn standings(keys: &str, old: &str, new: &str) -> Vec<&'static str> {
    standings_after(keys, |verilog| edited(verilog, old, new))
}

fn standings_after(keys: &str, edit: impl Fn(&str) -> String) -> Vec<&'static str> {
    let design = Design::parse("d.yaml", format!("cores: {{dut: {{{keys}}}}}").as_bytes()).unwrap();
    let yosys = Yosys::find(&Toolbox::from_environment()).unwrap();
    let proofs = yosys.prove_edited(&design.cores()[0], &[], edit).unwrap();
    proofs
        .iter()
        .map(|proof| Standing::name(proof.standing))
        .collect()
}

#[test]
fn each_stream_rule_holds_and_fails_on_a_core_that_breaks_it() {
    let core = "type: randomiser, sequence: tm255, width: 16";
    assert_eq!(
        standings(core, "", ""),
        ["inductive", "structural", "inductive"]
    );
    let ready = "assign s_axis_tready = !out_valid || m_axis_tready;";
    assert_eq!(
        standings(core, ready, "assign s_axis_tready = 1;")[0],
        "refuted"
    );
    let valid = "assign m_axis_tvalid = out_valid";
    assert_eq!(
        standings(core, valid, &format!("{valid} && m_axis_tready"))[1],
        "refuted"
    );
    let last = "assign m_axis_tlast = ";
    assert_eq!(standings(core, last, &format!("{last}!"))[2], "refuted");
}

#[test]
fn secded_holds_and_fails_on_a_decoder_that_miscorrects() {
    let core = "type: edac, data_bits: 8";
    assert_eq!(standings(core, "", ""), ["inductive"]);
    assert_eq!(
        standings(core, "COLUMN_7 = 5'd26", "COLUMN_7 = 5'd24"),
        ["refuted"]
    );
}

/// The broken engine always writes back, and what it writes is from before the repair's read.
#[test]
fn scrubbing_undoes_a_write_in_a_broken_engine() {
    let stale = |verilog: &str| {
        let edits = [
            ("wire [7:0] incoming = locked ? checker_decoder_data",
             "reg [7:0] seen; always @(posedge clk) if (checker_is_probe) seen <= checker_decoder_data;
              wire [7:0] incoming = locked ? (repairs ? seen : checker_decoder_data)"),
            ("(checker_decoder_error_single || !repairs)", "1'b1"),
        ];
        edits
            .into_iter()
            .fold(verilog.to_owned(), |text, (old, new)| {
                edited(&text, old, new)
            })
    };
    for bus in ["wishbone", "wishbone_classic"] {
        let keys = format!("type: scrubbed_ram, words: 256, bus: {bus}");
        assert_eq!(standings_after(&keys, stale), ["refuted"], "{bus}");
    }
}

#[test]
#[ignore = "long"]
fn scrubbing_never_undoes_a_write() {
    for bus in ["wishbone", "wishbone_classic"] {
        let keys = format!("type: mass_memory, bus: {bus}");
        assert_eq!(standings(&keys, "", ""), ["bounded"], "{bus}");
    }
}
