//! No tool has anything to say.

use std::fs;
use std::path::Path;
use std::process::Command;

use orbitgate_hdl::{PortDirection, Rtl};

use crate::{cores, rtl_of, run, save};

pub fn assert_clean(folder: &Path, rtl: &Rtl) {
    let file = save(folder, rtl);
    let script = format!(
        "read_verilog {file}; hierarchy -check -top {}; proc; check -assert; \
         select -assert-none t:$dlatch t:$adlatch t:$dlatchsr t:$sr",
        rtl.top()
    );
    let said = [
        run(folder, "verilator", &["--lint-only", "-Wall", &file]),
        run(folder, "iverilog", &["-g2005", "-Wall", "-tnull", &file]),
        run(folder, "yosys", &["-q", "-p", &script]),
    ];
    // Newer Verilators sign off with a report, each line of which starts with a dash.
    let said: Vec<_> = said
        .iter()
        .flat_map(|text| text.lines())
        .filter(|line| !line.starts_with("- "))
        .collect();
    assert!(said.is_empty(), "{file}: {said:#?}");
}

#[test]
fn every_core_passes_verilator_icarus_and_yosys_in_silence() {
    let folder = tempfile::tempdir().unwrap();
    for core in cores().cores() {
        assert_clean(folder.path(), &core.rtl());
    }
}

#[test]
fn all_the_cores_compile_together() {
    let folder = tempfile::tempdir().unwrap();
    let files: Vec<_> = cores()
        .cores()
        .iter()
        .map(|core| save(folder.path(), &core.rtl()))
        .collect();
    let mut arguments = vec!["-g2005", "-tnull"];
    arguments.extend(files.iter().map(String::as_str));
    assert_eq!(run(folder.path(), "iverilog", &arguments), "");
}

#[test]
fn a_users_file_may_come_before_or_after_with_or_without_a_timescale() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    let rtl = rtl_of("ours", "{type: crc}");
    let ours = save(folder, &rtl);
    let (mut ports, mut connections) = (Vec::new(), Vec::new());
    for port in rtl.ports() {
        let is_input = port.direction == PortDirection::Input;
        let (direction, name) = (if is_input { "input" } else { "output" }, &port.name);
        ports.push(format!("{direction} wire [{}:0] {name}", port.bits - 1));
        connections.push(format!(".{name}({name})"));
    }
    let (ports, connections) = (ports.join(", "), connections.join(", "));
    let lint = |files: [&str; 2]| {
        let mut verilator = Command::new("verilator");
        verilator.args(["--lint-only", "-Wall"]).args(files);
        let output = verilator.current_dir(folder).output().unwrap();
        (
            output.status.success(),
            String::from_utf8(output.stderr).unwrap(),
        )
    };
    for timescale in ["", "`timescale 1ns / 1ps"] {
        let theirs =
            format!("{timescale}\nmodule theirs({ports}); ours core({connections}); endmodule\n");
        fs::write(folder.join("theirs.v"), theirs).unwrap();
        for files in [[&ours, "theirs.v"], ["theirs.v", &ours]] {
            assert_eq!(lint(files), (true, String::new()), "{timescale} {files:?}");
        }
    }
    // The waivers end with our file.
    fs::rename(folder.join("theirs.v"), folder.join("misnamed.v")).unwrap();
    assert!(lint([&ours, "misnamed.v"]).1.contains("DECLFILENAME"));
}
