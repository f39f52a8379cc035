//! Faults planted in the memory cores' Verilog, which `verify` must find.

use orbitgate_cosim::{Fault, verify};

use crate::support::{TOOLS, core, edited};

const EDAC: &str = "type: edac, data_bits: 8";
const RAM: &str = "type: scrubbed_ram, data_bits: 8, words: 8";
const MASS: &str = "type: mass_memory, data_bits: 16, pages: 4, page_bytes: 16";

#[track_caller]
fn assert_found(keys: &str, edits: &[(&str, &str)], fault: Fault, scenario: &str) {
    let core = core(keys);
    let report = verify(&TOOLS, &core, &edited(core.rtl().verilog(), edits), 1).unwrap();
    let failure = report.failure.unwrap_or_else(|| panic!("{edits:?} passed"));
    assert!(
        failure.fault == fault && failure.scenario.contains(scenario),
        "{failure}"
    );
    assert!(
        report
            .waveform
            .unwrap()
            .unwrap()
            .contains("$enddefinitions")
    );
}

/// A repair writes back what the scrubber first saw.
const STALE_WRITE_BACK: &[(&str, &str)] = &[
    (
        "wire [15:0] incoming = locked ? checker_decoder_data",
        "reg [15:0] seen;
         always @(posedge clk) if (checker_is_probe) seen <= checker_decoder_data;
         wire [15:0] incoming = locked ? (repairs ? seen : checker_decoder_data)",
    ),
    ("(checker_decoder_error_single || !repairs)", "1'b1"),
];

#[test]
fn a_write_back_that_replaces_newer_data_is_found() {
    assert_found(
        MASS,
        STALE_WRITE_BACK,
        Fault::Mismatch,
        "each cycle of a repair",
    );
}

#[test]
fn a_classic_slave_that_takes_a_held_request_again_is_found() {
    let keys = format!("{RAM}, bus: wishbone_classic");
    let greedy = [("!host_barred && !ledger_pending", "!host_barred")];
    assert_found(&keys, &greedy, Fault::Mismatch, "");
}

#[test]
#[ignore = "long"]
fn a_classic_slave_that_answers_a_withdrawn_request_is_found() {
    let keys = format!("{RAM}, bus: wishbone_classic");
    let heedless = [("in_cycle = host_cyc && host_stb", "in_cycle = host_cyc")];
    assert_found(&keys, &heedless, Fault::Mismatch, "host_cyc dropped");
}

#[test]
#[ignore = "long"]
fn other_faults_of_a_memory_are_found() {
    let starved = [(
        "arbiter_waited[3] || arbiter_repairing",
        "arbiter_repairing",
    )];
    let laundered = [(
        "writes_back = !checker_decoder_error_double && ",
        "writes_back = ",
    )];
    let late_answer = [(
        "host_ack = succeeds && host_cyc && !ledger_abandoned",
        "host_ack = succeeds && host_cyc",
    )];
    assert_found(RAM, &starved, Fault::Mismatch, "its turns");
    assert_found(MASS, &starved, Fault::Hang, "among partial writes");
    for keys in [RAM, MASS] {
        assert_found(keys, &laundered, Fault::Mismatch, "error");
        assert_found(keys, &late_answer, Fault::BusRule, "host_cyc dropped");
    }
    let stale = STALE_WRITE_BACK
        .iter()
        .map(|(old, new)| [old, new].map(|text| text.replace("15:0", "7:0")));
    let stale: Vec<_> = stale.collect();
    let stale: Vec<_> = stale
        .iter()
        .map(|[old, new]| (old.as_str(), new.as_str()))
        .collect();
    assert_found(RAM, &stale, Fault::Mismatch, "");
    let counted_twice = [("(checker_is_fetch && !repairs)", "checker_is_fetch")];
    assert_found(MASS, &counted_twice, Fault::Mismatch, "campaign");
    let never_crowded = [("half_full <= ", "half_full <= 1'b0 && ")];
    assert_found(MASS, &never_crowded, Fault::Mismatch, "every clock");
    let plain = [("INVERTED = 5'd27", "INVERTED = 5'd0"); 2];
    assert_found(EDAC, &plain, Fault::Mismatch, "stuck words");
}
