use std::fs;

use orbitgate_hdl::{Design, PortDirection, Rtl};

use crate::{EVERY_TYPE, Folder, package};

const ICARUS: &str = "iverilog -g2005 -Wall -o sim ${N}_tb.v $N.v; vvp sim";

/// It passes with no warning, and Icarus finds the latency that the datasheet gives.
fn assert_passes(folder: &Folder, script: &str) {
    let said = folder.succeeds(script);
    let mut lines = said
        .lines()
        .filter(|line| !line.ends_with("$finish"))
        .peekable();
    if let Some(line) = lines.next_if(|line| line.starts_with("Latency: ")) {
        let row = format!("| Latency | {} clock", &line["Latency: ".len()..]);
        assert!(
            folder.read("_datasheet.md").contains(&row),
            "{}: {line}",
            folder.name
        );
    }
    let verdict = format!("PASS {}: ", folder.name);
    assert!(
        lines.next().is_some_and(|line| line.starts_with(&verdict)),
        "{said}"
    );
}

#[test]
fn every_type_passes_in_icarus_and_draws_no_warning_from_verilator() {
    for (_, package) in EVERY_TYPE.iter() {
        let folder = Folder::of(package);
        assert_passes(&folder, ICARUS);
        folder.succeeds("verilator --lint-only --timing ${N}_tb.v $N.v");
    }
}

#[test]
fn the_core_may_be_given_a_timescale() {
    let folder = Folder::of(&EVERY_TYPE[0].1);
    folder.succeeds(
        "(echo '`timescale 1ns / 1ps'; cat $N.v) > timed.v
        verilator --lint-only --timing ${N}_tb.v timed.v",
    );
}

#[test]
#[ignore = "long"]
fn every_type_passes_in_verilator_from_random_states_and_fails_when_broken() {
    let run = "${ORBITGATE_VERILATOR:-verilator} --binary --x-initial unique -MAKEFLAGS OPT_FAST=-O0 \
               -MAKEFLAGS OPT_GLOBAL=-O0 ${N}_tb.v $N.v > log; obj_dir/V${N}_tb +verilator+rand+reset+2";
    for (core, package) in EVERY_TYPE.iter() {
        let (folder, rtl) = (Folder::of(package), core.rtl());
        assert_passes(&folder, run);
        let outputs = ["m_axis_tdata", "host_dat_r", "decoded_data", "burst"];
        let output = outputs.into_iter().find(|port| rtl.port(port).is_some());
        fs::write(folder.file(".v"), with_wrong_bit(&rtl, output.unwrap())).unwrap();
        let (passed, said) = folder.shell(run);
        assert!(!passed && said.contains("FAIL"), "{}: {said}", core.name());
    }
}

#[test]
#[ignore = "long"]
fn the_whole_sweep_passes_in_icarus() {
    for core in Design::sweep(|_| true).unwrap().cores() {
        assert_passes(&Folder::of(&package(core)), ICARUS);
    }
}

/// The core inside a wrapper that inverts the lowest bit of one output.
fn with_wrong_bit(rtl: &Rtl, output: &str) -> String {
    let top = rtl.top();
    let (mut ports, mut connections, mut body) = (Vec::new(), Vec::new(), String::new());
    for port in rtl.ports() {
        let (name, range) = (&port.name, format!("[{}:0]", port.bits - 1));
        let is_input = port.direction == PortDirection::Input;
        ports.push(format!(
            "{} {range} {name}",
            if is_input { "input" } else { "output" }
        ));
        connections.push(format!(
            ".{name}({})",
            if name == output { "right" } else { name }
        ));
        if name == output {
            body = format!("wire {range} right; assign {name} = right ^ 1;");
        }
    }
    let inner = rtl
        .verilog()
        .replace(&format!("module {top} ("), "module inner (");
    let [ports, connections] = [ports, connections].map(|list| list.join(", "));
    format!("{inner}module {top}({ports}); {body} inner core({connections}); endmodule\n")
}

#[test]
fn a_wrong_bit_in_any_output_fails() {
    for (core, package) in EVERY_TYPE.iter() {
        let (folder, rtl) = (Folder::of(package), core.rtl());
        // These pulses are counted, and so are judged only at the end of a long run.
        let is_slow = |port: &str| core.name() == "beacon_t018" && port == "frame_error";
        let outputs = rtl
            .ports()
            .iter()
            .filter(|port| port.direction == PortDirection::Output);
        for port in outputs.filter(|port| !is_slow(&port.name)) {
            fs::write(folder.file(".v"), with_wrong_bit(&rtl, &port.name)).unwrap();
            let (passed, said) = folder.shell(ICARUS);
            let failed = !passed && said.contains("FAIL") && !said.contains("PASS");
            assert!(failed, "{}, {}: {said}", core.name(), port.name);
        }
    }
}

#[test]
fn the_vectors_may_be_elsewhere_but_not_missing_short_or_wrong() {
    let folder = Folder::of(&EVERY_TYPE[1].1);
    let elsewhere = format!("mkdir 'a b'; mv *.hex 'a b'; {ICARUS} '+vectors=a b'");
    assert_passes(&folder, &elsewhere);
    for (damage, reason) in [
        (":", "missing or cut short"),
        (
            "cp a*/*.hex .; sed -i 9d ${N}_expected.hex",
            "missing or cut short",
        ),
        (
            "cp a*/*.hex .; sed -i '3s/01$/81/' ${N}_expected.hex",
            "a wrong beat",
        ),
    ] {
        let (passed, said) = folder.shell(&format!("{damage}; vvp sim"));
        assert!(!passed && said.contains(reason), "{damage}: {said}");
    }
}

#[test]
fn a_core_may_have_a_name_that_means_something_to_a_tool_or_to_the_bench() {
    for name in [
        "verilator",
        "Verilator_x",
        "synopsys_x",
        "pass",
        "stimulus",
        "CORE",
        "on",
        &"n".repeat(64),
    ] {
        let design = format!("cores: {{'{name}': {{type: serialiser, bits: 2, width: 64}}}}");
        let design = Design::parse("d", design.as_bytes()).unwrap();
        let folder = Folder::of(&package(&design.cores()[0]));
        assert_passes(&folder, ICARUS);
        folder.succeeds("verilator --lint-only --timing ${N}_tb.v $N.v");
    }
}
